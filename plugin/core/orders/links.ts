// The queues at off-mesh links. A link carries one NPC at a time, the nearest first, and its two ends take turns.
import type { Steering } from '../avoidance/steering.ts';
import { RouteStatus } from '../navigation/router.ts';
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { length } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Kind, Mode } from '../world/components.ts';
import { attach, detach } from '../world/extensions.ts';
import type { Point } from '../world/types.ts';
import { beginCrossing, findLanding, type LinkCrossingState, updateLanding } from './link-crossing.ts';
import { layOutQueue, nextPlace } from './link-queue.ts';
import { excuse } from './blame.ts';
import type { Reads, Writes } from './state.ts';

type LinkingState = LinkCrossingState & Reads<'active'> & Writes<'progress'>;

/** An NPC joins the queue this near to the link, m. Each is looked at once in this many ticks. */
const QUEUE_RANGE = 6,
  REVIEW_PERIOD = 3;
/** Without a place in the file, the first who waits keeps this far from the link, beyond its own width, and each after it this much more, m. */
const FIRST_PLACE = 0.9,
  PLACE_SPACING = 0.45;
/** How many cross one way while others wait to come back, and the seconds that one who is called may dawdle. */
const BATCH = 5,
  LONGEST_CALL = 6;
/** An NPC steps onto the link from this near, m; or from further once it has been held up, s. */
const ENTRY = 0.25,
  HELD_ENTRY = 1.1,
  HELD_TIME = 1;
/** Seconds over which it comes to rest at its place, and the pace at which it clears the landing, m/s. */
const SLOWING_TIME = 0.8,
  CLEARING_PACE = 0.7;

/** This near to its place in the file will do, m. */
const IN_PLACE = 0.25;

interface Waiter {
  link: number;
  /** Which end it is at: 0 or 1. */
  end: number;
  /** How far from the link it is, and how far it must stay, m. */
  distance: number;
  keep: number;
  /** Its place in the file, if it has one. */
  place?: Point;
  rank: number;
  /** Whether people are coming the other way. */
  opposed: boolean;
}

/** Whose turn it is at one link: the end, how many have gone from there, and the seconds since the last. */
interface Turn {
  /** How far back the longer file reaches, m. */
  tail: number;
  /** How many wait at each end. */
  lengths: number[];
  end: number;
  gone: number;
  idle: number;
}

const from = new Spot(),
  to = new Spot();

export class LinkQueues implements Steering {
  readonly name = 'links';
  private readonly sim: LinkingState;
  private waiters = new Map<number, Waiter>();
  private turns = new Map<number, Turn>();

  constructor(sim: LinkingState) {
    this.sim = sim;
  }

  tick(): void {
    const { sim } = this;
    if (sim.traversals.size > 0)
      for (const [entity, traversal] of sim.traversals) if (traversal.link) updateLanding(sim, entity, traversal);
    if (sim.navigation.mesh.links.size > 0) {
      const { npcs, npcCount } = sim.active;
      for (let i = sim.clock.tick % REVIEW_PERIOD; i < npcCount; i += REVIEW_PERIOD) this.review(npcs[i]);
    }
    if (this.waiters.size === 0 && this.turns.size === 0) return;
    const queues = new Map<number, number[][]>();
    for (const entity of this.waiters.keys()) {
      const waiter = this.review(entity);
      if (!waiter) continue;
      if (!queues.has(waiter.link)) queues.set(waiter.link, [[], []]);
      queues.get(waiter.link)![waiter.end].push(entity);
    }
    const busy = new Set(Array.from(sim.traversals.values(), ({ link }) => link));
    for (const link of this.turns.keys()) if (!queues.has(link) && !busy.has(link)) this.turns.delete(link);
    for (const [link, ends] of queues) this.serve(link, ends, busy.has(link));
  }

  aim(decision: Decision): void {
    const waiter = this.waiters.get(decision.entity);
    if (!waiter || !decision.guided || decision.guide.link !== waiter.link) return;
    if (waiter.place && this.headFor(decision, waiter.place)) return;
    const spare = decision.gapDistance - waiter.keep;
    decision.stopsIn = Math.max(0.1, spare);
    if (waiter.keep === 0) return;
    decision.pace = spare < 0.2 ? 0 : Math.min(decision.pace, spare / SLOWING_TIME);
    if (!waiter.opposed || decision.gapDistance > FIRST_PLACE) return;
    decision.headingX = -decision.headingX;
    decision.headingZ = -decision.headingZ;
    decision.pace = CLEARING_PACE;
    decision.stopsIn = FIRST_PLACE;
  }

  removed(entity: number): void {
    this.waiters.delete(entity);
    this.sim.traversals.delete(entity);
  }

  save(): unknown {
    return [this.waiters, this.turns];
  }

  restore(state: unknown): void {
    [this.waiters, this.turns] = state as [Map<number, Waiter>, Map<number, Turn>];
  }

