// How deep two bodies are in each other at the end of a tick, and which way they must part.
import { scratch } from '../support/scratch.ts';
import { Kind } from '../world/components.ts';
import { spines } from '../world/spines.ts';
import type { Reads } from './state.ts';

export type OverlapState = Reads<
  'previous' | 'current' | 'identity' | 'shape' | 'traits' | 'choice' | 'progress' | 'grid'
>;

/** Shoulders and clothes give this much before two people are solid, m. The game's bodies get none. */
export const SOFT_DEPTH = 0.05;
/** Someone who presses on leans on others all the time, and so is stopped sooner, m. */
const PRESSED_DEPTH = 0.025;
/** Two whose headings have over this cosine go abreast, and turning the shoulders gains them only this share as much. */
const ABREAST = 0.3;
/** An overlap of under this beyond what is allowed is left alone, m. */
export const TOLERANCE = 0.01;
/** Whoever is dead ahead of a moving body goes this many metres aside for each that it drives them on. */
const SHOULDER = 0.9;

/**
 * The pair in hand: the unit vector from the first to the second, how far they must part along it, how near they
 * may come, and how far the one being moved goes.
 */
export const pair = scratch({ x: 0.5, z: 0.5, depth: 0.5, touch: 0.5, shift: 0.5 });

/** Whether only the game may move it: a body, or someone who never gives way and is not on their way anywhere. */
export function holdsGround({ traits, progress }: Reads<'traits' | 'progress'>, entity: number): boolean {
  return traits.givesWay[entity] === 0 && progress.pace[entity] === 0;
}

/** Sets how near two may come: nearer if they meet side on, or if one is overdue; never to whoever holds their ground. */
function measureTouch(sim: OverlapState, entity: number, other: number): void {
  const { shape, identity } = sim;
  const { pressing, shoulders, squeeze, pace } = sim.progress;
  const { headingX, headingZ } = sim.choice;
  const radii = shape.radius[entity] + shape.radius[other];
  const presses = pressing[entity] === 1 || pressing[other] === 1;
  const people = identity.kind[entity] === Kind.npc && identity.kind[other] === Kind.npc;
  const soft = presses ? PRESSED_DEPTH : SOFT_DEPTH;
  pair.touch = people ? Math.max(0.5 * radii, radii - soft) : radii;
  if (!presses || holdsGround(sim, entity) || holdsGround(sim, other)) return;
  const agreement = headingX[entity] * headingX[other] + headingZ[entity] * headingZ[other];
  const abreast = agreement > ABREAST && pace[entity] > 0 && pace[other] > 0;
  const overdue = Math.max(squeeze[entity], squeeze[other]);
  pair.touch *=
    1 - Math.max((abreast ? ABREAST : 1) * Math.max(shoulders[entity], shoulders[other]), overdue * overdue * overdue);
}

/** Sets `pair` from the places in the grid. Two who would have passed through each other part as they met. */
export function measurePair(sim: OverlapState, entity: number, other: number): void {
  const { entries, entryOf } = sim.grid;
  const { shape } = sim;
  const own = 8 * entryOf[entity] - 8;
  const theirs = 8 * entryOf[other] - 8;
  const isBody = sim.identity.kind[entity] === Kind.body;
  const meetsBody = sim.identity.kind[other] === Kind.body;
  measureTouch(sim, entity, other);
  const { touch } = pair;
  const x = entries[theirs] - entries[own];
  const z = entries[theirs + 1] - entries[own + 1];
  pair.x = x;
  pair.z = z;
  if (shape.spine[entity] > 0 || shape.spine[other] > 0) {
    spines.load(sim, sim.current, entity, other);
    spines.centreX = x;
    spines.centreZ = z;
    spines.measure();
    pair.x = spines.x;
    pair.z = spines.z;
  }
  const distance = Math.sqrt(pair.x * pair.x + pair.z * pair.z);
  pair.depth = touch - distance;

  // A body is placed in drawn time, and so starts this tick where the others end it.
  const from = isBody ? sim.current : sim.previous;
  const theirsFrom = meetsBody ? sim.current : sim.previous;
  const movedX = x - theirsFrom.x[other] + from.x[entity];
  const movedZ = z - theirsFrom.z[other] + from.z[entity];
  const moved = movedX * movedX + movedZ * movedZ;
  const beyond = pair.x * movedX + pair.z * movedZ;
  const inside = beyond * beyond - moved * (distance * distance - touch * touch);
  // The share of the tick since they first touched.
  const since = moved > 0.25 * touch * touch && inside > 0 ? (beyond + Math.sqrt(inside)) / moved : 0;
  if (since > 0 && since < 1.1 && touch > 0) {
    const normalX = (pair.x - since * movedX) / touch;
    const normalZ = (pair.z - since * movedZ) / touch;
    pair.depth = touch - pair.x * normalX - pair.z * normalZ;
    pair.x = normalX;
    pair.z = normalZ;
  } else if (pair.depth > TOLERANCE) scatter(entity, other);
}

/**
 * Makes the pair's line a unit vector. The deeper two are in each other, the more it turns to one that their ids agree
 * on, so that those on one point, or in one line along a wall, spread over the ground.
 */
function scatter(entity: number, other: number): void {
  const hash = Math.imul(Math.imul(entity, other) + entity + other, 0x9e3779b1);
  const scale = ((other > entity ? 1 : -1) * pair.depth * pair.depth) / (4096 * pair.touch);
  const x = pair.x + scale * ((hash >> 20) + 0.5);
  const z = pair.z + scale * (((hash << 12) >> 20) + 0.5);
  const size = Math.sqrt(x * x + z * z);
  pair.x = x / size;
  pair.z = z / size;
}

/** Turns the pair's line to the side of a body's way, so that it does not drive people along in front of it. */
export function shoulderAside({ motion }: Reads<'motion'>, body: number, sign: number): void {
  const vx = sign * motion.vx[body];
  const vz = sign * motion.vz[body];
  const ahead = (pair.x * vx + pair.z * vz) / (Math.sqrt(vx * vx + vz * vz) + 0.5);
  if (ahead <= 0) return;
  const slant = (pair.x * vz - pair.z * vx < 0 ? -SHOULDER : SHOULDER) * ahead * ahead;
  const size = Math.sqrt(1 + slant * slant);
  const x = (pair.x + slant * pair.z) / size;
  pair.z = (pair.z - slant * pair.x) / size;
  pair.x = x;
  pair.depth *= size;
}
