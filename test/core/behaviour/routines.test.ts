import {
  addGroup,
  addPlace,
  addQueue,
  clearRoutine,
  getActivity,
  onBehaviour,
  resumeRoutine,
  setRoutine,
} from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { apart, at, room, runFor, spawnAll } from './support.ts';

const bench = { name: 'bench', slots: [0, 1, 2].map((i) => ({ position: at(15 + 0.6 * i, 10), facing: 1 })), dwell: 5 };

describe('a routine', () => {
  it('does its activities in turn, and tells of each', async () => {
    const crowd = await room();
    addPlace(crowd, bench);
    const npc = crowd.spawn({ position: at(5, 5) });
    const told: string[] = [];
    let sat = false;
    onBehaviour(crowd, 'activity', (event) => {
      told.push(`${event.do} ${event.stage}`);
      if (event.do === 'visit' && event.stage === 'done') sat = Math.abs(crowd.getFacing(npc) - 1) < 0.1;
    });
    setRoutine(crowd, npc, [
      { do: 'goTo', to: at(10, 5) },
      { do: 'wait', seconds: 2 },
      {
        do: 'choose',
        among: [{ routine: [{ do: 'visit', place: 'bench' }] }, { weight: 0, routine: [{ do: 'wander' }] }],
      },
    ]);
    runFor(crowd, 30);
    expect(told.join(', ')).toBe(
      'goTo going, goTo done, wait dwelling, wait done, visit going, visit dwelling, visit done',
    );
    expect(sat).toBe(true);
    expect(getActivity(crowd, npc)).toBeUndefined();
  });

  it("gives way to the game's order, frees its slot, and resumes; a teleport does not end it", async () => {
    const crowd = await room();
    const place = addPlace(crowd, bench);
    const npc = crowd.spawn({ position: at(5, 5) });
    setRoutine(crowd, npc, [{ do: 'visit', place: 'bench', seconds: 1000 }]);
    runFor(crowd, 2);
    crowd.teleport(npc, at(5, 15));
    expect(getActivity(crowd, npc)).toEqual({ do: 'visit', stage: 'going', name: 'bench' });
    crowd.goTo(npc, at(2, 18));
    expect(place.visitors).toEqual([0, 0, 0]);
    runFor(crowd, 20);
    expect(getActivity(crowd, npc)?.stage).toBe('suspended');
    expect(apart(crowd.getPosition(npc), at(2, 18))).toBeLessThan(0.4);
    expect(resumeRoutine(crowd, npc)).toBe(true);
    runFor(crowd, 25);
    expect(getActivity(crowd, npc)?.stage).toBe('dwelling');
    clearRoutine(crowd, npc);
    expect([place.visitors.includes(npc), resumeRoutine(crowd, npc)]).toEqual([false, false]);
  });

  it('shares slots one to a person, and a full place is skipped', async () => {
    const crowd = await room();
    const place = addPlace(crowd, bench);
    const npcs = spawnAll(crowd, 8, 8, 8);
    const sat = new Set<number>();
    onBehaviour(crowd, 'activity', ({ npc, do: kind, stage }) => {
      if (kind !== 'visit' || stage !== 'dwelling') return;
      expect(apart(crowd.getPosition(npc), bench.slots[place.visitors.indexOf(npc)].position)).toBeLessThan(0.45);
      sat.add(npc);
    });
    const routine = [
      { do: 'visit', place: 'bench' },
      { do: 'wander', radius: 6, seconds: [5, 15] },
    ] as const;
    for (const npc of npcs) setRoutine(crowd, npc, routine, { loop: true });
    runFor(crowd, 240);
    expect(sat.size).toBe(8);
    place.dispose();
    runFor(crowd, 1);
    expect(npcs.map((npc) => getActivity(crowd, npc)?.do)).toEqual(Array(8).fill('wander'));
  });

  it('seats a group together', async () => {
    const crowd = await room();
    addPlace(crowd, { ...bench, dwell: 100 });
    const members = spawnAll(crowd, 3, 5, 5);
    addGroup(crowd, { members });
    setRoutine(crowd, members[0], [{ do: 'visit', place: 'bench' }]);
    runFor(crowd, 25);
    expect(members.map((npc) => getActivity(crowd, npc)?.stage)).toEqual(Array(3).fill('dwelling'));
  });

  it('wanders within its radius, and patrols its laps without halting', async () => {
    const crowd = await room();
    const [idler, guard] = [at(30, 10), at(2, 2)].map((position) => crowd.spawn({ position, speed: 1.3 }));
    setRoutine(crowd, idler, [{ do: 'wander', radius: 4 }]);
    setRoutine(crowd, guard, [{ do: 'patrol', points: [at(8, 2), at(8, 8), at(2, 8), at(2, 2)], laps: 3 }]);
    let [corners, farthest, slowest] = [0, 0, Infinity];
    crowd.on('waypoint', () => corners++);
    runFor(crowd, 80, () => {
      farthest = Math.max(farthest, apart(crowd.getPosition(idler), at(30, 10)));
      if (corners > 0 && corners < 11) slowest = Math.min(slowest, apart(crowd.getVelocity(guard), at(0, 0)));
    });
    expect(corners).toBe(12);
    expect(slowest).toBeGreaterThan(0.3);
    expect(farthest).toBeGreaterThan(2);
    expect(farthest).toBeLessThan(4.3);
  });

  it('gathers people in rings that face a point, and has them flee it', async () => {
    const crowd = await room();
    const npcs = spawnAll(crowd, 24, 8, 8);
    const centre = at(20, 10);
    for (const npc of npcs) setRoutine(crowd, npc, [{ do: 'gather', around: centre }]);
    runFor(crowd, 40);
    for (const npc of npcs) {
      const { x, z, facing } = crowd.getPose(npc);
      expect(apart(at(x, z), centre)).toBeGreaterThan(1.6);
      expect(apart(at(x, z), centre)).toBeLessThan(5);
      expect(Math.cos(facing - Math.atan2(centre.x - x, centre.z - z))).toBeGreaterThan(0.9);
    }
    const before = npcs.map((npc) => crowd.getSettings(npc).speed);
    for (const npc of npcs) setRoutine(crowd, npc, [{ do: 'flee', from: centre, distance: 9 }]);
    let fastest = 0;
    runFor(crowd, 12, () => void (fastest = Math.max(fastest, apart(crowd.getVelocity(npcs[0]), at(0, 0)))));
    expect(fastest).toBeGreaterThan(1.5 * before[0]);
    expect(Math.min(...npcs.map((npc) => apart(crowd.getPosition(npc), centre)))).toBeGreaterThan(8.5);
    expect(npcs.map((npc) => crowd.getSettings(npc).speed)).toEqual(before);
  });

  it('idles calmly when nothing in its loop can be done', async () => {
    const crowd = await room();
    const npc = crowd.spawn({ position: at(5, 5) });
    setRoutine(crowd, npc, [{ do: 'leave' }, { do: 'choose', among: [{ routine: [] }] }], { loop: true });
    runFor(crowd, 5);
    expect(crowd.getState(npc)).toBe('idle');
  });
});

