import type { Scene } from '@babylonjs/core/scene.js';
import { listen } from './listen.ts';

/** The frame that Babylon assumes under `useConstantAnimationDeltaTime`, ms. */
const CONSTANT_FRAME = 16;

/**
 * Calls `advance` with each frame's seconds, before the scene's animations, as Babylon does for its own crowd. An
 * engine in deterministic lockstep calls it at each step instead. Returns a function that stops the calls.
 */
export function onEachFrame(scene: Scene, advance: (dt: number) => void): () => void {
  const engine = scene.getEngine();
  if (engine.isDeterministicLockStep())
    return listen(scene.onBeforeStepObservable, () => advance(engine.getTimeStep() / 1000));
  return listen(scene.onBeforeAnimationsObservable, () => {
    advance(Math.max(0, scene.useConstantAnimationDeltaTime ? CONSTANT_FRAME : engine.getDeltaTime()) / 1000);
  });
}
