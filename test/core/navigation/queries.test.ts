import { loadNavigation, saveNavigation } from 'babylon-footfall/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apart, at, bake, block, floor, maze, partition, seeded, wall } from '../../support/levels.ts';

const cross = (a, b, c) => (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
const edgesOf = (polygons) =>
  polygons.flatMap(({ points, walls }) =>
    points.map((a, i) => ({ a, b: points[(i + 1) % points.length], wall: walls[i] })),
  );
const areaOf = (polygons) => edgesOf(polygons).reduce((sum, { a, b }) => sum + cross(at(0, 0), a, b) / 2, 0);

function scatterObstacles(navigation, count, size, random) {
  return Array.from({ length: count }, (_, i) => {
    // Half sit on round coordinates, so that their edges coincide with each other's and with the tiles'.
    const round = (v) => (i % 2 ? v : Math.round(v));
    const position = at(round(size * random()), round(size * random()));
    const box = { position, size: { x: round(1 + 3 * random()), y: 2, z: 1 }, rotation: i % 2 ? 6 * random() : 0 };
    return navigation.addObstacle(i % 5 === 4 ? { position, radius: random(), height: 2 } : box);
  });
}

/** The true shortest distances among `points`, over the graph of the corners that see each other. */
function shortest(navigation, points) {
  const walls = edgesOf(navigation.getPolygons()).filter(({ wall }) => wall);
  const corners = walls.flatMap(({ a, b }) => {
    const next = walls.find((other) => apart(other.a, b) < 1e-5);
    if (cross(a, b, next.b) > -1e-9) return [];
    const [u, v] = [apart(a, b), apart(next.b, b)];
    const out = at((b.x - a.x) / u + (b.x - next.b.x) / v, (b.z - a.z) / u + (b.z - next.b.z) / v);
    return [at(b.x + (1e-3 * out.x) / apart(out, at(0, 0)), b.z + (1e-3 * out.z) / apart(out, at(0, 0)))];
  });
  const nodes = [...points, ...corners];
  const sees = (p, q) =>
    !walls.some(({ a, b }) => cross(p, q, a) * cross(p, q, b) <= 0 && cross(a, b, p) * cross(a, b, q) < 0);
  const table = nodes.map((p) => Float64Array.from(nodes, (q) => (sees(p, q) ? apart(p, q) : Infinity)));
  for (const [k, via] of table.entries())
    for (const row of table) for (let j = 0; j < row.length; j++) row[j] = Math.min(row[j], row[k] + via[j]);
  return table;
}

describe('routes', () => {
  test.each([
    ['among obstacles', () => floor(0, 0, 30, 30), 22],
    ['in a maze with loops', () => maze(7, 4, 0.3, seeded(4)), 0],
  ])('%s are within a hair of the true shortest', async (_, level, obstacles) => {
    const navigation = await bake(level());
    scatterObstacles(navigation, obstacles, 30, seeded(9));
    const points = Array.from({ length: 30 }, () => navigation.findRandomPoint(at(1, 1)));
    const truth = shortest(navigation, points);
    const ratios = points.flatMap((from, i) =>
      points.slice(0, i).map((to, j) => navigation.findRoute(from, to).length / truth[i][j]),
    );
    expect(Math.min(...ratios)).toBeGreaterThan(0.999);
    expect(Math.max(...ratios)).toBeLessThan(1.05);
    expect(ratios.reduce((a, b) => a + b) / ratios.length).toBeLessThan(1.003);
  });

  test('over open ground are one straight line across the tiles', async () => {
    const navigation = await bake(floor(0, 0, 60, 60));
    for (const to of [at(59, 59), at(59, 1), at(12.75, 59), at(38.35, 38.35)])
      expect(navigation.findRoute(at(1, 1), to).points).toEqual([at(1, 1), to]);
  });

  test('keep to a cheap road, as far as it is worth it', async () => {
    const navigation = await bake(floor(0, 0, 40, 20));
    navigation.addArea('road', { position: at(20, 6), size: { x: 40, y: 0, z: 2 } });
    const areaCosts = { road: 0.4 };
    expect(navigation.findRoute(at(2, 2), at(38, 2), { areaCosts }).points.some(({ z }) => z > 4.99)).toBe(true);
    expect(navigation.findRoute(at(2, 2), at(5, 2), { areaCosts }).length).toBeCloseTo(3);
  });

  test('are complete for a target just inside a wall, and not for one far off or on a roof', async () => {
    const navigation = await bake(floor(0, 0, 10, 10), block(4, 4, 7, 7));
    expect([at(4.2, 5), at(50, 5), at(5.5, 5.5, 2.5)].map((to) => navigation.hasRoute(at(1, 1), to))).toEqual([
      true,
      false,
      false,
    ]);
    expect(navigation.findRoute(at(50, 5), at(1, 1))).toBeUndefined();
  });
});

describe('points', () => {
  test('the nearest is on the floor below, and within reach', async () => {
    const navigation = await bake(floor(0, 0, 10, 10), floor(0, 0, 10, 10, 3));
    expect([1, 1.7, 3.5].map((y) => navigation.findNearestPoint(at(5, 5, y)).y)).toEqual([0, 0, 3]);
    expect(navigation.findNearestPoint(at(500, 5)).x).toBeCloseTo(9.75);
    expect(navigation.findNearestPoint(at(12, 5), { within: 2 })).toBeUndefined();
    expect(navigation.getGroundHeight(at(12, 5))).toBeUndefined();
  });

  test('random ones are reachable, even, seeded, and near if asked', async () => {
    const navigation = await bake(floor(0, 0, 30, 10), wall(20, 0, 20, 10));
    const points = Array.from({ length: 2000 }, (_, seed) => navigation.findRandomPoint(at(1, 1), { seed }));
    expect(Math.max(...points.map(({ x }) => x))).toBeLessThan(20);
    expect(points.filter(({ x, z }) => x < 10 && z < 5).length / 2000).toBeCloseTo(0.25, 1);
    expect(navigation.findRandomPoint(at(1, 1), { seed: 7 })).toEqual(points[7]);
    const near = Array.from({ length: 100 }, () =>
      navigation.findRandomPoint(at(19, 5), { within: 3, random: Math.random }),
    );
    expect(near.filter((point) => point.x > 20 || apart(point, at(19, 5)) > 3)).toEqual([]);
    expect(new Set(near.map(({ x }) => x)).size).toBe(100);
  });

  test('random ones lie beyond a one-way link only from its start', async () => {
    const navigation = await bake(floor(0, 0, 5, 5), floor(7, 0, 12, 5));
    navigation.addLink({ from: at(4.6, 2), to: at(7.4, 2), oneWay: true });
    const sides = (from) => new Set(Array.from({ length: 40 }, () => navigation.findRandomPoint(from).x > 6));
    expect([sides(at(1, 1)).size, [...sides(at(10, 1))]]).toEqual([2, [true]]);
  });

  test('a move slides along a wall, and never through it', async () => {
    const navigation = await bake(floor(-5, -5, 5, 5), wall(0, -5, 0, 4));
    expect(apart(navigation.moveAlong(at(-1, -1), at(3, 1)), at(-0.25, 1))).toBeLessThan(1e-6);
  });
});

describe('changes', () => {
  test('in any order leave a mesh whose joins all match, and none leave a trace', async () => {
    const bytes = saveNavigation(await bake(floor(0, 0, 20, 20), partition(8, 0, 20, [5, 1], [14, 3])));
    const property = fc.property(fc.nat(), fc.constantFrom(0.2, 0.6), (seed, radius) => {
      const navigation = loadNavigation(bytes),
        random = seeded(seed);
      const bare = navigation.getPolygons({ radius });
      const area = navigation.addArea('mud', {
        position: at(10, 10),
        outline: [at(-4, -3), at(5, 0), at(0, 6)],
        height: 1,
      });
      expect(areaOf(navigation.getPolygons({ radius }))).toBeCloseTo(areaOf(bare), 5);
      const obstacles = scatterObstacles(navigation, 25, 20, random);
      navigation.getPolygons();
      for (const obstacle of obstacles.slice(0, 8)) navigation.moveObstacle(obstacle, at(20 * random(), 20 * random()));
      const polygons = navigation.getPolygons({ radius });
      expect(loadNavigation(saveNavigation(navigation)).getPolygons({ radius })).toEqual(polygons);
      const edges = edgesOf(polygons).filter(({ a, b }) => apart(a, b) > 1e-3);
      const unmatched = edges.filter(
        ({ a, b, wall }) => wall === edges.some((other) => apart(other.a, b) < 1e-5 && apart(other.b, a) < 1e-5),
      );
      expect(unmatched).toEqual([]);
      for (const obstacle of obstacles) navigation.removeObstacle(obstacle);
      navigation.removeArea(area);
      expect(navigation.getPolygons({ radius })).toEqual(bare);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  test('a turned box blocks along its own axes, and only its own storey', async () => {
    const navigation = await bake(floor(-6, -6, 6, 6), floor(-6, -6, 6, 6, 3));
    const box = navigation.addObstacle({
      position: at(0, 0, 1.5),
      size: { x: 0.5, y: 3, z: 8 },
      rotation: Math.PI / 4,
    });
    const free = () =>
      [at(2, 2), at(2, -2), at(2, 2, 3)].map((point) => !!navigation.findNearestPoint(point, { within: 0.01 }));
    expect(free()).toEqual([false, true, true]);
    navigation.setObstacleEnabled(box, false);
    expect(free()).toEqual([true, true, true]);
  });

  test('are saved, and their handles work on the loaded copy', async () => {
    const navigation = await bake(floor(-6, -3, 6, 3), floor(8, -3, 12, 3), partition(0, -3, 3, [0, 1.2]));
    const door = navigation.addDoor({ position: at(0, 0), size: { x: 0.1, y: 2, z: 1.2 } });
    const link = navigation.addLink({ from: at(5.6, 0), to: at(8.4, 0), area: '$' });
    const copy = loadNavigation(saveNavigation(navigation));
    expect([copy.areas, copy.getLinks(), copy.hasRoute(at(-4, 0), at(10, 0))]).toEqual([
      ['$'],
      navigation.getLinks(),
      false,
    ]);
    copy.setDoorOpen(door, true);
    expect(copy.hasRoute(at(-4, 0), at(10, 0))).toBe(true);
    copy.removeLink(link);
    expect(copy.hasRoute(at(-4, 0), at(10, 0))).toBe(false);
    expect(copy.addObstacle({ position: at(0, 0), radius: 1, height: 1 })).toBeGreaterThan(link);
  });

  test('that are wrong say why, and change nothing', async () => {
    const navigation = await bake(floor(0, 0, 10, 10));
    const door = navigation.addDoor({ position: at(5, 5), radius: 1, height: 2 });
    const before = saveNavigation(navigation);
    for (const [call, message] of [
      [() => navigation.addObstacle({ position: at(1, 1) }), /needs a size/],
      [() => navigation.addObstacle({ position: at(NaN, 1), radius: 1, height: 1 }), /position must be a point/],
      [() => navigation.addArea('lawn', { position: at(1, 1), size: { x: -1, y: 1, z: 1 } }), /size.x must be/],
      [
        () => navigation.addArea('lawn', { position: at(1, 1), outline: [at(0, 0), at(1, 1), at(2, 2)], height: 1 }),
        /in one line/,
      ],
      [() => navigation.addLink({ from: at(1, 1), to: at(30, 1), area: 'rope' }), /`to`.*no walkable ground/],
      [() => navigation.removeObstacle(door), /handle of a door/],
      [() => navigation.setDoorOpen(99, true), /no door 99/],
      [() => navigation.setDoorOpen(door), /true or false/],
      [() => navigation.hasRoute(at(1, 1), at(2, 2), { areaCosts: { lava: 2 } }), /"lava", which is no area/],
    ])
      expect(call).toThrow(message);
    expect(saveNavigation(navigation)).toEqual(before);
  });
});
