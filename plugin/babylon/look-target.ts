// What `lookAt` takes, as something that can be asked where it is.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Crowd } from '../core/api/crowd.ts';
import type { Body, Npc, Point } from '../core/api/types.ts';
import { requireEntity } from '../core/api/handles.ts';
import { eyeHeight, type LookTarget } from './animation/gaze.ts';
import { JOINT, Y } from './characters/posture.ts';
import type { CharacterRenderer } from './rendering/character-renderer.ts';

/** Someone's face, the origin of a node, a camera or a point. Each is followed as it moves. */
export type Sight = Npc | Body | Point | TransformNode | Camera;

/** The eyes of someone with no character are at this share of their height. */
const EYE_LEVEL = 0.93;

function faceOf(handle: Npc | Body, core: Crowd, renderer: CharacterRenderer): LookTarget {
  const entity = requireEntity(core.simulation, handle, 'lookAt: target');
  const instance = renderer.has(handle) ? renderer.read(handle).instance : undefined;
  const above = instance
    ? instance.scale * eyeHeight(instance, instance.rig.bind[instance.rig.head * JOINT + Y])
    : EYE_LEVEL * core.simulation.shape.height[entity];
  return (out) => {
    if (!core.has(handle)) return false;
    core.getPosition(handle, out).y += above;
    return true;
  };
}

export function lookTarget(sight: Sight, core: Crowd, renderer: CharacterRenderer, unitsPerMetre: number): LookTarget {
  if (typeof sight === 'number') return faceOf(sight, core, renderer);
  const read = (out: Point, x: number, y: number, z: number) => {
    out.x = x / unitsPerMetre;
    out.y = y / unitsPerMetre;
    out.z = z / unitsPerMetre;
    return Number.isFinite(x + y + z);
  };
  if (typeof sight === 'object' && 'getWorldMatrix' in sight) {
    return (out) => {
      if (sight.isDisposed()) return false;
      const { m } = sight.computeWorldMatrix();
      return read(out, m[12], m[13], m[14]);
    };
  }
  if (!Number.isFinite(sight?.x + sight?.y + sight?.z)) {
    throw new TypeError('lookAt: the target must be an NPC, a body, a node, a camera, a point { x, y, z } or null.');
  }
  return (out) => read(out, sight.x, sight.y, sight.z);
}
