import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { addCrowd, getPhysics } from 'babylon-footfall';
import { expect, test, vi } from 'vitest';
import { makeSolid } from '../../../docs/examples/havok.ts';
import { explode, shoot } from '../../../docs/examples/shooting.ts';
import { at, box, floor, makeScene, run } from '../scenes.ts';
import { enableHavok, makeWorld } from './havok.ts';

const tag = (node, extras) => Object.assign(node, { metadata: { gltf: { extras } } });

test('a tag turns physics on, and keeps dynamic bodies out of the bake', async () => {
  const scene = makeScene();
  await enableHavok(scene);
  new PhysicsAggregate(floor(scene, 12), PhysicsShapeType.BOX, { mass: 0 }, scene);
  for (const mesh of [box(scene, 'Crate', at(-3, 0, 0.5), [1, 1, 1]), box(scene, 'Hay', at(3, 0, 0.5), [1, 1, 1])])
    new PhysicsAggregate(mesh, PhysicsShapeType.BOX, { mass: 10, restitution: 0 }, scene);
  const guard = tag(box(scene, 'Guard', at(0, 3, 0.9), [0.4, 1.8, 0.4]), { footfall: 'npc' });
  const settings = {
    footfall_reach: '1,5 m',
    footfall_near: 'Guard',
    footfall_ignore: 'Hay',
    footfall_membership_mask: 4,
  };
  tag(new TransformNode('Physics', scene), { footfall: 'physics', ...settings });
  const crowd = await addCrowd(scene);
  expect(crowd.problems).toEqual([]);
  run(scene, 1);
  const cast = (collideWith) => scene.getPhysicsEngine().raycast(at(-5, 3, 1), at(5, 3, 1), { collideWith });
  expect([4, 3].map((mask) => getPhysics(crowd).getNpc(cast(mask)))).toEqual([crowd.getNpcOf(guard), undefined]);
  expect([-3, 3].map((x) => !!crowd.findNearestPoint(at(x, 0), { within: 0.2 }))).toEqual([false, true]);
});

test('a physics tag in a scene with no physics is a problem, and the crowd runs', async () => {
  const scene = makeScene();
  vi.spyOn(Logger, 'Warn').mockImplementation(() => {});
  floor(scene, 4);
  tag(new TransformNode('Physics', scene), { footfall: 'physics' });
  const crowd = await addCrowd(scene);
  expect(crowd.problems.map(({ message }) => message)).toEqual([expect.stringContaining('enablePhysics')]);
});

test('the manual’s examples shoot, explode and hurt', async () => {
  const { scene, crowd, spawn, ball } = await makeWorld(null);
  const [shooter, victim, bystander] = [spawn(0, 0), spawn(5, 0), spawn(0, 6)];
  const hurt = [];
  const { whoIsBetween } = makeSolid(crowd, (npc) => hurt.push(npc));
  expect(whoIsBetween(at(2, 0, 1), at(9, 0, 1))).toBe(victim);
  expect(shoot(crowd, shooter, at(0, 0, 1), at(9, 0, 1)).npc).toBe(victim);
  explode(crowd, at(0, 5, 1));
  ball(at(-2, 0, 1), 0.1, { mass: 3, velocity: at(20, 0) });
  run(scene, 0.5);
  expect(crowd.getPosition(victim).x).toBeGreaterThan(5.3);
  expect(crowd.getPosition(bystander).z).toBeGreaterThan(7);
  expect(hurt).toEqual([shooter]);
});
