// What the benchmarks run, alike in Node and in Chromium.
import type * as Core from 'babylon-footfall/core';
import { fill } from '../../../plugin/analysis/scene/trials.ts';
import { mean, quantile } from '../../../plugin/analysis/statistics.ts';
import { detour } from '../../scenes/drivers/detour.ts';
import { navcat } from '../../scenes/drivers/navcat.ts';
import { box, createRandom, footfall, FRAME, geometryOf, pace, play, plaza, BODY_RADIUS } from '../../scenes/index.ts';
import type { Driver, FootfallSimulation, Scene } from '../../scenes/index.ts';

/** What differs between hosts. */
export interface Kit {
  core: typeof Core;
  /** Milliseconds, for timing. */
  now(): number;
  /** Bytes in use, on the heap and in buffers. */
  memory(): number;
  /** The part of that which is compiled code, where the host tells. */
  code?(): number;
  collectGarbage(): Promise<void>;
}

export type System = 'Footfall' | 'DetourCrowd' | 'navcat';

/** These frames hold the first routes and the compiler's warm-up. */
const WARM_FRAMES = 120;
const SECONDS = 8;

const driverOf = (system: System, { core }: Kit): Driver =>
  ({ Footfall: footfall({ core }), DetourCrowd: detour, navcat })[system];
const point = ([x, z]: readonly number[]) => ({ x, y: 0, z });

/** A crowd at 3 people/m² walks down a street 20 m wide. */
function packedStreet(count: number): Scene {
  const random = createRandom(1);
  const length = count / (3 * 20);
  const people = fill(random, [0, -10, length, 10], 3).map((from) => ({
    from,
    to: [length + 30, from[1]] as const,
    speed: pace(random),
  }));
  return { walls: box(-1, -10, length + 32, 10), people, limit: SECONDS, cellSize: 0.2 };
}

/** Milliseconds a frame, and progress as a share of free pace. */
async function frames(kit: Kit, options: { system: System; count: number; packed?: boolean; viewer?: boolean }) {
  const { system, count, packed, viewer } = options;
  const scene = packed ? packedStreet(count) : { ...plaza(count, createRandom(1)), limit: SECONDS };
  const driver = driverOf(system, kit);
  const frameCosts: number[] = [];
  async function open(stage: Parameters<Driver['open']>[0]) {
    const simulation = await driver.open(stage);
    if (viewer) (simulation as FootfallSimulation).crowd.setDetail({ viewers: [point([0, 0])] });
    const update = (dt: number) => {
      const start = kit.now();
      simulation.update(dt);
      frameCosts.push(kit.now() - start);
    };
    return { ...simulation, update };
  }
  const { tracks } = await play(scene, { ...driver, open });
  const steady = frameCosts.slice(WARM_FRAMES);
  const progress = tracks.map(
    ({ xz, person }) => Math.hypot(xz.at(-2)! - xz[0], xz.at(-1)! - xz[1]) / (SECONDS * person.speed),
  );
  return { mean: mean(steady), p99: quantile(steady, 0.99), pace: mean(progress) };
}

async function settledMemory(kit: Kit): Promise<number> {
  await kit.collectGarbage();
  await kit.collectGarbage();
  return kit.memory();
}

/** Bytes kept for each walking NPC, and bytes of garbage from a steady frame. */
async function memory(kit: Kit, { system, count }: { system: System; count: number }) {
  const scene = plaza(count, createRandom(1));
  const stage = { geometry: geometryOf(scene), radius: BODY_RADIUS, cellSize: scene.cellSize!, capacity: count };
  const simulation = await driverOf(system, kit).open(stage);
  const empty = await settledMemory(kit);
  for (const { from, to, speed } of scene.people) simulation.goTo(simulation.add(point(from), speed), point(to!));
  for (let i = 0; i < 4 * WARM_FRAMES; i++) simulation.update(FRAME);
  const each = ((await settledMemory(kit)) - empty) / count;

  // A collection inside a run of frames hides garbage, and the compiler's work adds some: the median drops both.
  const growth = (frameCount: number) => {
    const samples = Array.from({ length: 21 }, () => {
      const before = kit.memory();
      for (let i = 0; i < frameCount; i++) simulation.update(FRAME);
      return kit.memory() - before;
    });
    return quantile(
      samples.filter((bytes) => bytes >= 0),
      0.5,
    );
  };
  const run = system === 'Footfall' ? 6 : 1;
  const garbage = Math.max(0, growth(run) - growth(0)) / run;
  simulation.dispose();
  return { people: scene.people.length, each, garbage };
}

