// What the crowd's tests share: floors with walls, and ways to run and watch a crowd.
import { createCrowd } from 'babylon-footfall/core';
import { expect } from 'vitest';
import { box, geometryOf } from '../../scenes/index.ts';
import { bakeOnce } from '../../support/bake-once.ts';

export { box };
export const FRAME = 1 / 60;
export const at = (x, z, y = 0) => ({ x, y, z });
export const apart = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);
export const speedOf = (crowd, npc) => apart(crowd.getVelocity(npc), at(0, 0));

export const bakeWalls = (walls) => bakeOnce(geometryOf({ walls, people: [], limit: 0 }));

/** Floors with no rails, each as [x0, z0, x1, z1, y]. */
export function bakeFloors(...floors) {
  const positions = floors.flatMap(([x0, z0, x1, z1, y = 0]) => [x0, y, z0, x0, y, z1, x1, y, z1, x1, y, z0]);
  const indices = floors.flatMap((_, quad) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * quad + corner));
  return bakeOnce({ positions, indices });
}

const fields = new Map();
/** A crowd on an open floor, 60 m square. The crowds of one test file share its navigation. */
export async function openCrowd(options = {}) {
  const { testPath } = expect.getState();
  if (!fields.has(testPath)) fields.set(testPath, bakeFloors([-30, -30, 30, 30]));
  return createCrowd({ navigation: await fields.get(testPath), ...options });
}

export function run(crowd, seconds, eachFrame?) {
  for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) {
    crowd.update(FRAME);
    if (eachFrame?.() === true) return;
  }
}

export function listen(crowd, ...names) {
  const log = [];
  for (const name of names) crowd.on(name, (event) => log.push({ name, time: crowd.time, ...structuredClone(event) }));
  return log;
}

export function walk(crowd, from, to, settings = {}) {
  const npc = crowd.spawn({ position: from, speed: 1.34, ...settings });
  crowd.goTo(npc, to);
  return npc;
}

/** Two files of people who meet in the middle. */
export const meet = (crowd, count = 6) =>
  Array.from({ length: 2 * count }, (_, i) => {
    const side = i % 2 ? 1 : -1;
    return walk(crowd, at(side * (3 + 0.4 * i), (i % 3) * 0.6), at(-side * 12, 0.3 * i), { speed: undefined });
  });

export const posesOf = (crowd) => crowd.getNpcs().map((npc) => crowd.getPose(npc));

export function closestPair(crowd, npcs = crowd.getNpcs()) {
  const points = npcs.map((npc) => crowd.getPosition(npc));
  return Math.min(...points.flatMap((a, i) => points.slice(0, i).map((b) => apart(a, b))));
}
