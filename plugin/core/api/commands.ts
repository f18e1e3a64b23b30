// Every call that changes a crowd, defined once. A method added here is also a method of the scene's crowd, which
// converts the vectors among its arguments to metres, and of a worker's, which repeats it on the other thread.
import { push } from '../orders/knockback.ts';
import { flee } from '../orders/chasing/fleeing.ts';
import { finishLink } from '../orders/link-crossing.ts';
import { follow, goThrough, goTo, relocate, steer, stop } from '../orders/orders.ts';
import { beginRootMotion, endRootMotion } from '../orders/root-motion.ts';
import type { RootMotion } from '../orders/state.ts';
import { goToTogether } from '../orders/together/marches.ts';
import { FORMATIONS } from '../orders/together/shapes.ts';
import { addBody, moveBody } from '../perception/bodies.ts';
import { setDetail } from '../simulation/levels.ts';
import { checkSettings, SETTING_KEYS } from '../simulation/settings.ts';
import { configure, destroyEntity, publish, snap, spawn } from '../simulation/spawning.ts';
import type { Simulation } from '../simulation/state.ts';
import { carry, resume, suspend } from '../simulation/suspension.ts';
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { cos, length, sin } from '../support/maths.ts';
import { isSuspended, turnTo } from '../world/entities.ts';
import { requireBody, requireEntity, requireNpc } from './handles.ts';
import type * as T from './types.ts';

const SPAWN_KEYS = ['position', 'facing', ...SETTING_KEYS];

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

function checkOther(sim: Simulation, entity: number, other: number | T.Point, call: string, name: string): void {
  if (typeof other !== 'number') checkPoint(other, `${call}: ${name}`);
  else if (requireEntity(sim, other, call) === entity)
    throw new RangeError(`${call}: an NPC cannot ${call} itself. Give another ${name}.`);
}

export abstract class Commands {
  /** @internal */
  abstract get simulation(): Simulation;

  /** Adds an NPC, on the nearest walkable ground. */
  spawn(options: T.SpawnOptions): T.Npc {
    const sim = this.simulation;
    checkKeys(options, 'spawn: options', SPAWN_KEYS);
    checkPoint(options.position, 'spawn: options.position');
    checkFacing(options.facing, 'spawn: options.facing');
    checkSettings(options, 'spawn: options');
    const npc = publish(sim, spawn(sim, options));
    sim.events.emit('spawned', { npc });
    sim.events.rethrow();
    return npc;
  }

  /** Its order ends silently, and `removed` fires at once. */
  remove(npc: T.Npc): void {
    const { events } = this.simulation;
    destroyEntity(this.simulation, requireNpc(this.simulation, npc, 'remove'));
    events.emit('removed', { npc });
    events.rethrow();
  }

  /** Changes the settings given, and keeps the rest. */
  configure(npc: T.Npc, settings: T.NpcSettings): void {
    const entity = requireNpc(this.simulation, npc, 'configure');
    checkKeys(settings, 'configure: settings', SETTING_KEYS);
    checkSettings(settings, 'configure: settings');
    configure(this.simulation, entity, settings);
  }

  /** Walks to a point. If it is cut off, the NPC gets as near as it can, and the order ends as `unreachable`. */
  goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void {
    const entity = requireNpc(this.simulation, npc, 'goTo');
    checkPoint(target, 'goTo: target');
    checkOrder(options, 'goTo: options', ['within', 'facing']);
    goTo(this.simulation, entity, target, options);
  }

  /**
   * Moves a selection to places round a point, at its slowest member's pace. It keeps its shape, or takes a formation.
   * Each member's order ends once, as that of `goTo` does.
   */
  goToTogether(npcs: readonly T.Npc[], target: T.Point, options: T.TogetherOptions = {}): void {
    const sim = this.simulation;
    if (!Array.isArray(npcs)) throw new TypeError(`goToTogether: npcs must be an array, but got ${describe(npcs)}.`);
    const entities = new Set(Array.from(npcs, (npc) => requireNpc(sim, npc, 'goToTogether')));
    checkPoint(target, 'goToTogether: target');
    checkOrder(options, 'goToTogether: options', ['formation', 'spacing', 'facing', 'within']);
    const { formation, spacing } = options;
    if (formation !== undefined) checkChoice(formation, 'goToTogether: options.formation', FORMATIONS);
    if (spacing !== undefined) checkNumber(spacing, 'goToTogether: options.spacing', 0, 100, 'metres');
    goToTogether(sim, [...entities], target, options);
  }