/** NPCs come, walk a little and go, for an hour. Gives the bytes in use at the end of every ten minutes. */
async function churn(kit: Kit, { count }: { count: number }) {
  const random = createRandom(1);
  const navigation = await kit.core.bakeNavigation(geometryOf(plaza(0, random)), { cellSize: 0.2 });
  const crowd = kit.core.createCrowd({ navigation });
  const near = (x: number, reach: number) => x + reach * (2 * random() - 1);
  crowd.on('arrived', ({ npc }) => crowd.remove(npc));
  crowd.on('unreachable', ({ npc }) => crowd.remove(npc));
  const bytes: number[] = [];
  let spawned = 0;
  while (bytes.length < 6) {
    for (; crowd.count < count; spawned++) {
      const from = [near(0, 20), near(0, 20)];
      crowd.goTo(crowd.spawn({ position: point(from) }), point(from.map((value) => near(value, 9))));
    }
    crowd.update(0.05);
    if (crowd.time >= 600 * (bytes.length + 1)) bytes.push((await settledMemory(kit)) - (kit.code?.() ?? 0));
  }
  crowd.dispose();
  navigation.dispose();
  return { spawned, bytes };
}

/** Microseconds for a ray and a sphere in a walking crowd, and for a ray by the loop that a game would write. */
async function hits(kit: Kit, { count }: { count: number }) {
  const [frameCount, each, reach] = [WARM_FRAMES, 50, 50];
  const random = createRandom(1);
  const scene = plaza(count, random);
  const navigation = await kit.core.bakeNavigation(geometryOf(scene), { cellSize: scene.cellSize });
  const crowd = kit.core.createCrowd({ navigation });
  for (const { from, to } of scene.people) crowd.goTo(crowd.spawn({ position: point(from) }), point(to!));
  const npcs = crowd.getNpcs();
  const at = point([0, 0]);
  const loop = (from: Core.Point, to: Core.Point) => {
    const [x, z] = [(to.x - from.x) / reach, (to.z - from.z) / reach];
    let nearest = reach;
    for (const npc of npcs) {
      crowd.getPosition(npc, at);
      const along = (at.x - from.x) * x + (at.z - from.z) * z;
      if (along > 0 && along < nearest && Math.abs((at.x - from.x) * z - (at.z - from.z) * x) < BODY_RADIUS)
        nearest = along;
    }
    return nearest;
  };
  const costs = { ray: [] as number[], sphere: [] as number[], loop: [] as number[] };
  for (let frame = 0; frame < 2 * frameCount; frame++) {
    crowd.update(FRAME);
    const rays = Array.from({ length: each }, () => {
      const [x, z] = scene.people[Math.floor(random() * scene.people.length)].to!;
      const angle = 2 * Math.PI * random();
      return [
        { x, y: 1, z },
        { x: x + reach * Math.sin(angle), y: 1, z: z + reach * Math.cos(angle) },
      ];
    });
    const time = (list: number[], some: typeof rays, query: (from: Core.Point, to: Core.Point) => unknown) => {
      const start = kit.now();
      for (const [from, to] of some) query(from, to);
      if (frame >= frameCount) list.push((1000 * (kit.now() - start)) / some.length);
    };
    time(costs.ray, rays, (from, to) => crowd.raycast(from, to));
    time(costs.sphere, rays, (from) => crowd.overlapSphere(from, 3));
    time(costs.loop, rays.slice(0, 5), loop);
  }
  crowd.dispose();
  navigation.dispose();
  return { ray: mean(costs.ray), sphere: mean(costs.sphere), loop: mean(costs.loop) };
}

export const workloads = { frames, memory, churn, hits };
