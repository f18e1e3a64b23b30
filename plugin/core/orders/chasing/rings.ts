// Places round a target that stands. The nearest take the inner ring, and on each ring people keep the order that they
// are in, so nobody has to pass anybody: newcomers join on their own side, and the others move round for them.
import { Spot } from '../../navigation/spot.ts';
import { atan2, clamp, length, TAU, wrap } from '../../support/maths.ts';
import type { Reads, Writes } from '../state.ts';
import { SNAP_REACH } from '../tuning.ts';
import { ELBOW_ROOM, leastDistance, widthOf } from './spacing.ts';
import { Chase } from './state.ts';
import { RAY_ANGLE, rayOf, RAYS, Surroundings } from './surroundings.ts';

export type RingState = Reads<'current' | 'shape' | 'motion' | 'mobility' | 'order' | 'quarry' | 'navigation'> &
  Writes<'chase'>;

/** A follower gets a place from this many metres outside its ring, if its way there is straight within this many. */
const JOINING_RANGE = 5;
const STRAIGHT_ENOUGH = 1;
/** It joins a stretch of a ring that ends no more than this far to its side, m. */
const JOINING_ASIDE = 1;
/** Where a wall cuts the inner ring, one may slip by at this share of its radius. */
export const PINCH = 0.7;
/** The last one is let into a sector that has this share of its room left. */
const SQUEEZING_IN = 0.25;
/** A sector of fewer rays than this is narrow. */
const NARROW = 0.4 * RAYS;
/** A target may shift this far, m, before a pack at rest is arranged again. */
const DRIFT = 0.15;

const centre = new Spot();
const ground = new Surroundings();
/** Those who have no place yet, those on the ring in hand, and those in one sector of it. */
const waiting: number[] = [];
const ring: number[] = [];
const row: number[] = [];
/** For each sector, by its first ray: the angle that is not taken yet, rad. */
const free = new Float64Array(RAYS);
/** The rays of the sector in hand on which there is ground to stand, counted from its first. */
const standing = new Int32Array(RAYS);
/** For each entity: its sector, its bearing in rays from that sector's first, and the angle that it takes up. */
let sectors = new Int32Array(0);
let offsets = new Float64Array(0);
let shares = new Float64Array(0);

const depthOf = ({ shape }: Reads<'shape'>, entity: number) =>
  shape.radius[entity] + shape.spine[entity] + 0.5 * ELBOW_ROOM;

/** Fills `standing` for a sector, and returns how many rays that is. */
function listStanding(sector: number, radius: number): number {
  let count = 0;
  for (let i = 0; i < ground.width[sector]; i++) if (ground.reach[(sector + i) % RAYS] >= radius) standing[count++] = i;
  return count;
}

/** Shares out a sector's ground among `row`. A whole ring is turned so that its people have the least way to go. */
function spread({ chase }: Writes<'chase'>, sector: number, radius: number): void {
  const rays = listStanding(sector, radius);
  const whole = ground.width[sector] === RAYS;
  let total = 0;
  for (let i = 0; i < row.length; i++) total += shares[row[i]];
  let turn = 0;
  for (let i = 0, taken = 0, before = 0; i < row.length && (whole || row.length === 1); taken += shares[row[i++]]) {
    while (before < rays && standing[before] + 1 <= offsets[row[i]]) before++;
    const at = before < rays ? before + Math.max(0, offsets[row[i]] - standing[before]) : rays;
    turn += (at - (rays * (taken + 0.5 * shares[row[i]])) / total) / row.length;
  }
  for (let i = 0, taken = 0; i < row.length; taken += shares[row[i++]]) {
    const entity = row[i];
    const wanted = turn + (rays * (taken + 0.5 * shares[entity])) / total;
    const at = whole ? wanted : clamp(wanted, 0.5, rays - 0.5);
    const laps = Math.floor(at / rays);
    const offset = laps * RAYS + standing[Math.floor(at) - laps * rays] + at - Math.floor(at);
    chase.bearing[entity] = wrap((sector + offset - 0.5) * RAY_ANGLE);
    chase.sweep[entity] = (offset - offsets[entity]) * RAY_ANGLE;
  }
}

