// What a walker does when it is held up for good: it looks for a way round, and with none it says so once and waits.
import type { Steering } from '../avoidance/steering.ts';
import { RouteStatus } from '../navigation/router.ts';
import type { Decision } from '../perception/decision.ts';
import { positionOf } from '../perception/nearby.ts';
import { length } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Kind, Mode, OrderKind } from '../world/components.ts';
import { notify } from '../world/entities.ts';
import { attach, detach } from '../world/extensions.ts';
import type { Point } from '../world/types.ts';
import { findDetour, inTheWay, isImmovable, jamAhead } from './blockers.ts';
import type { Reads, Writes } from './state.ts';

type DetouringState = Reads<
  'current' | 'identity' | 'shape' | 'motion' | 'traits' | 'order' | 'rightOfWay' | 'active' | 'grid' | 'navigation'
> &
  Writes<'choice' | 'stuck' | 'events' | 'router'>;

/** Each NPC is looked at once in this many ticks. */
const REVIEW_PERIOD = 4;
/** Seconds of being held up: before going round someone immovable, before a jam counts as lasting, and before `blocked`. */
const PLUG_TIME = 0.8,
  JAM_TIME = 10,
  BLOCKED_TIME = 3;
/** Seconds between one NPC's tries. */
const RETRY_TIME = 2;
/** Coming this far ends a hold-up, m. */
const PROGRESS = 0.8;
/** Someone immovable this far along the route, and this near to it, may be the cause, m. */
const PLUG_RANGE = 6,
  PLUG_ROOM = 0.25;
/** A way round a jam may cost this many times the seconds that were already lost. */
const PATIENCE_RATIO = 2;
/** Ticks between searches round jams, in the whole crowd. A packed crowd would otherwise search all the time. */
const JAM_PERIOD = 10;

/** The bits of `stuck.flags`. */
const HELD = 1,
  ANNOUNCED = 2,
  WAITING = 4;

export class Detours implements Steering {
  readonly name = 'detours';
  private readonly sim: DetouringState;
  private readonly immovable: number[] = [];
  /** Whether `immovable` was listed in this tick, and whether this tick has had its one search. */
  private listed = false;
  private searched = false;
  private nextJamSearch = 0;

  constructor(sim: DetouringState) {
    this.sim = sim;
  }

  tick(): void {
    const { active, rightOfWay, stuck, clock } = this.sim;
    const { npcs, npcCount } = active;
    this.listed = this.searched = false;
    for (let i = clock.tick % REVIEW_PERIOD; i < npcCount; i += REVIEW_PERIOD) {
      if (stuck.flags[npcs[i]] !== 0 || rightOfWay.heldFor[npcs[i]] > PLUG_TIME) this.review(npcs[i]);
    }
  }

  /** Attached only to those who wait at a plug. */
  aim(decision: Decision): void {
    decision.pace = 0;
  }

  ordered(entity: number): void {
    if (this.sim.stuck.flags[entity] & WAITING) detach(this.sim, this, entity);
    this.sim.stuck.flags[entity] = 0;
  }

  save(): unknown {
    return this.nextJamSearch;
  }

  restore(state: unknown): void {
    this.nextJamSearch = state as number;
  }

  private review(entity: number): void {
    const { sim } = this;
    const { stuck, current } = sim;
    const { tick } = sim.clock;
    const kind = sim.order.kind[entity];
    const walking = sim.identity.kind[entity] === Kind.npc && sim.motion.mode[entity] === Mode.awake;
    if (!walking || (kind !== OrderKind.walk && kind !== OrderKind.follow)) return this.ordered(entity);
    const dx = current.x[entity] - stuck.x[entity],
      dz = current.z[entity] - stuck.z[entity];
    if (stuck.flags[entity] && dx * dx + dz * dz > PROGRESS * PROGRESS && !(stuck.flags[entity] & WAITING))
      this.ordered(entity);
    const held = sim.rightOfWay.heldFor[entity] > PLUG_TIME;
    if (stuck.flags[entity] === 0) {
      if (!held) return;
      stuck.flags[entity] = HELD;
      stuck.x[entity] = current.x[entity];
      stuck.z[entity] = current.z[entity];
      stuck.since[entity] = stuck.nextTry[entity] = tick;
    }
    const waiting = (stuck.flags[entity] & WAITING) !== 0;
    if ((!held && !waiting) || sim.router.status(entity) === RouteStatus.pending) return;
    const due = tick >= stuck.nextTry[entity] && !this.searched;
    const lasting = (tick - stuck.since[entity]) * TICK > JAM_TIME;
    if (!waiting && !(due && (this.listImmovable().length > 0 || (lasting && tick >= this.nextJamSearch)))) return;

    const route = sim.router.corners(entity);
    if (route.length === 0) return;
    const plugs = inTheWay(sim, entity, route, this.listImmovable(), PLUG_RANGE, PLUG_ROOM);
    if (waiting && plugs.length === 0) this.release(entity);
    else if (!due) return;
    else if (plugs.length > 0) this.passPlug(entity, route, plugs, lasting);
    else if (lasting && tick >= this.nextJamSearch) this.passJam(entity, route);
    else stuck.nextTry[entity] = tick + RETRY_TIME / TICK / 2;
  }

