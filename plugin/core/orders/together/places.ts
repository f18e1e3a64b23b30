// From a shape to places on the ground: those that walls and edges leave, and others near the target for the rest.
import { Heap } from '../../navigation/routing/heap.ts';
import { copySpot, Spot } from '../../navigation/spot.ts';
import type { Surface } from '../../navigation/surface.ts';
import { cos, type Point, sin, TAU } from '../../support/maths.ts';
import { apart, crowds, type Disc, SpatialHash } from './discs.ts';
import { LEAST_GAP } from './shapes.ts';

/** `walk` is how many metres it is from the target on foot. */
interface Place extends Spot, Disc {
  walk: number;
}

/** A place out of the target's sight is kept if the walk there is within this many times the straight line. */
const MOST_DETOUR = 1.3;
/** It is looked for from the places within this many metres. */
const SIGHT_RANGE = 4;
/** The directions in which a spare place is looked for, from each that there is. */
const DIRECTIONS = /* @__PURE__ */ Array.from({ length: 12 }, (_, i) => ({
  x: sin((TAU * i) / 12),
  z: cos((TAU * i) / 12),
}));
/** Spare places that a wall has pushed closer than this share of the spacing are passed over. */
const LEAST_SPACING = 0.95;

const placeAt = ({ poly, x, y, z }: Spot, extent: number, walk: number): Place => ({ poly, x, y, z, extent, walk });

/** The navmesh is compiled for spots, and gets nothing else. */
const [start, to] = [new Spot(), new Spot()];

export class Places {
  private readonly all: Place[] = [];
  private readonly touching: SpatialHash<Place>;
  private readonly inSight: SpatialHash<Place>;

  /** `widest` is the largest extent among the members, and `gap` the room between spare places, m. */
  constructor(
    private readonly surface: Surface,
    private readonly bystanders: SpatialHash<Disc>,
    private readonly centre: Spot,
    private readonly filter: number,
    widest: number,
    private readonly gap: number,
  ) {
    this.touching = new SpatialHash(2 * widest + gap);
    this.inSight = new SpatialHash(2 * widest + Math.max(gap, SIGHT_RANGE));
  }

  /** The ground at a point of the shape, if it is free and a short walk from the target. Ask from the middle outward. */
  claim(wanted: Point, extent: number): Point | undefined {
    const { centre } = this;
    const straight = apart(wanted, centre);
    let walk = 0;
    const isSeenFrom = (from: Spot, walked: number) => {
      walk = walked + apart(from, wanted);
      copySpot(from, start);
      return walk <= MOST_DETOUR * straight && this.surface.sees(start, to, this.filter);
    };
    to.x = wanted.x;
    to.z = wanted.z;
    if (!isSeenFrom(centre, 0) && !this.inSight.some(wanted, (from) => isSeenFrom(from, from.walk))) return undefined;
    const place = placeAt(to, extent, walk);
    return this.add(place) ? place : undefined;
  }

  /** Floods the ground from the target for `count` more places. Where it runs out, they are shared. */
  spare(count: number, extent: number): Point[] {
    const found: Point[] = [];
    const candidates: Place[] = [];
    const heap = new Heap();
    const key = new Float64Array(1);
    const offer = (place: Place) => {
      key[0] = place.walk;
      heap.push(candidates.push(place) - 1, key, 0);
    };
    const claimed = new Set(this.all);
    const origin = placeAt(this.centre, extent, 0);
    [origin, ...claimed].forEach(offer);
    while (found.length < count && heap.size > 0) {
      const place = candidates[heap.pop()];
      const fresh = !claimed.has(place) && this.hasRoom(place);
      if (fresh && this.add(place)) found.push(place);
      if (fresh || claimed.has(place) || place === origin) this.stepsFrom(place, extent).forEach(offer);
    }
    for (let i = 0; found.length < count; i++) found.push(this.all[i % this.all.length]);
    return found;
  }

  private stepsFrom(from: Place, extent: number): Place[] {
    const step = from.extent + extent + this.gap;
    return DIRECTIONS.map(({ x, z }) => {
      copySpot(from, start);
      to.x = from.x + step * x;
      to.z = from.z + step * z;
      this.surface.slide(start, to, this.filter);
      return placeAt(start, extent, from.walk + step);
    });
  }

  private hasRoom(place: Place): boolean {
    return !this.touching.some(place, (other) => crowds(place, other, LEAST_SPACING * this.gap));
  }

  /** Notes a place, which leads on to others even if a bystander stands on it. False if one does. */
  private add(place: Place): boolean {
    this.all.push(place);
    this.touching.add(place);
    this.inSight.add(place);
    return !this.bystanders.some(place, (other) => crowds(place, other, LEAST_GAP));
  }
}
