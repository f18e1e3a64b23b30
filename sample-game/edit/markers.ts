// How each kind of tagged object looks while it is edited.
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCapsule } from '@babylonjs/core/Meshes/Builders/capsuleBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { readTag, type Kind, type Tag } from 'babylon-footfall/editor';
import { matte } from '../scenery/paint.ts';

/** What the palette offers. `size` is that of a new solid one, m. */
export const palette: { kind: Kind; label: string; colour: string; size?: [number, number, number] }[] = [
  { kind: 'npc', label: 'NPC', colour: '#d93f1e' },
  { kind: 'goal', label: 'Goal', colour: '#ffc21a' },
  { kind: 'source', label: 'Source', colour: '#2f9e55' },
  { kind: 'sink', label: 'Sink', colour: '#4a5fc1' },
  { kind: 'place', label: 'Place', colour: '#b455b0' },
  { kind: 'queue', label: 'Queue', colour: '#1f7a70' },
  { kind: 'obstacle', label: 'Obstacle', colour: '#a9744a', size: [1.5, 1, 1.5] },
  { kind: 'walkable', label: 'Floor', colour: '#dccbb0', size: [6, 0.2, 6] },
];
const OTHER_COLOUR = '#5d6476';

export const isSolid = (kind: Kind | undefined) => kind === 'obstacle' || kind === 'walkable';

function paintFor(scene: Scene, kind: Kind | undefined): Material {
  const colour = palette.find((entry) => entry.kind === kind)?.colour ?? OTHER_COLOUR;
  const albedoColor = Color3.FromHexString(colour).toLinearSpace();
  return scene.getMaterialByName(colour) ?? Object.assign(matte(scene, colour), { albedoColor });
}

function raised(mesh: Mesh, y: number, z = 0): Mesh {
  mesh.position.set(0, y, z);
  return mesh;
}

function shapesOf(scene: Scene, tag: Tag | undefined): Mesh[] {
  const disc = (diameter: number) => raised(CreateCylinder('marker', { diameter, height: 0.04 }, scene), 0.02);
  const pointer = (y: number, z: number) => {
    const cone = CreateCylinder('marker', { diameterTop: 0, diameterBottom: 0.25, height: 0.35 }, scene);
    cone.rotation.x = Math.PI / 2;
    return raised(cone, y, z);
  };
  switch (tag?.kind) {
    case 'obstacle':
    case 'walkable':
      return [CreateBox('marker', {}, scene)];
    case 'npc':
      return [raised(CreateCapsule('marker', { height: 1.7, radius: 0.22 }, scene), 0.85), pointer(1.45, 0.33)];
    case 'source':
    case 'sink':
      return [
        raised(
          CreateTorus('marker', { diameter: 2 * (tag.settings.radius ?? 1), thickness: 0.12, tessellation: 32 }, scene),
          0.06,
        ),
        disc(0.7),
      ];
    case 'goal':
      return [
        disc(0.7),
        raised(CreateCylinder('marker', { diameterTop: 0.4, diameterBottom: 0, height: 0.7 }, scene), 0.4),
      ];
    default:
      return [disc(0.7), pointer(0.125, 0.55)];
  }
}

/** Gives a node the meshes that its tag calls for, in place of those that it had. */
export function mark(node: TransformNode): Mesh[] {
  for (const old of node.getChildMeshes()) old.dispose();
  const tag = readTag(node);
  const meshes = shapesOf(node.getScene(), tag);
  for (const mesh of meshes) {
    mesh.parent = node;
    mesh.material = paintFor(node.getScene(), tag?.kind);
    mesh.receiveShadows = isSolid(tag?.kind);
  }
  return meshes;
}