  /** Walks through several points without halting: `waypoint` fires at each, and `arrived` at the last. */
  goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void {
    const entity = requireNpc(this.simulation, npc, 'goThrough');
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
   * Keeps near an NPC, a body, or a point that the game goes on moving, until the next order. Followers of one
   * target spread round it. If the target is removed, the order ends as `unreachable`.
   */
  follow(npc: T.Npc, target: T.Npc | T.Body | T.Point, options: T.FollowOptions = {}): void {
    const entity = requireNpc(this.simulation, npc, 'follow');
    checkOther(this.simulation, entity, target, 'follow', 'target');
    checkKeys(options, 'follow: options', ['distance']);
    const { distance = 1.2 } = options;
    checkNumber(distance, 'follow: options.distance', 0, 1000, 'metres');
    follow(this.simulation, entity, target, distance);
  }

  /**
   * Gets away from an NPC, a body, or a point that the game may go on moving. The order ends as `arrived` when the NPC
   * is far enough off, or the threat is removed, and as `unreachable` when it is cornered.
   */
  flee(npc: T.Npc, threat: T.Npc | T.Body | T.Point, options: T.FleeOptions = {}): void {
    const entity = requireNpc(this.simulation, npc, 'flee');
    checkOther(this.simulation, entity, threat, 'flee', 'threat');
    checkKeys(options, 'flee: options', ['distance']);
    const { distance = 15 } = options;
    checkNumber(distance, 'flee: options.distance', 0, 1000, 'metres');
    flee(this.simulation, entity, threat, distance);
  }

  /** Walks at a velocity, still avoiding people and walls, until the next order. */
  steer(npc: T.Npc, velocity: T.Point): void {
    const entity = requireNpc(this.simulation, npc, 'steer');
    checkPoint(velocity, 'steer: velocity');
    checkNumber(length(velocity.x, velocity.z), 'steer: the speed', 0, 30, 'm/s');
    steer(this.simulation, entity, velocity);
  }

  /** Halts within a step or two. The order ends silently. */
  stop(npc: T.Npc): void {
    stop(this.simulation, requireNpc(this.simulation, npc, 'stop'));
  }

  /** Puts an NPC on the navmesh somewhere else. Its order goes on from there. One who is suspended goes anywhere. */
  teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    const sim = this.simulation;
    const entity = requireNpc(this.simulation, npc, 'teleport');
    checkPoint(position, 'teleport: position');
    checkFacing(facing, 'teleport: facing');
    if (isSuspended(sim, entity)) return carry(sim, entity, position, facing);
    relocate(sim, entity, snap(sim, position, sim.motion.filter[entity], 'teleport'));
    if (facing === undefined) return;
    turnTo(sim, entity, sin(facing), cos(facing));
    sim.motion.snapTicks[entity] = sim.order.restX[entity] = sim.order.restZ[entity] = 0;
  }

  /** A shove, in m/s along the ground. The NPC staggers, and jolts whoever it hits. Then its order goes on. */
  push(npc: T.Npc, velocity: T.Point): void {
    const entity = requireNpc(this.simulation, npc, 'push');
    checkPoint(velocity, 'push: velocity');
    push(this.simulation, entity, velocity);
  }

  /** @internal Moves an NPC along a clip's path, or with `null` stops doing so. */
  setRootMotion(npc: T.Npc, motion: RootMotion | null): void {
    const entity = requireNpc(this.simulation, npc, 'playClip');
    if (motion) beginRootMotion(this.simulation, entity, motion);
    else endRootMotion(this.simulation, entity);
  }

  /** Gives an NPC to the game until `resume`. The crowd neither moves it nor sees it, and its order waits. */
  suspend(npc: T.Npc): void {
    suspend(this.simulation, requireNpc(this.simulation, npc, 'suspend'));
  }

  /** Takes a suspended NPC back, on the ground nearest to `position` or to where it is. Its order goes on from there. */
  resume(npc: T.Npc, position?: T.Point): void {
    const entity = requireNpc(this.simulation, npc, 'resume');
    if (position !== undefined) checkPoint(position, 'resume: position');
    resume(this.simulation, entity, position);
  }

  /** Gives back an NPC whose crossing of a link the game took over. It stands at the far end, and walks on. */
  finishLink(npc: T.Npc): void {
    finishLink(this.simulation, requireNpc(this.simulation, npc, 'finishLink'));
  }

  /** Adds something that the game moves, such as the player. NPCs predict and avoid it, and never move it. */
  addBody(options: T.BodyOptions): T.Body {
    checkKeys(options, 'addBody: options', ['position', 'radius', 'height']);
    const { position, radius = 0.3, height = 1.8 } = options;
    checkPoint(position, 'addBody: options.position');
    checkNumber(radius, 'addBody: options.radius', 0.02, 10, 'metres');
    checkNumber(height, 'addBody: options.height', 0.05, 30, 'metres');
    return publish(this.simulation, addBody(this.simulation, position, radius, height));
  }

  /** `position` is at the body's feet. Without a velocity, the crowd measures one from the moves. */
  moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void {
    const entity = requireBody(this.simulation, body, 'moveBody');
    checkPoint(position, 'moveBody: position');
    if (velocity !== undefined) checkPoint(velocity, 'moveBody: velocity');
    moveBody(this.simulation, entity, position, velocity);
  }

  /** @internal Marks a body as one that NPCs avoid, but whose contacts with them are a physics engine's. */
  loosenBody(body: T.Body): void {
    this.simulation.kinematic.loose[requireBody(this.simulation, body, 'loosenBody')] = 1;
  }

  removeBody(body: T.Body): void {
    destroyEntity(this.simulation, requireBody(this.simulation, body, 'removeBody'));
  }

  /** Turns levels of simulation detail on, or with `null` off, which is how a crowd starts. */
  setDetail(options: T.DetailOptions | null): void {
    setDetail(this.simulation, options);
  }
}
