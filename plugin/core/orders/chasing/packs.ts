// A pack is all the followers whose targets are in one place. Nothing keeps a list of them: it is found afresh twice
// a second, so joining, leaving, saving and the worker's copies of a point need no code of their own.
import { Kind, OrderKind } from '../../world/components.ts';
import type { Reads, Writes } from '../state.ts';
import { breakCycles } from './cycles.ts';
import { SPREAD_AFTER, watchQuarry } from './quarry.ts';
import { formRings, type RingState } from './rings.ts';
import { leastDistance, widthOf } from './spacing.ts';
import { Chase } from './state.ts';

type PackState = RingState &
  Reads<'identity' | 'plans' | 'active'> &
  Writes<'quarry' | 'choice' | 'detail' | 'chasing'>;

/** Ticks between arrangements of one pack. */
const PERIOD = 10;
/** Packs take turns by where their targets are, in bands this many metres wide. */
const BAND = 2;
/** The angle, seen from a target on the move, that its pack fills behind it, rad. */
const WAKE_ANGLE = 2.8;
/** Someone who has a place keeps its ring against one who is up to this much nearer, m. */
const TENURE = 0.3;

let followers = new Int32Array(0);
/** For each entity, how far it is from its target. */
let ranges = new Float64Array(0);
const due: number[] = [];
const pack: number[] = [];

/** Each stays back by the ground that those in front of it need, so that nobody presses on them. */
function trail(sim: Reads<'shape' | 'order' | 'quarry'> & Writes<'chase'>): void {
  let area = 0;
  for (let i = 0; i < pack.length; i++) {
    const entity = pack[i];
    const distance = leastDistance(sim, entity);
    const width = widthOf(sim, entity);
    // A sector's area is half its angle times the square of its radius. The first row stands on its rim.
    const behind = Math.max(0, area - WAKE_ANGLE * distance * width);
    sim.chase.setback[entity] = Math.sqrt(distance * distance + (2 * behind) / WAKE_ANGLE) - distance;
    area += width * width;
  }
}

function arrange(sim: PackState): void {
  const { chase, quarry } = sim;
  let stands = false;
  for (let i = 0; i < pack.length; i++) stands ||= quarry.stillFor[pack[i]] >= SPREAD_AFTER;
  if (stands && pack.length > 1) formRings(sim, pack);
  else {
    for (let i = 0; i < pack.length; i++) chase.stage[pack[i]] = Chase.trailing;
    trail(sim);
  }
  for (let i = 0; i < pack.length; i++) chase.packSize[pack[i]] = pack.length;
}

function arrangeDue(sim: PackState): void {
  const { quarry, order } = sim;
  const byTarget = (a: number, b: number) =>
    quarry.x[a] - quarry.x[b] || quarry.z[a] - quarry.z[b] || quarry.y[a] - quarry.y[b];
  due.sort((a, b) => byTarget(a, b) || order.within[a] - order.within[b] || ranges[a] - ranges[b] || a - b);
  for (let i = 0; i < due.length; i++) {
    pack.push(due[i]);
    if (i + 1 < due.length && byTarget(due[i], due[i + 1]) === 0) continue;
    arrange(sim);
    pack.length = 0;
  }
  due.length = 0;
}

/** Once a tick: every follower looks at its target, and some of the packs are arranged. */
export function reviewPacks(sim: PackState): void {
  const { active, chase, quarry, current } = sim;
  if (!sim.chasing.followers) return;
  if (followers.length < sim.capacity) {
    followers = new Int32Array(sim.capacity);
    ranges = new Float64Array(sim.capacity);
  }
  let count = 0;
  for (let i = 0; i < active.npcCount; i++) {
    const entity = active.npcs[i];
    if (chase.stage[entity] === Chase.none) continue;
    if (sim.order.kind[entity] !== OrderKind.follow || sim.identity.kind[entity] !== Kind.npc) {
      chase.stage[entity] = Chase.none;
      continue;
    }
    watchQuarry(sim, entity);
    followers[count++] = entity;
  }
  sim.chasing.followers = count > 0;
  breakCycles(sim, followers, count);
  for (let i = 0; i < count; i++) {
    const entity = followers[i];
    const turn = sim.clock.tick + Math.floor((quarry.x[entity] + quarry.z[entity]) / BAND);
    if (turn % PERIOD !== 0 || chase.stage[entity] === Chase.meeting) continue;
    const x = current.x[entity] - quarry.x[entity];
    const z = current.z[entity] - quarry.z[entity];
    const tenure = chase.stage[entity] === Chase.placed && chase.slack[entity] > 0 ? TENURE : 0;
    ranges[entity] = Math.sqrt(x * x + z * z) + chase.detour[entity] - tenure;
    due.push(entity);
  }
  if (due.length > 0) arrangeDue(sim);
}
