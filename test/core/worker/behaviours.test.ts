import { addCrowd } from 'babylon-footfall';
import * as footfall from 'babylon-footfall';
import { restoreCrowd, saveNavigation } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { at, makeScene } from '../../babylon/scenes.ts';
import { bakeFloors } from '../crowd/stage.ts';
import { handWorker } from './hand-worker.ts';

const street = bakeFloors([0, 0, 40, 20]).then(saveNavigation);

/** `every` is how many frames the worker takes to answer; 0 is no worker. */
async function open(every, options = {}) {
  let worker;
  const makeWorker = every > 0 && (() => (worker = handWorker()));
  const crowd = await addCrowd(makeScene(), { navigation: await street, worker: makeWorker, ...options });
  const log = [];
  for (const name of ['entered', 'left', 'activity', 'crossing'])
    footfall.onBehaviour(crowd, name, (event) => log.push([name, event]));
  const run = (seconds, eachFrame = () => {}) => {
    for (let frame = 0; frame < seconds * 60; frame++) {
      crowd.update(1 / 60);
      if (frame % every === 0) worker.pump();
      eachFrame();
    }
    crowd.update(0);
    worker?.pump();
  };
  const save = async () => {
    const timer = setInterval(() => worker?.pump());
    const bytes = await footfall.saveCrowd(crowd);
    clearInterval(timer);
    worker?.pump();
    return bytes;
  };
  return { crowd, log, run, save, worker };
}

/** Parties cross a busy road by a zebra and by a signal. */
function addStreetLife(crowd) {
  footfall.addRoad(crowd, { from: at(0, 10), to: at(40, 10), traffic: { flow: 700 } });
  footfall.addCrossing(crowd, { position: at(8, 10) });
  footfall.addCrossing(crowd, { position: at(32, 10), type: 'signal', drive: 8 });
  for (const x of [6, 20, 34]) {
    footfall.addSink(crowd, { name: `north ${x}`, position: at(x, 18) });
    const routine = [
      { do: 'goTo', to: at(x, 4) },
      { do: 'wait', seconds: 2 },
    ];
    footfall.addSource(crowd, {
      position: at(x, 1),
      rate: 0.4,
      groups: [1, 1, 1],
      routine,
      destinations: [{ to: `north ${x}` }],
    });
  }
}

const picture = (crowd) => ({
  people: crowd.getNpcs().map((npc) => [npc, crowd.getPose(npc), footfall.getActivity(crowd, npc)]),
  cars: footfall.getParts(crowd, 'road').map((road) => road.getVehicles()),
  crossings: footfall.getParts(crowd, 'crossing').map(({ phase, waiting }) => [phase, waiting]),
  groups: footfall.getParts(crowd, 'group').map(({ members }) => members),
});

test('groups, roads and crossings give exactly what one thread gives, as members and parts come and go', async () => {
  const play = async (every) => {
    const { crowd, log, run } = await open(every);
    addStreetLife(crowd);
    const friends = [10, 11, 12, 13].map((x) => crowd.spawn({ position: at(x, 2) }));
    footfall.addGroup(crowd, { members: friends });
    crowd.goThrough(friends[0], [at(28, 2), at(28, 18)]);
    run(5);
    crowd.remove(friends[0]);
    run(5);
    crowd.goTo(friends[3], at(2, 2));
    run(20);
    const busy = picture(crowd);
    footfall.getParts(crowd, 'road')[0].dispose();
    run(5);
    return { log, busy, quiet: picture(crowd) };
  };
  const [remote, local] = [await play(1), await play(0)];
  expect(new Set(local.log.map(([, event]) => event.at))).toEqual(new Set([undefined, 'zebra', 'signal']));
  expect(local.busy.groups.length).toBeGreaterThan(2);
  expect(remote.log).toEqual(local.log);
  expect(remote.busy).toEqual(local.busy);
  expect(remote.quiet.groups).toEqual(local.quiet.groups);
  expect(remote.quiet.cars).toEqual([]);
});

test('with a late worker, parties stay together and nobody walks into a moving car', async () => {
  const { crowd, log, run } = await open(4);
  addStreetLife(crowd);
  let [hits, spread, samples] = [0, 0, 0];
  run(45, () => {
    const places = crowd.getNpcs().map((npc) => crowd.getPosition(npc));
    for (const { position, speed, length, width } of footfall.getParts(crowd, 'road')[0].getVehicles()) {
      const under = ({ x, z }) => Math.abs(x - position.x) < length / 2 && Math.abs(z - position.z) < width / 2;
      if (speed > 1) hits += places.filter(under).length;
    }
    for (const { members } of footfall.getParts(crowd, 'group')) {
      spread += crowd.getPosition(members[0]).subtract(crowd.getPosition(members[1])).length();
      samples++;
    }
  });
  expect(log.filter(([name]) => name === 'left').length).toBeGreaterThan(15);
  expect(log.filter(([, { at }]) => at === 'signal').length).toBeGreaterThan(5);
  expect(hits).toBe(0);
  expect(spread / samples).toBeLessThan(1.3);
});

test('a save from a worker, with no frames running, goes on exactly: in a worker, in a scene and alone', async () => {
  const first = await open(1);
  addStreetLife(first.crowd);
  first.crowd.on('footstep', () => {});
  first.run(18);
  const [saved, navigation] = [await first.save(), saveNavigation(first.crowd.navigation)];
  const copies = [await open(1, { saved, navigation }), await open(0, { saved, navigation })];
  for (const { run } of [first, ...copies]) run(8);
  const expected = picture(first.crowd);
  expect(expected.groups.length).toBeGreaterThan(1);
  for (const { crowd } of copies) expect(picture(crowd)).toEqual(expected);
  for (const copy of copies) {
    const alone = restoreCrowd(await copy.save(), { navigation: copy.crowd.navigation });
    expect(picture(alone)).toEqual(expected);
  }
});

test('a save fails when its worker dies, and bad bytes are refused before one is started', async () => {
  const { crowd, worker } = await open(1);
  crowd.onErrorObservable.add(() => {});
  const saving = footfall.saveCrowd(crowd);
  worker.crash('out of memory');
  await expect(saving).rejects.toThrow('its worker died');
  await expect(open(1, { saved: await street })).rejects.toThrow('not a saved crowd');
});
