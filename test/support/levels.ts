// Small levels, and a few ways to watch a crowd on them.
import { bakeNavigation, createCrowd } from 'babylon-footfall/core';

export const at = (x, z, y = 0) => ({ x, y, z });
export const apart = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);
export const seeded = (seed) => () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;

/** Each part is a list of quads, and a quad is twelve numbers. */
export const floor = (x0, z0, x1, z1, y = 0) => ramp(x0, z0, x1, z1, y, y);
/** It rises along x. */
export const ramp = (x0, z0, x1, z1, y0, y1) => [[x0, y0, z0, x0, y0, z1, x1, y1, z1, x1, y1, z0]];
export const wall = (ax, az, bx, bz, y = 0, height = 2.5) => [
  [ax, y, az, bx, y, bz, bx, y + height, bz, ax, y + height, az],
];
export const fence = (x0, z0, x1, z1, y = 0, height = 2.5) =>
  [
    [x0, z0, x0, z1],
    [x0, z1, x1, z1],
    [x1, z1, x1, z0],
    [x1, z0, x0, z0],
  ].flatMap(([ax, az, bx, bz]) => wall(ax, az, bx, bz, y, height));
export const block = (x0, z0, x1, z1, height = 2.5) => [
  ...fence(x0, z0, x1, z1, 0, height),
  ...floor(x0, z0, x1, z1, height),
  ...floor(x1, z0, x0, z1),
];
export const stairs = (x0, z0, z1, steps, riser = 0.18, tread = 0.28) =>
  Array.from({ length: steps }, (_, i) => {
    const x = x0 + i * tread;
    return [...wall(x, z0, x, z1, i * riser, riser), ...floor(x, z0, x + tread, z1, (i + 1) * riser)];
  }).flat();

/** A wall along z at `x`, from `z0` to `z1`, with a gap for each [centre, width]. */
export function partition(x, z0, z1, ...gaps) {
  const ends = [z0, ...gaps.flatMap(([z, width]) => [z - width / 2, z + width / 2]), z1];
  return ends.flatMap((z, i) => (i % 2 ? [] : wall(x, z, x, ends[i + 1])));
}

export function geometryOf(...parts) {
  const quads = parts.flat();
  return { positions: quads.flat(), indices: quads.flatMap((_, q) => [0, 1, 2, 0, 2, 3].map((i) => 4 * q + i)) };
}

export const bake = (...parts) => bakeNavigation(geometryOf(...parts));

/** A square maze from the origin, with a share of its inner walls knocked out to make loops. */
export function maze(cells, width, loops, random) {
  const open = new Set(),
    seen = new Set([0]),
    trail = [0];
  while (trail.length) {
    const cell = trail.at(-1),
      x = cell % cells;
    const ways = [
      x > 0 && cell - 1,
      x < cells - 1 && cell + 1,
      cell >= cells && cell - cells,
      cell < cells * (cells - 1) && cell + cells,
    ];
    const fresh = ways.filter((next) => next !== false && !seen.has(next));
    if (!fresh.length) {
      trail.pop();
      continue;
    }
    const next = fresh[Math.floor(random() * fresh.length)];
    open.add(`${Math.min(cell, next)} ${Math.max(cell, next)}`);
    seen.add(next);
    trail.push(next);
  }
  const size = cells * width;
  const quads = [...floor(0, 0, size, size), ...fence(0, 0, size, size)];
  for (let cell = 0; cell < cells * cells; cell++) {
    const x = ((cell % cells) + 1) * width,
      z = (Math.floor(cell / cells) + 1) * width;
    if (x < size && !open.has(`${cell} ${cell + 1}`) && random() >= loops) quads.push(...wall(x, z - width, x, z));
    if (z < size && !open.has(`${cell} ${cell + cells}`) && random() >= loops) quads.push(...wall(x - width, z, x, z));
  }
  return quads;
}

/** A crowd with a log of its events, and `run`, which plays at 60 frames a second until `each` returns true. */
export function watch(navigation, crowd = createCrowd({ navigation, seed: 1 })) {
  const log = [];
  for (const name of ['arrived', 'unreachable', 'blocked', 'link'])
    crowd.on(name, ({ npc }) => log.push({ name, npc, time: crowd.time }));
  return {
    crowd,
    log,
    count: (name) => log.filter((event) => event.name === name).length,
    send(from, to, settings = {}) {
      const npc = crowd.spawn({ position: from, speed: 1.3, ...settings });
      crowd.goTo(npc, to);
      return npc;
    },
    run(seconds, each = () => false) {
      for (let frame = 0; frame < seconds * 60; frame++) {
        crowd.update(1 / 60);
        if (each() === true) return;
      }
    },
  };
}
