import { checkKeys, describe } from '../support/checks.ts';
import type { Point } from '../world/types.ts';
import { booleanOf, numberIn, pointOf } from './arguments.ts';
import { type Change, type Feature, rotationOf, type Shape, shapeOf, type Volume, type Zone } from './features.ts';
import { SOLID } from './mesh/carve.ts';
import { areaNumber } from './mesh/filter.ts';
import { LINK_REACH, MAINTENANCE_BUDGET, type NavMesh } from './nav-mesh.ts';
import { type NavigationPolygon, type NearOptions, Queries, type RandomPointOptions, type Route } from './queries.ts';
import { filterFor, type Walker } from './query-filter.ts';
import type { Surface } from './surface.ts';

export interface LinkOptions {
  from: Point;
  to: Point;
  /** True for a drop that cannot be climbed back. */
  oneWay?: boolean;
  /** The cost of each metre of it, where plain ground costs 1. */
  cost?: number;
  /** A name for `areaCosts`, such as `ladder`, by which an NPC shuns it or is kept off it. */
  area?: string;
}

/**
 * Where NPCs can walk, and how that changes. Any number of crowds can share one.
 *
 * A change is cheap to ask for. Crowds take changes in over their next ticks, and the questions here always see them all.
 */
export class Navigation {
  /** The body that it was baked for, m. */
  readonly agentRadius: number;
  readonly agentHeight: number;
  /** @internal */
  readonly surface: Surface;
  /** @internal */
  readonly mesh: NavMesh;
  /** @internal */
  readonly queries: Queries;
  /** @internal */
  disposed = false;
  /** @internal Called with every change, so that a copy can `apply` it. */
  onChange: ((change: Change) => void) | undefined;
  /** @internal Looks for changes in the Detour navmesh that this one follows. */
  follow: (() => void) | undefined;

  /** @internal */
  constructor(mesh: NavMesh) {
    this.mesh = mesh;
    this.surface = mesh.surface;
    this.queries = new Queries(mesh);
    this.agentRadius = mesh.dimensions.agentRadius;
    this.agentHeight = mesh.dimensions.agentHeight;
  }

  /** The names of the areas, for `areaCosts`. */
  get areas(): string[] {
    return [...this.mesh.areaNames];
  }

  /** Rises whenever the walkable ground has changed. */
  get version(): number {
    return this.surface.version;
  }

  /** Blocks the ground under a volume, and returns the obstacle's handle. */
  addObstacle(volume: Volume): number {
    return this.addZone('obstacle', shapeOf(volume), true, SOLID);
  }

  /** Without a `rotation` it keeps the one it has. */
  moveObstacle(obstacle: number, position: Point, rotation?: number): void {
    const zone = this.get<Zone>('obstacle', obstacle);
    const moved = { ...zone, position: pointOf('position', position), rotation: rotationOf(rotation ?? zone.rotation) };
    const [a, b] = [zone.position, moved.position];
    if (a.x !== b.x || a.y !== b.y || a.z !== b.z || moved.rotation !== zone.rotation) this.put(moved);
  }

  setObstacleEnabled(obstacle: number, enabled: boolean): void {
    this.activate('obstacle', obstacle, booleanOf('enabled', enabled));
  }

  removeObstacle(obstacle: number): void {
    this.apply({ remove: this.get('obstacle', obstacle).id });
  }

  /** Adds a volume that blocks while it is shut, as it is unless `open` is true. Bake the doorway without its door. */
  addDoor(door: Volume & { open?: boolean }): number {
    return this.addZone('door', shapeOf(door), !booleanOf('open', door.open ?? false), SOLID);
  }

  setDoorOpen(door: number, open: boolean): void {
    this.activate('door', door, !booleanOf('open', open));
  }

  isDoorOpen(door: number): boolean {
    return !this.get('door', door).active;
  }

  removeDoor(door: number): void {
    this.apply({ remove: this.get('door', door).id });
  }

  /** Names the ground in a volume, for `areaCosts`. Volumes may share a name. Where they overlap, the newest counts. */
  addArea(name: string, volume: Volume): number {
    return this.addZone('area', shapeOf(volume), true, this.areaNamed(name));
  }

  /** Its name stays known. */
  removeArea(area: number): void {
    this.apply({ remove: this.get('area', area).id });
  }

  /** Joins two points that cannot be walked between, as a jump or a ladder does, and returns the link's handle. */
  addLink(link: LinkOptions): number {
    checkKeys(link, 'addLink: link', ['from', 'to', 'oneWay', 'cost', 'area']);
    const [from, to] = (['from', 'to'] as const).map((end) => {
      const point = pointOf(end, link[end]),
        within = LINK_REACH + this.agentRadius;
      if (this.checkAlive().isOverGround(point, within)) return point;
      throw new RangeError(
        `The link's \`${end}\` ${describe(point)} has no walkable ground within ${+within.toFixed(2)} m. Move it onto the floor.`,
      );
    });
    const oneWay = booleanOf('oneWay', link.oneWay ?? false),
      cost = numberIn('cost', link.cost ?? 1, 0, 1e6, '');
    const area = link.area === undefined ? 0 : this.areaNamed(link.area);
    return this.put({ kind: 'link', id: this.mesh.nextId, active: true, from, to, oneWay, cost, area });
  }

