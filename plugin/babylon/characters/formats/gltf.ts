// Opens a glTF or VRM file. Babylon's loader makes its nodes, meshes and materials, and we read the rest.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { IGLTF, INode } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import { breathe } from '../breathe.ts';
import { notes, type Notes } from './contents.ts';
import { readTakes, readTargets } from './gltf-data.ts';
import { EXTENSION, makeExtension, whenLoaded } from './gltf-extension.ts';
import { splitGltf } from './gltf-json.ts';
import { reasonOf } from './identify.ts';
import { addExpressions, flattenToon, readHumanBones } from './vrm.ts';

/** The extensions that we read ourselves, or that a crowd can do without. */
const OURS = /^(VRM|MSFT_lod$|KHR_meshopt_compression$|KHR_animation_pointer$)/;
/** The loader is started on this, and handed the real file as soon as it has parsed it. */
const STAND_IN = 'data:{"asset":{"version":"2.0"}}';

let registered: Promise<void> | undefined;

async function register(): Promise<void> {
  await import('@babylonjs/loaders/glTF/2.0/index.js');
  const registry = await import('@babylonjs/loaders/glTF/2.0/glTFLoaderExtensionRegistry.js');
  // The script-tag build of Babylon keeps it in a namespace.
  const { registerGLTFExtension } = (registry as { GLTF2?: typeof registry }).GLTF2 ?? registry;
  registerGLTFExtension(EXTENSION, true, makeExtension);
}

/** Puts the nodes of MSFT_lod in the scene beside those that they stand in for, and returns each one's level. */
function placeLevels(json: IGLTF): Map<INode, { level: number; family: unknown }> {
  const { nodes = [] } = json;
  const coarserOf = (node: INode): number[] => node.extensions?.MSFT_lod?.ids ?? [];
  // A file of clips may have no scene.
  if (!json.scenes?.[json.scene ?? 0]?.nodes?.length) {
    const placed = new Set(nodes.flatMap((node) => [...(node.children ?? []), ...coarserOf(node)]));
    [json.scene, json.scenes] = [0, [{ index: 0, nodes: [...nodes.keys()].filter((index) => !placed.has(index)) }]];
  }
  const lists = [json.scenes[json.scene ?? 0].nodes, ...nodes.map((node) => node.children ?? [])];
  const levels = new Map();
  for (const [index, family] of nodes.entries()) {
    if (coarserOf(family).length === 0) continue;
    for (const [level, member] of [index, ...coarserOf(family)].entries()) {
      if (!lists.some((list) => list.includes(member))) lists.find((list) => list.includes(index))?.push(member);
      levels.set(nodes[member], { level, family });
    }
  }
  return levels;
}

function explain(json: IGLTF, name: string, cause: unknown): string {
  const reason = reasonOf(cause);
  const missing = /Failed to load '([^']*)'|'([^']*)' is invalid/.exec(reason);
  const required = /Required extension (\S+)/.exec(reason);
  if (missing || /XMLHttpRequest/.test(reason)) {
    const part =
      missing?.[1] ??
      missing?.[2] ??
      [...(json.buffers ?? []), ...(json.images ?? [])].find(({ uri }) => uri && !uri.startsWith('data:'))?.uri;
    return `"${name}" needs "${part}", which was not found. Load it by URL with that file beside it, or export one .glb.`;
  }
  if (required) return `"${name}" needs the extension ${required[1]}, which Babylon lacks. Export it without that.`;
  const isPicture = /^\/(textures|images)\//.test(reason);
  if (isPicture && json.extensionsUsed?.includes('KHR_texture_basisu')) {
    return (
      `The KTX2 pictures of "${name}" could not be decoded (${reason.replace(/^\S+ /, '')}). Serve Babylon's KTX2 decoder and name it in ` +
      'KhronosTextureContainer2.URLConfig, or export the file with PNG, JPEG or WebP pictures.'
    );
  }
  if (isPicture) return `A picture in "${name}" is missing or damaged (${reason}). Export it again, as one .glb.`;
  if (json.extensionsUsed?.includes('KHR_draco_mesh_compression')) {
    return (
      `"${name}" could not be decoded (${reason}). Export it again without Draco, or serve Draco's decoder and name ` +
      'it in DracoDecoder.DefaultConfiguration.'
    );
  }
  // A slip of the loader on a file that breaks the format's rules would tell the user nothing.
  const detail = /undefined|null|not a function|not iterable/.test(reason) ? '' : ` (${reason})`;
  return `"${name}" is damaged${detail}. Export it again, or look for the fault with the glTF Validator.`;
}

async function load(scene: Scene, json: IGLTF, bin: Uint8Array | undefined, rootUrl: string): Promise<AssetContainer> {
  const { animations = [] } = json;
  delete json.animations;
  flattenToon(json);
  const levels = placeLevels(json);
  json.extensionsUsed = [...(json.extensionsUsed ?? []).filter((each) => !OURS.test(each)), EXTENSION];
  json.extensionsRequired = json.extensionsRequired?.filter((each) => !OURS.test(each));
  const noted: Notes = {};
  whenLoaded.set(json, async (loadAccessor) => {
    noted.takes = await readTakes(json, animations, loadAccessor);
    noted.targets = await readTargets(json, loadAccessor);
    noted.humanBones = readHumanBones(json);
    noted.levels = new Map([...levels].map(([node, place]) => [node._babylonTransformNode, place]));
    addExpressions(json, noted.targets);
  });
  const readAsync = async (start: number, length: number) => bin!.subarray(start, start + length);
  const byteLength = Math.min(bin?.length ?? 0, json.buffers?.[0]?.byteLength ?? 0);
  const container = await LoadAssetContainerAsync(STAND_IN, scene, {
    rootUrl,
    pluginExtension: '.gltf',
    pluginOptions: {
      gltf: {
        loadMorphTargets: false,
        onParsed: (data) => Object.assign(data, { json, bin: byteLength > 0 ? { readAsync, byteLength } : null }),
        // Babylon would skin every vertex, at one go, for the bounds of a mesh that is never drawn.
        onMeshLoaded: (mesh) => void (mesh.refreshBoundingInfo = () => mesh),
        // It also takes a skinned mesh out of its group, whose name may give its level of detail.
        onSkinLoaded: (node, mesh) => void (mesh.parent = node),
      },
    },
  });
  notes.set(container, noted);
  return container;
}

export async function openGltf(scene: Scene, bytes: Uint8Array, name: string, folder: string): Promise<AssetContainer> {
  const { json, bin } = splitGltf(bytes, `"${name}"`);
  await (registered ??= register().catch((error) => ((registered = undefined), Promise.reject(error))));
  await breathe();
  try {
    return await load(scene, json, bin, folder);
  } catch (cause) {
    throw new Error(scene.isDisposed ? 'The scene was disposed meanwhile.' : explain(json, name, cause), { cause });
  }
}
