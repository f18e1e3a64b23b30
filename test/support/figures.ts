// A scene with no screen, for testing characters through the public API.
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd } from 'babylon-footfall';

export const FRAME = 1 / 60;
export const at = (x, y, z) => ({ x, y, z });

export function emptyScene(rightHanded = false) {
  Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
  const scene = new Scene(new NullEngine());
  scene.useRightHandedSystem = rightHanded;
  return scene;
}

/** `boxes` are the level, each a centre, a size and a pitch, in metres. `run` calls `watch` after each frame. */
export async function openStage({
  boxes = [
    [
      [0, -0.5, 0],
      [30, 1, 30],
    ],
  ],
  rightHanded = false,
  ...options
} = {}) {
  const scene = emptyScene(rightHanded);
  const units = options.unitsPerMetre ?? 1;
  const walkable = boxes.map(([centre, size, pitch = 0]) => {
    const box = CreateBox('level', {}, scene);
    box.position.fromArray(centre).scaleInPlace(units);
    box.scaling.fromArray(size).scaleInPlace(units);
    box.rotation.x = pitch;
    return box;
  });
  const crowd = await addCrowd(scene, { walkable, autoUpdate: false, seed: 1, ...options });
  const run = (seconds, watch = () => {}) => {
    for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) {
      crowd.update(FRAME);
      if (watch() === false) return;
    }
  };
  return { scene, crowd, run };
}
