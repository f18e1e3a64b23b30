import { bakeNavigation, createCrowd, NavigationError } from 'babylon-footfall/core';
import { Raw } from 'recast-navigation';
import { describe, expect, test } from 'vitest';
import { apart, at, bake, block, fence, floor, geometryOf, partition, ramp, wall } from '../../support/levels.ts';

const room = geometryOf(floor(0, 0, 20, 20), fence(0, 0, 20, 20));
const mapped = ({ positions, indices }, change) => ({ positions: positions.map(change), indices });
const failureOf = (geometry, options) =>
  bakeNavigation(geometry, options).then(
    () => undefined,
    (error) => error,
  );

describe('erosion', () => {
  test.each([
    [0.7, 0.05],
    [0.8, undefined],
  ])('leaves a %f m door open at cell size %s, wherever and however it stands', async (width, cellSize) => {
    for (let i = 0; i < 12; i++) {
      const [sin, cos] = [Math.sin(0.13 * i), Math.cos(0.13 * i)];
      const turn = (x, z) => at(cos * x - sin * z + 0.013 * i, sin * x + cos * z + 0.031 * i);
      const { positions: p, indices } = geometryOf(floor(-2, -2, 2, 2), partition(0, -2, 2, [0, width]));
      const positions = p.map((v, k) => (k % 3 === 0 ? turn(v, p[k + 2]).x : k % 3 === 2 ? turn(p[k - 2], v).z : v));
      const navigation = await bakeNavigation({ positions, indices }, { cellSize });
      expect(navigation.hasRoute(turn(-1.2, 1), turn(1.2, 1))).toBe(true);
    }
  });

  test('leaves a curved lane of 0.74 m open all the way round', async () => {
    const point = (i, radius) => [radius * Math.cos((i * Math.PI) / 16), radius * Math.sin((i * Math.PI) / 16)];
    const ring = (radius) =>
      Array.from({ length: 32 }, (_, i) => wall(...point(i, radius), ...point(i + 1, radius))).flat();
    const navigation = await bakeNavigation(geometryOf(floor(-4, -4, 4, 4), ring(2.38), ring(3.12)), {
      cellSize: 0.05,
    });
    for (let i = 0; i < 32; i += 4)
      expect(navigation.findRoute(at(...point(i, 2.75)), at(...point(i + 5, 2.75))).length).toBeLessThan(3);
  });

  test('keeps a body off a thin wall of either winding, and by no more than a cell', async () => {
    for (const ends of [
      [0, -3, 0, 3],
      [0, 3, 0, -3],
    ]) {
      const navigation = await bake(floor(-3, -3, 3, 3), wall(...ends));
      expect(navigation.hasRoute(at(-2, 0), at(2, 0))).toBe(false);
      for (const side of [-1, 1]) expect(side * navigation.findNearestPoint(at(side * 0.05, 0)).x).toBeCloseTo(0.25, 5);
    }
  });
});

describe('ground', () => {
  test('inside a closed block is not walkable, but under a single-sided upper floor it is', async () => {
    const navigation = await bake(
      floor(-8, -8, 8, 8),
      block(0, 0, 4, 4),
      floor(-7, -7, -2, -2, 3),
      fence(-7, -7, -2, -2, 0, 3),
    );
    expect(navigation.findNearestPoint(at(0.2, 2)).x).toBeLessThan(0);
    expect(navigation.findNearestPoint(at(-4, -4))).toEqual(at(-4, -4));
  });

  test('runs on over the grooves of bevelled tiles', async () => {
    const tile = (x) => [
      ...ramp(x, -2, x + 0.1, 2, -0.2, 0),
      ...floor(x + 0.1, -2, x + 1.9, 2),
      ...ramp(x + 1.9, -2, x + 2, 2, 0, -0.2),
    ];
    expect((await bake(...[0, 2, 4].map(tile))).hasRoute(at(1, 0), at(5, 0))).toBe(true);
  });

  test('obeys maxSlope, stepHeight and agentHeight', async () => {
    const passes = async (obstacle, options) =>
      (await bakeNavigation(geometryOf(floor(-3, -2, 0, 2), ...obstacle), options)).hasRoute(
        at(-2, 0),
        at(4, 0, obstacle.at(-1)[0][1]),
      );
    const slope = [ramp(0, -2, 2, 2, 0, 1.4), floor(2, -2, 5, 2, 1.4)],
      step = [floor(0, -2, 5, 2, 0.5)],
      beam = [floor(1, -2, 2, 2, 1.5), floor(0, -2, 5, 2)];
    expect([await passes(slope), await passes(step), await passes(beam)]).toEqual([true, false, false]);
    expect([
      await passes(slope, { maxSlope: 30 }),
      await passes(step, { stepHeight: 0.6 }),
      await passes(beam, { agentHeight: 1.2 }),
    ]).toEqual([false, true, true]);
  });

  test('on hills has its true height, however coarse the cells', async () => {
    const height = (x, z) => 1.5 * Math.sin(x / 4) * Math.cos(z / 5);
    const corner = (x, z) => [x, height(x, z), z];
    const quads = Array.from({ length: 900 }, (_, i) => [i % 30, Math.floor(i / 30)]).map(([x, z]) => [
      ...corner(x, z),
      ...corner(x, z + 1),
      ...corner(x + 1, z + 1),
      ...corner(x + 1, z),
    ]);
    const navigation = await bakeNavigation(geometryOf(quads), { cellSize: 0.5 });
    for (let i = 0; i < 200; i++) {
      const { x, y, z } = navigation.findRandomPoint(at(15, 15));
      expect(Math.abs(y - height(x, z))).toBeLessThan(0.04);
      expect(navigation.getGroundHeight(at(x, z, 50))).toBeCloseTo(y);
      expect(apart(navigation.findNearestPoint(at(x, z, -20)), at(x, z))).toBe(0);
    }
  });

  test('takes its area from its triangles', async () => {
    const geometry = geometryOf(floor(0, 0, 4, 4), floor(4, 0, 6, 4), floor(6, 0, 10, 4));
    const navigation = await bakeNavigation({ ...geometry, areas: { 'staff only': [2, 3] } });
    expect(navigation.areas).toEqual(['staff only']);
    expect(navigation.hasRoute(at(1, 2), at(9, 2))).toBe(true);
    expect(navigation.hasRoute(at(1, 2), at(9, 2), { areaCosts: { 'staff only': Infinity } })).toBe(false);
  });
});

