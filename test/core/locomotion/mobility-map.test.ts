import { bakeNavigation, createCrowd } from 'babylon-footfall/core';
import { expect, it } from 'vitest';
import { largestComponent, PATH_POINTS } from '../../../plugin/core/locomotion/mobility-map/motion-graph.ts';
import { buildMobilityMap } from '../../../plugin/core/locomotion/mobility-map/sequences.ts';

/** A step of 0.5 s and 0.7 m that turns by `turn`, between two poses that are each one number. */
const step = (foot, begins, ends, turn = 0) => ({
  foot,
  duration: 0.5,
  path: Array.from({ length: PATH_POINTS + 1 }, (_, point) =>
    [0, 0.7, turn].map((value) => (value * point) / PATH_POINTS),
  ).flat(),
  begins: [begins],
  ends: [ends],
});

it('keeps the largest strongly connected part of a graph', () => {
  expect(largestComponent([[1], [0, 2], [3], [4], [2, 5], []])).toEqual([2, 3, 4]);
  expect(largestComponent([[1], [2], []])).toEqual([]);
});

it('lists where 1.5 s of steps can lead, and leaves out dead ends', () => {
  const map = buildMobilityMap([step(0, 0, 5), step(1, 5, 0), step(0, 0.2, 5.1, Math.PI / 2), step(1, 5, 9)]);
  expect(map.clusterOf[3]).toBe(-1);
  expect(map.clusterOf[0]).toBe(map.clusterOf[2]);
  const places = map.options[map.clusterOf[1]].map(({ steps, x, z }) => [
    steps.join(''),
    +x.toFixed(2) + 0,
    +z.toFixed(2),
  ]);
  expect(places.sort()).toEqual([
    ['010', 0, 2.1],
    ['012', 0, 2.1],
    ['210', 1.4, 0.7],
    ['212', 1.4, 0.7],
  ]);
});

it('prices the directions that a body cannot take in time', async () => {
  const navigation = await bakeNavigation({
    positions: [-9, 0, -9, 9, 0, -9, 9, 0, 9, -9, 0, 9],
    indices: [0, 2, 1, 0, 3, 2],
  });
  const [able, wheeled] = [undefined, { sideSpeed: 0, turnRate: 1.8, turnRadius: 0.8, acceleration: 1 }].map(
    (mobility) => {
      const crowd = createCrowd({ navigation, seed: 1 });
      const npc = crowd.spawn({ position: { x: 0, y: 0, z: 0 }, facing: 0, speed: 1.2, mobility });
      crowd.goTo(npc, { x: 8, y: 0, z: 0 });
      crowd.update(0.05);
      const cheapest = crowd
        .getMind(npc)
        .sections.reduce((best, section) => (section.cost < best.cost ? section : best));
      crowd.dispose();
      return cheapest;
    },
  );
  navigation.dispose();
  expect(wheeled.cost).toBeGreaterThan(able.cost + 0.1);
  expect(wheeled.direction).toBeLessThanOrEqual(able.direction);
});
