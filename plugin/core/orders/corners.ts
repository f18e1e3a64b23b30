// Where to aim for the next corner of a route: wide of it in the open, and square through a narrow gap.
import { AVOID } from '../avoidance/tuning.ts';
import { shorten } from '../locomotion/response.ts';
import type { Decision } from '../perception/decision.ts';
import { length } from '../support/maths.ts';
import { scratch } from '../support/scratch.ts';
import type { Reads } from './state.ts';
import { ROUTE } from './tuning.ts';

/** Corners this close together, in metres, belong to one jamb. */
const BEVEL = 0.7;
/** Someone already at a corner does not go back for more clearance than this, m. */
const LEAST_CLEARANCE = 0.1;

/** Metres added to the clearance of a corner for an oncoming stream of this many people. */
const WIDEST_SWING = 1.2;
const FULL_STREAM = 2;

/** The least pace of a long body that lines up with a gap, m/s. */
const CAREFUL_PACE = 0.7;

/** A prompt body needs no early start to a turn, and sheds up to this share of it. */
const PROMPT_CORNER = 0.9;
/** A pace that takes any corner, m/s. */
const BRISK_WALK = 1.5;
/** Someone this many metres aside of a narrow gap, for each metre before it, takes this many seconds to line up. */
const OUT_OF_LINE = 0.3;
const LINING_TIME = 1;
/** A long body lines up from this many times its spine farther out. */
const LINING_UP = 1.5;
/** Drift is shed with this share of the acceleration, and within this many metres. */
const DRIFT_GRIP = 0.5;
const DRIFT_ROOM = 3;

/** The point to walk at, relative to the NPC. */
const aim = scratch({ x: 0.5, z: 0.5 });

/** The unit vector across the gap, from the corner that the route rounds to the wall opposite. */
const span = scratch({ x: 0.5, z: 0.5 });

/** Narrows the gap to the play between the corner in the walls' probe and the wall across from it. */
function measureGap(decision: Decision): void {
  const { walls, spot } = decision;
  for (let wall = 0; wall < walls.count; wall++) {
    walls.measure(wall);
    if (walls.distance < 0.02 || walls.distance >= decision.gapWidth) continue;
    // A wall across the gap faces the corner; those that run on from the corner face away from it.
    const facing = walls.offsetX * walls.dirZ[wall] - walls.offsetZ * walls.dirX[wall];
    if (facing <= 0.3 * walls.distance) continue;
    decision.gapWidth = walls.distance;
    decision.gateX = spot.x + walls.probeX + 0.5 * walls.offsetX;
    decision.gateZ = spot.z + walls.probeZ + 0.5 * walls.offsetZ;
    span.x = walls.offsetX / walls.distance;
    span.z = walls.offsetZ / walls.distance;
  }
}

/** A jamb is bevelled into several corners, and the narrowest place may be at the second. */
function findGap(decision: Decision): void {
  const { walls, guide, spot } = decision;
  walls.probeX = guide.x - spot.x;
  walls.probeZ = guide.z - spot.z;
  measureGap(decision);
  if (guide.nextTurn !== guide.turn || Math.abs(guide.nextX - guide.x) + Math.abs(guide.nextZ - guide.z) > BEVEL)
    return;
  walls.probeX = guide.nextX - spot.x;
  walls.probeZ = guide.nextZ - spot.z;
  measureGap(decision);
}

/** A long body must be in line before its nose is at the gap, so it draws its aim further back, if there is room. */
function swingWide(decision: Decision): void {
  const { walls, guide, spine } = decision;
  const back = Math.min(LINING_UP * spine, Math.abs(aim.x * span.x + aim.z * span.z));
  const x = aim.x + back * guide.turn * span.z;
  const z = aim.z - back * guide.turn * span.x;
  const size = Math.sqrt(x * x + z * z) + 1e-9;
  walls.probeX = x / size;
  walls.probeZ = z / size;
  walls.margin = 0;
  walls.cast();
  if (walls.distance < size + spine) return;
  aim.x = x;
  aim.z = z;
  if (back > 0.5 * spine) decision.pace = Math.min(decision.pace, Math.max(CAREFUL_PACE, size - 2 * spine));
}

