import {
  addFlow,
  addGroup,
  addSink,
  addSource,
  createCrowd,
  getActivity,
  onBehaviour,
  raiseAlarm,
  setRoutine,
} from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { apart, at, bakeFloors, box, floor, room, runFor, spawnAll } from './support.ts';

describe('a flow', () => {
  it('leads to the goal that is the least walk away, and follows a door that shuts', async () => {
    const crowd = await room([
      [10, 0, 10, 9],
      [10, 11, 10, 20],
    ]);
    const door = crowd.navigation.addDoor({
      position: { x: 10, y: 1, z: 10 },
      size: { x: 0.4, y: 2, z: 3 },
      open: true,
    });
    const flow = addFlow(crowd, { goals: [{ position: at(2, 10) }, { position: at(38, 10) }] });
    expect(flow.getDirection(at(17, 10))!.x).toBeLessThan(-0.9);
    expect(flow.getDirection(at(24, 10))!.x).toBeGreaterThan(0.9);
    expect(flow.getDirection(at(2, 10))).toBeUndefined();
    const npc = crowd.spawn({ position: at(18, 10), speed: 1.3 });
    flow.send(npc);
    runFor(crowd, 2);
    crowd.navigation.setDoorOpen(door, false);
    runFor(crowd, 30);
    expect(apart(crowd.getPosition(npc), at(38, 10))).toBeLessThan(1);
    expect(getActivity(crowd, npc)).toBeUndefined();
  });

  it('finds its way over storeys and a link, and by size', async () => {
    const navigation = await bakeFloors(
      floor(0, 0, 20, 6),
      floor(20, 0, 30, 3, 0, 3),
      floor(30, 0, 33, 6, 3),
      floor(0, 3.2, 30, 6, 3),
      floor(-12, 3.2, -2, 6, 3),
    );
    navigation.addLink({ from: { x: 0.5, y: 3, z: 4.5 }, to: { x: -2.5, y: 3, z: 4.5 } });
    const crowd = createCrowd({ navigation });
    const goal = { x: -10, y: 3, z: 4.5 };
    const flow = addFlow(crowd, { goals: [{ position: goal }] });
    const npcs = [0.2, 0.6].map((radius) => crowd.spawn({ position: at(10 * radius, 4.5), radius, speed: 1.5 }));
    npcs.forEach(flow.send);
    runFor(crowd, 70);
    for (const npc of npcs) expect(apart(crowd.getPosition(npc), goal)).toBeLessThan(1.6);
  });

  it('spreads people across a street where routes would hug the corner', async () => {
    const crowd = await room([
      [0, 8, 34, 8],
      [34, 8, 34, 20],
    ]);
    const flow = addFlow(crowd, { goals: [{ position: at(37, 18) }] });
    const crossed = new Map<number, number>();
    for (let i = 0; i < 20; i++) {
      flow.send(crowd.spawn({ position: at(1, 7), speed: 1.3 }));
      runFor(crowd, 3, () => {
        for (const npc of crowd.getNpcs())
          if (crowd.getPosition(npc).x < 22) crossed.set(npc, crowd.getPosition(npc).z);
      });
    }
    const places = [...crossed.values()].slice(0, 14);
    expect(Math.max(...places) - Math.min(...places)).toBeGreaterThan(3);
  });

  it('sends some people round a jam, if asked', async () => {
    const shares = [];
    for (const congestion of [0, 0.6]) {
      const crowd = await room([
        [15, 0, 15, 3.6],
        [15, 4.4, 15, 13],
        [15, 15, 15, 20],
      ]);
      const end = { position: at(28, 4), radius: 1.5 };
      addFlow(crowd, { name: 'out', goals: [end], congestion });
      addSink(crowd, end);
      const source = addSource(crowd, {
        position: at(3, 4),
        radius: 2,
        rate: 2.2,
        routine: [{ do: 'flow', flow: 'out' }],
      });
      const round = new Set<number>();
      runFor(crowd, 55, () => crowd.findNear(at(15, 14), 1).forEach((npc) => round.add(npc)));
      shares.push(round.size / source.entered);
    }
    expect(shares[0]).toBeLessThan(0.05);
    expect(shares[1]).toBeGreaterThan(0.1);
    expect(shares[1]).toBeLessThan(0.6);
  });

  it('keeps people going round a drawn loop, across its width', async () => {
    const crowd = await room(box(9, 9, 11, 11));
    const flow = addFlow(crowd, { lane: [at(5, 5), at(15, 5), at(15, 15), at(5, 15), at(5, 5)], width: 3, loop: true });
    expect(flow.getDirection(at(10, 5.5))).toEqual(at(1, 0));
    const npcs = spawnAll(crowd, 12, 1, 1);
    npcs.forEach(flow.send);
    runFor(crowd, 60);
    const places = npcs.map((npc) => crowd.getPosition(npc));
    const rings = places.map(({ x, z }) => Math.max(Math.abs(x - 10), Math.abs(z - 10)));
    expect(Math.min(...rings)).toBeGreaterThan(3);
    expect(Math.max(...rings)).toBeLessThan(7);
    expect(Math.max(...rings) - Math.min(...rings)).toBeGreaterThan(1.5);
    places.forEach(({ x, z }, i) => {
      const velocity = crowd.getVelocity(npcs[i]);
      expect((x - 10) * velocity.z - (z - 10) * velocity.x).toBeGreaterThan(1);
    });
  });
});