/** Takes as many of those waiting as a ring holds. Returns its outer edge, or Infinity when there is no more ground. */
function fillRing(sim: RingState, inside: number): number {
  const { chase, current } = sim;
  const depth = depthOf(sim, waiting[0]);
  const radius = Math.max(leastDistance(sim, waiting[0]), inside && inside + depth);
  const touching = sim.shape.radius[sim.quarry.entity[waiting[0]]] + depth;
  ground.divide(inside > 0 ? radius : Math.min(radius, Math.max(PINCH * radius, touching)));
  let open = false;
  for (let ray = 0; ray < RAYS; ray++) {
    free[ray] = ground.width[ray] && listStanding(ray, radius) * RAY_ANGLE;
    open ||= free[ray] > 0;
  }
  if (!open) return Infinity;

  let edge = radius + depth;
  let left = 0;
  ring.length = 0;
  for (let i = 0; i < waiting.length; i++) {
    const entity = waiting[i];
    const least = leastDistance(sim, entity);
    const own = Math.max(least, inside && inside + depthOf(sim, entity));
    const x = current.x[entity] - centre.x;
    const z = current.z[entity] - centre.z;
    const bearing = atan2(x, z);
    const ray = ground.nearestOpen(rayOf(bearing), JOINING_ASIDE / (RAY_ANGLE * length(x, z)));
    const sector = ray < 0 ? -1 : ground.sector[ray];
    const share = Math.min(TAU, widthOf(sim, entity) / own);
    const near = own - depthOf(sim, entity) < edge && length(x, z) < own + JOINING_RANGE;
    // What shows through a door is a thin wedge, and nobody backs away to line up in it.
    const sentAway = inside > 0 && ground.width[sector] < NARROW && length(x, z) < own - ELBOW_ROOM;
    const hidden = !ground.reaches(rayOf(bearing), Math.min(own, length(x, z)) - ELBOW_ROOM);
    const full = sector < 0 || free[sector] <= SQUEEZING_IN * Math.min(share, ground.width[sector] * RAY_ANGLE);
    if (!near || full || hidden || sentAway) {
      waiting[left++] = entity;
      continue;
    }
    free[sector] -= share;
    sectors[entity] = sector;
    shares[entity] = share;
    offsets[entity] = ((ray - sector + RAYS) % RAYS) + 0.5 + wrap(bearing - ray * RAY_ANGLE) / RAY_ANGLE;
    chase.stage[entity] = Chase.placed;
    chase.setback[entity] = own - least;
    edge = Math.max(edge, own + depthOf(sim, entity));
    ring.push(entity);
  }
  waiting.length = left;

  ring.sort((a, b) => sectors[a] - sectors[b] || offsets[a] - offsets[b] || a - b);
  for (let i = 0; i < ring.length; i++) {
    row.push(ring[i]);
    if (i + 1 < ring.length && sectors[ring[i + 1]] === sectors[ring[i]]) continue;
    spread(sim, sectors[ring[i]], radius);
    row.length = 0;
  }
  return edge;
}

/** Whether everyone stands, and nobody has come or gone since they got their places. */
function isAtRest({ chase }: Reads<'chase'>, pack: readonly number[]): boolean {
  for (let i = 0; i < pack.length; i++) {
    const entity = pack[i];
    if (chase.slack[entity] === 0 || chase.packSize[entity] !== pack.length) return false;
    if (length(chase.centreX[entity] - centre.x, chase.centreZ[entity] - centre.z) > DRIFT) return false;
  }
  return true;
}

/** `pack` is in order of the distance asked for, and then of nearness. Whoever gets no place comes as near as it can. */
export function formRings(sim: RingState, pack: readonly number[]): void {
  const { chase, quarry, current } = sim;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[pack[0]];
  centre.x = quarry.x[pack[0]];
  centre.y = quarry.y[pack[0]];
  centre.z = quarry.z[pack[0]];
  const grounded = surface.locate(centre, SNAP_REACH, filter);
  if (isAtRest(sim, pack)) return;
  if (sectors.length < sim.capacity) {
    sectors = new Int32Array(sim.capacity);
    offsets = new Float64Array(sim.capacity);
    shares = new Float64Array(sim.capacity);
  }
  let range = 0;
  let farthest = 0;
  waiting.length = 0;
  for (let i = 0; i < pack.length; i++) {
    const entity = pack[i];
    if (chase.packSize[entity] !== pack.length) chase.slack[entity] = Math.min(chase.slack[entity], ELBOW_ROOM);
    chase.stage[entity] = Chase.trailing;
    chase.setback[entity] = 0;
    chase.centreX[entity] = centre.x;
    chase.centreZ[entity] = centre.z;
    // What has a turning circle cannot edge round, and stops on its own side.
    if (!grounded || chase.detour[entity] > STRAIGHT_ENOUGH || sim.mobility.turnRadius[entity] > 0) continue;
    waiting.push(entity);
    range = Math.max(range, leastDistance(sim, entity));
    farthest = Math.max(farthest, length(current.x[entity] - centre.x, current.z[entity] - centre.z));
  }
  if (waiting.length === 0) return;
  range = Math.max(range, farthest) + JOINING_RANGE;
  ground.survey(surface, centre, range, filter);
  for (let edge = 0; waiting.length > 0 && edge < range;) {
    const before = waiting.length;
    edge = fillRing(sim, edge);
    // The nearest is too far off for an empty ring, and must not keep those who asked for a wider one from theirs.
    if (waiting.length === before) waiting.shift();
  }
}
