// How a dynamic body is known to the crowd: as a row of crowd bodies while it moves, and as an obstacle at rest.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { Crowd } from '../../core/api/crowd.ts';
import type { Body } from '../../core/api/types.ts';
import type { Zone } from '../../core/navigation/features.ts';
import type { Navigation } from '../../core/navigation/index.ts';
import { clamp } from '../../core/support/maths.ts';
import { handleOf } from '../../core/world/entities.ts';
import { extremesOf, volumeRound } from '../obstacle.ts';
import type { Rigid } from './rigid.ts';

/** A body is at rest once no part of it has gone this many metres in this many seconds. */
const STILL_WITHIN = 0.05;
const STILL_FOR = 0.5;
/** It stays so until it has gone this far, so that a nudge does not cut the navmesh again, m. */
const NUDGE = 0.1;
/** NPCs take this long to notice that something moves, s. What is thrown at them gives them no time. */
const REACTION = 0.25;
/** A body whose fall gains over this share of gravity is in flight. */
const FLIGHT = 0.7;
/** People step over what is lower than this, m. */
const STEP_OVER = 0.15;
/** A moving body's height above the ground is looked up this often, s. */
const GROUND_INTERVAL = 0.1;
/** A long body is a row of this many round ones at most. */
const MOST_DISCS = 6;
/** A body this far from the origin has left the world, m. */
const FARTHEST = 1e6;
/** The sizes that `addBody` takes, m. */
const [LEAST_RADIUS, MOST_RADIUS] = [0.05, 10];

const outlines = /* @__PURE__ */ new WeakMap<PhysicsShape, Vector3[]>();
const swept = /* @__PURE__ */ new WeakSet<Navigation>();
const point = /* @__PURE__ */ new Vector3();
const velocity = /* @__PURE__ */ new Vector3();

/** A save holds what stood for the dynamic bodies of its time. Those of this scene take their place. */
export function removeLeftovers(crowd: Crowd): void {
  const { navigation, simulation: sim } = crowd;
  sim.kinematic.loose.forEach((loose, entity) => {
    if (loose && crowd.has(handleOf(sim, entity))) crowd.removeBody(handleOf(sim, entity));
  });
  if (swept.has(navigation)) return;
  swept.add(navigation);
  for (const { id, loose } of navigation.mesh.features.values() as Iterable<Zone>)
    if (loose) navigation.removeObstacle(id);
}

function outlineOf({ body, shape, middle, half }: Rigid): Vector3[] {
  if (!outlines.has(shape!)) {
    const { positions } = body.getGeometry() as { positions: ArrayLike<number> };
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
      half.multiplyByFloats(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1).addInPlace(middle),
    );
    outlines.set(shape!, positions.length > 0 ? extremesOf(positions, half) : corners);
  }
  return outlines.get(shape!)!;
}

export class Presence {
  readonly #navigation: Navigation;
  /** Its centre and sides when it last moved, and the seconds since. */
  readonly #anchor = [0, 1, 2, 3].map(() => new Vector3());
  #stillFor = 0;
  /** Seconds for which it has moved, and not flown. */
  #seenFor = 0;
  #lastRise = 0;
  #inTheWay = false;
  #lookUpIn = 0;
  #obstacle: number | undefined;
  #discs: Body[] = [];
  /** From its middle to the middle of the last disc, in its shape's space, and each disc's radius in metres. */
  readonly #spine = new Vector3();
  #radius = 0;

  constructor(
    private readonly crowd: Crowd,
    private readonly rigid: Rigid,
  ) {
    this.#navigation = crowd.navigation;
  }

