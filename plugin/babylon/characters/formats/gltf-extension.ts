// Our extension of Babylon's glTF loader. It runs only for a file that we opened, and decodes its compressed parts.
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { DracoDecoder } from '@babylonjs/core/Meshes/Compression/dracoDecoder.js';
import type { GLTFLoader } from '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import type { IGLTFLoaderExtension } from '@babylonjs/loaders/glTF/2.0/glTFLoaderExtension.js';
import type { IGLTF, IImage } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import { breathe } from '../breathe.ts';
import { decodeBase64, isBase64 } from './base64.ts';
import { decodeMeshopt, hasOwnMeshopt, localDraco, type MeshoptView } from './decoders.ts';
import { accessorLoader, type LoadAccessor } from './gltf-data.ts';
import { decodingElsewhere } from './pictures.ts';

export const EXTENSION = 'FOOTFALL_reading';

/** What to do once a file's nodes are made, while its buffers are still at hand. By the file's JSON. */
export const whenLoaded = new WeakMap<IGLTF, (load: LoadAccessor) => Promise<void>>();

/** Points each KTX2 texture at a plain picture, where one can be made. */
async function unpackTextures(loader: GLTFLoader): Promise<void> {
  const { textures = [], images = [] } = loader.gltf;
  const imageOf = (texture: (typeof textures)[number]) => images[texture.extensions?.KHR_texture_basisu?.source];
  const packed: IImage[] = [...new Set(textures.map(imageOf))].filter(Boolean);
  if (packed.length === 0 || typeof Worker === 'undefined' || !loader.babylonScene.getEngine().getRenderingCanvas())
    return;
  const data = await Promise.all(packed.map((image) => loader.loadImageAsync(`/images/${image.index}`, image)));
  for (const [index, plain] of (await (await import('./ktx2.ts')).unpackPictures(data)).entries()) {
    if (plain) Object.assign(packed[index], { mimeType: 'image/bmp', uri: undefined, _data: Promise.resolve(plain) });
  }
}

export async function makeExtension(loader: GLTFLoader): Promise<IGLTFLoaderExtension> {
  const json = loader.gltf;
  let dracoReader: { dracoDecoder?: DracoDecoder } | undefined;
  loader.parent.onExtensionLoadedObservable.add((extension) => {
    if (extension.name === 'KHR_draco_mesh_compression') dracoReader = extension as object;
  });
  const draco = loader.isExtensionUsed('KHR_draco_mesh_compression') ? await localDraco() : undefined;
  const leavesMeshopt = loader.isExtensionUsed('EXT_meshopt_compression') && (await hasOwnMeshopt());
  const decoded: Promise<ArrayBufferView>[] = [];
  let hasBegun = false;
  return {
    name: EXTENSION,
    enabled: true,
    order: 1,
    dispose() {},
    onLoading() {
      if (dracoReader) dracoReader.dracoDecoder ??= draco;
    },
    loadSceneAsync(context, scene) {
      if (hasBegun) return null;
      hasBegun = true;
      const loadView = (index: number) => loader.loadBufferViewAsync(`/bufferViews/${index}`, json.bufferViews![index]);
      return unpackTextures(loader)
        .then(breathe)
        .then(() => loader.loadSceneAsync(context, scene))
        .then(() => whenLoaded.get(json)!(accessorLoader(json, loadView)));
    },
    loadBufferViewAsync(context, { extensions, index }) {
      const view: MeshoptView | undefined =
        extensions?.KHR_meshopt_compression ?? (leavesMeshopt ? undefined : extensions?.EXT_meshopt_compression);
      if (!view) return null;
      return (decoded[index] ??= loader
        .loadBufferAsync(context, json.buffers![view.buffer], view.byteOffset ?? 0, view.byteLength)
        .then((packed) => decodeMeshopt(packed, view)));
    },
    loadTextureInfoAsync: (context, info, assign) =>
      loader.loadTextureInfoAsync(context, info, (texture) => {
        const update = (texture as Texture).updateURL.bind(texture);
        (texture as Texture).updateURL = (...args) => decodingElsewhere(loader.babylonScene, () => update(...args));
        assign(texture);
      }),
    _loadUriAsync: (_context, _property, uri) => (isBase64(uri) ? decodeBase64(uri) : null),
  };
}
