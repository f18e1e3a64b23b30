// The public face of a crowd. It checks arguments, and leaves the work to the systems.
import { addBody, moveBody } from '../perception/bodies.ts';
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { catchUp } from '../clock.ts';
import { Kind } from '../world/components.ts';
import { setDetail } from '../world/detail.ts';
import { destroyEntity, entityOf, handleOf, turnTo } from '../world/entities.ts';
import { EVENT_NAMES } from '../world/events.ts';
import { cos, length, sin } from '../support/maths.ts';
import { readMind } from './mind.ts';
import { Navigation } from '../navigation/navigation.ts';
import { installDetours } from '../orders/detours.ts';
import { finishLink, installLinks } from '../orders/links.ts';
import { follow, goThrough, goTo, relocate, steer, stop } from '../orders/orders.ts';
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
import { checkSettings, mergeSettings, resolveSettings, SETTING_KEYS } from '../simulation/settings.ts';
import { createSimulation, type Simulation } from '../simulation/simulation.ts';
import { configure, snap, spawn } from '../simulation/spawning.ts';
import { LONGEST_FRAME, SLICES, TICK } from '../world/clock.ts';
import type * as T from '../world/types.ts';

const SPAWN_KEYS = ['position', 'facing', ...SETTING_KEYS];
const origin = (): T.Point => ({ x: 0, y: 0, z: 0 });

function checkOut<O>(out: O, call: string): O {
  if (typeof out === 'object' && out !== null) return out;
  throw new TypeError(`${call}: out must be an object to fill, or be left out, but got ${describe(out)}.`);
}

function checkFacing(facing: number | undefined, name: string): void {
  if (facing !== undefined) checkNumber(facing, name, -1e9, 1e9, 'radians');
}

function checkOrder(options: T.RouteOptions | undefined, name: string, keys: readonly string[]): void {
  if (options === undefined) return;
  checkKeys(options, name, keys);
  if (options.within !== undefined) checkNumber(options.within, `${name}.within`, 0.01, 1000, 'metres');
  if (options.loop !== undefined) checkBoolean(options.loop, `${name}.loop`);
  checkFacing(options.facing, `${name}.facing`);
}

/** A crowd of NPCs on one navigation. Make one with `createCrowd`. */
export class Crowd {
  #simulation: Simulation | undefined;
  #updating = false;

  /** @internal */
  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  /** @internal */
  get simulation(): Simulation {
    const sim = this.#simulation;
    if (!sim) throw new Error('This crowd has been disposed. Make a new one with createCrowd.');
    if (sim.navigation.disposed)
      throw new Error("This crowd's navigation has been disposed. Dispose a navigation only after its crowds.");
    return sim;
  }

