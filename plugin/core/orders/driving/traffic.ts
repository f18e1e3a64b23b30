// Where the others will be while a body drives its path: other drivers along their own paths, and the rest straight on.
// So whoever plans later keeps clear of what was planned before, and two who meet do not both swerve the same way.
import { STOREY } from '../../perception/view.ts';
import { cos, length, sin } from '../../support/maths.ts';
import { entityOf } from '../../world/entities.ts';
import { spines } from '../../world/spines.ts';
import { shareTarget } from '../../world/targets.ts';
import type { Reads } from '../state.ts';
import { Pose } from './state.ts';
import { advance, car, type CarState, readStart } from './sweep.ts';

/** How many others are kept in mind, and at how many moments each. */
const MOST_OTHERS = 10;
const MOMENTS = 16;
/** A driver looks this many seconds ahead, plus the room that it needs to swerve; and at nobody beyond this many metres. */
const LOOK_TIME = 3;
const MOST_RANGE = 45;
/** Those who will not step aside are firm, and are noticed from this many times as far. */
const FIRM_RANGE = 4;
/** The gap that it likes to leave, m; and the cost of a metre driven a metre inside that. */
const MARGIN = 0.3;
const TOLL = { firm: 16, other: 0.6 };
/** Someone may be early or late by this share of the way that they will have come. */
const DOUBT = 0.3;
/** Slower than this, in m/s, someone stands. */
const STANDING = 0.1;

const others = Array.from({ length: MOST_OTHERS }, () => ({
  reach: 0.5,
  spine: 0.5,
  firm: false,
  moves: false,
  /** x, z, facingX and facingZ at each moment. */
  track: new Float64Array(4 * MOMENTS + 4),
}));
const near: number[] = [];
const ghost = new Pose();

/** In metres of its own path: how far it looks, and how far it is `clear` of touching anyone, who may be `firm`. `paid` sums the tolls. */
export const traffic = { count: 0, look: 0.5, clear: 0.5, firm: false, paid: 0.5 };

export type TrafficState = CarState & Reads<'identity' | 'order' | 'grid' | 'plans' | 'driving'>;

export const stepsAside = ({ traits, mobility }: Reads<'traits' | 'mobility'>, entity: number) =>
  traits.givesWay[entity] === 1 && mobility.turnRadius[entity] === 0;

/** Notes who is round the car in hand, so that its sweeps pay for coming near them. */
export function watchTraffic(sim: TrafficState, entity: number, start: Pose): void {
  const { current, motion, shape, mobility } = sim;
  const plan = sim.plans.get(entity);
  const followed = plan?.kind === 'follow' && typeof plan.target === 'number' ? entityOf(sim, plan.target) : 0;
  const remoteness = (other: number) =>
    length(current.x[other] - start.x, current.z[other] - start.z) / (stepsAside(sim, other) ? 1 : FIRM_RANGE);
  traffic.look = LOOK_TIME * car.pace + car.circle + 2 * car.spine;
  traffic.clear = Infinity;
  traffic.count = 0;
  const range = Math.min(MOST_RANGE, 2 * traffic.look);
  for (const other of sim.grid.around(start.x, start.z, range, near).sort((a, b) => remoteness(a) - remoteness(b))) {
    if (traffic.count === MOST_OTHERS || remoteness(other) > range / 2) break;
    if (other === entity || other === followed || !sim.identity.kind[other]) continue;
    readStart(sim, other, ghost);
    const [x, z, vx, vz] = [ghost.x - start.x, ghost.z - start.z, motion.vx[other], motion.vz[other]];
    if (Math.abs(ghost.y - start.y) > STOREY * shape.height[entity]) continue;
    // Whoever comes up from behind has to keep clear.
    if (x * motion.vx[entity] + z * motion.vz[entity] < 0 && vx * motion.vx[entity] + vz * motion.vz[entity] > 0)
      continue;
    const drive = mobility.onPath[other] ? sim.driving.drives.get(other) : undefined;
    const speed = drive?.pace ?? length(vx, vz);
    const seen = others[traffic.count++];
    seen.reach = shape.radius[entity] + shape.radius[other];
    seen.spine = shape.spine[other];
    seen.moves = speed > STANDING;
    // Those who stand round its own goal are to be joined.
    seen.firm = !stepsAside(sim, other) && !shareTarget(sim, other, entity);
    const period = traffic.look / car.pace / MOMENTS;
    for (let at = 0, index = 0, used = 0; at <= 4 * MOMENTS; at += 4) {
      seen.track[at] = ghost.x;
      seen.track[at + 1] = ghost.z;
      seen.track[at + 2] = sin(ghost.angle);
      seen.track[at + 3] = cos(ghost.angle);
      if (!drive) {
        ghost.x += vx * period;
        ghost.z += vz * period;
      }
      for (let left = speed * period; drive && left > 0 && index < drive.path.length;) {
        const { bend, run } = drive.path[index];
        const part = Math.min(left, Math.abs(run) - used);
        advance(ghost, bend, Math.sign(run) * part);
        used += part;
        if ((left -= part) === 0) break;
        used = 0;
        index++;
      }
    }
  }
  if (traffic.count > 0) car.toll = toll;
}

function toll(from: Pose, to: Pose): void {
  const piece = length(to.x - from.x, to.z - from.z);
  const moment = (Math.max(0, to.clock - piece / 2) / traffic.look) * MOMENTS;
  const at = 4 * Math.min(MOMENTS - 1, Math.floor(moment));
  const share = Math.min(1, moment - at / 4);
  // Over a piece, the body sweeps a capsule longer by the piece.
  const spine = car.spine + piece / 2;
  for (let i = 0; i < traffic.count; i++) {
    const { track, reach, firm, moves, spine: half } = others[i];
    if (moves && moment > MOMENTS) continue;
    const theirs = half + DOUBT * moment * length(track[at + 4] - track[at], track[at + 5] - track[at + 1]);
    spines.centreX = track[at] + share * (track[at + 4] - track[at]) - (from.x + to.x) / 2;
    spines.centreZ = track[at + 1] + share * (track[at + 5] - track[at + 1]) - (from.z + to.z) / 2;
    if (length(spines.centreX, spines.centreZ) > spine + theirs + reach + MARGIN) continue;
    spines.ownX = spine * sin((from.angle + to.angle) / 2);
    spines.ownZ = spine * cos((from.angle + to.angle) / 2);
    spines.otherX = theirs * track[at + 2];
    spines.otherZ = theirs * track[at + 3];
    spines.measure();
    const gap = spines.distance - reach;
    const price = (firm ? TOLL.firm : TOLL.other) * piece * Math.max(0, MARGIN - gap);
    to.cost += price;
    traffic.paid += price;
    const clear = to.driven + Math.max(gap, -piece);
    if (gap > 0 || clear >= traffic.clear) continue;
    traffic.clear = clear;
    // One who leads needs no steering round.
    traffic.firm = firm && !(moves && spines.ownX * track[at + 2] + spines.ownZ * track[at + 3] > 0.5 * spine);
  }
}
