import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { afterEach, expect, it } from 'vitest';
import { at, openStage } from '../../support/figures.ts';

const DEGREE = Math.PI / 180;
let opened;
afterEach(() => opened.getEngine().dispose());

/** One NPC at the origin, facing +z. `facing` gives the yaw and the pitch of a bone, in degrees. */
async function lookingStage(options = {}) {
  const { scene, crowd, run } = await openStage(options);
  opened = scene;
  const character = await crowd.loadCharacter('citizen', { simplify: false });
  const npc = crowd.spawn({ character, position: at(0, 0, 0), facing: 0 });
  const props = { head: new TransformNode('head', scene), chest: new TransformNode('chest', scene) };
  for (const [bone, prop] of Object.entries(props)) crowd.attach(npc, prop, bone);
  const facing = (bone) => {
    const { x, y, z } = Vector3.TransformNormal(new Vector3(0, 0, 1), props[bone].computeWorldMatrix(true));
    return { yaw: Math.atan2(x, z) / DEGREE, pitch: Math.atan2(y, Math.hypot(x, z)) / DEGREE };
  };
  return { scene, crowd, run, character, npc, facing };
}

it.each([
  ['near', {}],
  ['far', { drawingDetail: { nearCount: 0 } }],
  ['in centimetres, right-handed', { unitsPerMetre: 100, rightHanded: true }],
])('turns the head and the chest to a point, gently, and back: %s', async (_, options) => {
  const { crowd, run, npc, facing } = await lookingStage(options);
  const units = options.unitsPerMetre ?? 1;
  run(0.5);
  const rest = facing('chest').yaw;
  const feet = crowd.getBonePosition(npc, 'leftFoot');
  crowd.lookAt(npc, new Vector3(3, 1.63 + Math.hypot(3, 2) * Math.tan(20 * DEGREE), 2).scale(units));
  let [last, quickest] = [facing('head').yaw, 0];
  run(1.2, () => {
    quickest = Math.max(quickest, Math.abs(facing('head').yaw - last));
    last = facing('head').yaw;
  });
  expect(Math.abs(facing('head').yaw - 56.3)).toBeLessThan(3);
  expect(Math.abs(facing('head').pitch - 20)).toBeLessThan(3);
  expect(facing('chest').yaw - rest).toBeGreaterThan(10);
  expect(quickest).toBeLessThan(5);
  expect(Vector3.Distance(feet, crowd.getBonePosition(npc, 'leftFoot')) / units).toBeLessThan(0.01);
  crowd.lookAt(npc, null);
  run(1.5);
  expect(Math.abs(facing('head').yaw)).toBeLessThan(15);
});

it('turns no further than a person can, and gives up what is behind', async () => {
  const { crowd, run, npc, facing } = await lookingStage();
  const target = new Vector3(3, 1.6, -1.7);
  crowd.lookAt(npc, target);
  run(1.5);
  expect(facing('head').yaw).toBeGreaterThan(90);
  expect(facing('head').yaw - facing('chest').yaw).toBeLessThan(72);
  target.set(0, 9, 0.5);
  run(1.5);
  expect(facing('head').pitch).toBeLessThan(42);
  target.set(0.2, 1.6, -4);
  run(1.5);
  expect(Math.abs(facing('head').yaw)).toBeLessThan(15);
});

it('keeps its eyes on a camera as it walks by, and its order goes on', async () => {
  const { scene, crowd, run, npc, facing } = await lookingStage();
  const camera = new FreeCamera('camera', new Vector3(-4, 1.6, 6), scene);
  crowd.setDrawingDetail({ cull: false });
  crowd.lookAt(npc, camera);
  crowd.goTo(npc, at(0, 0, 6));
  run(1);
  run(2.5, () => {
    const { x, z } = crowd.getPosition(npc);
    expect(Math.abs(facing('head').yaw - Math.atan2(-4 - x, 6 - z) / DEGREE)).toBeLessThan(6);
  });
  run(4);
  expect(crowd.getPosition(npc).z).toBeGreaterThan(5.5);
});

it('looks down at a child, and ahead again when its target has gone', async () => {
  const { scene, crowd, run, npc, character, facing } = await lookingStage();
  const child = crowd.spawn({ character, height: 1, position: at(1, 0, 1) });
  crowd.lookAt(npc, child);
  run(1.5);
  expect(facing('head').pitch).toBeLessThan(-20);
  crowd.remove(child);
  run(1.5);
  expect(Math.abs(facing('head').yaw)).toBeLessThan(15);

  const sign = new TransformNode('sign', scene);
  sign.position.set(-3, 1.6, 1);
  crowd.lookAt(npc, sign);
  run(1.5);
  expect(facing('head').yaw).toBeLessThan(-65);
  for (const [target, message] of [
    [npc, /themselves/],
    [child, /not in this crowd/],
    ['sign', /must be an NPC/],
    [undefined, /or null/],
  ])
    expect(() => crowd.lookAt(npc, target)).toThrow(message);
  run(0.5);
  expect(facing('head').yaw).toBeLessThan(-65);
  sign.dispose();
  run(1.5);
  expect(Math.abs(facing('head').yaw)).toBeLessThan(15);
});
