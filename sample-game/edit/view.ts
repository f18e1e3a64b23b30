// A lit scene with a camera, holding one layout. Editing has one, and each play gets its own.
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { readTag } from 'babylon-footfall/editor';
import { createLitScene } from '../shared/stage.ts';
import { mark } from './markers.ts';

/** The width that shadows cover, m. */
const SHADED = 50;

export type View = ReturnType<typeof createView>;

export function createView(engine: Engine, like?: ArcRotateCamera) {
  const { scene, shadows, shadeAround } = createLitScene(engine);
  const distance = 30 * Math.max(1, 1.3 / engine.getScreenAspectRatio());
  const camera = new ArcRotateCamera(
    'camera',
    like?.alpha ?? -1.75,
    like?.beta ?? 0.85,
    like?.radius ?? distance,
    like?.target.clone() ?? Vector3.Zero(),
    scene,
  );
  Object.assign(camera, {
    lowerRadiusLimit: 3,
    upperRadiusLimit: 120,
    upperBetaLimit: 1.5,
    wheelDeltaPercentage: 0.01,
    panningSensibility: 80,
  });
  camera.attachControl();
  scene.onBeforeRenderObservable.add(() => shadeAround(camera.target, SHADED));
  const show = (node: TransformNode) => {
    for (const mesh of mark(node)) if (readTag(node)?.kind !== 'walkable') shadows.addShadowCaster(mesh);
  };
  return { scene, camera, shadows, show };
}
