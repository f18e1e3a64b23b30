// Seeded levels in which there is next to no room to pass, and a crowd that wanders them.
import { createCrowd } from 'babylon-footfall/core';
import { createRandom } from '../scenes/index.ts';
import { floor, geometryOf, maze } from './levels.ts';

/** A square tower: a ramp `width` wide up each side, with a small landing at each corner. */
export function tower(seed, width = 0.9, flights = 8) {
  const random = createRandom(seed);
  const [half, landing] = [2.4 + 1.2 * random(), (width + 0.6 * random()) / 2];
  const corners = [
    [-half, -half],
    [half, -half],
    [half, half],
    [-half, half],
  ];
  const quads = [];
  for (let i = 0; i <= flights; i++) {
    const [[x, z], [nextX, nextZ], y] = [corners[i % 4], corners[(i + 1) % 4], 0.8 * i];
    quads.push(...floor(x - landing, z - landing, x + landing, z + landing, y));
    if (i === flights) break;
    const [dx, dz] = [Math.sign(nextX - x), Math.sign(nextZ - z)];
    const edge = (side) => [
      [x + dx * landing - (side * dz * width) / 2, y, z + dz * landing + (side * dx * width) / 2],
      [nextX - dx * landing - (side * dz * width) / 2, y + 0.8, nextZ - dz * landing + (side * dx * width) / 2],
    ];
    quads.push([...edge(1), ...edge(-1).toReversed()].flat());
  }
  return geometryOf(quads);
}

/** Islands on a grid, joined by long bridges one lane wide, with a few dead ends. */
export function catwalks(seed, width = 0.75, side = 3) {
  const random = createRandom(seed);
  const [pitch, half] = [11 + 5 * random(), width / 2];
  const quads = [];
  for (let i = 0; i < side * side; i++) {
    const [x, z, size] = [(i % side) * pitch, Math.floor(i / side) * pitch, 1.2 + 1.3 * random()];
    const [west, south] = [i % side > 0, i >= side];
    const turn = random();
    quads.push(...floor(x - size, z - size, x + size, z + size));
    if (west && (!south || turn < 0.6)) quads.push(...floor(x - pitch, z - half, x, z + half));
    if (south && (!west || turn > 0.4)) quads.push(...floor(x - half, z - pitch, x + half, z));
    if (random() < 0.3) quads.push(...floor(x - half, z, x + half, z + size + 4));
  }
  return geometryOf(quads);
}

/** A maze of alleys, with many dead ends. */
export const alleys = (seed, width = 1, cells = 8) => geometryOf(maze(cells, width, 0.1, createRandom(seed)));

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** A point of the largest island, and that island's area. */
export function mainland(navigation) {
  const islands = [];
  for (const { points } of navigation.getPolygons()) {
    const twice = points.reduce((sum, a, i) => sum + a.x * points.at(i - 1).z - a.z * points.at(i - 1).x, 0);
    const [x, y, z] = ['x', 'y', 'z'].map((axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length);
    const home = { x, y, z };
    const island = islands.find((each) => navigation.hasRoute(each.home, home));
    if (island) island.area += Math.abs(twice) / 2;
    else islands.push({ home, area: Math.abs(twice) / 2 });
  }
  return islands.toSorted((a, b) => b.area - a.area)[0];
}

/**
 * Everyone goes from one random point to the next. `held` is the longest that anyone stayed within a metre, and `over`
 * the most by which a trip, ended or not, passed three times its free time.
 */
export function wander(navigation, { people, seconds, seed = 1, defaults = {}, each }) {
  const crowd = createCrowd({ navigation, seed, defaults });
  const { home } = mainland(navigation);
  let draws = seed * 1e6;
  const result = { trips: 0, unreachable: 0, held: 0, over: -Infinity, slowness: 0 };
  const trips = new Map();
  let [spent, free] = [0, 0];
  const send = (npc) => {
    const [at, goal] = [crowd.getPosition(npc), navigation.findRandomPoint(home, { seed: draws++ })];
    const { points } = navigation.findRoute(at, goal);
    const length = points.reduce((sum, to, i) => sum + distance(to, points[i - 1] ?? at), 0);
    trips.set(npc, { at, movedAt: crowd.time, start: crowd.time, free: length / crowd.getSettings(npc).speed });
    crowd.goTo(npc, goal);
  };
  crowd.on('arrived', ({ npc }) => {
    result.trips++;
    spent += crowd.time - trips.get(npc).start;
    free += trips.get(npc).free;
    send(npc);
  });
  crowd.on('unreachable', ({ npc }) => void (result.unreachable++, send(npc)));
  for (let i = 0; i < people; i++) send(crowd.spawn({ position: navigation.findRandomPoint(home, { seed: draws++ }) }));
  while (crowd.time < seconds) {
    crowd.update(0.25);
    each?.(crowd, trips);
    for (const [npc, trip] of trips) {
      const at = crowd.getPosition(npc);
      if (distance(at, trip.at) > 1) Object.assign(trip, { at, movedAt: crowd.time });
      result.held = Math.max(result.held, crowd.time - trip.movedAt);
      result.over = Math.max(result.over, crowd.time - trip.start - 3 * trip.free);
    }
  }
  return { ...result, slowness: spent / free };
}
