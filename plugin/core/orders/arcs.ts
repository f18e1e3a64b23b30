// Turning along an arc. A body that cannot step sideways walks round to its new way, on the widest arc that the walls
// and its goal leave it, up to its turning circle. Only where none fits does it turn on the spot.
import { PIVOT_RATE, WHEELED } from '../locomotion/tuning.ts';
import { copySpot, Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { cos, sin, TAU } from '../support/maths.ts';
import { OrderKind } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';

/** The arcs that are tried, as shares of the turning circle. */
const TIGHTNESS = [1, 0.7, 0.45, 0.25];
/** An arc is tried against the walls in this many steps to the full circle. */
const STEPS = 16;
const STEP_SIN = /* @__PURE__ */ sin(TAU / STEPS);
const STEP_COS = /* @__PURE__ */ cos(TAU / STEPS);
/** The wish leads the facing by at most this tangent, or by the turn of two steps where that is more, up to the second. */
const LEAST_LEAD = 0.6;
const MOST_LEAD = 1.7;
/** A turn that has begun, at over this many rad/s, is carried through if the way is behind. */
const TURNING = 0.1;
/** Slower than this, in m/s, and held up for this many seconds, a body has no room for an arc among the others. */
const STOPPED_SPEED = 0.15;
const STOPPED_TIME = 1;
/** With no headway in the time of this many laps of its circle, a body is going round and round. */
const MOST_LAPS = 1.5;

/**
 * Whether a body takes its turns as arcs. A round one that can reverse, as a wheelchair does, backs and pivots instead.
 */
export function turnsInArcs({ mobility, shape }: Reads<'mobility' | 'shape'>, entity: number): boolean {
  if (mobility.turnRadius[entity] === 0 || mobility.sideSpeed[entity] >= WHEELED) return false;
  return shape.spine[entity] > 0 || mobility.backSpeed[entity] < WHEELED;
}

/** The arc in hand, with `side` +1 toward (facingZ, -facingX); and the point to turn to, relative to the NPC. */
const arc = { radius: 0.5, side: 0.5, aimX: 0.5, aimZ: 0.5, slack: 0.5 };
const [from, to, nose] = [new Spot(), new Spot(), new Spot()];

/** Whether the aim lies so deep within the arc's circle that going round would never meet it. */
function circlesAim({ facingX, facingZ }: Decision): boolean {
  const x = arc.aimX - arc.side * arc.radius * facingZ;
  const z = arc.aimZ + arc.side * arc.radius * facingX;
  return Math.sqrt(x * x + z * z) < arc.radius - arc.slack;
}

/** Whether the walls leave room to go round, nose and all, until the aim is ahead. */
function hasRoom(sim: Reads<'motion' | 'navigation'>, decision: Decision): boolean {
  const { spot, spine, entity } = decision;
  const { surface } = sim.navigation;
  const { side, radius } = arc;
  let { facingX, facingZ } = decision;
  const centreX = side * radius * facingZ;
  const centreZ = -side * radius * facingX;
  copySpot(spot, from);
  for (let step = 0; step < STEPS; step++) {
    const turnedX = facingX * STEP_COS + side * facingZ * STEP_SIN;
    facingZ = facingZ * STEP_COS - side * facingX * STEP_SIN;
    facingX = turnedX;
    to.x = spot.x + centreX - side * radius * facingZ;
    to.z = spot.z + centreZ + side * radius * facingX;
    const x = spot.x + arc.aimX - to.x;
    const z = spot.z + arc.aimZ - to.z;
    const reached = side * (x * facingZ - z * facingX) <= 0 || x * x + z * z < spine * spine;
    if (reached && x * facingX + z * facingZ > 0) return true;
    if (!surface.sees(from, to, sim.motion.filter[entity])) return false;
    copySpot(to, from);
    nose.x = to.x + spine * facingX;
    nose.z = to.z + spine * facingZ;
    if (!surface.sees(from, nose, sim.motion.filter[entity])) return false;
  }
  return true;
}

/** Sets `arc` to the widest that will do. False when none will. */
function findArc(sim: Reads<'motion' | 'mobility' | 'navigation'>, decision: Decision): boolean {
  const { entity, facingX, facingZ } = decision;
  const behind = arc.aimX * facingX + arc.aimZ * facingZ < 0;
  const turnRate = sim.motion.turnRate[entity];
  const across = behind && Math.abs(turnRate) > TURNING ? turnRate : arc.aimX * facingZ - arc.aimZ * facingX;
  // Only what cannot reverse goes the long way round for a goal within its circle. An animal slows, and turns tighter.
  const loops = sim.mobility.backSpeed[entity] < WHEELED;
  // Nothing does so beside a corner, where the route would have changed by the time that it came round.
  const cornered =
    decision.guided && !decision.guide.last && decision.gapDistance < 2 * sim.mobility.turnRadius[entity];
  if (cornered && behind && !loops && decision.gapWidth < Infinity) return false;
  for (let i = 0; i < TIGHTNESS.length; i++) {
    arc.radius = TIGHTNESS[i] * sim.mobility.turnRadius[entity];
    arc.side = across >= 0 ? 1 : -1;
    const circled = circlesAim(decision);
    if (!circled && hasRoom(sim, decision)) return true;
    if (cornered) continue;
    arc.side = -arc.side;
    if ((circled ? loops : behind) && !circlesAim(decision) && hasRoom(sim, decision)) return true;
  }
  return false;
}

/** Bends the wish to the start of the arc that leads to it, so that avoidance weighs the way the body will really go. */
export function followArc(
  sim: Reads<'shape' | 'motion' | 'traits' | 'order' | 'gait' | 'rightOfWay' | 'navigation'> & Writes<'mobility'>,
  decision: Decision,
): void {
  const { mobility, order } = sim;
  const { entity, facingX, facingZ, wishX, wishZ } = decision;
  // The last step of a walk, which is taken idle, ends the same arc.
  if (order.kind[entity] === OrderKind.idle && order.closing[entity] && order.settled[entity]) return;
  mobility.onArc[entity] = 0;
  let pace = Math.sqrt(wishX * wishX + wishZ * wishZ);
  if (pace === 0 || !turnsInArcs(sim, entity) || sim.motion.snapTicks[entity] > 0) return;
  if (order.kind[entity] === OrderKind.idle || sim.rightOfWay.yieldsTo[entity] !== 0) return;

  const widest = mobility.turnRadius[entity];
  const ends = decision.guided && decision.guide.last;
  const distance = ends ? decision.gapDistance : Math.min(100 * widest, Math.max(decision.gapDistance, 0.5 * widest));
  arc.aimX = (distance * wishX) / pace;
  arc.aimZ = (distance * wishZ) / pace;
  arc.slack = ends ? 0.7 * order.within[entity] : Math.min(widest, 0.5 * decision.gapWidth);
  const speed = Math.abs(sim.motion.vx[entity]) + Math.abs(sim.motion.vz[entity]);
  const stopped = speed < STOPPED_SPEED && sim.rightOfWay.heldFor[entity] > STOPPED_TIME;
  const circling = false;
  if (stopped || circling || !findArc(sim, decision)) {
    // It pivots. Any faster than along the circle through its goal, and it would orbit that.
    const aside = Math.abs(wishX * facingZ - wishZ * facingX);
    const share = ends ? Math.min(1, (PIVOT_RATE * distance) / (2 * aside + 1e-9)) : 1;
    decision.wishX *= share;
    decision.wishZ *= share;
    return;
  }
  if (arc.radius < widest) pace = Math.min(pace, PIVOT_RATE * arc.radius);
  else mobility.onArc[entity] = 1;

  const lead = Math.max(LEAST_LEAD, Math.min(MOST_LEAD, (2 * pace) / (widest * sim.gait.cadence[entity])));
  const along = wishX * facingX + wishZ * facingZ;
  const across = arc.side * (wishX * facingZ - wishZ * facingX);
  const slant = arc.side * (across >= -1e-6 && across < lead * along ? across / along : lead);
  const scale = pace / Math.sqrt(1 + slant * slant);
  decision.wishX = scale * (facingX + slant * facingZ);
  decision.wishZ = scale * (facingZ - slant * facingX);
}
