// Opens an FBX file with Babylon's loader, where the installed version has one.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { breathe } from '../breathe.ts';
import { nameTakes, notes, takesOf } from './contents.ts';
import { decodeText, reasonOf } from './identify.ts';
import type { Take } from './tracks.ts';

interface Model {
  name: string;
  inheritType: number;
  children?: Model[];
}

interface Loader {
  loadAssetContainerAsync(scene: Scene, data: unknown, rootUrl: string): Promise<AssetContainer>;
  // Private stages of its work. A version that lacks them does it all in one.
  _parse?(data: unknown): unknown;
  _parseAndInterpret?(data: unknown): { rootModels?: Model[]; rigs?: { bones: Model[] }[] };
}

/** FBX's numbers for how a node takes its parent's scale. */
const INHERIT = { plainly: 1, notAtAll: 2 };

/** Seconds. Exporters add an empty take, and Mixamo saves a character's pose as a clip of two frames. */
const SHORTEST_TAKE = 0.05;

const isPose = ({ tracks, morphs }: Take) =>
  [...tracks, ...morphs].every(({ keys }) => {
    const { times } = keys();
    return times[times.length - 1] - times[0] < SHORTEST_TAKE;
  });

/**
 * Maya's joints, and so Mixamo's, do not take their parent's scale. For each such joint the loader adds a second, and
 * up to four times as many keys to the whole clip: a second of dancing takes it half a minute, and a longer clip all
 * memory. So it is told that they are plain, and their names are kept for when the clips are sampled.
 */
async function load(loader: Loader, scene: Scene, data: unknown, folder: string) {
  const document = loader._parse?.(data);
  loader._parse = () => document;
  await breathe();
  const parsed = loader._parseAndInterpret?.(data) ?? {};
  loader._parseAndInterpret = () => parsed;
  const unscaled = new Set<string>();
  const simplify = (model: Model) => {
    if (model.inheritType === INHERIT.notAtAll) unscaled.add(model.name);
    model.inheritType = INHERIT.plainly;
    model.children?.forEach(simplify);
  };
  for (const model of parsed.rootModels ?? []) simplify(model);
  for (const { bones } of parsed.rigs ?? []) bones.forEach(simplify);
  for (const model of parsed.rootModels ?? []) unscaled.delete(model.name);
  await breathe();
  return { container: await loader.loadAssetContainerAsync(scene, data, folder), unscaled };
}

export async function openFbx(scene: Scene, bytes: Uint8Array, name: string, folder: string): Promise<AssetContainer> {
  // The loader's own file is not named here: a bundler would fail on it with a version that lacks it.
  const loaders: object = await import('@babylonjs/loaders/index.js');
  const { FBXFileLoader } = loaders as { FBXFileLoader?: new (options: object) => Loader };
  if (!FBXFileLoader) {
    throw new Error(
      `"${name}" is an FBX file, and this version of Babylon has no loader for those. Update @babylonjs/core and ` +
        '@babylonjs/loaders to 9.28 or later, or convert it to a .glb.',
    );
  }
  await breathe();
  const data = decodeText(bytes.subarray(0, 7)) === 'Kaydara' ? bytes : decodeText(bytes);
  const loader = new FBXFileLoader({ unitScale: 'meters', materials: 'pbr' });
  const { container, unscaled } = await load(loader, scene, data, folder).catch((cause) => {
    const cure = 'Export it again as binary FBX 2013 or later, or as a .glb.';
    throw new Error(`"${name}" is cut off or damaged (${reasonOf(cause)}). ${cure}`, { cause });
  });
  await breathe();
  const takes = takesOf(container);
  const kept = takes.length > 1 ? takes.filter((take) => !/^Take \d+$/.test(take.name) || !isPose(take)) : takes;
  notes.set(container, { takes: nameTakes(kept, name), unscaled });
  return container;
}
