// What a file holds beside the nodes and meshes in its container. Of a file that we opened, part was read by our own
// code and is noted here. Of a container that the game made, all is asked of Babylon's objects.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { range } from '../maths.ts';
import { takesOfGroups, type Limb, type Take } from './tracks.ts';

/** What exporters call a clip that nobody named. */
const NO_NAME = /mixamo|^(animation\d*|unreal take)?$|take ?\d/i;

/** A morph target in its mesh's own space. `read` gives the difference that it makes to every vertex. */
export interface Target {
  name: string;
  weight: number;
  read: (kind: 'position' | 'normal') => ArrayLike<number> | undefined;
}

export interface Notes {
  takes?: Take[];
  targets?: Map<AbstractMesh, Target[]>;
  /** The names of the joints that do not take their parent's scale. */
  unscaled?: Set<string>;
  humanBones?: Record<string, Limb>;
  /** For a node of MSFT_lod, the level of detail of all that hangs from it. */
  levels?: Map<unknown, { level: number; family: unknown }>;
}

export const notes = new WeakMap<AssetContainer, Notes>();

/** Targets of one name move as one, so a target that has no name goes by its mesh's. */
export const nameTarget = (name: string | undefined, mesh: string, index: number) =>
  name && !/^(morphTarget)?\d+$/.test(name) ? name : `${mesh.replace(/_primitive\d+$/, '')} ${index}`;

function morphTargetsOf({ morphTargetManager: manager, name }: AbstractMesh) {
  return range(manager?.numTargets ?? 0).map((index) => {
    const target = manager!.getTarget(index);
    return [target, nameTarget(target.name, name, index)] as const;
  });
}

export function targetsOf(container: AssetContainer, mesh: AbstractMesh): Target[] {
  const noted = notes.get(container)?.targets;
  if (noted) return noted.get(mesh) ?? [];
  return morphTargetsOf(mesh).map(([target, name]) => ({
    name,
    weight: target.influence,
    read(kind) {
      const [moved, still] = [
        kind === 'normal' ? target.getNormals() : target.getPositions(),
        mesh.getVerticesData(kind),
      ];
      return moved && still ? new Float32Array(moved).map((value, at) => value - still[at]) : undefined;
    },
  }));
}

export function takesOf(container: AssetContainer): Take[] {
  const takes =
    notes.get(container)?.takes ?? takesOfGroups(container, new Map(container.meshes.flatMap(morphTargetsOf)));
  const used = takes.filter(({ tracks, morphs }) => tracks.length + morphs.length > 0);
  // Old exporters write one clip as an animation for each bone.
  const isOneBone = ({ tracks }: Take) =>
    tracks.length > 0 && tracks.every(({ target }) => target === tracks[0].target);
  if (used.length <= 4 || !used.every(isOneBone)) return used;
  if (new Set(used.map(({ tracks }) => tracks[0].target)).size === 1) return used;
  return [{ name: used[0].name, tracks: used.flatMap(({ tracks }) => tracks), morphs: [] }];
}

/** Mixamo gives every clip the same name, so a lone clip under such a name goes by its file's. */
export const nameTakes = (takes: Take[], file: string) =>
  takes.length === 1 && NO_NAME.test(takes[0].name) ? [{ ...takes[0], name: file }] : takes;

export const drawnMeshes = (container: AssetContainer) =>
  container.meshes.filter((mesh) => mesh.getTotalVertices() > 0 && mesh.isEnabled());
