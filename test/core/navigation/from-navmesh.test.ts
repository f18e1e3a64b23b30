import { loadNavigation, navigationFromNavMesh, saveNavigation } from 'babylon-footfall/core';
import { init, NavMeshQuery } from 'recast-navigation';
import { generateSoloNavMesh, generateTileCache, generateTiledNavMesh } from 'recast-navigation/generators';
import { beforeAll, expect, test } from 'vitest';
import { apart, at, floor, geometryOf, partition, ramp, watch } from '../../support/levels.ts';

const level = geometryOf(
  floor(-12, -8, 12, 8),
  partition(0, -8, 8, [-5, 2], [5, 2]),
  ramp(4, -2, 8, 2, 0, 1.5),
  floor(14, -8, 20, 8),
);
const config = { cs: 0.1, ch: 0.05, walkableRadius: 2, walkableHeight: 36, walkableClimb: 6, tileSize: 48 };

beforeAll(() => init());

test.each([
  ['one piece', generateSoloNavMesh, 1],
  ['tiles', generateTiledNavMesh, 1],
  ['tiles in centimetres', generateTiledNavMesh, 100],
  ['a tile cache', generateTileCache, 1],
])("a game's navmesh of %s is walked as Detour would, and stays the game's", (_, generate, unitsPerMetre) => {
  const scaled = (point) => at(point.x * unitsPerMetre, point.z * unitsPerMetre, point.y * unitsPerMetre);
  const positions = level.positions.map((v) => v * unitsPerMetre);
  const { navMesh } = generate(positions, level.indices, {
    ...config,
    cs: 0.1 * unitsPerMetre,
    ch: 0.05 * unitsPerMetre,
  });
  const navigation = navigationFromNavMesh(navMesh, { unitsPerMetre });
  expect(navigation.agentRadius).toBeCloseTo(0.2);
  const { crowd, send, run, count } = watch(navigation);
  const [from, to] = [at(-10, 1), at(7, 0, 1.1)];
  const npc = send(from, to);
  run(25);
  expect(count('arrived')).toBe(1);
  expect(crowd.getPosition(npc).y).toBeCloseTo(1.1, 0);
  const { length } = navigation.findRoute(from, to);
  navigation.dispose();
  const query = new NavMeshQuery(navMesh);
  const { path } = query.computePath(scaled(from), scaled(to), { halfExtents: scaled(at(1, 1, 1)) });
  const detour = path.slice(1).reduce((sum, point, i) => sum + apart(point, path[i]), 0) / unitsPerMetre;
  expect(length / detour).toBeGreaterThan(0.85);
  expect(length / detour).toBeLessThan(1.02);
  query.destroy();
  navMesh.destroy();
});

test('its off-mesh connections are links', () => {
  const offMeshConnections = [
    { startPosition: at(11.5, 0), endPosition: at(14.5, 0), radius: 0.5, bidirectional: false },
  ];
  const { navMesh } = generateTiledNavMesh(level.positions, level.indices, { ...config, offMeshConnections });
  const navigation = navigationFromNavMesh(navMesh);
  expect([navigation.hasRoute(at(2, 0), at(18, 0)), navigation.hasRoute(at(18, 0), at(2, 0))]).toEqual([true, false]);
  navMesh.destroy();
});

test("a crowd follows the tiles that the game's cache rebuilds, and so does a copy", () => {
  const { navMesh, tileCache } = generateTileCache(level.positions, level.indices, config);
  const rebuild = () => {
    while (!tileCache.update(navMesh).upToDate);
  };
  const navigation = navigationFromNavMesh(navMesh);
  const copy = loadNavigation(saveNavigation(navigation));
  navigation.onChange = (change) => copy.apply(structuredClone(change));
  const { crowd, send, run, count } = watch(navigation);
  const npc = send(at(-6, 4), at(3, 4), { radius: 0.4 });
  run(1);
  const { obstacle } = tileCache.addBoxObstacle(at(0, 5), at(1, 2, 1), 0);
  rebuild();
  run(20, () => crowd.getPosition(npc).x > 0);
  expect(crowd.getPosition(npc).z).toBeLessThan(-3);
  expect(copy.findRoute(at(-6, 4), at(3, 4)).length).toBeGreaterThan(18);
  run(12);
  expect(count('arrived')).toBe(1);
  tileCache.removeObstacle(obstacle);
  rebuild();
  for (const each of [navigation, copy]) expect(each.findRoute(at(-6, 4), at(3, 4)).length).toBeLessThan(10);
  tileCache.destroy();
  navMesh.destroy();
});

test('anything else is refused', () => {
  expect(() => navigationFromNavMesh({ success: true })).toThrow(/takes a NavMesh/);
});
