// Which crowd belongs to which scene.
import type { Scene } from '@babylonjs/core/scene.js';
import type { SceneCrowd } from './scene-crowd.ts';

const crowds = /* @__PURE__ */ new WeakMap<Scene, Promise<SceneCrowd>[]>();

/** The scene's first crowd, which may still be baking, or undefined if it has none. For a crowd that a script added. */
export function getCrowd(scene: Scene): Promise<SceneCrowd> | undefined {
  return crowds.get(scene)?.[0];
}

/** Lists a crowd under its scene, until it fails to start or is disposed. */
export function register(scene: Scene, starting: Promise<SceneCrowd>): Promise<SceneCrowd> {
  crowds.set(scene, [...(crowds.get(scene) ?? []), starting]);
  const forget = () =>
    void crowds.set(
      scene,
      crowds.get(scene)!.filter((other) => other !== starting),
    );
  return starting.then(
    (crowd) => {
      crowd.onDisposeObservable.add(forget);
      return crowd;
    },
    (error: unknown) => {
      forget();
      throw error;
    },
  );
}
