import { addGroup, setRoutine, type Crowd } from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { apart, at, box, room, runFor, spawnAll } from './support.ts';

function extent(crowd: Crowd, members: number[], axis: 'x' | 'z') {
  const values = members.map((npc) => crowd.getPosition(npc)[axis]);
  return Math.max(...values) - Math.min(...values);
}

describe('a group', () => {
  it.each([2, 3, 4, 5])('of %i walks abreast, files through a passage, and stands in a ring', async (size) => {
    const crowd = await room([...box(15, 0, 23, 9.45), ...box(15, 10.55, 23, 20)]);
    const members = spawnAll(crowd, size, 1, 9);
    addGroup(crowd, { members });
    crowd.goTo(members[0], at(37, 10));
    const reach = (x: number) => runFor(crowd, 40, () => crowd.getPosition(members[0]).x > x);
    for (const x of [7, 21.5, 34]) {
      reach(x);
      const [along, across] = [extent(crowd, members, 'x'), extent(crowd, members, 'z')];
      expect(x === 21.5 ? along : across).toBeGreaterThan(0.35 * (size - 1));
      expect(x === 21.5 ? across : along).toBeLessThan(0.8);
    }
    runFor(crowd, 15);
    expect(members.map((npc) => crowd.getState(npc))).toEqual(Array(size).fill('idle'));
    const poses = members.map((npc) => crowd.getPose(npc));
    const centre = at(poses.reduce((sum, { x }) => sum + x, 0) / size, poses.reduce((sum, { z }) => sum + z, 0) / size);
    for (const { x, z, facing } of poses)
      expect(Math.cos(facing - Math.atan2(centre.x - x, centre.z - z))).toBeGreaterThan(0.7);
  });

  it('goes at the pace of its slowest, and waits for a straggler', async () => {
    const crowd = await room();
    const members = [1.6, 0.7].map((speed, i) => crowd.spawn({ position: at(12, 10 + i), speed }));
    addGroup(crowd, { members });
    crowd.goTo(members[0], at(39, 10));
    runFor(crowd, 8);
    expect(crowd.getVelocity(members[0]).x).toBeLessThan(0.8);
    crowd.teleport(members[1], at(5, 10));
    runFor(crowd, 4);
    expect(crowd.getVelocity(members[0]).x).toBeLessThan(0.05);
    runFor(crowd, 25);
    expect(apart(crowd.getPosition(members[0]), crowd.getPosition(members[1]))).toBeLessThan(1.3);
    expect(crowd.getVelocity(members[0]).x).toBeGreaterThan(0.5);
  });

  it.each([0.1, 0.37, 0.75, 1.1])('is walked round by a stranger who comes at it %f m along its front', async (z) => {
    const crowd = await room();
    const members = spawnAll(crowd, 3, 5, 10);
    addGroup(crowd, { members, spacing: 0.9 });
    crowd.goTo(members[0], at(35, 10));
    const stranger = crowd.spawn({ position: at(30, 10 + z) });
    crowd.goTo(stranger, at(2, 10 + z));
    runFor(crowd, 30, () => crowd.getPosition(stranger).x < crowd.getPosition(members[1]).x);
    const sides = members.map((npc) => Math.sign(crowd.getPosition(npc).z - crowd.getPosition(stranger).z));
    expect(new Set(sides).size).toBe(1);
  });

  it('hands the lead on, and lets go of a member whom the game orders', async () => {
    const crowd = await room();
    const [a, b, c, d, e] = spawnAll(crowd, 5, 2, 8);
    const group = addGroup(crowd, { members: [a, b, c, d, e] });
    crowd.goTo(a, at(15, 10));
    runFor(crowd, 2);
    crowd.remove(a);
    runFor(crowd, 20);
    expect(apart(crowd.getPosition(b), at(15, 10))).toBeLessThan(0.6);
    setRoutine(crowd, b, [{ do: 'goTo', to: at(28, 10) }]);
    runFor(crowd, 2);
    crowd.remove(b);
    crowd.goTo(e, at(10, 18));
    expect(group.members).toEqual([c, d]);
    runFor(crowd, 22);
    expect(apart(crowd.getPosition(d), at(28, 10))).toBeLessThan(1.5);
    expect(apart(crowd.getPosition(e), at(10, 18))).toBeLessThan(0.4);
    crowd.remove(d);
    expect(group.disposed).toBe(true);
  });
});
