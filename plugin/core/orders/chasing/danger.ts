// What is known of the ground round one threat. All who flee it in the same slice share this.
import type { Filter } from '../../navigation/mesh/filter.ts';
import { Flood } from '../../navigation/routing/flood.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Surface } from '../../navigation/surface.ts';
import { atan2, length } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import { SNAP_REACH } from '../tuning.ts';
import { rayOf, RAYS, Surroundings } from './surroundings.ts';

/** Nobody tries to get past a threat with less room than this, m. */
export const LEAST_BERTH = 1.5;
/** The threat's own walks are measured to this many times the distance fled, in at most this many nodes. */
const FLOOD_RANGE = 4;
const FLOOD_NODES = 600;
/** Nodes that a flood takes between looks at how far it has got. */
export const FLOOD_STEP = 8;
/** Ground of this many m², or of this many polygons, is no dead end. */
const AMPLE_ROOM = 400;
const AMPLE_POLYGONS = 300;
/** Keeps a measured slot from looking unmeasured, m². */
const LEAST_ROOM = 0.01;

export class Danger {
  /** The threat, the metres that are safe, and the filter of those who flee: -1 while nothing is known. */
  readonly at = new Spot();
  distance = 0.5;
  filter = -1;
  /** Work done, in nodes. Whoever has a budget reads and resets it. */
  spent = 0;
  /** What was last measured: the metres that the threat would have to walk. */
  walk = 0.5;
  private readonly centre = new Spot();
  private readonly flood: Flood;
  private readonly sides = new Surroundings();
  private grounded = false;
  private surveyed = false;
  private reached = false;
  /** For each slot, the share of ample room that lies beyond it, or 0; and the slots that have one. */
  private rooms = new Float32Array(0);
  private filled = new Int32Array(0);
  private filledCount = 0;
  /** The m² found so far. */
  private room = 0.5;

  constructor(private readonly surface: Surface) {
    this.flood = new Flood(surface.polygons);
  }

  assess(threat: Point, distance: number, filter: number): void {
    const { at, centre, flood, surface } = this;
    const { x, y, z } = threat;
    if (filter === this.filter && distance === this.distance && x === at.x && y === at.y && z === at.z) return;
    at.x = centre.x = x;
    at.y = centre.y = y;
    at.z = centre.z = z;
    this.distance = distance;
    this.filter = filter;
    this.surveyed = false;
    while (this.filledCount > 0) this.rooms[this.filled[--this.filledCount]] = 0;
    if (this.rooms.length < surface.polygons.count) {
      this.rooms = new Float32Array(surface.polygons.ids.length);
      this.filled = new Int32Array(this.rooms.length);
    }
    this.grounded = surface.locate(centre, SNAP_REACH, filter);
    if (!this.grounded) return;
    flood.begin(centre, surface.filters[filter]);
    while (!flood.search.done && flood.count < FLOOD_NODES && flood.front < FLOOD_RANGE * distance)
      flood.spread(FLOOD_STEP);
    this.spent += flood.count;
  }

  /** Sets `walk` for a point of a slot. A threat that cannot walk there is taken to fly. */
  measure(slot: number, point: Spot): void {
    const { flood, at } = this;
    this.reached = this.grounded && flood.measure(slot, point);
    const least = this.grounded && !flood.search.done ? flood.front : 0;
    this.walk = this.reached ? flood.distance : Math.max(least, length(point.x - at.x, point.z - at.z));
  }

  /** The side of the threat that the point just measured is on, or -1. From one side there is no getting to another. */
  side(): number {
    const { sides, flood } = this;
    if (!this.reached) return -1;
    if (!this.surveyed) {
      sides.survey(this.surface, this.centre, LEAST_BERTH, this.filter);
      sides.divide(LEAST_BERTH);
      this.surveyed = true;
      this.spent += RAYS;
    }
    const ray = sides.nearestOpen(rayOf(atan2(flood.firstX, flood.firstZ)), RAYS);
    return ray < 0 ? -1 : sides.sector[ray];
  }

  /** From nearly 0 for a dead end to 1: how much safe ground can be reached from a slot without leaving safety. */
  roomBeyond(home: number): number {
    const { rooms, filled } = this;
    if (rooms[home] > 0) return rooms[home];
    const filter = this.surface.filters[this.filter];
    const first = this.filledCount;
    this.room = LEAST_ROOM;
    this.visit(home, filter);
    for (let i = first; i < this.filledCount && this.room < AMPLE_ROOM; i++, this.spent++) {
      if (i - first === AMPLE_POLYGONS) this.room = AMPLE_ROOM;
      this.addSafeGround(filled[i], filter);
    }
    for (let i = first; i < this.filledCount; i++) rooms[filled[i]] = Math.min(1, this.room / AMPLE_ROOM);
    return rooms[home];
  }

  /** Adds the share of a polygon that is safe, judged by its corners, and visits what its safe edges and links lead to. */
  private addSafeGround(slot: number, filter: Filter): void {
    const { edges, across, firstEdge, endEdge } = this.surface.polygons;
    const { at, distance } = this;
    let area = 0;
    let outside = 1e-9;
    let inside = 0;
    for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
      const ax = edges[4 * edge] - at.x;
      const az = edges[4 * edge + 1] - at.z;
      const bx = edges[4 * edge + 2] - at.x;
      const bz = edges[4 * edge + 3] - at.z;
      const beyond = Math.sqrt(ax * ax + az * az) - distance;
      area += 0.5 * (ax * bz - az * bx);
      outside += Math.max(0, beyond);
      inside += Math.max(0, -beyond);
      if (across[edge] && (beyond > 0 || bx * bx + bz * bz > distance * distance)) this.visit(across[edge], filter);
    }
    this.room += (Math.abs(area) * outside) / (outside + inside);
    const links = filter.layer.connections.get(slot);
    for (let i = 0; links && i < links.length; i++)
      if (!links[i].wrongWay && filter.open[links[i].area]) this.visit(links[i].endSlot, filter);
  }

  /** Adds a slot to the ground being measured, unless it is known to lead to ample room. */
  private visit(slot: number, { open }: Filter): void {
    if (this.rooms[slot] === 1) this.room = AMPLE_ROOM;
    if (this.rooms[slot] !== 0 || !open[this.surface.polygons.area[slot]]) return;
    this.rooms[slot] = -1;
    this.filled[this.filledCount++] = slot;
  }
}
