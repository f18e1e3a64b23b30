import { createCrowd, loadNavigation, restoreCrowd, saveCrowd, saveNavigation } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { at, bake, floor, maze, seeded, watch } from '../../support/levels.ts';

/** A maze with a yard behind a link, and people of every kind on errands in it. */
async function town() {
  const navigation = await bake(maze(8, 4, 0.2, seeded(2)), floor(34, 0, 42, 12));
  navigation.addLink({ from: at(31, 2), to: at(35, 2) });
  navigation.addArea('mud', { position: at(14, 14), radius: 3, height: 1 });
  const cart = navigation.addObstacle({ position: at(6, 6), size: { x: 1, y: 2, z: 1.5 } });
  const crowd = createCrowd({ navigation, seed: 7, defaults: { urgency: 0.2 } });
  const kinds = [
    {},
    { profile: 'child' },
    { radius: 0.5 },
    { areaCosts: { mud: 4 } },
    { areaCosts: { mud: Infinity } },
    { givesWay: false },
  ];
  for (let i = 0; i < 90; i++) {
    const npc = crowd.spawn({
      position: navigation.findRandomPoint(at(2, 2), { ...kinds[i % 6], seed: i }),
      ...kinds[i % 6],
    });
    if (i % 12 !== 5) crowd.goTo(npc, i % 4 ? navigation.findRandomPoint(at(2, 2)) : at(40, 10));
  }
  const [first, second, third] = crowd.getNpcs();
  crowd.follow(first, second);
  crowd.goThrough(third, [at(2, 2), at(6, 2), at(6, 6)], { loop: true });
  return { navigation, crowd, cart, player: crowd.addBody({ position: at(2, 6) }) };
}

/** Plays frames whose calls depend only on their number, and returns all that can be seen. */
function play({ navigation, crowd, cart, player }, first, frames) {
  const seen = [];
  const off = ['arrived', 'unreachable', 'blocked', 'link', 'footstep'].map((name) =>
    crowd.on(name, ({ npc }) => seen.push(`${name} ${npc}`)),
  );
  for (let frame = first; frame < first + frames; frame++) {
    const random = seeded(frame * 7919),
      npcs = crowd.getNpcs();
    const anyone = () => npcs[3 + Math.floor(random() * (npcs.length - 3))];
    const anywhere = () => at(1 + 30 * random(), 1 + 30 * random());
    if (frame % 13 === 0) crowd.goTo(anyone(), anywhere());
    if (frame % 170 === 0) for (const npc of npcs.slice(40)) crowd.goTo(npc, anywhere());
    if (frame % 31 === 0) crowd.remove(anyone());
    if (frame % 37 === 0) seen.push(crowd.spawn({ position: anywhere() }));
    if (frame % 97 === 0) navigation.moveObstacle(cart, anywhere(), frame);
    crowd.moveBody(player, at(2 + Math.sin(frame / 90), 6));
    crowd.update(0.004 + 0.025 * random());
  }
  for (const stop of off) stop();
  return [
    ...seen,
    crowd.time,
    ...crowd.getNpcs().map((npc) => [npc, crowd.getPose(npc), crowd.getState(npc), crowd.getRoute(npc)]),
  ];
}

describe('a restored crowd', () => {
  test('goes on exactly as the original does, whenever it was saved', async () => {
    const original = await town();
    let frame = 1;
    for (const wait of [0, 1, 1, 2, 96, 3, 70, 150, 171, 333]) {
      play(original, frame, wait);
      frame += wait;
      const [ground, people] = [saveNavigation(original.navigation), saveCrowd(original.crowd)];
      const navigation = loadNavigation(ground);
      const copy = { ...original, navigation, crowd: restoreCrowd(people, { navigation }) };
      const frames = wait < 3 ? 3 : 120;
      expect(play(copy, frame, frames)).toEqual(play(original, frame, frames));
      frame += frames;
    }
  });

  test('can share the navigation, and saving changes nothing', async () => {
    const [saved, unsaved] = [await town(), await town()];
    const poses = (crowd) => {
      watch(crowd.navigation, crowd).run(4);
      return crowd.getNpcs().map((npc) => crowd.getPose(npc));
    };
    expect(poses(saved.crowd)).toEqual(poses(unsaved.crowd));
    const copy = restoreCrowd(saveCrowd(saved.crowd), { navigation: saved.navigation });
    const expected = poses(unsaved.crowd);
    expect(poses(saved.crowd)).toEqual(expected);
    expect(poses(copy)).toEqual(expected);
  });

  test('saved in a handler still hears the events that were yet to come', async () => {
    const navigation = await bake(floor(-5, -5, 5, 5));
    const { crowd, send, run } = watch(navigation);
    for (const z of [-3, 0, 3]) send(at(0, z), at(0, z));
    let bytes;
    crowd.on('arrived', () => (bytes ??= saveCrowd(crowd)));
    run(1);
    const copy = watch(navigation, restoreCrowd(bytes, { navigation }));
    copy.run(1);
    expect(copy.count('arrived')).toBe(2);
  });

  test('plans again when a door has shut since', async () => {
    const navigation = await bake(floor(-8, -1, 8, 1));
    const { crowd, send, run } = watch(navigation);
    send(at(-6, 0), at(6, 0));
    run(1);
    const bytes = saveCrowd(crowd);
    navigation.addDoor({ position: at(0, 0), size: { x: 0.1, y: 2, z: 2 } });
    const copy = watch(navigation, restoreCrowd(bytes, { navigation }));
    copy.run(10);
    expect(copy.log.map(({ name }) => name)).toEqual(['unreachable']);
  });

  test('is refused on another level', async () => {
    const bytes = saveCrowd(createCrowd({ navigation: await bake(floor(0, 0, 5, 5)) }));
    const navigation = await bake(floor(0, 0, 6, 5));
    expect(() => restoreCrowd(bytes, { navigation })).toThrow(/saved on another navigation/);
  });
});

describe.each(['navigation', 'crowd'])('a bad file for a %s', async (kind) => {
  const navigation = await bake(floor(0, 0, 5, 5));
  const crowd = createCrowd({ navigation });
  crowd.spawn({ position: at(2, 2) });
  const files = [saveNavigation(navigation), saveCrowd(crowd)];
  const [good, other] = kind === 'crowd' ? files.toReversed() : files;
  const open = (bytes) => (kind === 'crowd' ? restoreCrowd(bytes, { navigation }) : loadNavigation(bytes));
  const altered = (i) => good.map((byte, k) => (k === i ? byte + 1 : byte));

  test('is named for what it is', () => {
    for (const length of [0, 5, 20, 40, good.length - 1])
      expect(() => open(good.subarray(0, length))).toThrow(/cut off/);
    expect(() => open(other)).toThrow(new RegExp(`, not a saved ${kind}`));
    expect(() => open(new TextEncoder().encode('<!doctype html>'))).toThrow(/web page/);
    expect(() => open(altered(12))).toThrow(/newer Footfall/);
    expect(() => open(altered(good.length - 1))).toThrow(/damaged/);
    expect(() => open('text')).toThrow(/Uint8Array/);
  });

  test('is never read as a good one, whichever byte is wrong', () => {
    for (let i = 0; i < good.length; i += i < 40 ? 1 : 211) expect(() => open(altered(i))).toThrow(/saved/);
  });

  test('is not to be confused with a good one in a Buffer, at an offset or in an ArrayBuffer', () => {
    const padded = Buffer.concat([Buffer.alloc(3), good]);
    for (const bytes of [padded.subarray(3), good.slice().buffer]) expect(() => open(bytes)).not.toThrow();
  });
});
