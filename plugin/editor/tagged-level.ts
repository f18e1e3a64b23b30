// What a scene's tags say about its bake.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { collectTriangles, meshesUnder } from '../babylon/geometry.ts';
import type { LevelHints } from '../babylon/level.ts';
import { Motion } from '../babylon/physics/owners.ts';
import type { AddCrowdOptions } from '../babylon/types.ts';
import { isTagged } from './keys.ts';
import { drawingDetail } from './schema.ts';
import type { Item, TagScan } from './tag-scan.ts';
import { foldName } from './values.ts';

/** A mesh with more vertices than this is taken to be concave without looking. */
const MOST_VERTICES = 3000;
/** A dent shallower than this share of a mesh's size does not count. */
const DENT = 0.02;
const BAKE_SETTINGS = ['agentRadius', 'agentHeight', 'stepHeight', 'maxSlope', 'cellSize'];

/** Whether all vertices lie to one side of every face. */
function isConvex(mesh: AbstractMesh): boolean {
  if (mesh.hasThinInstances || mesh.getTotalVertices() > MOST_VERTICES) return false;
  const { positions: p, indices } = collectTriangles([mesh], 1);
  const tolerance = DENT * mesh.getBoundingInfo().boundingBox.extendSizeWorld.length();
  for (let t = 0; t < indices.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * indices[t + corner]);
    const [u, v] = [b, c].map((to) => [0, 1, 2].map((axis) => p[to + axis] - p[a + axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    let [least, most] = [0, 0];
    for (let i = 0; i < p.length; i += 3) {
      const height = normal[0] * (p[i] - p[a]) + normal[1] * (p[i + 1] - p[a + 1]) + normal[2] * (p[i + 2] - p[a + 2]);
      least = Math.min(least, height);
      most = Math.max(most, height);
    }
    if (Math.min(-least, most) > tolerance * Math.hypot(...normal)) return false;
  }
  return true;
}

/** Whether an obstacle is baked into the level, and not cut out of it as the game runs. */
export function isBaked({ node, settings: { shape = 'auto' } }: Item<'obstacle'>): boolean {
  const meshes = meshesUnder([node]);
  return meshes.length > 0 && (shape === 'exact' || (shape === 'auto' && !meshes.every(isConvex)));
}

/** The options of a tagged scene, under those that the game gave. */
export function describeLevel(scan: TagScan, given: AddCrowdOptions, solids: Node[]): [AddCrowdOptions, LevelHints] {
  const { unitsPerMetre, seed, urgency, side } = scan.crowd;
  const entries = Object.entries(scan.crowd);
  const bake = Object.fromEntries(entries.filter(([name]) => BAKE_SETTINGS.includes(name)));
  const detail = Object.fromEntries(entries.filter(([name]) => name in drawingDetail));
  // A layout's floor has no mesh in a game that brings its own level.
  const ground = scan.all('walkable').filter(({ node }) => meshesUnder([node]).length > 0);
  const areas: Record<string, Node[]> = Object.create(null);
  for (const { node, settings } of ground) if (settings.area) (areas[foldName(settings.area)] ??= []).push(node);
  const models = scan.all('source').flatMap(({ named }) => named.model ?? []);
  const moving = new Set<Node>([...models, ...scan.all('npc').map(({ node }) => node)]);
  const hasPhysics = scan.all('physics').length > 0;
  // The nearest tag above a mesh decides. One whose tag cannot be read stays in the level.
  const isLeftOut = (node: Node | null): boolean => {
    if (!node) return false;
    if (moving.has(node)) return true;
    const kind = scan.kindOf(node);
    if (kind === 'walkable' || solids.includes(node)) return false;
    if (hasPhysics && (node as AbstractMesh).physicsBody?.getMotionType() === Motion.dynamic) return true;
    return kind === 'crowd' || !isTagged(node) ? isLeftOut(node.parent) : kind !== undefined;
  };
  const options = {
    ...given,
    walkable: given.walkable ?? (ground.length > 0 ? ground.map(({ node }) => node) : undefined),
    areas: { ...areas, ...given.areas },
    unitsPerMetre: given.unitsPerMetre ?? unitsPerMetre,
    seed: given.seed ?? seed,
    bake: { ...bake, ...given.bake },
    drawingDetail: { ...detail, ...given.drawingDetail },
    defaults: { urgency, side, ...given.defaults },
  };
  return [options, { isLeftOut, solids }];
}
