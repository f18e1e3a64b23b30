import { createRecorder, measure } from 'babylon-footfall/analysis';
import { bakeNavigation, createCrowd } from 'babylon-footfall/core';
import { afterAll, expect, it } from 'vitest';

const navigation = await bakeNavigation({
  positions: [-20, 0, -20, -20, 0, 20, 20, 0, 20, 20, 0, -20],
  indices: [0, 1, 2, 0, 2, 3],
});
afterAll(() => navigation.dispose());

function walker() {
  const crowd = createCrowd({ navigation, seed: 1 });
  const npc = crowd.spawn({ position: { x: -15, y: 0, z: 0 }, speed: 1.2 });
  crowd.goTo(npc, { x: 15, y: 0, z: 0 });
  const recorder = createRecorder(crowd);
  const advance = (seconds, frames = [1 / 60]) => {
    for (let i = 0, end = crowd.time + seconds; crowd.time < end - 1e-6; i++) {
      crowd.update(frames[i % frames.length]);
      recorder.sample();
    }
  };
  return { crowd, npc, advance, trajectories: recorder.trajectories };
}

it('samples on an even clock, however uneven the frames are', () => {
  const { advance, trajectories } = walker();
  advance(10, [0.007, 0.13, 0, 0.033]);
  const { speed, jolts, travelTime } = measure(trajectories, { from: 3 });
  expect(speed).toBeCloseTo(1.2, 1);
  expect(travelTime).toBeCloseTo(10, 0);
  expect(jolts).toBe(0);
});

it('follows comings and goings, and does not draw a teleport as a walk', () => {
  const { crowd, npc, advance, trajectories } = walker();
  advance(2);
  const late = crowd.spawn({ position: { x: 0, y: 0, z: 10 } });
  advance(1);
  crowd.remove(late);
  crowd.teleport(npc, { x: 0, y: 0, z: -10 });
  advance(2);
  expect(trajectories.tracks.map(({ id, start, xz }) => [+id, Math.round(start), Math.round(xz.length / 20)])).toEqual([
    [npc, 0, 3],
    [late, 2, 1],
    [npc, 3, 2],
  ]);
});
