// From the route and the feel of the crowd to a wish: how fast, how close, how far ahead, and which way to lean.
import type { Decision } from '../perception/decision.ts';
import { CAUTION_RADIUS } from '../perception/tuning.ts';
import { Lane, type Reads } from './state.ts';
import { AVOID } from './tuning.ts';

/** The density at which Weidmann's (1993) crowd stands still, people/m². */
const JAM_DENSITY = 5.4;
/** Radians that are not worth a look. */
const SLIGHT_LEAN = 0.02;
/** A wall shorter than this, m, is the face of something to walk round. */
const PILLAR_WIDTH = 2;

/** Personal space, the horizon and the time gap, for the density and the mood of the moment. */
export function setMargins(sim: Reads<'traits' | 'senses'>, decision: Decision): void {
  const { entity } = decision;
  const density = sim.senses.density[entity];
  const calm = 1 - AVOID.impatientCloseness * decision.impatience;
  decision.density = density;
  decision.horizon = (calm * AVOID.horizon) / (1 + density / AVOID.horizonDensity);
  decision.comfort =
    (calm * AVOID.comfortShare * sim.traits.personalSpace[entity]) / (1 + density / AVOID.comfortDensity);
  const crowded = Math.min(1, density / AVOID.gapDensity);
  const share = AVOID.gapShare + (1 - AVOID.gapShare) * crowded;
  decision.timeGap = sim.traits.timeGap[entity] * (share + decision.inFile * (AVOID.fileGapShare - share));
}

export function formWish(sim: Reads<'traits' | 'senses' | 'rightOfWay'>, decision: Decision): void {
  const { entity, walls, headingX, headingZ } = decision;
  let pace = decision.pace;
  const density = decision.density * sim.traits.crowdSlowing[entity];
  if (sim.features.paceByDensity && density > 0.1) {
    // Weidmann (1993): 1 - exp(-x). The series is written out because a call would box its argument.
    const x = Math.max(0, AVOID.slowingDensity * (1 / density - 1 / JAM_DENSITY));
    const series = 1 + x * (1 + (x / 2) * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + x / 6)))));
    pace *= Math.max(AVOID.leastPace, 1 - 1 / series);
  }

  // Near a gap, one's turn sets the pace more than the crush round it does.
  if (decision.turnSpeed < Infinity)
    pace = Math.min(decision.turnSpeed, pace + AVOID.mergeDrive * (decision.pace - pace));

  // Leaning to one side of an oncoming stream makes lanes in a corridor, and a roundabout where streams meet.
  const stream = Math.max(0, sim.senses.oncoming[entity] - AVOID.veerOnset);
  let lean = (sim.traits.side[entity] * AVOID.veer * stream) / (stream + AVOID.veerHalf);
  lean -= AVOID.spread * sim.senses.imbalance[entity];
  // A gap has to be gone through, whoever is in it.
  if (decision.gapWidth < AVOID.veerGap) lean *= Math.min(1, AVOID.gapVeer + decision.gapDistance / CAUTION_RADIUS);
  if (sim.rightOfWay.lane[entity] === Lane.single) lean = 0;
  if (walls.count > 0 && Math.abs(lean) > SLIGHT_LEAN) {
    // Nobody leans into a pillar. A wall alongside is another matter, and is shied from below.
    walls.probeX = headingX + lean * headingZ;
    walls.probeZ = headingZ - lean * headingX;
    walls.margin = 0;
    walls.cast();
    if (walls.distance < AVOID.leanLook && walls.length[walls.hit] < PILLAR_WIDTH) {
      const facing = walls.dirZ[walls.hit] * headingX - walls.dirX[walls.hit] * headingZ;
      lean *= 1 - Math.max(0, Math.min(1, 2 * facing - 0.4));
    }
  }
  let shy = 0;
  walls.probeX = walls.probeZ = 0;
  for (let wall = 0; wall < walls.count; wall++) {
    walls.measure(wall);
    if (walls.distance >= AVOID.wallComfort) break;
    const nearness = 1 - walls.distance / AVOID.wallComfort;
    const sideways = -walls.dirZ[wall] * headingZ - walls.dirX[wall] * headingX;
    if (sideways * lean < 0) lean *= 1 - nearness * Math.abs(sideways);
    shy += sideways * nearness;
  }
  lean += AVOID.wallShyness * Math.max(-1, Math.min(1, shy));
  lean *= Math.min(1, decision.stopsIn / CAUTION_RADIUS);

  const scale = pace / Math.sqrt(1 + lean * lean);
  decision.wishX = scale * (headingX + lean * headingZ);
  decision.wishZ = scale * (headingZ - lean * headingX);
}
