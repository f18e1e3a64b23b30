/** A straight walk, sampled every 0.1 s. */
export function walk(id, [x, z], [vx, vz], { start = 0, seconds = 10 } = {}) {
  const xz = Array.from({ length: 10 * seconds + 1 }, (_, k) => [x + (vx * k) / 10, z + (vz * k) / 10]).flat();
  return { id, start, xz };
}

export const of = (...tracks) => ({ interval: 0.1, tracks });
