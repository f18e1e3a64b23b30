// Moving a selection. Each member gets a plain walk to a place of its own, so its order ends as any other does.
import type { Steering } from '../../avoidance/steering.ts';
import type { Decision } from '../../perception/decision.ts';
import { type Point, pointOf } from '../../support/maths.ts';
import { OrderKind } from '../../world/components.ts';
import { isSuspended } from '../../world/entities.ts';
import { attach, detach } from '../../world/extensions.ts';
import { beginWalk, goTo } from '../orders.ts';
import type { Reads } from '../state.ts';
import { type Body, bodyOf, layOut, type LayoutState, planRoute, splitByIsland } from './layout.ts';
import { keepLane, keepPace, measureMarch } from './pacing.ts';
import type { March, Member, TogetherOptions } from './state.ts';
import { swapPlaces } from './swapping.ts';

type MarchingState = LayoutState & Reads<'traits'>;

/** The exchanges of place that one member may ask for. */
const MOST_SWAPS = 60;
/** Ticks between looks for a way to a target that was cut off. */
const RETRY_PERIOD = 40;

export class Marches implements Steering {
  readonly name = 'marches';
  private marches: March[] = [];
  private readonly enlisted = new Map<number, { march: March; member: Member }>();

  constructor(private readonly sim: MarchingState) {}

  start(entities: readonly number[], target: Point, options: TogetherOptions): void {
    const { sim, enlisted } = this;
    // A march that is sent somewhere else keeps the shape that it was given, and not the one that a gap has left it in.
    const before = enlisted.get(entities[0])?.march;
    const again = !!before && entities.every((entity) => enlisted.get(entity)?.march === before);
    const shape = new Map(entities.map((entity) => [entity, bodyOf(sim, entity, again)]));
    sim.navigation.settled();
    const bodies = entities.map((entity) => bodyOf(sim, entity));
    for (const part of splitByIsland(sim, bodies)) {
      const kept = part.map(({ entity }) => shape.get(entity)!);
      this.form(kept, target, options);
    }
  }

  tick(): void {
    const { sim, marches } = this;
    let count = 0;
    for (let i = 0; i < marches.length; i++) {
      const march = marches[i];
      this.muster(march);
      if (march.members.length === 0) continue;
      marches[count++] = march;
      if (sim.clock.tick % RETRY_PERIOD === 0 && sim.order.cutOff[march.members[0].entity]) this.retry(march);
      measureMarch(sim, march);
      swapPlaces(sim, march);
    }
    marches.length = count;
  }

  aim(decision: Decision): void {
    if (!decision.guided) return;
    const { march, member } = this.enlisted.get(decision.entity)!;
    keepPace(this.sim, march, member, decision);
    keepLane(this.sim, march, decision);
  }

  ordered(entity: number): void {
    if (this.enlisted.get(entity)?.member.serial !== this.sim.order.serial[entity]) this.removed(entity);
  }

  removed(entity: number): void {
    const member = this.enlisted.get(entity)?.member;
    if (!member) return;
    member.entity = 0;
    this.enlisted.delete(entity);
    detach(this.sim, this, entity);
  }

  save(): unknown {
    return this.marches;
  }

  restore(marches: March[]): void {
    this.marches = marches;
    for (const march of marches) this.enlist(march);
  }

  private form(shape: readonly Body[], target: Point, options: TogetherOptions): void {
    const { sim } = this;
    const members = shape.map(({ entity }): Member => {
      beginWalk(sim, entity, options);
      const serial = sim.order.serial[entity];
      return { entity, serial, cornerX: 0.5, cornerZ: 0.5, beyond: -1, left: 0.5, pace: 0.5, swapsLeft: MOST_SWAPS };
    });
    const march: March = {
      members,
      target: pointOf(target),
      options: { ...options },
      axisX: 0.5,
      axisZ: 0.5,
      ownPlaces: false,
      width: 0.5,
      pace: 0.5,
      left: 0.5,
      patience: 0.5,
      cursor: 0,
    };
    this.marches.push(march);
    this.enlist(march);
    layOut(sim, march, shape);
    measureMarch(sim, march);
  }

  private enlist(march: March): void {
    for (const member of march.members) {
      if (member.entity === 0) continue;
      this.enlisted.set(member.entity, { march, member });
      attach(this.sim, this, member.entity);
    }
  }

  /** Drops those who have arrived, or left. */
  private muster({ members }: March): void {
    let count = 0;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      const { entity } = member;
      if (this.sim.order.kind[entity] !== OrderKind.walk || isSuspended(this.sim, entity)) this.removed(entity);
      if (member.entity !== 0) members[count++] = member;
    }
    members.length = count;
  }

  /** A door may have opened since. */
  private retry(march: March): void {
    const { sim } = this;
    const bodies = (placed: boolean) => march.members.map(({ entity }) => bodyOf(sim, entity, placed));
    if (planRoute(sim, bodies(false), march.target).whole) layOut(sim, march, bodies(true));
  }
}

export function goToTogether(sim: MarchingState, entities: number[], target: Point, options: TogetherOptions): void {
  const marching: number[] = [];
  for (const entity of entities) {
    // The places are the worker's to find, and not its mirror's. Someone suspended comes along later, alone.
    if (sim.remote || isSuspended(sim, entity)) goTo(sim, entity, target, options);
    else marching.push(entity);
  }
  if (marching.length > 0) sim.extensions.find((each) => each instanceof Marches)!.start(marching, target, options);
}
