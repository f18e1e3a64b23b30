// A body with a turning circle drives a path of arcs and straights, which `driving/` plans and follows. This is its
// part of a decision. It leaves the path to make way for someone, and pivots only as a last resort: where it has found
// no drivable way, or has been held up for long.
import { PIVOT_RATE } from '../locomotion/tuning.ts';
import type { Decision } from '../perception/decision.ts';
import { atan2, clamp, cos, length, sin, wrap } from '../support/maths.ts';
import { scratch } from '../support/scratch.ts';
import { OrderKind } from '../world/components.ts';
import { turnTo } from '../world/entities.ts';
import { countHoldUp, HELD_TIME, isPatient } from './driving/patience.ts';
import { distanceBeyond } from './driving/planning.ts';
import { type DrivingState, end, reviewPath, start } from './driving/review.ts';
import { limitOn } from './driving/rolling.ts';
import { apart, FACING_SLACK } from './driving/search.ts';
import { Drive } from './driving/state.ts';
import { car, loadCar } from './driving/sweep.ts';
import { traffic } from './driving/traffic.ts';
import { slowOnSlope } from './slope.ts';
import type { Reads } from './state.ts';

/** A behaviour has set the heading if its cosine with the route's is under this. */
const SAME_HEADING = 0.99;
/** Its heading is that of the path over the next so many seconds. */
const LEAD = 0.5;
/** A body that pivots aims this many metres wide of a corner. */
const CORNER_MARGIN = 0.25;
/** It slows to reach someone in no less than this many seconds, and to this many m/s for one who will step aside. */
const HEADWAY = 1.2;
const CREEP = 0.5;
/** It stops this share of its turning circle short of one who will not, so as to have room to steer round, for this many seconds. */
const STAND_OFF = 0.8;
const STAND_OFF_TIME = 3;
/** Idle, and this many metres off its spot, it pivots to go back. */
const ASTRAY = 1.5;

const route = scratch({ x: 0.5, z: 0.5 });

export const turnsInArcs = ({ mobility }: Reads<'mobility'>, entity: number) => mobility.turnRadius[entity] > 0;

/** Before behaviours have their say. A path has its own way of taking corners, so what they took off the pace is put back. */
export function noteHeading(
  sim: Reads<'motion' | 'traits' | 'order' | 'mobility' | 'navigation'>,
  decision: Decision,
): void {
  const { entity } = decision;
  route.x = decision.headingX;
  route.z = decision.headingZ;
  if (!sim.mobility.onPath[entity] || sim.order.kind[entity] !== OrderKind.walk || decision.pace === 0) return;
  decision.pace = sim.traits.speed[entity];
  slowOnSlope(sim, decision);
}

/** Makes the heading, the pace and the distance left those of the path. */
function takePath(sim: DrivingState, decision: Decision, drive: Drive): void {
  const { order } = sim;
  const { entity } = decision;
  const [leg] = drive.path;
  const ends = order.kind[entity] === OrderKind.walk && !drive.stale && !drive.link && !drive.bearing;
  const faces = (order.restX[entity] || order.restZ[entity]) && !order.passing[entity];
  const spare = faces ? 0 : order.within[entity] - apart(end, drive.goal);
  drive.slack = ends && drive.beyond.length === 0 ? Math.max(0.01, spare) : -1;
  order.closing[entity] = 0;
  if (!drive.bearing && !drive.link) decision.guide.distanceLeft = end.driven + distanceBeyond(drive, end);
  if (!leg) {
    if (drive.askedAt) order.planning[entity] = 1;
    decision.pace = 0;
    return;
  }
  decision.pace = Math.min(decision.pace, limitOn(sim, entity, leg));
  const angle = start.angle + leg.bend * clamp(leg.run, -LEAD * decision.pace, LEAD * decision.pace) * 0.5;
  decision.headingX = Math.sign(leg.run) * sin(angle);
  decision.headingZ = Math.sign(leg.run) * cos(angle);
  decision.bendX = decision.bendZ = 0;
}

/** Where it is too tight to drive, it is too tight to round a corner as a person does. */
function aimAtCorner(decision: Decision): void {
  const { guide, spot, gapDistance } = decision;
  const wide = (guide.turn * CORNER_MARGIN) / (gapDistance + 2 * CORNER_MARGIN);
  const angle = atan2(guide.x - spot.x, guide.z - spot.z) + wide;
  decision.headingX = sin(angle);
  decision.headingZ = cos(angle);
  // It turns first, and then goes.
  const aligned = decision.headingX * decision.facingX + decision.headingZ * decision.facingZ;
  decision.pace = Math.min(decision.pace, Math.max(CREEP, decision.pace * (4 * aligned - 3)));
}

