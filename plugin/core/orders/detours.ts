// What a walker does when someone immovable is in its way: it looks for a way round, and with none it says so once and waits.
import type { Steering } from '../avoidance/steering.ts';
import { RouteStatus } from '../navigation/router.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Kind, Mode, OrderKind } from '../world/components.ts';
import { notify } from '../world/entities.ts';
import { attach, detach } from '../world/extensions.ts';
import type { Point } from '../world/types.ts';
import { excuse } from './blame.ts';
import { findDetour, inTheWay, isImmovable } from './blockers.ts';
import type { Reads, Writes } from './state.ts';

type DetouringState = Reads<
  'current' | 'identity' | 'shape' | 'motion' | 'traits' | 'order' | 'rightOfWay' | 'progress' | 'active' | 'navigation'
> &
  Writes<'choice' | 'progress' | 'stuck' | 'events' | 'router'>;

/** Each NPC is looked at once in this many ticks. */
const REVIEW_PERIOD = 4;
/** Seconds of being held up: before going round someone immovable, and before `blocked`. */
const PLUG_TIME = 0.8,
  BLOCKED_TIME = 3;
/** Seconds between one NPC's tries. */
const RETRY_TIME = 2;
/** Coming this far ends a hold-up, m. */
const PROGRESS = 0.8;
/** Someone immovable this far along the route, and this near to it, may be the cause, m. */
const PLUG_RANGE = 6,
  PLUG_ROOM = 0.25;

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
    excuse(this.sim, decision.entity);
  }

  ordered(entity: number): void {
    if (this.sim.stuck.flags[entity] & WAITING) detach(this.sim, this, entity);
    this.sim.stuck.flags[entity] = 0;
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
    if (!waiting && !(due && this.listImmovable().length > 0)) return;

    const route = sim.router.corners(entity);
    if (route.length === 0) return;
    const plugs = inTheWay(sim, entity, route, this.listImmovable(), PLUG_RANGE, PLUG_ROOM);
    if (waiting && plugs.length === 0) this.release(entity);
    else if (!due) return;
    else if (plugs.length > 0) this.passPlug(entity, route, plugs);
    else stuck.nextTry[entity] = tick + RETRY_TIME / TICK / 2;
  }

  private passPlug(entity: number, route: Point[], plugs: number[]): void {
    const { sim } = this;
    const { stuck } = sim;
    this.searched = true;
    stuck.nextTry[entity] = sim.clock.tick + RETRY_TIME / TICK;
    if (findDetour(sim, entity, route.at(-1)!, plugs, this.immovable)) {
      sim.router.takeDetour(entity);
      if (stuck.flags[entity] & WAITING) this.release(entity);
      return;
    }
    stuck.flags[entity] |= WAITING;
    attach(sim, this, entity);
    if ((sim.clock.tick - stuck.since[entity]) * TICK > BLOCKED_TIME - RETRY_TIME) this.announce(entity);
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
