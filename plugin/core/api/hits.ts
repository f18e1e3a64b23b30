// What a ray or a sphere meets among the NPCs, with no physics engine.
import { checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { length, pointOf } from '../support/maths.ts';
import { handleOf } from '../world/entities.ts';
import type { Npc, Point } from '../world/types.ts';
import { Capsule } from './capsule.ts';
import type { Hit, OverlapOptions, RaycastOptions } from './hit-types.ts';
import { pictureGridOf, type PictureState } from './picture-grid.ts';

/** A ray is followed through the grid in pieces this long, m. */
const PIECE = 4;
/** A piece costs about as much as looking at this many NPCs. */
const PIECE_COST = 8;
/** This near a surface is on it, m. */
const TOUCH = 1e-6;

const capsule = /* @__PURE__ */ new Capsule();
/** The ray in hand: its unit direction, and its place at some distance. */
const way = { x: 0.5, y: 0.5, z: 0.5 };
const at = { x: 0.5, y: 0.5, z: 0.5 };

function readIgnore({ ignore = [] }: OverlapOptions, call: string): (npc: Npc) => boolean {
  if (typeof ignore === 'function') return ignore;
  const list = [ignore].flat();
  if (list.every(Number.isInteger)) return (npc) => list.includes(npc);
  throw new TypeError(
    `${call}: options.ignore must be an NPC, an array of NPCs or a function, but got ${describe(ignore)}.`,
  );
}

/** The hit on the capsule that has just measured `from`. */
function hitFrom(npc: Npc, from: Point, distance: number): Hit {
  const { normal } = capsule;
  const gap = Math.max(0, capsule.gap);
  const point = { x: from.x - gap * normal.x, y: from.y - gap * normal.y, z: from.z - gap * normal.z };
  return { npc, point, normal: pointOf(normal), distance };
}

/**
 * How far the ray goes before it is within `radius` of the capsule, or Infinity if not by `limit`. The distance to a
 * convex solid is convex along a line, so Newton's steps never overshoot, and a ray that stops closing has missed.
 */
function sweep(from: Point, radius: number, limit: number): number {
  const { normal } = capsule;
  for (let distance = 0; distance <= limit;) {
    at.x = from.x + distance * way.x;
    at.y = from.y + distance * way.y;
    at.z = from.z + distance * way.z;
    capsule.measure(at);
    if (capsule.gap - radius < TOUCH) return distance;
    const closing = -(normal.x * way.x + normal.y * way.y + normal.z * way.z);
    if (closing <= 0) break;
    distance += (capsule.gap - radius) / closing;
  }
  return Infinity;
}

/** The first hit on anyone who is not `passed`. */
function cast(sim: PictureState, from: Point, to: Point, radius: number, passed: readonly Npc[]): Hit | undefined {
  const grid = pictureGridOf(sim);
  let limit = length(length(to.x - from.x, to.z - from.z), to.y - from.y);
  way.x = (to.x - from.x) / (limit || 1);
  way.y = (to.y - from.y) / (limit || 1);
  way.z = (to.z - from.z) / (limit || 1);
  let hit: Hit | undefined;
  for (let start = 0; start <= limit;) {
    // Once the pieces have cost as much as looking at everyone, the rest of the ray is one piece.
    const end = (start / PIECE) * PIECE_COST > sim.capacity ? limit + PIECE : start + PIECE;
    grid.minX = from.x + Math.min(start * way.x, end * way.x) - radius;
    grid.maxX = from.x + Math.max(start * way.x, end * way.x) + radius;
    grid.minZ = from.z + Math.min(start * way.z, end * way.z) - radius;
    grid.maxZ = from.z + Math.max(start * way.z, end * way.z) + radius;
    for (let i = 0, count = grid.select(sim); i < count; i++) {
      capsule.load(sim, grid.found[i]);
      const distance = sweep(from, radius, limit);
      if (distance === Infinity) continue;
      const npc = handleOf(sim, grid.found[i]);
      if (passed.includes(npc) || (hit && distance === limit && npc >= hit.npc)) continue;
      hit = hitFrom(npc, at, distance);
      limit = distance;
    }
    start = end;
  }
  return hit;
}

export function raycast(sim: PictureState, from: Point, to: Point, options: RaycastOptions): Hit | undefined {
  checkPoint(from, 'raycast: from');
  checkPoint(to, 'raycast: to');
  checkKeys(options, 'raycast: options', ['radius', 'ignore']);
  const { radius = 0 } = options;
  checkNumber(radius, 'raycast: options.radius', 0, Infinity, 'metres');
  const isIgnored = readIgnore(options, 'raycast');
  // The game's function is only asked between casts, so that it may call the crowd too.
  const passed: Npc[] = typeof options.ignore === 'function' ? [] : [options.ignore ?? []].flat();
  for (;;) {
    const hit = cast(sim, pointOf(from), to, radius, passed);
    if (!hit || !isIgnored(hit.npc)) return hit;
    passed.push(hit.npc);
  }
}

export function overlapSphere(sim: PictureState, centre: Point, radius: number, options: OverlapOptions): Hit[] {
  checkPoint(centre, 'overlapSphere: centre');
  checkNumber(radius, 'overlapSphere: radius', 0, Infinity, 'metres');
  checkKeys(options, 'overlapSphere: options', ['ignore']);
  const isIgnored = readIgnore(options, 'overlapSphere');
  const grid = pictureGridOf(sim);
  const from = pointOf(centre);
  grid.minX = from.x - radius;
  grid.maxX = from.x + radius;
  grid.minZ = from.z - radius;
  grid.maxZ = from.z + radius;
  const hits: Hit[] = [];
  for (let i = 0, count = grid.select(sim); i < count; i++) {
    capsule.load(sim, grid.found[i]);
    capsule.measure(from);
    if (capsule.gap <= radius) hits.push(hitFrom(handleOf(sim, grid.found[i]), from, Math.max(0, capsule.gap)));
  }
  return hits.filter(({ npc }) => !isIgnored(npc)).sort((a, b) => a.distance - b.distance || a.npc - b.npc);
}
