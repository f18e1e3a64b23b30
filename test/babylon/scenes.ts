// Headless scenes for tests, stepped by hand.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { onTestFinished } from 'vitest';

export const at = (x, z, y = 0) => new Vector3(x, y, z);
export const across = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);

/** Each of its frames lasts a sixtieth of a second. It goes when the test ends. */
export function makeScene({ rightHanded = false, engineOptions = undefined } = {}) {
  Logger.LogLevels = Logger.ErrorLogLevel | Logger.WarningLogLevel;
  const engine = new NullEngine(engineOptions);
  // A null engine reports room for no bones, and warns of every skeleton.
  engine.getCaps().maxVertexUniformVectors = 1024;
  engine.getDeltaTime = () => 1000 / 60;
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  new FreeCamera('camera', at(0, -10, 5), scene);
  onTestFinished(() => engine.dispose());
  return scene;
}

export function box(scene, name, position, [width, height, depth]) {
  const mesh = CreateBox(name, { width, height, depth }, scene);
  mesh.position = position;
  return mesh;
}

export const floor = (scene, width = 20, depth = width) => CreateGround('floor', { width, height: depth }, scene);

/** Renders frames for some seconds, or until `done`. Returns the seconds that passed. */
export function run(scene, seconds, done = () => false) {
  let frames = 0;
  for (; frames < seconds * 60 && !done(); frames++) scene.render();
  return frames / 60;
}

/** Sends an NPC to a point, and returns how the order ended, how long it took, and its track in metres. */
export function walk(crowd, npc, target, eachFrame = () => {}) {
  const result = { end: undefined, seconds: 0, track: [] };
  const offs = ['arrived', 'unreachable'].map((name) =>
    crowd.on(name, (event) => event.npc === npc && (result.end = name)),
  );
  crowd.goTo(npc, target);
  result.seconds = run(crowd.scene, 40, () => {
    result.track.push(crowd.core.getPosition(npc));
    eachFrame();
    return result.end;
  });
  for (const off of offs) off();
  return result;
}

/** The widest gap between two tracks at the same frame. */
export function gap(a, b) {
  return Math.max(...a.map((point, i) => across(point, b[Math.min(i, b.length - 1)])));
}