/** Lines up with a narrow gap and goes through it square. False when the NPC is level with it, or past. */
function threadGap(decision: Decision): boolean {
  const { spot, guide, gapWidth } = decision;
  const throughX = -guide.turn * span.z;
  const throughZ = guide.turn * span.x;
  const x = decision.gateX - spot.x;
  const z = decision.gateZ - spot.z;
  const depth = x * throughX + z * throughZ;
  if (depth <= 0) return false;
  const aside = x * span.x + z * span.z;
  const play = ROUTE.gapPlay * 0.5 * gapWidth;
  const shift = aside - Math.max(-play, Math.min(play, aside));
  const forward = Math.max(0.2 * depth, depth + ROUTE.gapLead - ROUTE.gapSquaring * Math.min(0.5, Math.abs(shift)));
  aim.x = forward * throughX + shift * span.x;
  aim.z = forward * throughZ + shift * span.z;
  if (decision.spine > 0) swingWide(decision);
  const size = Math.sqrt(aim.x * aim.x + aim.z * aim.z);
  if (Math.abs(shift) > OUT_OF_LINE * depth)
    decision.pace = Math.min(decision.pace, Math.max(BRISK_WALK, size / LINING_TIME));
  const beyond = Math.max(0, 1 - decision.gapDistance / ROUTE.courseLength);
  decision.bendX = beyond * (throughX - aim.x / size);
  decision.bendZ = beyond * (throughZ - aim.z / size);
  return true;
}

/** Aims wide of the next corner, and once it is near, a little way round it. */
function roundCorner(sim: Reads<'traits' | 'mobility' | 'senses'>, decision: Decision): void {
  const { guide, spot } = decision;
  const distance = decision.gapDistance + 1e-6;
  const inX = (guide.x - spot.x) / distance;
  const inZ = (guide.z - spot.z) / distance;
  const onward = length(guide.nextX - guide.x, guide.nextZ - guide.z) + 1e-6;
  const outX = (guide.nextX - guide.x) / onward;
  const outZ = (guide.nextZ - guide.z) / onward;
  findGap(decision);
  if (decision.gapWidth < AVOID.mergeWidth && threadGap(decision)) return;

  // Two streams cannot both take the inside of a corner. The one that has it on the wrong hand swings wide.
  const outside = guide.turn === sim.traits.side[decision.entity];
  const swing = outside ? WIDEST_SWING * Math.min(1, sim.senses.oncoming[decision.entity] / FULL_STREAM) : 0;
  const clearance = Math.min(
    ROUTE.cornerClearance + swing,
    0.5 * decision.gapWidth,
    LEAST_CLEARANCE + swing + 0.7 * distance,
  );
  // Away from the obstacle, halfway between the normals of the way in and the way out.
  let awayX = guide.turn * (inZ + outZ);
  let awayZ = -guide.turn * (inX + outX);
  const away = Math.sqrt(awayX * awayX + awayZ * awayZ) + 1e-6;
  awayX *= clearance / away;
  awayZ *= clearance / away;
  const early = shorten(ROUTE.cornerLead, PROMPT_CORNER * sim.mobility.promptness[decision.entity]);
  const lead = Math.max(0, early * decision.pace + clearance - swing - distance);
  aim.x = guide.x - spot.x + awayX + outX * lead;
  aim.z = guide.z - spot.z + awayZ + outZ * lead;

  const beyond = Math.max(0, 1 - distance / ROUTE.courseLength);
  decision.bendX = beyond * (outX - inX);
  decision.bendZ = beyond * (outZ - inZ);

  // Nobody can see round a corner, so the sharper and nearer it is, the more care.
  const sharpness = Math.min(1.5, 1 - (inX * outX + inZ * outZ));
  decision.pace *= 1 - ROUTE.cornerCare * sharpness * Math.max(0, Math.min(1, 2 - distance / decision.pace));
}

/** A runner slows enough to shed their sideways drift before a corner, or would overshoot a door from side to side. */
function slowForDrift({ motion, traits }: Reads<'motion' | 'traits'>, decision: Decision): void {
  const { entity, headingX, headingZ } = decision;
  const drift = Math.abs(motion.vx[entity] * headingZ - motion.vz[entity] * headingX);
  const seconds = drift / (DRIFT_GRIP * traits.acceleration[entity]) + 1e-6;
  const most = Math.min(decision.gapDistance, DRIFT_ROOM) / seconds;
  decision.pace = Math.min(decision.pace, Math.max(BRISK_WALK, most));
}

/** Sets the heading for the guide's next corner, or for the end of the route. */
export function aimAlongRoute(sim: Reads<'motion' | 'traits' | 'mobility' | 'senses'>, decision: Decision): void {
  const { guide, spot } = decision;
  aim.x = guide.x - spot.x;
  aim.z = guide.z - spot.z;
  decision.gapDistance = Math.sqrt(aim.x * aim.x + aim.z * aim.z);
  if (guide.turn !== 0) roundCorner(sim, decision);
  const distance = Math.sqrt(aim.x * aim.x + aim.z * aim.z);
  if (distance < 1e-6) return;
  decision.headingX = aim.x / distance;
  decision.headingZ = aim.z / distance;
  if (guide.turn !== 0 && decision.pace > BRISK_WALK) slowForDrift(sim, decision);
}
