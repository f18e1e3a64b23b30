import type { Segment } from 'babylon-footfall/analysis';
import { createCrowd, type Crowd, type Npc, type Point } from 'babylon-footfall/core';
import { box, createRandom, geometryOf } from '../../scenes/index.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { at, runFor } from '../../validation/stage.ts';

export { at, box, runFor };

/** A flat floor under some walls. */
export const bakeWalls = (walls: Segment[], cellSize = 0.1) =>
  bakeOnce(geometryOf({ walls, people: [], limit: 0 }), { agentRadius: 0.2, cellSize });

export const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** Returns a function that draws seeded numbers between two bounds. */
export function drawing(seed: number) {
  const random = createRandom(seed);
  return (least: number, most: number) => least + (most - least) * random();
}

/** A crowd in a room of 40 × 20 m, with some more walls. */
export async function room(walls: Segment[] = [], seed = 1) {
  return createCrowd({ navigation: await bakeWalls([...box(0, 0, 40, 20), ...walls]), seed });
}

export const spawnAll = (crowd: Crowd, count: number, x: number, z: number, columns = 5): Npc[] =>
  Array.from({ length: count }, (_, i) =>
    crowd.spawn({ position: at(x + 0.7 * Math.floor(i / columns), z + 0.7 * (i % columns)) }),
  );

/** Floors as quads of four corners each. */
export function bakeFloors(...quads: number[][]) {
  const indices = quads.flatMap((_, quad) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * quad + corner));
  return bakeOnce({ positions: quads.flat(), indices });
}

export const floor = (x0: number, z0: number, x1: number, z1: number, y0 = 0, y1 = y0) =>
  [
    [x0, y0, z0],
    [x0, y0, z1],
    [x1, y1, z1],
    [x1, y1, z0],
  ].flat();