describe('an alarm', () => {
  it('empties the crowd, groups included, through the sinks that are open, and pauses sources', async () => {
    const crowd = await room();
    const [shut] = [at(2, 10), at(38, 10)].map((position) => addSink(crowd, { position, radius: 1.5 }));
    const source = addSource(crowd, {
      position: at(12, 10),
      radius: 3,
      rate: 3,
      groups: [1, 1, 1],
      routine: [{ do: 'wander', radius: 4 }],
    });
    runFor(crowd, 10);
    const { count } = crowd;
    const places: number[] = [];
    onBehaviour(crowd, 'left', ({ npc }) => places.push(crowd.getPosition(npc).x));
    const alarm = raiseAlarm(crowd);
    expect(alarm.remaining).toBe(count);
    expect(() => raiseAlarm(crowd)).toThrow(/already/);
    runFor(crowd, 2);
    shut.open = false;
    runFor(crowd, 70);
    expect([alarm.remaining, source.entered, places.length]).toEqual([0, count, count]);
    expect(Math.min(...places)).toBeGreaterThan(35);
    alarm.dispose();
    runFor(crowd, 5);
    expect(crowd.count).toBeGreaterThan(0);
  });

  it('is called off, and everyone goes back to what they were doing', async () => {
    const crowd = await room();
    const [walker, wanderer, friend, idler, hero] = spawnAll(crowd, 5, 10, 8);
    addGroup(crowd, { members: [wanderer, friend] });
    crowd.goTo(walker, at(3, 18));
    setRoutine(crowd, wanderer, [{ do: 'wander' }]);
    const alarm = raiseAlarm(crowd, { exits: [{ position: at(38, 10) }], delay: 0 });
    runFor(crowd, 3);
    crowd.goTo(hero, at(5, 2));
    expect(crowd.getSettings(idler).urgency).toBe(0.5);
    alarm.dispose();
    runFor(crowd, 30);
    expect(apart(crowd.getPosition(walker), at(3, 18))).toBeLessThan(0.4);
    expect(apart(crowd.getPosition(hero), at(5, 2))).toBeLessThan(0.4);
    expect([getActivity(crowd, friend)?.do, crowd.getState(idler)]).toEqual(['wander', 'idle']);
    expect(crowd.getNpcs().map((npc) => crowd.getSettings(npc).urgency)).toEqual(Array(5).fill(0));
  });
});
