// Gets the navigation for a scene's crowd: baked from its meshes, or taken from what the game brings.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { bakeNavigation } from '../core/bake.ts';
import type { Geometry } from '../core/navigation/bake.ts';
import { Navigation } from '../core/navigation/navigation.ts';
import { describe } from '../core/support/checks.ts';
import { collectTriangles, isScenery, meshesUnder } from './geometry.ts';
import { listen } from './listen.ts';
import { isNode } from './node-mover.ts';
import type { AddCrowdOptions } from './types.ts';

/** What a scene's tags say about its level. */
export interface LevelHints {
  /** Markers, NPCs and the like, which are never baked. */
  isLeftOut?(mesh: AbstractMesh): boolean;
  /** Baked as well as the level. */
  solids?: readonly Node[];
}

function listedMeshes(nodes: Node | readonly Node[], name: string): AbstractMesh[] {
  const list: readonly Node[] = Array.isArray(nodes) ? nodes : [nodes];
  const wrong = list.findIndex((node) => !isNode(node));
  if (wrong >= 0) {
    throw new TypeError(
      `addCrowd: ${name} must be a node or an array of nodes, but it holds ${describe(list[wrong])}.`,
    );
  }
  // Invisible meshes count, since colliders are. Disabled ones are templates, unless there is nothing else.
  const meshes = meshesUnder(list).filter((mesh) => !mesh.skeleton);
  return meshes.some((mesh) => mesh.isEnabled()) ? meshes.filter((mesh) => mesh.isEnabled()) : meshes;
}

function gatherLevel(scene: Scene, options: AddCrowdOptions, hints: LevelHints): Geometry {
  const { walkable, areas = {}, unitsPerMetre = 1 } = options;
  const areaOf = new Map<AbstractMesh, string | undefined>();
  const plain =
    walkable === undefined ? meshesUnder(scene.meshes).filter(isScenery) : listedMeshes(walkable, 'options.walkable');
  for (const mesh of [...plain, ...meshesUnder(hints.solids ?? [])]) areaOf.set(mesh, undefined);
  for (const [name, nodes] of Object.entries(areas)) {
    for (const mesh of listedMeshes(nodes, `options.areas.${name}`)) areaOf.set(mesh, name);
  }
  // Our own characters and overlays carry `metadata.footfall`.
  const meshes = [...areaOf.keys()].filter((mesh) => !mesh.metadata?.footfall && !hints.isLeftOut?.(mesh));
  if (meshes.length === 0) {
    throw new Error(
      'addCrowd: there is no mesh to walk on. Call it once the level has loaded, and give its meshes as options.walkable.',
    );
  }
  const { positions, indices, ends } = collectTriangles(meshes, unitsPerMetre);
  const triangles = new Map<string, number[]>(Object.keys(areas).map((name) => [name, []]));
  meshes.forEach((mesh, i) => {
    const list = triangles.get(areaOf.get(mesh)!);
    for (let triangle = ends[i - 1] ?? 0; list && triangle < ends[i]; triangle++) list.push(triangle);
  });
  return { positions, indices, areas: Object.fromEntries(triangles) };
}

async function adopt(given: NonNullable<AddCrowdOptions['navigation']>, { unitsPerMetre, bake }: AddCrowdOptions) {
  if (given instanceof Navigation) return given;
  if ('then' in Object(given)) throw new TypeError('addCrowd: options.navigation is a promise. Await it first.');
  if (given instanceof Uint8Array || given instanceof ArrayBuffer) {
    return (await import('../core/navigation/saving.ts')).loadNavigation(given);
  }
  const { navigationFromNavMesh } = await import('../core/navigation/from-navmesh.ts');
  return navigationFromNavMesh(given, {
    unitsPerMetre,
    agentRadius: bake?.agentRadius,
    agentHeight: bake?.agentHeight,
  });
}

export async function prepareLevel(scene: Scene, options: AddCrowdOptions, hints: LevelHints) {
  if (options.navigation !== undefined) {
    // Meshes given beside a navigation are only for setting feet on.
    const ground = options.walkable && gatherLevel(scene, options, hints);
    return { navigation: await adopt(options.navigation, options), ground };
  }
  const ground = gatherLevel(scene, options, hints);
  const stop = new AbortController();
  const stopWatching = listen(scene.onDisposeObservable, () =>
    stop.abort(new Error('addCrowd: the scene was disposed during the bake.')),
  );
  const signal = options.bake?.signal ? AbortSignal.any([stop.signal, options.bake.signal]) : stop.signal;
  try {
    return { navigation: await bakeNavigation(ground, { ...options.bake, signal }), ground };
  } catch (error) {
    if ((error as { code?: string }).code === 'units') {
      const now = options.unitsPerMetre ?? 1;
      (error as Error).message +=
        ` addCrowd took ${now} of the scene's units as a metre: for a scene in centimetres, pass unitsPerMetre: 100.`;
    }
    throw error;
  } finally {
    stopWatching();
  }
}
