// The cheapest way to a goal where nothing is in the way: two arcs, joined by a straight or a third arc (Dubins 1957).
// A body that can reverse takes each in either gear (after Reeds and Shepp 1990). A goal with no facing is a circle of
// no radius, and takes no second arc.
import { atan2, cos, type Point, sin, TAU } from '../../support/maths.ts';
import type { Leg, Pose } from './state.ts';
import { car, priceOf } from './sweep.ts';

/** A turn this little the wrong way, in radians, is rounding and not a lap. */
const ROUNDING = 1e-3;

export const shot: Leg[] = [0, 1, 2].map(() => ({ bend: 0.5, run: 0.5 }));

/** The run that turns the facing by an angle on a circle of this signed radius, in whichever gear is cheaper. */
function runRound(radius: number, angle: number): number {
  const turn = Math.sign(radius) * angle;
  const forward = Math.max(0, turn - TAU * Math.floor((turn + ROUNDING) / TAU));
  return Math.abs(radius) * (car.back && (TAU - forward) * car.back < forward ? forward - TAU : forward);
}

/** Fills `shot`, and returns its cost. `facing` is NaN when any will do. */
export function aimShot(from: Pose, goal: Point, facing: number): number {
  const { circle } = car;
  const free = Number.isNaN(facing);
  let least = Infinity;
  for (let word = 0; word < (free ? 4 : 12); word++) {
    const first = word & 1 ? circle : -circle;
    const second = free ? 0 : word & 4 ? -first : first;
    const middle = word & 8 && -first;
    // The gear on a straight, or the side on which a middle arc lies.
    const sign = word & 2 ? -1 : 1;
    if (sign < 0 && !middle && !car.back) continue;
    // From the centre of the first circle to that of the second.
    const x = goal.x - from.x - first * cos(from.angle) + (second && second * cos(facing));
    const z = goal.z - from.z + first * sin(from.angle) - (second && second * sin(facing));
    const squared = x * x + z * z;
    const bearing = atan2(x, z);
    let along =
      sign * Math.sqrt(middle ? 16 * circle * circle - squared : squared - (second - first) * (second - first));
    if (Number.isNaN(along)) continue;
    // The facings at which it leaves the first circle, and joins the second.
    let leaves = bearing - atan2(second - first, along);
    let joins = leaves;
    if (middle) {
      const spread = atan2(along, Math.sqrt(squared)) + (Math.sign(first) * TAU) / 4;
      leaves = bearing + spread;
      joins = bearing - spread;
      along = runRound(middle, joins - leaves);
    }
    const into = runRound(first, leaves - from.angle);
    const out = second && runRound(second, facing - joins);
    const cost = priceOf(from.run, into) + priceOf(into, along) + priceOf(along, out);
    if (cost >= least) continue;
    least = cost;
    shot[0].bend = 1 / first;
    shot[0].run = into;
    shot[1].bend = middle && 1 / middle;
    shot[1].run = along;
    shot[2].bend = second && 1 / second;
    shot[2].run = out;
  }
  return least;
}