/** Once behaviours have had their say: sets `onPath`, and off the path `onArc`, which forbids a pivot. */
export function aimAlongPath(sim: DrivingState, decision: Decision): void {
  const { mobility, order, driving } = sim;
  const { entity, headingX, headingZ } = decision;
  if (sim.motion.snapTicks[entity] > 0 && decision.pace > 0) {
    turnTo(sim, entity, headingX, headingZ);
    sim.motion.snapTicks[entity] = 0;
  }
  let drive = driving.drives.get(entity);
  if (!drive) driving.drives.set(entity, (drive = new Drive()));
  loadCar(sim, entity, start);
  const held = countHoldUp(sim, decision, drive);
  const patient = isPatient(sim, decision, drive);
  const [restX, restZ] = [order.restX[entity], order.restZ[entity]];
  const askew = (restX || restZ) && Math.abs(wrap(atan2(restX, restZ) - start.angle)) > 2 * FACING_SLACK;
  if (order.kind[entity] === OrderKind.idle) {
    // A pivot to a facing that it could not arrive in is carried through, and so is one to get back from a shove.
    const astray = decision.pace > 0 && decision.stopsIn > ASTRAY;
    mobility.onArc[entity] = +(patient && !askew && !astray && (!(restX || restZ) || mobility.onArc[entity] === 1));
    drive.askedAt = 0;
    return;
  }
  if (!mobility.onPath[entity]) {
    drive.path.length = drive.askedAt = 0;
    drive.stale = true;
  }
  if (askew && patient && !drive.lostFor && !order.passing[entity]) order.reached[entity] = 0;

  const bearing = !decision.guided || route.x * headingX + route.z * headingZ < SAME_HEADING;
  const yields = sim.rightOfWay.yieldsTo[entity] !== 0 && (!mobility.onPath[entity] || drive.heldFor > HELD_TIME);
  // A place in a queue is too near to drive to.
  mobility.onArc[entity] = +(patient && !(bearing && decision.stopsIn < 2 * car.circle));
  mobility.onPath[entity] = yields ? 0 : mobility.onArc[entity];
  if (!mobility.onPath[entity]) return;
  reviewPath(sim, decision, drive, bearing, held);
  // Steered into a wall, it just stands there.
  const walled =
    order.kind[entity] === OrderKind.steer && headingX * decision.facingX + headingZ * decision.facingZ > 0;
  if (drive.lostFor > 0 && !walled) mobility.onPath[entity] = mobility.onArc[entity] = 0;
  else takePath(sim, decision, drive);
  if (!mobility.onPath[entity] && !bearing) aimAtCorner(decision);
}

/** Holds the wish to the path. Off it, a body that pivots goes no faster than along the circle through its goal, or it would orbit that. */
export function followArc(sim: Reads<'mobility'>, decision: Decision): void {
  const { entity, wishX, wishZ, headingX, headingZ } = decision;
  if (sim.mobility.onPath[entity]) {
    const pace = Math.min(decision.pace, length(wishX, wishZ));
    decision.wishX = pace * headingX;
    decision.wishZ = pace * headingZ;
  } else if (decision.guided) {
    const aside = Math.abs(wishX * decision.facingZ - wishZ * decision.facingX);
    const share = Math.min(
      1,
      (PIVOT_RATE * (decision.gapDistance + (decision.guide.last ? 0 : 1))) / (2 * aside + 1e-9),
    );
    decision.wishX *= share;
    decision.wishZ *= share;
  }
}

/** On a path, the only choice is how much to slow for those in the way. */
export function choosePace(
  sim: Reads<'traits' | 'order' | 'mobility' | 'rightOfWay' | 'driving'>,
  decision: Decision,
): void {
  const { entity, best } = decision;
  const drive = sim.driving.drives.get(entity)!;
  best.vx = best.vz = 0;
  best.worst = -1;
  if (sim.order.kind[entity] === OrderKind.idle) return;
  const waits = traffic.firm && drive.heldFor < STAND_OFF_TIME;
  const room = Math.max(0, traffic.clear - (waits ? STAND_OFF * car.circle : 0));
  const safe = Math.max(waits ? 0 : CREEP, Math.min(room / HEADWAY, Math.sqrt(sim.traits.acceleration[entity] * room)));
  drive.pace = sim.rightOfWay.yieldsTo[entity] ? 0 : Math.min(length(decision.wishX, decision.wishZ), safe);
  best.vx = drive.pace * decision.headingX;
  best.vz = drive.pace * decision.headingZ;
}
