// The core's calls in a scene's units. Vectors are in scene units; plain numbers stay in metres and seconds.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Crowd } from '../core/api/crowd.ts';
import type { Navigation, NearOptions, RandomPointOptions, Walker } from '../core/navigation/index.ts';
import type * as T from '../core/world/types.ts';
import { baseOf, isNode, measureBaseOffset } from './node-mover.ts';

export abstract class ScaledCrowd {
  /** The engine-free crowd underneath, in metres, for the tools and behaviours that take one. */
  readonly core: Crowd;
  /** 100 in a scene in centimetres. */
  readonly unitsPerMetre: number;

  protected constructor(core: Crowd, unitsPerMetre: number) {
    this.core = core;
    this.unitsPerMetre = unitsPerMetre;
  }

  /** The navmesh, in metres. */
  get navigation(): Navigation {
    return this.core.navigation;
  }

  get disposed(): boolean {
    return this.core.disposed;
  }

  /** How many NPCs there are. */
  get count(): number {
    return this.core.count;
  }

  /** Seconds simulated so far. */
  get time(): number {
    return this.core.time;
  }

  /** Whether `getCounters` times each system. */
  get timing(): boolean {
    return this.core.timing;
  }

  set timing(on: boolean) {
    this.core.timing = on;
  }

  /** A point of the scene as `core` and `navigation` take it. */
  toMetres(point: T.Point): T.Point {
    // What is not a point goes through as it is, for the core to refuse in its own words.
    if (this.unitsPerMetre === 1 || !Number.isFinite(point?.x + point?.y + point?.z)) return point;
    return { x: point.x / this.unitsPerMetre, y: point.y / this.unitsPerMetre, z: point.z / this.unitsPerMetre };
  }

  /** A point from `core` or `navigation`, in the scene's units. Fills and returns `out`. */
  toScene<P extends T.Point = Vector3>(point: T.Point, out: P = new Vector3() as T.Point as P): P {
    out.x = point.x * this.unitsPerMetre;
    out.y = point.y * this.unitsPerMetre;
    out.z = point.z * this.unitsPerMetre;
    return out;
  }

  /** Its order ends silently. Its node, if it has one, stays where it is. */
  remove(npc: T.Npc): void {
    this.core.remove(npc);
  }

  has(npc: T.Npc | T.Body): boolean {
    return this.core.has(npc);
  }

  getNpcs(): T.Npc[] {
    return this.core.getNpcs();
  }

  /** Changes the settings given, and keeps the rest. */
  configure(npc: T.Npc, settings: T.NpcSettings): void {
    this.core.configure(npc, settings);
  }

  getSettings(npc: T.Npc): T.ResolvedSettings {
    return this.core.getSettings(npc);
  }

  /** Walks to a point. If it is cut off, the NPC gets as near as it can, and the order ends as `unreachable`. */
  goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void {
    this.core.goTo(npc, this.toMetres(target), options);
  }

  /** Walks through several points without halting. */
  goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void {
    this.core.goThrough(npc, Array.isArray(points) ? points.map((point) => this.toMetres(point)) : points, options);
  }

  /** Keeps near an NPC, a body, a node, or a vector that the game goes on changing, until the next order. */
  follow(npc: T.Npc, target: T.Npc | T.Body | T.Point | TransformNode, options?: T.FollowOptions): void {
    this.core.follow(npc, typeof target === 'number' ? target : this.track(target), options);
  }

  /** Walks at a velocity in scene units a second, still avoiding people and walls, until the next order. */
  steer(npc: T.Npc, velocity: T.Point): void {
    this.core.steer(npc, this.toMetres(velocity));
  }

  stop(npc: T.Npc): void {
    this.core.stop(npc);
  }

  /** Puts an NPC on the navmesh somewhere else. Its order goes on from there. */
  teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    this.core.teleport(npc, this.toMetres(position), facing);
  }

  /** `position` is at the body's feet. Without a velocity, the crowd measures one from the moves. */
  moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void {
    this.core.moveBody(body, this.toMetres(position), velocity && this.toMetres(velocity));
  }

  /** Where its feet are. Fills and returns `out`. */
  getPosition<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out: P = new Vector3() as T.Point as P): P {
    return this.toScene(this.core.getPosition(npc, out), out);
  }

  /** In scene units a second. Fills and returns `out`. */
  getVelocity<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out: P = new Vector3() as T.Point as P): P {
    return this.toScene(this.core.getVelocity(npc, out), out);
  }

  /** Radians about y, as a node's `rotation.y`. */
  getFacing(npc: T.Npc): number {
    return this.core.getFacing(npc);
  }

  getState(npc: T.Npc): T.NpcState {
    return this.core.getState(npc);
  }

  /** Metres along the route; 0 when idle. */
  getDistanceLeft(npc: T.Npc): number {
    return this.core.getDistanceLeft(npc);
  }

  /** Its position and velocity are in scene units. Fills and returns `out`. */
  getPose(npc: T.Npc, out?: T.Pose): T.Pose {
    const pose = this.core.getPose(npc, out);
    pose.vx *= this.unitsPerMetre;
    pose.vz *= this.unitsPerMetre;
    return this.toScene(pose, pose);
  }

  /** The corners still ahead, and the end of the route. */
  getRoute(npc: T.Npc): Vector3[] {
    return this.core.getRoute(npc).map((corner) => this.toScene(corner));
  }

  getMind(npc: T.Npc): T.Mind {
    const mind = this.core.getMind(npc);
    const seen = mind.neighbours.flatMap(({ position, velocity }) => [position, velocity]);
    for (const vector of [mind.wish, mind.choice, ...seen, ...mind.footfalls.map(({ position }) => position)]) {
      this.toScene(vector, vector);
    }
    return mind;
  }

  getCounters(): T.Counters {
    return this.core.getCounters();
  }

  /** The NPCs within `radius` metres of a point, nearest first. */
  findNear(position: T.Point, radius: number): T.Npc[] {
    return this.core.findNear(this.toMetres(position), radius);
  }

  /** The nearest walkable point, if there is one close by. */
  findNearestPoint(position: T.Point, options?: NearOptions): Vector3 | undefined {
    const found = this.navigation.findNearestPoint(this.toMetres(position), options);
    return found && this.toScene(found);
  }

  /** A random point that can be reached on foot from `from`. */
  findRandomPoint(from: T.Point, options?: RandomPointOptions): Vector3 | undefined {
    const found = this.navigation.findRandomPoint(this.toMetres(from), options);
    return found && this.toScene(found);
  }

  hasRoute(from: T.Point, to: T.Point, options?: Walker): boolean {
    return this.navigation.hasRoute(this.toMetres(from), this.toMetres(to), options);
  }

  /** A point in metres that stays with a vector of the scene, or with the base of a node. */
  protected track(target: T.Point | TransformNode): T.Point {
    let read = () => target as T.Point;
    if (isNode(target)) {
      const lift = measureBaseOffset(target);
      const base = new Vector3();
      // A target that is not finite counts as gone.
      read = () => (target.isDisposed() ? base.setAll(NaN) : baseOf(target, lift, base));
    } else if (this.toMetres(target) === target) return target;
    const { unitsPerMetre } = this;
    return {
      get x() {
        return read().x / unitsPerMetre;
      },
      get y() {
        return read().y / unitsPerMetre;
      },
      get z() {
        return read().z / unitsPerMetre;
      },
    };
  }
}
