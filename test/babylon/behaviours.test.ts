import * as footfall from 'babylon-footfall';
import { saveNavigation } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { bakeFloors } from '../core/crowd/stage.ts';
import { at, makeScene } from './scenes.ts';

const street = bakeFloors([0, 0, 40, 20]).then(saveNavigation);
// A power of two, so that scaling loses nothing and the runs can be compared exactly.
const UNITS = 128;

/** Uses every vector that a behaviour takes or gives. `units` is what `target` counts a metre as. */
async function play(pick, units) {
  const crowd = await footfall.addCrowd(makeScene(), { navigation: await street, unitsPerMetre: UNITS });
  const target = pick(crowd);
  const to = (x, z) => at(x * units, z * units);
  const road = footfall.addRoad(target, { from: to(0, 10), to: to(40, 10), traffic: { flow: 600 } });
  footfall.addCrossing(target, { position: to(10, 10) });
  footfall.addSink(target, { position: to(38, 18), size: { x: 3 * units, z: 2 * units } });
  footfall.addPlace(target, { name: 'stall', slots: [{ position: to(20, 1), facing: 3 }] });
  const queue = footfall.addQueue(target, {
    name: 'bar',
    line: [to(15, 3), to(20, 3)],
    counters: [{ position: to(13, 3) }],
    service: 1,
  });
  const flow = footfall.addFlow(target, { name: 'east', goals: [{ position: to(37, 3), radius: 2 }] });
  footfall.addFlow(target, { name: 'lane', lane: [to(5, 3), to(25, 5)] });
  const errands = [
    { do: 'visit', place: 'stall' },
    { do: 'queue', queue: 'bar' },
    { do: 'flow', flow: 'lane' },
    { do: 'wander', around: to(30, 3), radius: 3, seconds: 5 },
    { do: 'gather', around: to(5, 17), seconds: 5 },
  ];
  const routine = [{ do: 'choose', among: errands.map((one) => ({ routine: [one] })) }];
  const people = [{ areaCosts: { road: 9 } }];
  footfall.addSource(target, { position: to(2, 2), rate: 1, people, routine, destinations: [{ to: to(30, 2) }] });
  const population = footfall.addPopulation(target, { count: 4, centre: to(20, 4), doors: [{ position: to(25, 1) }] });
  const asked = [];
  population.setViewer(to(20, 4), at(1, 0));
  population.setOcclusion(({ x }) => asked.push(x / units) < 0);
  const guard = crowd.core.spawn({ position: at(5, 5) });
  footfall.setRoutine(target, guard, [{ do: 'patrol', points: [to(5, 5), to(9, 5)] }]);
  const lorry = road.addVehicle({ position: to(20, 11) });
  for (let frame = 0; frame < 300; frame++) {
    road.moveVehicle(lorry, to(20 + frame / 32, 11), to(0.3125, 0));
    if (frame === 200) population.count = 1;
    if (frame === 280) footfall.raiseAlarm(target, { exits: [{ position: to(1, 1) }], delay: 0 });
    crowd.update(0.1);
  }
  expect(footfall.getParts(target, 'road')[0]).toBe(road);
  return {
    people: crowd.getNpcs().map((npc) => [crowd.core.getPose(npc), footfall.getActivity(target, npc)]),
    cars: road.getVehicles().map(({ position, speed }) => [position.x / units, position.z / units, speed]),
    direction: flow.getDirection(to(30, 1)),
    served: queue.served,
    asked,
  };
}

test("behaviours take the scene's crowd in the scene's units, and its core in metres", async () => {
  const [scene, core] = [await play((crowd) => crowd, UNITS), await play((crowd) => crowd.core, 1)];
  expect(Math.min(core.people.length, core.cars.length, core.served, core.asked.length)).toBeGreaterThan(0);
  expect(scene).toEqual(core);
});

test("bad options are refused in a scene's units too, and a scene's arguments are left as they were", async () => {
  const crowd = await footfall.addCrowd(makeScene(), { navigation: await street, unitsPerMetre: 100 });
  const position = at(500, 500);
  const loop = [];
  loop.push({ do: 'choose', among: [{ routine: loop }, { routine: loop }] });
  expect(() => footfall.addSource(crowd, { position, routine: loop })).toThrow('cannot contain itself');
  expect(() => footfall.addSink(crowd, { position: crowd.scene })).toThrow('options.position must be a point');
  expect(() => footfall.addSink(crowd, { position: { x: 1, z: 1 } })).toThrow('options.position must be a point');
  expect(() => footfall.addSink(crowd, { position: at(9000, 0) })).toThrow('no ground');
  expect(footfall.getParts(crowd)).toEqual([]);
  for (const name of 'xz') crowd.navigation.addArea(name, { position: at(9, 9), size: at(1, 1, 1) });
  const npc = crowd.spawn({ position });
  crowd.configure(npc, { areaCosts: { x: 2, z: 3 } });
  expect([crowd.getSettings(npc).areaCosts, position.x]).toEqual([{ x: 2, z: 3 }, 500]);
});
