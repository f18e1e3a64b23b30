import { createCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { apart, at, bakeFloors, FRAME, listen, meet, openCrowd, run, walk } from './stage.ts';

test('ordinary decisions fall on footsteps', async () => {
  const crowd = await openCrowd();
  meet(crowd, 10);
  run(crowd, 1.5);
  const log = listen(crowd, 'footstep', 'decision');
  run(crowd, 8);
  const steps = log.filter(({ name }) => name === 'footstep');
  const decisions = log.filter(({ name, time }) => name === 'decision' && time > 1.7 && time < 9.3);
  const onStep = decisions.filter(({ npc, time }) =>
    steps.some((step) => step.npc === npc && Math.abs(step.time - time) < 0.051),
  );
  expect(decisions.length).toBeGreaterThan(200);
  expect(onStep.length / decisions.length).toBeGreaterThan(0.95);
});

test.each([0.5, 1.4, 3])('at %f m/s feet alternate, and land when and where the pose says', async (speed) => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(0, -25), at(0, 25), { speed });
  run(crowd, 3);
  const feet = [];
  crowd.on('footstep', ({ foot, position }) => {
    const { phase, cadence, x, z } = crowd.getPose(npc);
    const late = (2 * (phase - (foot === 'left' ? 0 : 0.5))) / cadence;
    expect(late).toBeGreaterThan(-1e-4);
    expect(late).toBeLessThan(FRAME + 1e-4);
    expect(Math.sign(position.x - x)).toBe(foot === 'right' ? 1 : -1);
    expect(position.z).toBeGreaterThan(z);
    feet.push(foot);
  });
  run(crowd, 6);
  expect(feet.length).toBeGreaterThan(6);
  expect(feet.every((foot, i) => foot !== feet[i - 1])).toBe(true);
});

test('someone who stands takes no steps, though the phase runs on', async () => {
  const crowd = await openCrowd();
  const npc = crowd.spawn({ position: at(0, 0) });
  const log = listen(crowd, 'footstep');
  run(crowd, 5);
  const { phase } = crowd.getPose(npc);
  run(crowd, 0.3);
  expect(crowd.getPose(npc).phase).not.toBe(phase);
  expect(log).toEqual([]);
});

test('a character’s own gait sets the step rate', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(0, -25), at(0, 25), { speed: 1, gait: { speeds: [0, 2], cadences: [2, 4] } });
  run(crowd, 4);
  expect(crowd.getPose(npc).cadence).toBeCloseTo(3, 2);
});

test.each([0.6, 1.34, 3])('round four right angles 1 m wide at %f m/s, the facing never flicks', async (speed) => {
  const navigation = await bakeFloors([0, 0, 5, 1], [4, 1, 5, 5], [5, 4, 9, 5], [8, 0, 9, 4], [9, 0, 14, 1]);
  const crowd = createCrowd({ navigation });
  const log = listen(crowd, 'arrived');
  const npc = walk(crowd, at(0.5, 0.5), at(13.5, 0.5), { speed });
  run(crowd, 0.3);
  let [turned, rate] = [0, crowd.getPose(npc).turnRate];
  run(crowd, 45, () => {
    const { turnRate } = crowd.getPose(npc);
    expect(Math.abs(turnRate - rate)).toBeLessThan(1.5);
    turned += Math.abs(turnRate) * FRAME;
    rate = turnRate;
  });
  expect(log).toHaveLength(1);
  expect(turned).toBeLessThan(1.15 * 2 * Math.PI);
  const rest = crowd.getPose(npc);
  run(crowd, 3);
  expect(crowd.getFacing(npc)).toBe(rest.facing);
  expect(apart(crowd.getPosition(npc), rest)).toBe(0);
});

test('the mind shows sections with their critical speeds, whom it remembers, and its next steps', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(-5, 0), at(8, 0));
  const other = walk(crowd, at(0, -5), at(0, 8));
  run(crowd, 1.5);
  const mind = crowd.getMind(npc);
  expect(mind.neighbours.map(({ id }) => id)).toEqual([other]);
  expect(mind.sections.length).toBeGreaterThanOrEqual(17);
  const threatened = mind.sections.filter(({ passBehindSpeed }) => passBehindSpeed < Infinity);
  expect(threatened.length).toBeGreaterThan(0);
  for (const section of threatened) expect(section.passAheadSpeed).toBeGreaterThan(section.passBehindSpeed);
  expect(mind.footfalls.map(({ time }) => time > 0)).toEqual([true, true, true, true]);
});
