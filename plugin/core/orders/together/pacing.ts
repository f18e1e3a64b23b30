// Keeping together on the way. Each member walks a route of its own, and the march only sets its pace and its lane.
import { RouteStatus } from '../../navigation/router.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import type { Reads } from '../state.ts';
import type { March, Member } from './state.ts';

/** Someone within this many metres of their rank keeps the march's pace. Any more is made up over this many seconds. */
const SLACK = 0.3;
const CLOSING_TIME = 1.5;
/** Those in front go on at this share of the pace at least, so that no straggler can hold them for good. */
const LEAST_PACE = 0.35;
/** Someone under this share of the pace that they were given is hindered. This share of the march so is a jam. */
const HINDERED = 0.6;
const JAM = 0.1;
/** The share of a new reading of the jam that is believed at each tick. */
const JAM_UPTAKE = 0.1;
/** A lane is rejoined this many metres ahead, plus this many for each metre that the member is off it. */
const LANE_LEAD = 2;
const LANE_SLANT = 1.5;
/** Nearer than this to its lane, m, a member is in it. */
const IN_LANE = 0.15;

const lane = new Spot();
const place = new Spot();

/** Finds the march's pace, and how far it has to go. */
export function measureMarch(sim: Reads<'current' | 'motion' | 'traits'>, march: March): void {
  const { current, motion, traits } = sim;
  const { members } = march;
  let slowest = Infinity;
  let seconds = 0;
  let hindered = 0;
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    const { entity } = member;
    const speed = traits.speed[entity];
    if (speed === 0) continue;
    slowest = Math.min(slowest, speed);
    if (member.beyond < 0) continue;
    const x = member.cornerX - current.x[entity];
    const z = member.cornerZ - current.z[entity];
    member.left = member.beyond + Math.sqrt(x * x + z * z);
    seconds = Math.max(seconds, member.left / speed);
    const least = HINDERED * member.pace;
    if (motion.vx[entity] * motion.vx[entity] + motion.vz[entity] * motion.vz[entity] < least * least) hindered++;
  }
  march.pace = slowest === Infinity ? 0 : slowest;
  march.left = seconds * march.pace;
  march.patience += JAM_UPTAKE * (Math.max(0, 1 - hindered / (JAM * members.length + 1)) - march.patience);
}

/** Whoever has less to go than the march slows, and whoever has more hurries if they can. */
export function keepPace(sim: Reads<'order' | 'router'>, march: March, member: Member, decision: Decision): void {
  const { guide, entity } = decision;
  // Someone who cannot get to their place is not waited for.
  const known = !sim.order.planning[entity] && sim.router.status(entity) === RouteStatus.whole;
  member.cornerX = guide.x;
  member.cornerZ = guide.z;
  const x = guide.x - decision.spot.x;
  const z = guide.z - decision.spot.z;
  const toCorner = Math.sqrt(x * x + z * z);
  member.beyond = !known ? -1 : guide.last ? 0 : Math.max(1e-3, guide.distanceLeft - toCorner);
  let share = 1;
  if (known && march.left > 0) {
    const ahead = march.left - guide.distanceLeft;
    // A march that kept its ranks up to a corner would get there all at once.
    const slack = guide.last ? SLACK : SLACK + march.width;
    const excess = ahead - Math.max(-SLACK, Math.min(slack, ahead));
    const patience = ahead < 0 ? 1 : march.patience;
    share -= patience * Math.min(1 - LEAST_PACE, excess / Math.min(march.left, CLOSING_TIME * march.pace));
  }
  member.pace = decision.pace = Math.min(decision.pace, share * march.pace);
}

/** On the last leg a member makes for the line that leads to its place, so that the shape forms before it arrives. */
export function keepLane(sim: Reads<'motion' | 'navigation'>, { axisX, axisZ }: March, decision: Decision): void {
  const { guide, spot } = decision;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[decision.entity];
  if (!guide.last || surface.filters[filter].weighted) return;
  const aside = Math.abs((guide.x - spot.x) * axisZ - (guide.z - spot.z) * axisX);
  const back = (guide.x - spot.x) * axisX + (guide.z - spot.z) * axisZ - LANE_LEAD - LANE_SLANT * aside;
  if (aside < IN_LANE || back <= 0) return;
  place.x = guide.x;
  place.z = guide.z;
  lane.x = guide.x - back * axisX;
  lane.z = guide.z - back * axisZ;
  if (!surface.sees(spot, lane, filter) || !surface.sees(lane, place, filter)) return;
  if (Math.abs(place.y - guide.endY) > sim.navigation.agentHeight) return;
  const x = lane.x - spot.x;
  const z = lane.z - spot.z;
  const distance = Math.sqrt(x * x + z * z);
  // Those who close in on their lanes are not converging on a knot that would be worth veering from.
  decision.gapDistance = distance;
  decision.headingX = x / distance;
  decision.headingZ = z / distance;
}
