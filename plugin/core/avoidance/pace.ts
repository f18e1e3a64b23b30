// From the route and the feel of the crowd to a wish: how fast, how close, how far ahead, and which way to lean.
import { Lane } from '../components.ts';
import type { Simulation } from '../simulation.ts';
import { fitted, given } from '../tuning.ts';
import type { Decision } from './decision.ts';

/** Radians that are not worth a look. */
const SLIGHT_LEAN = 0.02;
/** A wall shorter than this, m, is the face of something to walk round. */
const PILLAR_WIDTH = 2;

/** Personal space, the horizon and the time gap, for the density and the mood of the moment. */
export function setMargins(sim: Simulation, decision: Decision): void {
  const { entity } = decision;
  const density = sim.senses.density[entity];
  const calm = 1 - fitted.impatientCloseness * decision.impatience;
  decision.density = density;
  decision.horizon = (calm * fitted.horizon) / (1 + density / fitted.horizonDensity);
  decision.comfort =
    (calm * fitted.comfortShare * sim.traits.personalSpace[entity]) / (1 + density / fitted.comfortDensity);
  const crowded = Math.min(1, density / fitted.gapDensity);
  const share = fitted.gapShare + (1 - fitted.gapShare) * crowded;
  decision.timeGap = sim.traits.timeGap[entity] * (share + decision.inFile * (fitted.fileGapShare - share));
}

export function formWish(sim: Simulation, decision: Decision): void {
  const { entity, walls, headingX, headingZ } = decision;
  let pace = decision.pace;
  const density = decision.density * sim.traits.crowdSlowing[entity];
  if (sim.features.paceByDensity && density > 0.1) {
    // Weidmann (1993): 1 - exp(-x). The series is written out because a call would box its argument.
    const x = Math.max(0, fitted.slowingDensity * (1 / density - 1 / given.jamDensity));
    const series = 1 + x * (1 + (x / 2) * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + x / 6)))));
    pace *= Math.max(fitted.leastPace, 1 - 1 / series);
  }

  // Near a gap, one's turn sets the pace more than the crush round it does.
  if (decision.turnSpeed < Infinity)
    pace = Math.min(decision.turnSpeed, pace + fitted.mergeDrive * (decision.pace - pace));

  // Leaning to one side of an oncoming stream makes lanes in a corridor, and a roundabout where streams meet.
  const stream = Math.max(0, sim.senses.oncoming[entity] - fitted.veerOnset);
  let lean = (sim.traits.side[entity] * fitted.veer * stream) / (stream + fitted.veerHalf);
  lean -= fitted.spread * sim.senses.lopsided[entity];
  // A gap has to be gone through, whoever is in it.
  if (decision.gapWidth < fitted.veerGap)
    lean *= Math.min(1, fitted.gapVeer + decision.gapDistance / given.cautionRadius);
  if (sim.manners.confined[entity] === Lane.single) lean = 0;
  if (walls.count > 0 && Math.abs(lean) > SLIGHT_LEAN) {
    // Nobody leans into a pillar. A wall alongside is another matter, and is shied from below.
    walls.probeX = headingX + lean * headingZ;
    walls.probeZ = headingZ - lean * headingX;
    walls.margin = 0;
    walls.cast();
    if (walls.distance < fitted.leanLook && walls.length[walls.hit] < PILLAR_WIDTH) {
      const facing = walls.dirZ[walls.hit] * headingX - walls.dirX[walls.hit] * headingZ;
      lean *= 1 - Math.max(0, Math.min(1, 2 * facing - 0.4));
    }
  }
  let shy = 0;
  walls.probeX = walls.probeZ = 0;
  for (let wall = 0; wall < walls.count; wall++) {
    walls.measure(wall);
    if (walls.distance >= fitted.wallComfort) break;
    const nearness = 1 - walls.distance / fitted.wallComfort;
    const sideways = -walls.dirZ[wall] * headingZ - walls.dirX[wall] * headingX;
    if (sideways * lean < 0) lean *= 1 - nearness * Math.abs(sideways);
    shy += sideways * nearness;
  }
  lean += fitted.wallShyness * Math.max(-1, Math.min(1, shy));
  lean *= Math.min(1, decision.stopsIn / given.cautionRadius);

  const scale = pace / Math.sqrt(1 + lean * lean);
  decision.wishX = scale * (headingX + lean * headingZ);
  decision.wishZ = scale * (headingZ - lean * headingX);
}
