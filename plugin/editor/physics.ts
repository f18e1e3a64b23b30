// The physics tag. This file is loaded only for a scene that has one.
import { addPhysics } from '../babylon/physics/crowd-physics.ts';
import type { SceneSetup } from './scene-setup.ts';

export function addTaggedPhysics(setup: SceneSetup): void {
  setup.each('physics', ({ settings, named }) => {
    const { ignore = [], ...options } = { ...settings, near: named.near, ignore: named.ignore };
    const physics = addPhysics(setup.crowd, options);
    for (const node of ignore) physics.ignore(node);
  });
}