  /** `gravity` is in m/s², downward. */
  update(dt: number, gravity: number): void {
    const { rigid } = this;
    const wasAtRest = this.#stillFor >= STILL_FOR;
    this.#stillFor += dt;
    if (!(this.#measureDrift() <= (wasAtRest ? NUDGE : STILL_WITHIN))) {
      this.#dropAnchor();
      this.#stillFor = 0;
    }
    const isFlying = this.#lastRise - rigid.velocity.y > FLIGHT * gravity * dt && gravity > 0;
    this.#lastRise = rigid.velocity.y;
    if (this.#stillFor >= STILL_FOR) {
      if (!wasAtRest) this.#settle();
      return;
    }
    this.#removeObstacle();
    if (!isFlying) this.#seenFor += dt;
    if (this.#seenFor < REACTION) return;
    if ((this.#lookUpIn -= dt) <= 0) {
      this.#lookUpIn = GROUND_INTERVAL;
      this.#inTheWay = this.#isInTheWay();
    }
    if (this.#inTheWay && Number.isFinite(rigid.centre.lengthSquared())) this.#moveDiscs();
    else this.#removeDiscs();
  }

  dispose(): void {
    this.#removeDiscs();
    this.#removeObstacle();
  }

  /** The most that any corner of its box can have gone since the anchor, m. */
  #measureDrift(): number {
    const { centre, sides } = this.rigid;
    let drift = Vector3.Distance(centre, this.#anchor[3]);
    for (let i = 0; i < 3; i++) drift += Vector3.Distance(sides[i], this.#anchor[i]);
    return drift;
  }

  #dropAnchor(): void {
    for (let i = 0; i < 4; i++) this.#anchor[i].copyFrom(this.rigid.sides[i] ?? this.rigid.centre);
  }

  /** Whether it is by the ground that people walk on, and neither overhead nor underfoot. */
  #isInTheWay(): boolean {
    const { centre, rise, radius } = this.rigid;
    // These see the baked ground, whatever has been cut out of it.
    const { queries, agentHeight } = this.#navigation;
    point.set(centre.x, centre.y - rise, centre.z);
    if (!(point.length() < FARTHEST)) return false;
    const ground = queries.groundHeight(point);
    if (ground === undefined) return queries.isOverGround(point, radius);
    return point.y < ground + agentHeight && centre.y + rise > ground + STEP_OVER;
  }

  #settle(): void {
    const { rigid } = this;
    this.#removeDiscs();
    this.#dropAnchor();
    this.#seenFor = this.#lookUpIn = 0;
    if (!this.#isInTheWay()) return;
    const points = outlineOf(rigid).map((corner) => Vector3.TransformCoordinates(corner, rigid.toWorld));
    const navigation = this.#navigation;
    this.#obstacle = navigation.addObstacle(volumeRound(points));
    navigation.apply({ put: { ...(navigation.mesh.features.get(this.#obstacle) as Zone), loose: true } });
  }

  /** The discs lie along its longest side, and are as wide as its next. */
  #layOutDiscs(): number {
    const { half, unitsPerMetre } = this.rigid;
    const [longest, next] = (['x', 'y', 'z'] as const).toSorted((a, b) => half[b] - half[a]);
    const count = Math.min(MOST_DISCS, Math.round(half[longest] / half[next]) || 1);
    const radius = Math.max(half[next], half[longest] / count);
    this.#spine.setAll(0)[longest] = half[longest] - radius;
    this.#radius = clamp(radius / unitsPerMetre, LEAST_RADIUS, MOST_RADIUS);
    return count;
  }

  #moveDiscs(): void {
    const { crowd, rigid } = this;
    const discs = this.#discs;
    const count = discs.length || this.#layOutDiscs();
    const radius = this.#radius;
    for (let i = 0; i < count; i++) {
      this.#spine.scaleToRef(count > 1 ? (2 * i) / (count - 1) - 1 : 0, point).addInPlace(rigid.middle);
      Vector3.TransformCoordinatesToRef(point, rigid.toWorld, point);
      Vector3.CrossToRef(rigid.spin, point.subtractToRef(rigid.centre, velocity), velocity).addInPlace(rigid.velocity);
      point.y = Math.max(point.y - radius, rigid.centre.y - rigid.rise);
      if (!crowd.has(discs[i]))
        crowd.loosenBody((discs[i] = crowd.addBody({ position: point, radius, height: 2 * radius })));
      crowd.moveBody(discs[i], point, velocity);
    }
  }

  #removeDiscs(): void {
    if (this.#discs.length === 0) return;
    for (const disc of this.#discs.splice(0))
      if (this.crowd.has(disc) && !this.#navigation.disposed) this.crowd.removeBody(disc);
  }

  #removeObstacle(): void {
    if (this.#obstacle !== undefined && !this.#navigation.disposed) this.#navigation.removeObstacle(this.#obstacle);
    this.#obstacle = undefined;
  }
}
