// The two halves of skinning decomposition (Le and Deng, "Smooth Skinning Decomposition with Rigid Bones", 2012):
// the joints' motions for given weights, and a point's weights for given motions.

/** Numbers in a motion: a rotation matrix by rows, a translation, and the rotation again as a quaternion. */
export const MOTION = 16;
export const TURN = 12;
/** Joints that are tried for a point, of which it keeps four. */
const CANDIDATES = 8;
/** How much a joint's distance from a point counts against it, beside the distance by which it misses the point. */
const NEARNESS = 0.02;
const WEIGHT_ROUNDS = 12;
/** Enough squarings to part the two best rotations of a thin limb. */
const SQUARINGS = 18;

/** Points in the bind pose, with four joints and weights each. */
export interface Cloud {
  rest: Float32Array;
  joints: Uint16Array;
  weights: Float32Array;
}

/** One coordinate of the point at `at` in `points`, moved by the motion at `m`. */
export const moved = (motions: Float64Array, m: number, points: Float32Array, at: number, axis: number) =>
  motions[m + 3 * axis] * points[at] +
  motions[m + 3 * axis + 1] * points[at + 1] +
  motions[m + 3 * axis + 2] * points[at + 2] +
  motions[m + 9 + axis];

const [horn, square] = [new Float64Array(16), new Float64Array(16)];

/** The rotation that best fits a covariance: the leading eigenvector of Horn's matrix (1987), as w, x, y, z. */
function writeRotation(covariance: Float64Array, out: Float64Array, m: number): void {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = covariance;
  const shift = 2 * Math.hypot(xx, xy, xz, yx, yy, yz, zx, zy, zz) || 1;
  // The slight lean to no turn at all settles a joint whose points lie on a line.
  horn.set([shift * 1.0001 + xx + yy + zz, yz - zy, zx - xz, xy - yx]);
  horn.set([yz - zy, shift + xx - yy - zz, xy + yx, zx + xz], 4);
  horn.set([zx - xz, xy + yx, shift - xx + yy - zz, yz + zy], 8);
  horn.set([xy - yx, zx + xz, yz + zy, shift - xx - yy + zz], 12);
  for (let round = 0; round < SQUARINGS; round++) {
    for (let i = 0; i < 16; i++) {
      const [a, b] = [i & 12, (i & 3) * 4];
      square[i] = horn[a] * horn[b] + horn[a + 1] * horn[b + 1] + horn[a + 2] * horn[b + 2] + horn[a + 3] * horn[b + 3];
    }
    const trace = square[0] + square[5] + square[10] + square[15];
    for (let i = 0; i < 16; i++) horn[i] = square[i] / trace;
  }
  let row = 0;
  for (let i = 1; i < 4; i++) if (horn[5 * i] > horn[5 * row]) row = i;
  const leading = horn.subarray(4 * row, 4 * row + 4);
  const length = Math.hypot(leading[0], leading[1], leading[2], leading[3]);
  const [w, x, y, z] = [leading[0] / length, leading[1] / length, leading[2] / length, leading[3] / length];
  out.set([1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)], m);
  out.set([2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)], m + 3);
  out.set([2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)], m + 6);
  out.set([x, y, z, w], m + TURN);
}

/** For each joint, the places in `cloud.weights` that name it. */
export function listSlots({ joints, weights }: Cloud, count: number): number[][] {
  const slots = Array.from({ length: count }, (): number[] => []);
  weights.forEach((weight, slot) => weight > 0 && slots[joints[slot]].push(slot));
  return slots;
}

const [from, to, covariance] = [new Float64Array(3), new Float64Array(3), new Float64Array(9)];

/**
 * The motions that carry the cloud nearest to `posed`. Each joint is first fitted alone, and then `sweeps` times to
 * what the others leave. No frame starts from another's answer, so a loop ends as it began.
 */