  private passPlug(entity: number, route: Point[], plugs: number[], lasting: boolean): void {
    const { sim } = this;
    const { stuck } = sim;
    this.noteSearch(entity);
    if (findDetour(sim, entity, route.at(-1)!, plugs, this.immovable)) {
      // A way exists on paper, so if the hold-up lasts, the rest of the crowd is to blame.
      if (lasting && !(stuck.flags[entity] & WAITING)) return this.passJam(entity, route, plugs);
      sim.router.takeDetour(entity);
      if (stuck.flags[entity] & WAITING) this.release(entity);
      return;
    }
    stuck.flags[entity] |= WAITING;
    attach(sim, this, entity);
    if ((sim.clock.tick - stuck.since[entity]) * TICK > BLOCKED_TIME - RETRY_TIME) this.announce(entity);
  }

  private passJam(entity: number, route: Point[], plugs: number[] = []): void {
    const { sim } = this;
    const { stuck } = sim;
    const { tick } = sim.clock;
    this.noteSearch(entity);
    this.nextJamSearch = tick + JAM_PERIOD;
    const isStuck = (other: number) =>
      stuck.flags[other]
        ? (tick - stuck.since[other]) * TICK > JAM_TIME / 2
        : length(sim.motion.vx[other], sim.motion.vz[other]) < 0.1;
    const jam = jamAhead(sim, entity, isStuck);
    const detour = jam && findDetour(sim, entity, route.at(-1)!, plugs, this.listImmovable(), jam);
    if (!detour) return this.announce(entity);
    const here = positionOf(sim, entity);
    const affordable = PATIENCE_RATIO * (tick - stuck.since[entity]) * TICK * sim.traits.speed[entity];
    if (lengthOf(here, detour) - lengthOf(here, route) < affordable) sim.router.takeDetour(entity);
  }

  private noteSearch(entity: number): void {
    this.searched = true;
    this.sim.stuck.nextTry[entity] = this.sim.clock.tick + RETRY_TIME / TICK;
  }

  private announce(entity: number): void {
    const { flags } = this.sim.stuck;
    if (!(flags[entity] & ANNOUNCED)) notify(this.sim, entity, 'blocked');
    flags[entity] |= ANNOUNCED;
  }

  private release(entity: number): void {
    this.ordered(entity);
    this.sim.choice.cause[entity] = Cause.order;
  }

  private listImmovable(): number[] {
    if (this.listed) return this.immovable;
    const { sim, immovable } = this;
    const { npcs, npcCount, bodies, bodyCount } = sim.active;
    const { givesWay } = sim.traits;
    immovable.length = 0;
    for (let i = 0; i < npcCount; i++) if (!givesWay[npcs[i]] && isImmovable(sim, npcs[i])) immovable.push(npcs[i]);
    for (let i = 0; i < bodyCount; i++) if (isImmovable(sim, bodies[i])) immovable.push(bodies[i]);
    this.listed = true;
    return immovable;
  }
}

function lengthOf(start: Point, route: readonly Point[]): number {
  return route.reduce(
    (sum, to, i) => sum + length(to.x - (route[i - 1] ?? start).x, to.z - (route[i - 1] ?? start).z),
    0,
  );
}
