import { addPopulation, addSink, addSource, getParts, onBehaviour } from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { apart, at, room, runFor } from './support.ts';

describe('sources and sinks', () => {
  it('keep their rate, mix and weighted destinations', async () => {
    const crowd = await room();
    const near = addSink(crowd, { name: 'near', position: at(14, 4), radius: 1.5 });
    const far = addSink(crowd, { name: 'far', position: at(14, 16), size: { x: 2, z: 4 }, rotation: 0.5 });
    const source = addSource(crowd, {
      position: at(4, 10),
      radius: 2,
      rate: 1,
      people: [
        { profile: 'child', tag: 'kid' },
        { profile: 'commuter', weight: 3 },
      ],
      destinations: [{ to: 'near', weight: 3 }, { to: 'far' }],
    });
    const children: number[] = [];
    onBehaviour(crowd, 'entered', ({ npc, tag }) => tag === 'kid' && children.push(crowd.getSettings(npc).radius));
    runFor(crowd, 400);
    expect(Math.abs(source.entered - 400)).toBeLessThan(60);
    expect(children.length / source.entered).toBeCloseTo(0.25, 1);
    expect(new Set(children)).toEqual(new Set([0.16]));
    expect(Math.abs(near.taken / (near.taken + far.taken) - 0.75)).toBeLessThan(0.07);
    expect(source.present).toBe(source.entered - near.taken - far.taken);
  });

  it('let a burst in without overlap, in parties, and no more than asked', async () => {
    const crowd = await room();
    const sink = addSink(crowd, { position: at(20, 10), radius: 1.5 });
    const source = addSource(crowd, { position: at(3, 10), rate: 0, groups: [1, 1, 1, 1, 1] });
    const touching: number[] = [];
    onBehaviour(crowd, 'entered', ({ npc }) => touching.push(crowd.findNear(crowd.getPosition(npc), 0.39).length - 1));
    source.burst(40);
    runFor(crowd, 90);
    expect(touching).toEqual(Array(40).fill(0));
    expect([sink.taken, crowd.count, getParts(crowd, 'group').length]).toEqual([40, 0, 0]);
  });

  it('stop at a limit, and hold to a most', async () => {
    const crowd = await room();
    const limited = addSource(crowd, { position: at(5, 5), rate: 5, limit: 7 });
    const capped = addSource(crowd, { position: at(30, 5), rate: 5, most: 3 });
    runFor(crowd, 20);
    expect([limited.entered, capped.entered]).toEqual([7, 3]);
    for (const npc of crowd.getNpcs()) crowd.remove(npc);
    runFor(crowd, 20);
    expect([limited.entered, capped.entered]).toEqual([7, 6]);
  });

  it('take those who are bound for them, and leave passers-by', async () => {
    const crowd = await room();
    addSink(crowd, { position: at(10, 5) });
    addSink(crowd, { position: at(10, 15), takes: 'everyone' });
    const [bound, passing, caught] = [at(2, 5), at(5, 5), at(5, 15)].map((position) => crowd.spawn({ position }));
    crowd.goTo(bound, at(10, 5));
    crowd.goTo(passing, at(20, 5));
    crowd.goTo(caught, at(20, 15));
    runFor(crowd, 25);
    expect(crowd.getNpcs()).toEqual([passing]);
  });

  it('send people elsewhere when a sink is closed or cut off, and reach a door in a wall', async () => {
    const crowd = await room([[30, 0, 30, 20]]);
    const shut = addSink(crowd, { position: at(25, 5), weight: 100 });
    addSink(crowd, { position: at(35, 5), weight: 100 });
    const door = addSink(crowd, { position: at(15, 19.95), radius: 0.1 });
    addSource(crowd, { position: at(3, 10), rate: 2, limit: 6 });
    runFor(crowd, 6);
    shut.open = false;
    runFor(crowd, 50);
    expect([door.taken, crowd.count]).toEqual([6, 0]);
  });

  it('name a misspelt destination once, whatever order parts were added in', async () => {
    const crowd = await room();
    addSource(crowd, { name: 'gate', position: at(3, 10), rate: 5, destinations: [{ to: 'hom' }] });
    addSink(crowd, { name: 'home', position: at(25, 5) });
    expect(() => runFor(crowd, 5)).toThrow(/source "gate": no sink is named "hom"/);
    expect(() => runFor(crowd, 5)).not.toThrow();
  });

  it('survive handlers that remove people, dispose parts or throw', async () => {
    const crowd = await room();
    const source = addSource(crowd, { position: at(3, 10), rate: 5, groups: [1, 1] });
    let count = 0;
    crowd.on('spawned', ({ npc }) => ++count % 3 === 0 && crowd.remove(npc));
    onBehaviour(crowd, 'entered', () => {
      if (count < 10) return;
      source.dispose();
      throw new Error('mine');
    });
    expect(() => runFor(crowd, 20)).toThrow(/mine/);
    const { entered } = source;
    runFor(crowd, 5);
    expect([source.disposed, source.entered]).toEqual([true, entered]);
    expect(() => source.burst(1)).toThrow(/disposed/);
  });
});

describe('a population', () => {
  it('follows the viewer, and comes and goes only out of sight', async () => {
    const crowd = await room();
    const population = addPopulation(crowd, { count: 30, radius: 14, sight: 9, groups: [3, 1] });
    const viewer = at(5, 10);
    population.setViewer(viewer);
    runFor(crowd, 1);
    expect(crowd.count).toBe(30);
    const distances: number[] = [];
    for (const event of ['entered', 'left'] as const)
      onBehaviour(crowd, event, ({ npc }) => distances.push(apart(crowd.getPosition(npc), viewer)));
    runFor(crowd, 40, () => {
      viewer.x = Math.min(35, viewer.x + 0.15);
      population.setViewer(viewer);
    });
    expect(distances.length).toBeGreaterThan(30);
    expect(Math.min(...distances)).toBeGreaterThan(8.3);
    expect(Math.abs(crowd.count - 30)).toBeLessThan(3);
    expect(Math.max(...crowd.getNpcs().map((npc) => apart(crowd.getPosition(npc), viewer)))).toBeLessThan(19);
  });

  it('uses doors in plain view, both ways, and keeps whom the game has taken over', async () => {
    const crowd = await room();
    const door = { position: at(2, 10), radius: 1 };
    const population = addPopulation(crowd, { count: 10, centre: at(20, 10), doors: [door], groups: [2, 1] });
    population.setViewer(at(20, 10));
    runFor(crowd, 2);
    const distances: number[] = [];
    for (const event of ['entered', 'left'] as const)
      onBehaviour(crowd, event, ({ npc }) => distances.push(apart(crowd.getPosition(npc), door.position)));
    population.count = 25;
    runFor(crowd, 30);
    expect(population.present).toBe(25);
    const grouped = getParts(crowd, 'group').flatMap(({ members }) => members);
    const hero = crowd.getNpcs().find((npc) => !grouped.includes(npc))!;
    crowd.stop(hero);
    population.count = 0;
    runFor(crowd, 90);
    expect(crowd.getNpcs()).toEqual([hero]);
    expect(Math.max(...distances)).toBeLessThan(2.6);
  });
});
