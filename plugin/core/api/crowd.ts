import type { Navigation } from '../navigation/navigation.ts';
import { mergeSettings, resolveSettings } from '../simulation/settings.ts';
import type { Simulation } from '../simulation/state.ts';
import { checkBoolean, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { length, pointOf } from '../support/maths.ts';
import { LONGEST_FRAME, SLICES, TICK } from '../world/clock.ts';
import { Kind } from '../world/components.ts';
import { entityOf, handleOf } from '../world/entities.ts';
import { Commands } from './commands.ts';
import { type Ecs, openEcs } from './ecs.ts';
import { requireBody, requireEntity, requireNpc } from './handles.ts';
import { overlapSphere, raycast } from './hits.ts';
import { readMind } from './mind.ts';
import {
  findNear,
  readDistanceLeft,
  readFacing,
  readPose,
  readPosition,
  readRoute,
  readState,
  readVelocity,
} from './reading.ts';
import { findSlide, LONGEST_SLIDE } from './slide-body.ts';
import type * as T from './types.ts';

const origin = (): T.Point => ({ x: 0, y: 0, z: 0 });

function checkOut<O>(out: O, call: string): O {
  if (typeof out === 'object' && out !== null) return out;
  throw new TypeError(`${call}: out must be an object to fill, or be left out, but got ${describe(out)}.`);
}

/** A crowd, or a scene's crowd, whose vectors are in the scene's units. */
export type AnyCrowd = Crowd | { readonly core: Crowd; readonly unitsPerMetre: number };

/** A crowd of NPCs on one navigation. Make one with `createCrowd`. */
export class Crowd extends Commands {
  #simulation: Simulation | undefined;
  #ecs: Ecs | undefined;
  readonly #advance: (sim: Simulation, dt: number) => void;

  /** @internal `advance` spends the time that `update` has added to the clock. */
  constructor(simulation: Simulation, advance: (sim: Simulation, dt: number) => void) {
    super();
    this.#simulation = simulation;
    this.#advance = advance;
  }

  /** @internal */
  override get simulation(): Simulation {
    const sim = this.#simulation;
    if (!sim) throw new Error('This crowd has been disposed. Make a new one with createCrowd.');
    if (sim.navigation.disposed)
      throw new Error("This crowd's navigation has been disposed. Dispose a navigation only after its crowds.");
    return sim;
  }

  get navigation(): Navigation {
    return this.simulation.navigation;
  }

  /** The crowd's bitECS world, for a game's own components and systems. */
  get ecs(): Ecs {
    return (this.#ecs ??= openEcs(this));
  }

  get disposed(): boolean {
    return !this.#simulation;
  }

  /** How many NPCs there are. */
  get count(): number {
    return this.#simulation?.npcCount ?? 0;
  }

  /** Seconds simulated so far. */
  get time(): number {
    const { clock } = this.simulation;
    return clock.time + (clock.slice / SLICES + clock.blend) * TICK;
  }

  /** Whether `getCounters` times each system. Off by default. */
  get timing(): boolean {
    return this.simulation.counters.timing;
  }

  set timing(on: boolean) {
    checkBoolean(on, 'timing');
    this.simulation.counters.timing = on;
  }

  /** Whether a handle names an NPC or a body that is still here. */
  has(npc: T.Npc | T.Body): boolean {
    return !!this.#simulation && entityOf(this.#simulation, npc) !== 0;
  }

  getNpcs(): T.Npc[] {
    const sim = this.simulation;
    const npcs: T.Npc[] = [];
    sim.identity.kind.forEach((kind, entity) => kind === Kind.npc && npcs.push(handleOf(sim, entity)));
    return npcs;
  }

  getSettings(npc: T.Npc): T.ResolvedSettings {
    const settings = resolveSettings(this.simulation.settings[requireNpc(this.simulation, npc, 'getSettings')]!);
    return structuredClone(mergeSettings({}, settings)) as T.ResolvedSettings;
  }

  /** Fills and returns `out`. */
  getPosition<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    return readPosition(
      this.simulation,
      requireEntity(this.simulation, npc, 'getPosition'),
      checkOut(out, 'getPosition'),
    );
  }

  /** Fills and returns `out`. */
  getVelocity<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    return readVelocity(
      this.simulation,
      requireEntity(this.simulation, npc, 'getVelocity'),
      checkOut(out, 'getVelocity'),
    );
  }

  /** Radians about y: the NPC looks along (sin, 0, cos). */
  getFacing(npc: T.Npc): number {
    return readFacing(this.simulation, requireNpc(this.simulation, npc, 'getFacing'));
  }

  getState(npc: T.Npc): T.NpcState {
    return readState(this.simulation, requireNpc(this.simulation, npc, 'getState'));
  }

  /** Metres along the route; 0 when idle. Until the route is known, it is the straight line. */
  getDistanceLeft(npc: T.Npc): number {
    return readDistanceLeft(this.simulation, requireNpc(this.simulation, npc, 'getDistanceLeft'));
  }

  /** Fills and returns `out`. */
  getPose(npc: T.Npc, out = {} as T.Pose): T.Pose {
    return readPose(this.simulation, requireNpc(this.simulation, npc, 'getPose'), checkOut(out, 'getPose'));
  }

  /** The corners still ahead, and the end of the route. */
  getRoute(npc: T.Npc): T.Point[] {
    return readRoute(this.simulation, requireNpc(this.simulation, npc, 'getRoute'));
  }

  getMind(npc: T.Npc): T.Mind {
    return readMind(this.simulation, requireNpc(this.simulation, npc, 'getMind'));
  }

  getCounters(): T.Counters {
    const { decisions, routes, percepts, milliseconds } = this.simulation.counters;
    return { decisions, routes, percepts, milliseconds: { ...milliseconds } };
  }

  /** The NPCs within `radius` metres of a point, nearest first. */
  findNear(position: T.Point, radius: number): T.Npc[] {
    checkPoint(position, 'findNear: position');
    checkNumber(radius, 'findNear: radius', 0, Infinity, 'metres');
    return findNear(this.simulation, position, radius);
  }

  /** The first NPC on the line between two points, as a capsule where it is drawn. Walls do not stop it. */
  raycast(from: T.Point, to: T.Point, options: T.RaycastOptions = {}): T.Hit | undefined {
    return raycast(this.simulation, from, to, options);
  }

  /** The NPCs whose capsules come within `radius` metres of a point, nearest first. */
  overlapSphere(centre: T.Point, radius: number, options: T.OverlapOptions = {}): T.Hit[] {
    return overlapSphere(this.simulation, centre, radius, options);
  }

  /**
   * Moves a body toward `target` as far as walls and people allow, sliding along them, and puts it on the ground. Those
   * who can give way are shouldered aside over the next ticks. Fills and returns `out`, which may be `target`.
   */
  slideBody<P extends T.Point = T.Point>(body: T.Body, target: T.Point, out: P = origin() as P): P {
    const sim = this.simulation;
    const entity = requireBody(sim, body, 'slideBody');
    checkPoint(target, 'slideBody: target');
    checkOut(out, 'slideBody');
    const distance = length(target.x - sim.kinematic.x[entity], target.z - sim.kinematic.z[entity]);
    checkNumber(
      distance,
      'slideBody: the distance to the target',
      0,
      LONGEST_SLIDE,
      'metres; moveBody goes any distance',
    );
    const reached = pointOf(findSlide(sim, entity, target, this.time));
    this.moveBody(body, reached);
    return Object.assign(out, reached);
  }

  /** Returns a function that unsubscribes. Events come after the step, and any call is legal in a handler. */
  on<K extends keyof T.CrowdEvents>(event: K, handler: (event: T.CrowdEvents[K]) => void): () => void {
    return this.simulation.events.on(event, handler);
  }

  /**
   * Advances by `dt` seconds, but by no more than a quarter of a second. If a handler throws, the other events are
   * still delivered, and the error is thrown from here at the end.
   */
  update(dt: number): void {
    const sim = this.simulation;
    if (!(typeof dt === 'number' && dt >= 0 && dt < Infinity))
      checkNumber(dt, 'update: dt', 0, Infinity, 'seconds since the last update');
    sim.clock.spare = Math.min(sim.clock.spare + dt, LONGEST_FRAME + sim.clock.blend * TICK);
    if (sim.events.updating) return;
    sim.events.updating = true;
    try {
      this.#advance(sim, dt);
    } finally {
      sim.events.updating = false;
    }
    sim.events.rethrow();
  }

  /** Safe to call twice. The navigation is left as it is. */
  dispose(): void {
    if (!this.#simulation) return;
    this.#simulation.events.clear();
    this.#simulation.clock.spare = 0;
    this.#simulation = undefined;
  }
}

/** The crowd in metres behind whichever kind of crowd a game gave to `call`. */
export function coreOf(crowd: AnyCrowd, call: string): Crowd {
  const core = crowd && 'core' in Object(crowd) ? (crowd as { core: Crowd }).core : (crowd as Crowd);
  if (core?.simulation) return core;
  throw new TypeError(
    `${call}: the first argument must be a crowd from addCrowd or createCrowd, or a crowd.core, but got ${describe(crowd)}.`,
  );
}

export const unitsOf = (crowd: AnyCrowd): number => ('unitsPerMetre' in crowd ? crowd.unitsPerMetre : 1);
