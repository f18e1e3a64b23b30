// Loads a character's files, and makes of them all that a crowd needs.
import { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Gait, Mobility } from '../../core/api/types.ts';
import { analyse, type Analysis } from './analyse.ts';
import { breathe } from './breathe.ts';
import { castFile, isCastMember } from './built-in/cast.ts';
import { describeClip, type Clip } from './clips/clip-roles.ts';
import { bakeClipSet, type ClipSet } from './gait/clip-set.ts';
import { measureMobility } from './mobility.ts';
import { bytesOf, nameOf, openSource } from './open-file.ts';
import {
  checkOptions,
  type Axis,
  type BodyKind,
  type CharacterOptions,
  type CharacterSource,
  type ClipInfo,
} from './options.ts';
import { isGait } from './clips/read-clips.ts';
import { makeSkin, type Skin } from './skin.ts';

export type { CharacterOptions, CharacterSource, ClipInfo, ClipOverride, ClipRole } from './options.ts';

/** A skinned model and what was measured of it. Any number of NPCs, in any crowd of its scene, can share it. */
export interface Character {
  readonly name: string;
  readonly kind: BodyKind;
  /** Metres. */
  readonly height: number;
  /** Metres in one unit of the file. */
  readonly scale: number;
  /** The axis along which the file looks. */
  readonly forward: Axis;
  /** The ankle bones, left then right, the hind pair first. Someone on wheels has none. */
  readonly feet: readonly string[];
  readonly bones: readonly string[];
  /** The materials that each NPC can have its own colour for. */
  readonly parts: readonly string[];
  /** The morph targets that each NPC can have its own weight for. */
  readonly morphs: readonly string[];
  readonly clips: readonly ClipInfo[];
  readonly gait: Gait;
  readonly mobility: Mobility;
  /** @internal */
  readonly baked: { scene: Scene; clipSet: ClipSet; skin: Skin; clips: readonly Clip[] };
}

async function bake(scene: Scene, analysis: Analysis, options: CharacterOptions, ownsMaterials: boolean) {
  const { file, rig, clips, ownCount, space } = analysis;
  const described = clips.map((clip, index) => ({ ...describeClip(rig, clip), builtIn: index >= ownCount }));
  // Someone whose own walk is slow starts and turns slowly, whatever they are lent.
  const own = clips.slice(0, ownCount);
  const clipSet = await bakeClipSet(rig, clips, space);
  const ahead = clipSet.speeds.indexOf(0);
  const skin = await makeSkin(file, options, ownsMaterials, clipSet);
  return {
    kind: rig.kind,
    height: rig.height,
    scale: rig.scale,
    forward: rig.forward,
    feet: rig.legs.map((leg) => rig.names[leg.ankle]),
    bones: rig.names.filter((bone) => bone !== '__root__'),
    parts: skin.parts.map((part) => part.name),
    morphs: skin.morphs.names,
    clips: described,
    gait: {
      speeds: [...clipSet.speeds].slice(ahead),
      cadences: [...clipSet.cadences].slice(ahead),
      ...(rig.creature?.footsteps === false && { footsteps: false }),
    },
    mobility: { ...measureMobility(rig, own.some(isGait) ? own : clips), ...options.mobility },
    baked: { scene, clipSet, skin, clips },
  };
}

export const isPrepared = (bytes: Uint8Array) => new TextDecoder().decode(bytes.subarray(0, 8)) === 'FOOTFALL';

async function makeCharacter(
  scene: Scene,
  source: CharacterSource,
  bytes: Uint8Array | undefined,
  options: CharacterOptions,
) {
  const sources = [source, ...(options.clipsFrom ?? [])];
  const open = async (each: CharacterSource, index: number) =>
    index === 0 ? openSource(scene, each, bytes) : openSource(scene, isCastMember(each) ? await castFile(each) : each);
  const results = await Promise.allSettled(sources.map(open));
  try {
    const [own, ...others] = results.map((result) => {
      if (result.status === 'rejected') throw result.reason;
      return result.value;
    });
    checkScene(scene);
    const clipFiles = others.map((container, index) => ({ container, name: nameOf(sources[index + 1]) }));
    const character = await bake(scene, await analyse(own, clipFiles, options), options, own !== source);
    checkScene(scene);
    if (own !== source) keepMaterials(scene, own, character.baked.skin);
    return character;
  } finally {
    for (const result of results) {
      await breathe();
      if (result.status === 'fulfilled' && !sources.includes(result.value)) result.value.dispose();
    }
  }
}

function checkScene(scene: Scene): void {
  if (scene.isDisposed) throw new Error('The scene was disposed meanwhile.');
}

/** Reads a character and measures its body and clips. An `AssetContainer` that is passed in is left as it was. */
export async function loadCharacter(
  scene: Scene,
  given: CharacterSource = 'citizen',
  options: CharacterOptions = {},
): Promise<Character> {
  const name = given ? nameOf(given) : 'character';
  try {
    checkOptions(options);
    const source = isCastMember(given) ? await castFile(given) : given;
    const bytes = source instanceof AssetContainer ? undefined : await bytesOf(source);
    if (!bytes || !isPrepared(bytes)) return { name, ...(await makeCharacter(scene, source, bytes, options)) };
    const { fields, again } = await (await import('./prepared/read.ts')).readPrepared(scene, name, bytes, options);
    if (again) return { name, ...(await makeCharacter(scene, again.source, undefined, again.options)) };
    checkScene(scene);
    const character = fields as Character;
    return { ...character, name, baked: { ...character.baked, scene } };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`Cannot load "${name}" as a character. ${reason}`, { cause });
  }
}

/** Hands the materials in use, and the textures, over to the scene. The rest of the file is no longer needed. */
function keepMaterials(scene: Scene, container: AssetContainer, skin: Skin): void {
  for (const { material } of skin.meshes) {
    if (!material || !container.materials.includes(material)) continue;
    container.materials.splice(container.materials.indexOf(material), 1);
    scene.addMaterial(material);
  }
  for (const texture of container.textures.splice(0)) scene.addTexture(texture);
}
