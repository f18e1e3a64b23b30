// The physics tag. This file is loaded only for a scene that has one.
import { addPhysics } from '../babylon/physics/crowd-physics.ts';
import { knockDownOnHit } from '../babylon/physics/ragdoll/knock-down.ts';
import type { SceneSetup } from './scene-setup.ts';

export function addTaggedPhysics(setup: SceneSetup): void {
  setup.each('physics', ({ settings, named }) => {
    const { knockDown, getUpAfter, ...options } = { ...settings, near: named.near };
    delete options.ignore;
    const physics = addPhysics(setup.crowd, options);
    if (knockDown !== undefined) knockDownOnHit(physics, { speed: knockDown, getUpAfter });
    for (const node of named.ignore ?? []) physics.ignore(node);
  });
}
