// Orientation warping: turns the hips and legs toward the way of travel, while the spine twists back so that the head
// goes on looking ahead. The legs turn as one piece, so planted feet stay planted and never meet.
import { lerp } from '../maths.ts';
import { JOINT, X, Y, Z, type Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** The share of the legs' turn that the head makes. The chest makes over half, or the hands would meet the thighs. */
const HEAD_SHARE = 0.12;

/**
 * Laid out as a posture is. Each joint has its share of the turn, and the joint of the spine that it turns about, which
 * for the spine and the legs is itself.
 */
export function twistTable({ bind, parents, order, branches, legs, spine, chest, head }: Rig): Float32Array {
  const table = new Float32Array(bind.length);
  const upper = new Set(legs.some(({ hip }) => branches[spine].includes(hip)) ? [] : branches[spine]);
  const top = upper.has(head) ? head : chest;
  const [low, high] = [legs[0].hip, head].map((joint) => bind[joint * JOINT + Y]);
  for (const joint of order) {
    const at = joint * JOINT;
    if (!upper.has(joint)) table.set([1, joint], at);
    else if (joint === spine || branches[joint].includes(top)) {
      const height = Math.min(1, Math.max(0, (bind[at + Y] - low) / (high - low) || 0));
      table.set([lerp(1, HEAD_SHARE, height ** 2), joint], at);
    } else table.copyWithin(at, parents[joint] * JOINT, parents[joint] * JOINT + 2);
  }
  return table;
}

/** Turns the legs of `posture` by the yaw `heading`. The opposite heading undoes it. */
export function turnLegs({ order }: Rig, table: Float32Array, posture: Posture, heading: number): Posture {
  const wholeSin = Math.sin(heading);
  const wholeCos = Math.cos(heading);
  let share = NaN;
  let halfSin = 0;
  let halfCos = 1;
  // Children first, while the joints that they turn about are where they were.
  for (let index = order.length - 1; index >= 0; index--) {
    const at = order[index] * JOINT;
    if (table[at] !== share) {
      share = table[at];
      halfSin = Math.sin((share * heading) / 2);
      halfCos = Math.cos((share * heading) / 2);
    }
    const sin = 2 * halfSin * halfCos;
    const cos = 1 - 2 * halfSin * halfSin;
    const pivotX = posture[table[at + 1] * JOINT + X];
    const pivotZ = posture[table[at + 1] * JOINT + Z];
    const outX = posture[at + X] - pivotX;
    const outZ = posture[at + Z] - pivotZ;
    posture[at + X] = pivotX * wholeCos + pivotZ * wholeSin + outX * cos + outZ * sin;
    posture[at + Z] = pivotZ * wholeCos - pivotX * wholeSin + outZ * cos - outX * sin;
    const x = posture[at];
    const y = posture[at + 1];
    posture[at] = halfCos * x + halfSin * posture[at + 2];
    posture[at + 1] = halfCos * y + halfSin * posture[at + 3];
    posture[at + 2] = halfCos * posture[at + 2] - halfSin * x;
    posture[at + 3] = halfCos * posture[at + 3] - halfSin * y;
  }
  return posture;
}