export function fitMotions({ rest, weights }: Cloud, slots: number[][], posed: Float32Array, sweeps: number) {
  const motions = new Float64Array(slots.length * MOTION);
  const left = Float64Array.from(posed);
  const shiftLeft = (own: number[], m: number, sign: number) => {
    for (const slot of own) {
      const at = (slot >> 2) * 3;
      for (let axis = 0; axis < 3; axis++) left[at + axis] += sign * weights[slot] * moved(motions, m, rest, at, axis);
    }
  };
  for (let sweep = 0; sweep <= sweeps; sweep++) {
    for (let joint = 0, m = 0; joint < slots.length; joint++, m += MOTION) {
      const own = slots[joint];
      if (sweep > 0) shiftLeft(own, m, 1);
      let total = 0;
      for (const sums of [from, to, covariance]) sums.fill(0);
      for (const slot of own) {
        const [at, weight] = [(slot >> 2) * 3, weights[slot]];
        total += weight * weight;
        for (let axis = 0; axis < 3; axis++) {
          const aim = weight * (sweep > 0 ? left[at + axis] : weight * posed[at + axis]);
          from[axis] += weight * weight * rest[at + axis];
          to[axis] += aim;
          for (let row = 0; row < 3; row++) covariance[3 * row + axis] += rest[at + row] * aim;
        }
      }
      total ||= 1;
      for (let i = 0; i < 9; i++) covariance[i] -= (from[(i / 3) | 0] * to[i % 3]) / total;
      writeRotation(covariance, motions, m);
      for (let axis = 0, row = m; axis < 3; axis++, row += 3) {
        const turned = motions[row] * from[0] + motions[row + 1] * from[1] + motions[row + 2] * from[2];
        motions[m + 9 + axis] = (to[axis] - turned) / total;
      }
      if (sweeps > 0) shiftLeft(own, m, -1);
    }
  }
  return motions;
}

/** Lowers wᵀGw, with weights that are positive and add up to one, by trading weight between each pair in turn. */
function trade(gram: Float64Array, shares: Float64Array, allowed: number[]): void {
  for (let round = 0; round < WEIGHT_ROUNDS; round++) {
    for (const a of allowed) {
      for (const b of allowed) {
        const curve = gram[a * CANDIDATES + a] + gram[b * CANDIDATES + b] - 2 * gram[a * CANDIDATES + b];
        if (b <= a || shares[a] + shares[b] === 0 || !(curve > 0)) continue;
        let slope = 0;
        for (const c of allowed) slope += shares[c] * (gram[b * CANDIDATES + c] - gram[a * CANDIDATES + c]);
        const step = Math.min(shares[b], Math.max(-shares[a], slope / curve));
        shares[a] += step;
        shares[b] -= step;
      }
    }
  }
}

/** Makes what gives one point of a cloud the `most` joints that best carry it through `poses`, by `motions`. */
export function weightFitter(motions: Float64Array[], centres: Float32Array, most: number) {
  const [count, length] = [centres.length / 3, motions.length * 3];
  const [misses, costs] = [new Float64Array(count * length), new Float64Array(count)];
  const [gram, shares] = [new Float64Array(CANDIDATES ** 2), new Float64Array(CANDIDATES)];
  return ({ rest, joints, weights }: Cloud, poses: Float32Array[], point: number) => {
    const at = point * 3;
    const best: number[] = [];
    for (let joint = 0; joint < count; joint++) {
      const limit = best.length < CANDIDATES ? Infinity : costs[best[CANDIDATES - 1]];
      let cost = 0;
      for (let axis = 0; axis < 3; axis++) cost += (NEARNESS * (rest[at + axis] - centres[joint * 3 + axis])) ** 2;
      cost *= motions.length;
      for (let frame = 0; frame < motions.length && cost < limit; frame++) {
        for (let axis = 0; axis < 3; axis++) {
          const miss = moved(motions[frame], joint * MOTION, rest, at, axis) - poses[frame][at + axis];
          misses[joint * length + frame * 3 + axis] = miss;
          cost += miss * miss;
        }
      }
      if (!(cost < limit)) continue;
      costs[joint] = cost;
      let place = Math.min(best.length, CANDIDATES - 1);
      for (; place > 0 && costs[best[place - 1]] > cost; place--) best[place] = best[place - 1];
      best[place] = joint;
    }
    shares.fill(0)[0] = 1;
    let kept = [0];
    if (most > 1) {
      for (let a = 0; a < best.length; a++) {
        gram[a * CANDIDATES + a] = costs[best[a]];
        for (let b = 0; b < a; b++) {
          let product = 0;
          for (let i = 0; i < length; i++) product += misses[best[a] * length + i] * misses[best[b] * length + i];
          gram[a * CANDIDATES + b] = gram[b * CANDIDATES + a] = product;
        }
      }
      trade(gram, shares, [...best.keys()]);
      kept = [...best.keys()].toSorted((a, b) => shares[b] - shares[a]).slice(0, most);
      shares[kept[0]] += 1 - kept.reduce((total, each) => total + shares[each], 0);
      trade(gram, shares, kept);
    }
    weights.fill(0, point * 4, point * 4 + 4);
    kept.forEach((each, slot) => {
      joints[point * 4 + slot] = best[each];
      weights[point * 4 + slot] = shares[each];
    });
  };
}
