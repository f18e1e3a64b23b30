import * as footfall from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { at, room, runFor } from './support.ts';

const { addCrossing, addFlow, addGroup, addPlace, addPopulation, addQueue, addRoad, addSink, addSource } = footfall;
const { getParts, loadNavigation, raiseAlarm, restoreCrowd, saveCrowd, saveNavigation, setRoutine } = footfall;

async function town(seed = 1) {
  const crowd = await room([], seed);
  addRoad(crowd, { from: at(0, 10), to: at(40, 10), traffic: { flow: 600 } });
  addCrossing(crowd, { position: at(10, 10) });
  addCrossing(crowd, { position: at(30, 10), type: 'signal' });
  for (const position of [at(2, 2), at(38, 18)]) addSink(crowd, { position });
  addPlace(crowd, { name: 'stall', slots: [at(20, 1), at(21, 1)].map((position) => ({ position, facing: 3 })) });
  addQueue(crowd, { name: 'bar', line: [at(15, 18), at(20, 18)], most: 6 });
  addFlow(crowd, { name: 'east', goals: [{ position: at(37, 3), radius: 2 }] });
  const errands: footfall.Activity[] = [
    { do: 'visit', place: 'stall' },
    { do: 'queue', queue: 'bar' },
    { do: 'flow', flow: 'east' },
    { do: 'wander', seconds: 10 },
    { do: 'gather', around: at(5, 17), seconds: 5 },
  ];
  const routine: footfall.Activity[] = [
    { do: 'choose', among: errands.map((one) => ({ routine: [one] })) },
    { do: 'leave' },
  ];
  addPopulation(crowd, { count: 25, centre: at(20, 10), groups: [3, 1, 1], routine, doors: [{ position: at(20, 4) }] });
  addSource(crowd, { position: at(2, 18), rate: 0.3, routine });
  return crowd;
}

const picture = (crowd: footfall.Crowd) => ({
  people: crowd.getNpcs().map((npc) => [npc, crowd.getPosition(npc), footfall.getActivity(crowd, npc)]),
  cars: getParts(crowd, 'road')[0].getVehicles(),
  parts: getParts(crowd).map(({ name }) => name),
});

describe('all the parts together', () => {
  it('give the same crowd at any frame rate, and another for another seed', async () => {
    const pictures = [];
    for (const [seed, rate] of [
      [1, 10],
      [1, 60],
      [2, 10],
    ]) {
      const crowd = await town(seed);
      for (let frame = 0; frame < 40 * rate; frame++) crowd.update(1 / rate);
      pictures.push(picture(crowd));
    }
    expect(pictures[1]).toEqual(pictures[0]);
    expect(pictures[2]).not.toEqual(pictures[0]);
  });

  it('go on exactly when saved and restored, in peace and in an alarm', async () => {
    const crowd = await town();
    for (const alarmed of [false, true]) {
      runFor(crowd, 30);
      if (alarmed) raiseAlarm(crowd);
      runFor(crowd, 2);
      crowd.update(1 / 60);
      const copy = restoreCrowd(saveCrowd(crowd), { navigation: loadNavigation(saveNavigation(crowd.navigation)) });
      for (const each of [crowd, copy]) {
        runFor(each, 10);
        getParts(each, 'alarm')[0]?.dispose();
        runFor(each, 25);
      }
      expect(picture(copy)).toEqual(picture(crowd));
    }
  });

  it('can be disposed in any order, twice, and after their crowd', async () => {
    const crowd = await town();
    runFor(crowd, 20);
    const parts = getParts(crowd);
    for (const part of parts.filter((_, i) => i % 2)) {
      part.dispose();
      runFor(crowd, 1);
    }
    footfall.onBehaviour(crowd, 'activity', () => crowd.dispose());
    runFor(crowd, 60, () => crowd.disposed);
    for (const part of parts) part.dispose();
    expect(parts.filter(({ disposed }) => !disposed)).toEqual([]);
  });

  it('refuse bad input by name, and change nothing', async () => {
    const crowd = await room();
    const npc = crowd.spawn({ position: at(5, 5) });
    const position = at(5, 5);
    const line = { from: at(0, 10), to: at(40, 10) };
    const loop: unknown[] = [];
    loop.push({ do: 'choose', among: [{ routine: loop }] });
    const calls: [(crowd: footfall.Crowd, options: never) => unknown, unknown, RegExp][] = [
      [addSource, { position, rate: -1 }, /options.rate/],
      [addSource, { position, rat: 1 }, /no "rat"/],
      [addSource, { position: at(500, 0) }, /no ground/],
      [addSource, { position, radius: 1, size: { x: 1, z: 1 } }, /both/],
      [addSource, { position, people: [{ profile: 'ghost' }] }, /people\[0\].profile/],
      [addSource, { position, groups: [0, 0] }, /weight above 0/],
      [addSource, { position, routine: [{ do: 'dance' }] }, /routine\[0\].do/],
      [addSource, { position, routine: loop }, /cannot contain itself/],
      [addSource, { position, name: 7 }, /options.name/],
      [addSink, undefined, /must be an object/],
      [addSink, { position, takes: 'all' }, /takes/],
      [addPopulation, { count: 1.5 }, /whole number/],
      [addPlace, { slots: [] }, /at least 1/],
      [addPlace, { slots: [{ position }], dwell: [5, 1] }, /dwell\[1\]/],
      [addQueue, { line: [position] }, /at least 2/],
      [addQueue, { line: [position, at(8, 5)], counters: 0 }, /counters/],
      [addGroup, { members: [npc, npc] }, /different/],
      [addGroup, { members: [npc, 99] }, /members\[1\] must be an NPC/],
      [addRoad, { from: position, to: position }, /length/],
      [addRoad, { ...line, lanes: [0] }, /lanes\[0\]/],
      [addRoad, { ...line, traffic: { flow: NaN } }, /traffic.flow/],
      [addCrossing, { position }, /on no road/],
      [addFlow, {}, /goals/],
      [addFlow, { lane: [position, position] }, /apart/],
      [raiseAlarm, {}, /no way out/],
    ];
    for (const [add, options, message] of calls) expect(() => add(crowd, options as never)).toThrow(message);
    expect(() => setRoutine(crowd, npc, [{ do: 'visit', place: 'pub' }])).toThrow(/no place is named "pub"/);
    expect(() => addSink({} as never, { position })).toThrow(/crowd.core/);
    expect([getParts(crowd), crowd.navigation.areas]).toEqual([[], []]);
  });
});