describe('a queue', () => {
  const routine = [
    { do: 'queue', queue: 'bar' },
    { do: 'goTo', to: at(30, 3), within: 3 },
  ] as const;

  it('serves in order of joining at two counters, and closes up when someone goes', async () => {
    const crowd = await room();
    const counters = [at(3, 8), at(3, 12)].map((position) => ({ position }));
    const queue = addQueue(crowd, { name: 'bar', line: [at(5, 10), at(8, 10)], counters, service: 'manual' });
    for (const npc of spawnAll(crowd, 10, 18, 8)) setRoutine(crowd, npc, routine);
    runFor(crowd, 40);
    expect([queue.serving.length, queue.waiting.length, queue.served]).toEqual([2, 8, 0]);
    crowd.remove(queue.waiting[1]);
    crowd.goTo(queue.waiting[3], at(20, 18));
    runFor(crowd, 15);
    const { waiting } = queue;
    waiting.forEach((npc, i) => expect(apart(crowd.getPosition(npc), at(5 + 0.7 * i, 10))).toBeLessThan(0.45));
    expect(() => queue.finish(waiting[0])).toThrow(/not being served/);
    const order: number[] = [];
    onBehaviour(crowd, 'activity', ({ npc, stage }) => stage === 'dwelling' && order.push(npc));
    for (let i = 0; i < 8; i++) {
      expect(queue.finish()).toBe(true);
      runFor(crowd, 8);
    }
    expect(order).toEqual(waiting);
    expect([queue.served, queue.finish()]).toEqual([8, false]);
  });

  it('bends at a wall, turns people away when full, and is left by those with nothing more to do', async () => {
    const crowd = await room();
    const queue = addQueue(crowd, { name: 'bar', line: [at(10, 3), at(10, 1)], most: 8, service: 4 });
    for (const npc of spawnAll(crowd, 12, 18, 5)) setRoutine(crowd, npc, [routine[0]]);
    runFor(crowd, 80);
    expect(queue.served).toBe(8);
    expect(crowd.findNear(at(10, 3), 0.5)).toEqual([]);
  });
});