  get navigation(): Navigation {
    return this.simulation.navigation;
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

  spawn(options: T.SpawnOptions): T.Npc {
    const sim = this.simulation;
    checkKeys(options, 'spawn: options', SPAWN_KEYS);
    checkPoint(options.position, 'spawn: options.position');
    checkFacing(options.facing, 'spawn: options.facing');
    checkSettings(options, 'spawn: options');
    const npc = handleOf(sim, spawn(sim, options));
    sim.events.emit('spawned', { npc });
    if (!this.#updating) sim.events.rethrow();
    return npc;
  }

  /** Its order ends silently, and `removed` fires at once. */
  remove(npc: T.Npc): void {
    const { events } = this.simulation;
    destroyEntity(this.simulation, this.#npc(npc, 'remove'));
    events.emit('removed', { npc });
    if (!this.#updating) events.rethrow();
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

  /** Changes the settings given, and keeps the rest. */
  configure(npc: T.Npc, settings: T.NpcSettings): void {
    const entity = this.#npc(npc, 'configure');
    checkKeys(settings, 'configure: settings', SETTING_KEYS);
    checkSettings(settings, 'configure: settings');
    configure(this.simulation, entity, settings);
  }

  getSettings(npc: T.Npc): T.ResolvedSettings {
    const settings = resolveSettings(this.simulation.settings[this.#npc(npc, 'getSettings')]!);
    return structuredClone(mergeSettings({}, settings)) as T.ResolvedSettings;
  }

  /** Walks to a point. If it is cut off, the NPC gets as near as it can, and the order ends as `unreachable`. */
  goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void {
    const entity = this.#npc(npc, 'goTo');
    checkPoint(target, 'goTo: target');
    checkOrder(options, 'goTo: options', ['within', 'facing']);
    goTo(this.simulation, entity, target, options);
  }

  /** Walks through several points without halting: `waypoint` fires at each, and `arrived` at the last. */
  goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void {
    const entity = this.#npc(npc, 'goThrough');
    checkOrder(options, 'goThrough: options', ['within', 'facing', 'loop']);
    const least = options?.loop ? 2 : 1;
    if (!Array.isArray(points) || points.length < least) {
      throw new TypeError(
        `goThrough: points must be an array of at least ${least}, but got ${Array.isArray(points) ? points.length : describe(points)}.`,
      );
    }
    for (let i = 0; i < points.length; i++) checkPoint(points[i], `goThrough: points[${i}]`);
    goThrough(this.simulation, entity, points, options);
  }

  /**
   * Keeps near an NPC, a body, or a point that the game goes on moving, until the next order. If the target is
   * removed, the order ends as `unreachable`.
   */
  follow(npc: T.Npc, target: T.Npc | T.Body | T.Point, options: T.FollowOptions = {}): void {
    const entity = this.#npc(npc, 'follow');
    if (typeof target !== 'number') checkPoint(target, 'follow: target');
    else if (this.#any(target, 'follow') === entity)
      throw new RangeError('follow: an NPC cannot follow itself. Give another target.');
    checkKeys(options, 'follow: options', ['distance']);
    const { distance = 1.2 } = options;
    checkNumber(distance, 'follow: options.distance', 0, 1000, 'metres');
    follow(this.simulation, entity, target, distance);
  }

  /** Walks at a velocity, still avoiding people and walls, until the next order. */
  steer(npc: T.Npc, velocity: T.Point): void {
    const entity = this.#npc(npc, 'steer');
    checkPoint(velocity, 'steer: velocity');
    checkNumber(length(velocity.x, velocity.z), 'steer: the speed', 0, 30, 'm/s');
    steer(this.simulation, entity, velocity);
  }

  /** Halts within a step or two. The order ends silently. */
  stop(npc: T.Npc): void {
    stop(this.simulation, this.#npc(npc, 'stop'));
  }

  /** Puts an NPC on the navmesh somewhere else. Its order goes on from there. */
  teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    const sim = this.simulation;
    const entity = this.#npc(npc, 'teleport');
    checkPoint(position, 'teleport: position');
    checkFacing(facing, 'teleport: facing');
    relocate(sim, entity, snap(sim, position, sim.motion.filter[entity], 'teleport'));
    if (facing === undefined) return;
    turnTo(sim, entity, sin(facing), cos(facing));
    sim.motion.unfaced[entity] = sim.order.restX[entity] = sim.order.restZ[entity] = 0;
  }

  /** Gives back an NPC whose crossing of a link the game took over. It stands at the far end, and walks on. */
  finishLink(npc: T.Npc): void {
    finishLink(this.simulation, this.#npc(npc, 'finishLink'));
  }

  /** Adds something that the game moves, such as the player. NPCs predict and avoid it, and never move it. */
  addBody(options: T.BodyOptions): T.Body {
    checkKeys(options, 'addBody: options', ['position', 'radius', 'height']);
    const { position, radius = 0.3, height = 1.8 } = options;
    checkPoint(position, 'addBody: options.position');
    checkNumber(radius, 'addBody: options.radius', 0.02, 10, 'metres');
    checkNumber(height, 'addBody: options.height', 0.05, 30, 'metres');
    return handleOf(this.simulation, addBody(this.simulation, position, radius, height));
  }

  /** `position` is at the body's feet. Without a velocity, the crowd measures one from the moves. */
  moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void {
    const entity = this.#body(body, 'moveBody');
    checkPoint(position, 'moveBody: position');
    if (velocity !== undefined) checkPoint(velocity, 'moveBody: velocity');
    moveBody(this.simulation, entity, position, velocity);
  }

  removeBody(body: T.Body): void {
    destroyEntity(this.simulation, this.#body(body, 'removeBody'));
  }

  /** Fills and returns `out`. */
  getPosition<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    return readPosition(this.simulation, this.#any(npc, 'getPosition'), checkOut(out, 'getPosition'));
  }

  /** Fills and returns `out`. */
  getVelocity<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    return readVelocity(this.simulation, this.#any(npc, 'getVelocity'), checkOut(out, 'getVelocity'));
  }

  /** Radians about y: the NPC looks along (sin, 0, cos). */
  getFacing(npc: T.Npc): number {
    return readFacing(this.simulation, this.#npc(npc, 'getFacing'));
  }

  getState(npc: T.Npc): T.NpcState {
    return readState(this.simulation, this.#npc(npc, 'getState'));
  }

  /** Metres along the route; 0 when idle. Until the route is known, it is the straight line. */
  getDistanceLeft(npc: T.Npc): number {
    return readDistanceLeft(this.simulation, this.#npc(npc, 'getDistanceLeft'));
  }

  /** Fills and returns `out`. */
  getPose(npc: T.Npc, out = {} as T.Pose): T.Pose {
    return readPose(this.simulation, this.#npc(npc, 'getPose'), checkOut(out, 'getPose'));
  }

  /** The corners still ahead, and the end of the route. */
  getRoute(npc: T.Npc): T.Point[] {
    return readRoute(this.simulation, this.#npc(npc, 'getRoute'));
  }

  getMind(npc: T.Npc): T.Mind {
    return readMind(this.simulation, this.#npc(npc, 'getMind'));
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

  /** Turns levels of simulation detail on, or with `null` off, which is how a crowd starts. */
  setDetail(options: T.DetailOptions | null): void {
    setDetail(this.simulation, options);
  }

  /** Returns a function that unsubscribes. Events come after the step, and any call is legal in a handler. */
  on<K extends keyof T.CrowdEvents>(event: K, handler: (event: T.CrowdEvents[K]) => void): () => void {
    checkChoice(event, 'on: event', EVENT_NAMES);
    if (typeof handler !== 'function')
      throw new TypeError(`on: handler must be a function, but got ${describe(handler)}.`);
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
    if (this.#updating) return;
    this.#updating = true;
    try {
      catchUp(sim);
    } finally {
      this.#updating = false;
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

  #any(handle: number, call: string): number {
    const entity = entityOf(this.simulation, handle);
    if (entity !== 0) return entity;
    throw new RangeError(
      `${call}: ${describe(handle)} is not in this crowd. It was removed, or is not a handle that spawn or addBody returned; crowd.has tells.`,
    );
  }

  #npc(handle: number, call: string): number {
    const entity = this.#any(handle, call);
    if (this.simulation.identity.kind[entity] === Kind.npc) return entity;
    throw new TypeError(`${call}: ${handle} is a body that the game moves. Give a handle that spawn returned.`);
  }

  #body(handle: number, call: string): number {
    const entity = this.#any(handle, call);
    if (this.simulation.identity.kind[entity] === Kind.body) return entity;
    throw new TypeError(`${call}: ${handle} is an NPC. Give a handle that addBody returned.`);
  }
}

export function createCrowd(options: T.CrowdOptions): Crowd {
  checkKeys(options, 'createCrowd: options', ['navigation', 'seed', 'rightHanded', 'defaults', 'features']);
  const { navigation, seed = 1, rightHanded = false, defaults = {}, features = {} } = options;
  if (!(navigation instanceof Navigation) || navigation.disposed) {
    throw new TypeError(
      'createCrowd: options.navigation must be a navigation that is not disposed. Pass the result of `await bakeNavigation(…)`.',
    );
  }
  checkNumber(seed, 'createCrowd: options.seed', -Infinity, Infinity);
  checkBoolean(rightHanded, 'createCrowd: options.rightHanded');
  checkKeys(defaults, 'createCrowd: options.defaults', SETTING_KEYS);
  checkSettings(defaults, 'createCrowd: options.defaults');
  checkKeys(features, 'createCrowd: options.features', ['memory', 'paceByDensity', 'perceptionRange']);
  const { memory = true, paceByDensity = true, perceptionRange = true } = features;
  const switches = { memory, paceByDensity, perceptionRange };
  for (const [name, on] of Object.entries(switches)) checkBoolean(on, `createCrowd: options.features.${name}`);

  const sim = createSimulation({
    navigation,
    seed,
    rightHanded,
    defaults: mergeSettings({}, defaults),
    features: switches,
  });
  installLinks(sim);
  installDetours(sim);
  return new Crowd(sim);
}
