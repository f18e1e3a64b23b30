// What VRM 0, VRM 1 and VRM Animation add to a glTF: named bones, expressions and a toon material.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { IGLTF, INode } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import type { Notes, Target } from './contents.ts';

const UNLIT = 'KHR_materials_unlit';
/** VRM 0's expressions, by VRM 1's names for them. */
const PRESETS: Record<string, string | undefined> = {
  joy: 'happy',
  angry: 'angry',
  sorrow: 'sad',
  fun: 'relaxed',
  neutral: 'neutral',
  a: 'aa',
  i: 'ih',
  u: 'ou',
  e: 'ee',
  o: 'oh',
  blink: 'blink',
  blink_l: 'blinkLeft',
  blink_r: 'blinkRight',
  lookup: 'lookUp',
  lookdown: 'lookDown',
  lookleft: 'lookLeft',
  lookright: 'lookRight',
};

interface Bind {
  node?: number;
  mesh?: number;
  index: number;
  weight: number;
}

interface Vrm0 {
  humanoid?: { humanBones?: { bone: string; node: number }[] };
  blendShapeMaster?: { blendShapeGroups?: { name: string; presetName?: string; binds?: Bind[] }[] };
  materialProperties?: { shader?: string }[];
}

interface Vrm1 {
  humanoid?: { humanBones?: Record<string, { node: number } | null> };
  expressions?: Partial<Record<'preset' | 'custom', Record<string, { morphTargetBinds?: Bind[] } | null>>>;
}

const versionsOf = ({ extensions }: IGLTF): [Vrm0 | undefined, Vrm1 | undefined] => [
  extensions?.VRM,
  extensions?.VRMC_vrm ?? extensions?.VRMC_vrm_animation,
];

/** A toon texture has its shading painted in, so unlit is the nearest look. */
export function flattenToon(json: IGLTF): void {
  const [old] = versionsOf(json);
  const toons = (json.materials ?? []).filter(
    ({ extensions }, index) =>
      extensions?.VRMC_materials_mtoon || old?.materialProperties?.[index]?.shader?.startsWith('VRM/'),
  );
  for (const material of toons) material.extensions = { ...material.extensions, [UNLIT]: {} };
  if (toons.length > 0) json.extensionsUsed = [...(json.extensionsUsed ?? []), UNLIT];
  // MToon does not show vertex colours, so models keep other data in them.
  for (const { material, attributes, extensions } of (json.meshes ?? []).flatMap((mesh) => mesh.primitives)) {
    if (!toons.includes(json.materials?.[material!] as never)) continue;
    delete attributes.COLOR_0;
    delete extensions?.KHR_draco_mesh_compression?.attributes.COLOR_0;
  }
}

export function readHumanBones(json: IGLTF): Notes['humanBones'] {
  const [old, current] = versionsOf(json);
  const renamed = (bone: string) =>
    bone.replace('ThumbProximal', 'ThumbMetacarpal').replace('ThumbIntermediate', 'ThumbProximal');
  const listed = current
    ? Object.entries(current.humanoid?.humanBones ?? {}).map(([bone, entry]) => ({ bone, node: entry?.node }))
    : (old?.humanoid?.humanBones ?? []).map(({ bone, node }) => ({ bone: renamed(bone ?? ''), node }));
  const found = listed.map(({ bone, node }) => [bone, json.nodes?.[node!]?._babylonTransformNode]);
  return found.some(([, limb]) => limb) ? Object.fromEntries(found.filter(([, limb]) => limb)) : undefined;
}

function listExpressions(json: IGLTF): { name: string; binds: Bind[] }[] {
  const [old, current] = versionsOf(json);
  if (current) {
    const entries = Object.entries({ ...current.expressions?.custom, ...current.expressions?.preset });
    return entries.map(([name, entry]) => ({ name, binds: entry?.morphTargetBinds ?? [] }));
  }
  return (old?.blendShapeMaster?.blendShapeGroups ?? []).map(({ name, presetName = '', binds = [] }) => ({
    name: PRESETS[presetName] ?? name,
    binds: binds.map((bind) => ({ ...bind, weight: bind.weight / 100 })),
  }));
}

function mix(name: string, parts: { target: Target; weight: number }[]): Target {
  const read: Target['read'] = (kind) => {
    let whole: Float32Array | undefined;
    for (const { target, weight } of parts) {
      const values = target.read(kind);
      if (!values) continue;
      whole ??= new Float32Array(values.length);
      for (let at = 0; at < values.length; at++) whole[at] += weight * values[at];
    }
    return whole;
  };
  return { name, weight: 0, read };
}

/** Adds each expression as a morph target of its own. It takes the place of an unused target with its name. */
export function addExpressions(json: IGLTF, targets: Map<AbstractMesh, Target[]>): void {
  const expressions = listExpressions(json);
  const isOn = (node: INode) => (bind: Bind) =>
    bind.node === undefined ? bind.mesh === node.mesh : bind.node === node.index;
  for (const node of json.nodes ?? []) {
    for (const mesh of node._primitiveBabylonMeshes ?? []) {
      const own = targets.get(mesh)!;
      const added = expressions.flatMap(({ name, binds }) => {
        const parts = binds.filter(isOn(node)).map(({ index, weight }) => ({ target: own[index], weight }));
        const isTaken = own.some((target) => target.name === name && target.weight !== 0);
        return parts.length > 0 && !isTaken && parts.every(({ target }) => target) ? [mix(name, parts)] : [];
      });
      targets.set(mesh, [...own.filter(({ name }) => !added.some((each) => each.name === name)), ...added]);
    }
  }
}