test('typed arrays bake as plain ones do, and are copied at once', async () => {
  const typed = { positions: new Float32Array(room.positions), indices: new Uint16Array(room.indices) };
  const baking = bakeNavigation(typed);
  typed.positions.fill(0);
  expect((await baking).getPolygons()).toEqual((await bakeNavigation(room)).getPolygons());
});

describe('a bake is refused', () => {
  test.each([
    ['no geometry', undefined, {}, /positions and indices/],
    ['no indices', { positions: room.positions }, {}, /indices must be an array/],
    ['half a vertex', { ...room, positions: [0, 1] }, {}, /multiple of 3/],
    ['a NaN', mapped(room, (v, i) => (i === 4 ? NaN : v)), {}, /positions\[4\] is NaN/],
    ['an index past the end', { ...room, indices: [0, 1, 99] }, {}, /indices\[2\] is 99/],
    ['no triangles', { positions: [], indices: [] }, {}, /no triangles/],
    ['floors that face down', { ...room, indices: room.indices.toReversed() }, {}, /winding/],
    ['walls alone', geometryOf(fence(0, 0, 5, 5)), {}, /steeper than maxSlope/],
    ['a tiny level', mapped(room, (v) => v / 100), {}, /0.2 m wide.*units/],
    ['a negative radius', room, { agentRadius: -1 }, /agentRadius must be/],
    ['a radius in centimetres', room, { agentRadius: 20 }, /agentRadius.*metres/],
    ['a cell size of nothing', room, { cellSize: 0 }, /cellSize must be/],
    ['a misspelt option', room, { cellsize: 1 }, /no "cellsize"/],
    ['a controller for a signal', room, { signal: new AbortController() }, /AbortSignal/],
  ])('for %s', async (_, geometry, options, message) => {
    await expect(bakeNavigation(geometry, options)).rejects.toThrow(message);
  });

  test.each([
    ['a room', room],
    ['a bare floor', geometryOf(floor(0, 0, 20, 20))],
    ['a small room', geometryOf(floor(0, 0, 5, 5), fence(0, 0, 5, 5))],
  ])('before it starts for %s in centimetres', async (_, geometry) => {
    const error = await failureOf(
      mapped(geometry, (v) => 100 * v),
      { onProgress: () => expect.unreachable() },
    );
    expect(error).toBeInstanceOf(NavigationError);
    expect([error.code, error.message]).toEqual(['units', expect.stringMatching(/centimetres/)]);
  });

  test('past the limits', async () => {
    expect((await failureOf(geometryOf(floor(0, 0, 9e5, 9e5)), { checkUnits: false })).code).toBe('too-large');
    expect((await failureOf({ positions: room.positions, indices: new Uint8Array(30_000_003) })).code).toBe(
      'too-large',
    );
  });

  test('but not for a large level in metres, or for small ones far apart', async () => {
    const stop = new AbortController();
    const square = geometryOf(floor(0, 0, 1200, 1200), fence(0, 0, 1200, 1200));
    expect((await failureOf(square, { signal: stop.signal, onProgress: () => stop.abort() })).name).toBe('AbortError');
    const islands = await bake(floor(0, 0, 5, 5), floor(9000, 9000, 9005, 9005));
    expect(apart(islands.findRoute(at(1, 1), at(9001, 9001)).points.at(-1), at(4.75, 4.75))).toBeLessThan(0.1);
  });
});

test('progress rises to 1, other work runs meanwhile, and a signal cancels', async () => {
  const square = geometryOf(floor(0, 0, 100, 100));
  const heard = [];
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  await bakeNavigation(square, { onProgress: (fraction) => heard.push(fraction) });
  clearInterval(timer);
  expect(heard).toEqual([...new Set(heard)].sort((a, b) => a - b));
  expect([heard[0], heard.at(-1), heard.length > 20, turns > 1]).toEqual([0, 1, true, true]);
  const stop = new AbortController();
  const onProgress = (fraction) => fraction > 0.2 && stop.abort(new Error('left the level'));
  await expect(bakeNavigation(square, { signal: stop.signal, onProgress })).rejects.toThrow('left the level');
});

test('fifty levels built and disposed, twice each, leave the WebAssembly heap as it was', async () => {
  // A block too large for any gap lands at the top of the heap, so its address rises with whatever has leaked.
  const top = () => {
    const address = Raw.Module._malloc(8e6);
    Raw.Module._free(address);
    return address;
  };
  const level = geometryOf(floor(0, 0, 8, 8), block(2, 2, 3, 3));
  const tops = [];
  for (let i = 0; i < 50; i++) {
    const navigation = await bakeNavigation(level);
    const crowd = createCrowd({ navigation });
    crowd.goTo(crowd.spawn({ position: at(1, 1) }), at(5, 5));
    crowd.update(0.1);
    for (const thing of [crowd, crowd, navigation, navigation]) thing.dispose();
    expect(() => navigation.findNearestPoint(at(1, 1))).toThrow(/disposed/);
    tops.push(top());
  }
  expect(tops.at(-1)).toBe(tops[1]);
});
