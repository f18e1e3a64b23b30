// Collisions predicted in (x, z, t), after Paris, Pettré and Donikian (2007) and Feurtey (2000).
import { discs, fitDiscs } from './long-threats.ts';
import { AVOID } from './tuning.ts';
import type { Decision } from '../perception/decision.ts';

/** The depth of a near miss is counted in units of this many metres. */
const DEPTH_UNIT = 0.3;

/**
 * Adds to `option.cost` the depth of each near miss times its urgency. The price is continuous in the velocity,
 * because a yes-or-no test makes choices flip from step to step. It stops once the option has lost to the best.
 */
export function priceThreats(decision: Decision): void {
  const { threats, option, horizon } = decision;
  const { vx, vz } = option;
  const shapes = threats.anyLong ? fitDiscs(decision) : threats;
  const { threatCost, threatEdge, threatDelay } = AVOID;
  const enough = decision.best.cost;
  let cost = option.cost;
  let worstCost = 0;
  option.worst = -1;
  for (let i = 0; i < threats.count; i++) {
    const x = shapes.x[i];
    const z = shapes.z[i];
    const ux = vx - threats.vx[i];
    const uz = vz - threats.vz[i];
    const closing = x * ux + z * uz;
    if (closing <= 1e-6) continue;
    const squared = ux * ux + uz * uz;
    const cross = z * ux - x * uz;
    const room = shapes.room[i];
    const bias = threats.bias[i];
    const widest = room + Math.abs(bias);
    if (cross * cross >= widest * widest * squared) continue;

    const inverse = 1 / Math.sqrt(squared);
    let miss = Math.abs(cross) * inverse;
    const contact = shapes.contact[i];
    const time = (closing * inverse - (miss < contact ? Math.sqrt(contact * contact - miss * miss) : 0)) * inverse;
    if (cross * bias < 0) miss = Math.max(0, miss - Math.abs(bias));
    if (miss >= room || time >= horizon) continue;
    const depth = (room - miss) / DEPTH_UNIT;
    const soon = Math.max(0, time);
    const price =
      (threatCost * threats.weight[i] * depth * (depth + threatEdge) * (horizon - soon)) /
      (horizon * (soon + threatDelay));
    cost += price;
    if (price > worstCost) {
      worstCost = price;
      option.worst = i;
    }
    if (cost >= enough) break;
  }
  option.cost = cost;
}

/** One direction of the fan, and the speeds that matter in it. */
export class Ray {
  x = 0.5;
  z = 0.5;
  passBehindSpeed = 0.5;
  passAheadSpeed = 0.5;
}

/**
 * In one direction, the speeds that come too near one neighbour form a single interval. Its ends solve
 * cross(p, s·d - v)² = room² |s·d - v|², with the two closing. At or under the first the NPC passes behind; at or
 * over the second, ahead.
 */
export function solveCriticalSpeeds(decision: Decision, threat: number, ray: Ray): void {
  const { threats } = decision;
  const shapes = threats.anyLong ? discs : threats;
  const x = shapes.x[threat];
  const z = shapes.z[threat];
  const vx = threats.vx[threat];
  const vz = threats.vz[threat];
  const room = 0.95 * shapes.room[threat];
  const crossRay = x * ray.z - z * ray.x;
  const crossVelocity = x * vz - z * vx;
  const a = crossRay * crossRay - room * room;
  const b = crossRay * crossVelocity - room * room * (ray.x * vx + ray.z * vz);
  const c = crossVelocity * crossVelocity - room * room * (vx * vx + vz * vz);
  const discriminant = b * b - a * c;
  ray.passBehindSpeed = 0;
  ray.passAheadSpeed = Infinity;
  if (discriminant <= 0 || Math.abs(a) < 1e-9) return;
  // Rising through the root (b - √)/a enters the cylinder, and through (b + √)/a leaves it, whatever the sign of a.
  const root = Math.sqrt(discriminant);
  const enters = (b - root) / a;
  const leaves = (b + root) / a;
  const toward = x * ray.x + z * ray.z;
  const away = x * vx + z * vz;
  if (enters > 0 && enters * toward > away) ray.passBehindSpeed = enters;
  if (leaves > 0 && leaves * toward > away) ray.passAheadSpeed = leaves;
}