  /** False when a wall is in the way. */
  private headFor(decision: Decision, place: Point): boolean {
    const { spot, entity } = decision;
    to.x = place.x;
    to.z = place.z;
    if (!this.sim.navigation.surface.sees(spot, to, this.sim.motion.filter[entity])) return false;
    const distance = length(place.x - spot.x, place.z - spot.z);
    decision.bendX = decision.bendZ = 0;
    decision.stopsIn = Math.max(0.1, distance);
    decision.pace = distance < IN_PLACE ? 0 : Math.min(decision.pace, distance / SLOWING_TIME);
    if (distance < IN_PLACE) return true;
    decision.headingX = (place.x - spot.x) / distance;
    decision.headingZ = (place.z - spot.z) / distance;
    return true;
  }

  /** Puts an NPC in the queue of the link that it is nearing, or takes it out. */
  private review(entity: number): Waiter | undefined {
    const { sim, waiters } = this;
    const walking = sim.identity.kind[entity] === Kind.npc && sim.motion.mode[entity] === Mode.awake;
    const link = walking ? sim.router.linkAhead(entity, from, to) : 0;
    const distance = link ? length(from.x - sim.current.x[entity], from.z - sim.current.z[entity]) : Infinity;
    const range = waiters.get(entity)?.link === link ? Infinity : QUEUE_RANGE + (this.turns.get(link)?.tail ?? 0);
    if (distance > range || !sim.navigation.mesh.links.get(link)?.active) {
      if (waiters.delete(entity)) detach(sim, this, entity);
      return undefined;
    }
    const end = Number((from.x - to.x || from.z - to.z || from.y - to.y) > 0);
    const rank = this.turns.get(link)?.lengths[end] ?? 0;
    if (!waiters.has(entity)) waiters.set(entity, { link, end, distance, keep: 0, rank, opposed: false });
    attach(sim, this, entity);
    return Object.assign(waiters.get(entity)!, { link, end, distance });
  }

  private serve(link: number, ends: number[][], busy: boolean): void {
    const { sim, waiters } = this;
    // Everyone keeps their rank unless plainly overtaken.
    const standing = (entity: number) => waiters.get(entity)!.distance + PLACE_SPACING * waiters.get(entity)!.rank;
    for (const queue of ends) queue.sort((a, b) => standing(a) - standing(b) || a - b);
    const turn = this.turns.get(link) ?? { end: ends[0].length ? 0 : 1, gone: 0, idle: 0, tail: 0, lengths: [] };
    this.turns.set(link, turn);
    turn.idle = busy ? 0 : turn.idle + TICK;
    const [own, other] = [ends[turn.end], ends[1 - turn.end]];
    const outrun = own.length > 0 && other.length > 0 && standing(own[0]) > standing(other[0]) + 2 * FIRST_PLACE;
    const over = other.length > 0 && (own.length === 0 || outrun || turn.gone >= BATCH || turn.idle > LONGEST_CALL);
    if (over && !busy) Object.assign(turn, { end: 1 - turn.end, gone: 0, idle: 0 });

    turn.tail = 0;
    turn.lengths = ends.map((queue) => queue.length);
    for (const [end, queue] of ends.entries()) {
      const calling = end === turn.end && !(over && busy);
      const filing = queue.slice(Number(calling));
      if (filing.length > 0) sim.router.linkAhead(filing[0], from, to);
      const places = filing.length > 0 ? layOutQueue(sim, filing, from, to) : [];
      for (const { x, z } of places) turn.tail = Math.max(turn.tail, length(x - from.x, z - from.z));
      for (const [rank, entity] of queue.entries()) {
        const waiter = waiters.get(entity)!,
          width = 2 * (sim.shape.radius[entity] + sim.shape.spine[entity]);
        const called = calling && rank === 0;
        const inFile = rank - Number(calling);
        const behind = Math.min(QUEUE_RANGE - 1, width + FIRST_PLACE + PLACE_SPACING * inFile);
        const keep = called ? (busy ? width + ENTRY : 0) : behind;
        if (keep === 0 && waiter.keep > 0 && sim.choice.cause[entity] === Cause.none)
          sim.choice.cause[entity] = Cause.threat;
        Object.assign(waiter, {
          keep,
          place: places[inFile] && nextPlace(sim, entity, places[inFile], queue),
          rank,
          opposed: end !== turn.end,
        });
        // Waiting one's turn is no hold-up to be gone round.
        if (!called) excuse(sim, entity);
      }
    }
    if (!busy && this.admit(ends[turn.end][0], link)) turn.gone++;
  }

  private admit(entity: number, link: number): boolean {
    const { sim } = this;
    const reach =
      sim.rightOfWay.heldFor[entity] > HELD_TIME
        ? HELD_ENTRY + sim.shape.radius[entity] + sim.shape.spine[entity]
        : ENTRY + 0.05 * sim.traits.speed[entity];
    if (this.waiters.get(entity)!.distance > reach || sim.router.status(entity) === RouteStatus.pending) return false;
    sim.router.linkAhead(entity, from, to);
    const landing = findLanding(sim, entity, to);
    if (landing) beginCrossing(sim, entity, link, to);
    return !!landing;
  }
}