  setLinkEnabled(link: number, enabled: boolean): void {
    this.activate('link', link, booleanOf('enabled', enabled));
  }

  removeLink(link: number): void {
    this.apply({ remove: this.get('link', link).id });
  }

  /** The nearest walkable point, or `undefined` when there is none `within` reach. The floor under a point is preferred. */
  findNearestPoint(point: Point, options: NearOptions = {}): Point | undefined {
    return this.settled().nearest(point, options);
  }

  /** A point that can be walked to from `from`, with equal chances for equal areas. `undefined` when `from` is off the mesh. */
  findRandomPoint(from: Point, options: RandomPointOptions = {}): Point | undefined {
    return this.settled().random(from, options);
  }

  /** The route that an NPC would take, planned at once. `undefined` when `from` is off the mesh. */
  findRoute(from: Point, to: Point, walker: Walker = {}): Route | undefined {
    return this.settled().route(from, to, walker);
  }

  hasRoute(from: Point, to: Point, walker: Walker = {}): boolean {
    return this.findRoute(from, to, walker)?.complete ?? false;
  }

  /** Where a walk from `from` straight at `to` ends, sliding along walls, as for a player. `undefined` when `from` is off the mesh. */
  moveAlong(from: Point, to: Point, walker: Walker = {}): Point | undefined {
    return this.settled().slide(from, to, walker);
  }

  /** The height of the walkable ground at a point, on the storey nearest to it; `undefined` where there is none. */
  getGroundHeight(point: Point): number | undefined {
    return this.settled().groundHeight(point);
  }

  /** The navmesh, for drawing. */
  getPolygons(walker: Walker = {}): NavigationPolygon[] {
    return this.settled().polygons(walker);
  }

  getLinks(): { link: number; from: Point; to: Point; oneWay: boolean; enabled: boolean }[] {
    this.checkAlive();
    return Array.from(this.mesh.links.values(), ({ id, from, to, oneWay, active }) => {
      return { link: id, from: { ...from }, to: { ...to }, oneWay, enabled: active };
    });
  }

  /** Ends its use. It holds no WebAssembly memory, and the rest goes with the last reference to it. */
  dispose(): void {
    this.disposed = true;
    this.onChange = this.follow = undefined;
  }

  /** @internal The id under which the surface and the router know such a walker. 0 is the default. */
  filterFor(radius: number, areaCosts?: Walker['areaCosts']): number {
    return filterFor(this.mesh, { radius, areaCosts });
  }

  /** @internal Takes in some of the changes that are waiting. A crowd calls it once a tick. */
  maintain(): void {
    this.follow?.();
    this.mesh.maintain(MAINTENANCE_BUDGET);
  }

  /** @internal Takes in every change that is waiting. */
  settled(): Queries {
    this.checkAlive();
    this.follow?.();
    this.mesh.maintain(Infinity);
    return this.queries;
  }

  /** @internal Every change comes through here. */
  apply(change: Change): void {
    this.checkAlive();
    this.mesh.apply(change);
    this.onChange?.(change);
  }

  private checkAlive(): Queries {
    if (this.disposed) throw new Error('This navigation was disposed. Bake or load another.');
    return this.queries;
  }

  private addZone(kind: Zone['kind'], shape: Shape, active: boolean, area: number): number {
    return this.put({ ...shape, kind, id: this.mesh.nextId, active, area });
  }

  private put(feature: Feature): number {
    this.apply({ put: feature });
    return feature.id;
  }

  private get<T extends Feature>(kind: Feature['kind'], id: number): T {
    this.checkAlive();
    const feature = this.mesh.features.get(id);
    if (feature?.kind === kind) return feature as T;
    const cause = feature
      ? `that is the handle of ${feature.kind === 'door' || feature.kind === 'link' ? 'a' : 'an'} ${feature.kind}`
      : 'it was removed, or never added';
    throw new RangeError(`This navigation has no ${kind} ${String(id)}: ${cause}.`);
  }

  private activate(kind: Feature['kind'], id: number, active: boolean): void {
    const feature = this.get(kind, id);
    if (feature.active !== active) this.put({ ...feature, active });
  }

  private areaNamed(name: string): number {
    const area = areaNumber(this.mesh.areaNames, name);
    if (area > this.mesh.areaNames.length) this.apply({ areaName: name });
    return area;
  }
}
