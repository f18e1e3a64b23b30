// Reads a glTF's clips and morph targets straight from its buffers. Babylon's loader makes objects for every key, and
// a whole copy of the mesh for every target, and does it all in one frame.
import { GetFloatData } from '@babylonjs/core/Buffers/bufferUtils.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { IAccessor, IAnimation, IGLTF, INode } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import { breathe, mapInSlices } from '../breathe.ts';
import { nameTarget, type Target } from './contents.ts';
import type { Take } from './tracks.ts';

const FLOAT = 5126;
const SIZES: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };
const BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

/** Fetches what an accessor needs. Its numbers are unpacked when they are asked for, and are not kept. */
export type LoadAccessor = (index: number) => Promise<() => Float32Array>;
type Run = Pick<IAccessor, 'componentType' | 'bufferView' | 'byteOffset' | 'normalized'>;

export function accessorLoader(json: IGLTF, loadView: (index: number) => Promise<ArrayBufferView>): LoadAccessor {
  const views: Promise<ArrayBufferView>[] = [];
  const loadRun = async (run: Run, size: number, count: number): Promise<() => Float32Array> => {
    const { componentType, bufferView, byteOffset = 0, normalized = false } = run;
    if (bufferView === undefined) return () => new Float32Array(count * size);
    const view = await (views[bufferView] ??= loadView(bufferView));
    const packed = size * BYTES[componentType];
    const [start, stride] = [view.byteOffset + byteOffset, json.bufferViews![bufferView].byteStride || packed];
    if (!(byteOffset + (count - 1) * stride + packed <= view.byteLength))
      throw new Error('An accessor overruns its buffer');
    if (componentType === FLOAT && stride === packed && start % 4 === 0) {
      return () => new Float32Array(view.buffer, start, count * size);
    }
    return () => GetFloatData(view, size, componentType, byteOffset, stride, normalized, count, true) as Float32Array;
  };
  return async (index) => {
    const accessor = json.accessors![index];
    const [size, { sparse, count }] = [SIZES[accessor.type], accessor];
    const dense = await loadRun(accessor, size, count);
    if (!sparse) return dense;
    const indices = await loadRun(sparse.indices, 1, sparse.count);
    const changes = await loadRun({ ...accessor, byteOffset: 0, ...sparse.values }, size, sparse.count);
    return () => {
      const [values, changed] = [accessor.bufferView === undefined ? dense() : dense().slice(), changes()];
      indices().forEach((item, entry) => {
        for (let i = 0; i < size; i++) values[item * size + i] = changed[entry * size + i];
      });
      return values;
    };
  };
}

function targetNames(json: IGLTF, node: INode): string[] {
  const mesh = json.meshes?.[node.mesh!];
  const [first] = mesh?.primitives ?? [];
  const given = mesh?.extras?.targetNames ?? first?.extras?.targetNames;
  return (first?.targets ?? []).map((_, index) => nameTarget(given?.[index], node.name || `node${node.index}`, index));
}

export async function readTargets(json: IGLTF, load: LoadAccessor): Promise<Map<AbstractMesh, Target[]>> {
  const targets = new Map<AbstractMesh, Target[]>();
  for (const node of json.nodes ?? []) {
    const [names, mesh] = [targetNames(json, node), json.meshes?.[node.mesh!]];
    for (const [primitive, drawn] of (node._primitiveBabylonMeshes ?? []).entries()) {
      const own = await mapInSlices(mesh!.primitives[primitive].targets ?? [], async ({ POSITION, NORMAL }, index) => {
        const position = POSITION === undefined ? undefined : await load(POSITION);
        const normal = NORMAL === undefined ? undefined : await load(NORMAL);
        const read: Target['read'] = (kind) => (kind === 'normal' ? normal : position)?.();
        return { name: names[index], weight: (node.weights ?? mesh!.weights)?.[index] ?? 0, read };
      });
      targets.set(drawn, own);
    }
  }
  return targets;
}

export function readTakes(json: IGLTF, animations: IAnimation[], load: LoadAccessor): Promise<Take[]> {
  return mapInSlices(animations, async ({ name, channels, samplers }, index) => {
    const take: Take = { name: name || `animation${index}`, tracks: [], morphs: [] };
    for (const { target: aim, sampler } of channels) {
      const pointer = /^\/nodes\/(\d+)\/(\w+)$/.exec(aim.extensions?.KHR_animation_pointer?.pointer ?? '');
      const [node, path] = [json.nodes?.[pointer ? Number(pointer[1]) : aim.node!], pointer?.[2] ?? aim.path];
      const target = node?._babylonTransformNodeForSkin ?? node?._babylonTransformNode;
      const { input, output, interpolation } = samplers[sampler];
      if (!node || !target || json.accessors![input].count === 0) continue;
      await breathe();
      const [times, values] = [await load(input), await load(output)];
      const keys = () => ({ times: times(), values: values(), interpolation });
      if (path === 'translation' || path === 'rotation' || path === 'scale') take.tracks.push({ target, path, keys });
      else if (path === 'weights') take.morphs.push({ names: targetNames(json, node), keys });
    }
    return { ...take, morphs: take.morphs.filter(({ names }) => names.length > 0) };
  });
}
