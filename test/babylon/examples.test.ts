import { addCrowd } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { firstCrowd } from '../../docs/examples/first-crowd.ts';
import { addGuard } from '../../docs/examples/own-nodes.ts';
import { addPlayer } from '../../docs/examples/player.ts';
import { across, at, box, floor, makeScene, run } from './scenes.ts';

test('the first crowd runs errands', async () => {
  const scene = makeScene();
  const crowd = await firstCrowd(scene, [floor(scene, 16)], at(0, 0));
  let arrivals = 0;
  crowd.onArrivedObservable.add(() => arrivals++);
  for (let step = 0; step < 80; step++) crowd.update(0.25);
  expect(crowd.count).toBe(50);
  expect(arrivals).toBeGreaterThan(50);
});

test('the guard reaches the player once the gate opens', async () => {
  const scene = makeScene();
  const crowd = await addCrowd(scene, { walkable: floor(scene, 16, 4) });
  const [guard, player] = [-6, 6].map((x) => box(scene, 'person', at(x, 0, 0.9), [0.4, 1.8, 0.4]));
  const { openGate } = addGuard(crowd, guard, player, box(scene, 'gate', at(0, 0, 1), [0.2, 2, 4]));
  run(scene, 8);
  expect(guard.position.x).toBeLessThan(0);
  openGate();
  run(scene, 8);
  expect(across(guard.position, player.position)).toBeLessThan(2.6);
});

test.each([1, 100])(
  'the player slides round a guard and stops at the edge, at %i units to the metre',
  async (units) => {
    const scene = makeScene();
    const crowd = await addCrowd(scene, { walkable: floor(scene, 16 * units), unitsPerMetre: units });
    crowd.spawn({ position: at(0, 0.1 * units), givesWay: false });
    const player = box(scene, 'player', at(-3 * units, 0, 0.9 * units), [0.4 * units, 1.8 * units, 0.4 * units]);
    const move = addPlayer(crowd, player);
    let nearest = Infinity;
    for (let frame = 0; frame < 300; frame++) {
      move(at(3 * units, 0), 1 / 60);
      run(scene, 1 / 60);
      nearest = Math.min(nearest, across(player.position, at(0, 0.1 * units)) / units);
    }
    expect(nearest).toBeCloseTo(0.5, 1);
    expect(player.position.x / units).toBeCloseTo(7.6, 0);
    expect(player.position.y / units).toBeCloseTo(0.9, 1);
  },
);
