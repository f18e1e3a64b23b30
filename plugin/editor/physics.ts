// The physics tag. This file is loaded only for a scene that has one.
import { addPhysics } from '../babylon/physics/crowd-physics.ts';
import type { SceneSetup } from './scene-setup.ts';

export function addTaggedPhysics(setup: SceneSetup): void {
  setup.each('physics', ({ settings: { ignore: _, ...options }, named }) => {
    const physics = addPhysics(setup.crowd, { ...options, near: named.near });
    for (const node of named.ignore ?? []) physics.ignore(node);
  });
}
