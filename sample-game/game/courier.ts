// The player's body. The game moves it, and the crowd only watches it and keeps out of its way.
import type { Body, Crowd, Npc, Point } from 'babylon-footfall/core';
import { ease } from '../shared/ease.ts';
import { at } from '../town/layout.ts';

/** Paces, m/s. */
export const PACE = { walk: 1.4, run: 3.3, sprint: 4.6 };
export const COURIER_RADIUS = 0.24;

/** Running into someone faster than this is a bump, m/s. Anything gentler is a nudge. */
const BUMP_SPEED = 1.8;
/** How fast one can press on through someone who is in the way, m/s. */
const NUDGE_SPEED = 0.4;
const STAGGER_SECONDS = 0.6;
/** For this long after a knock, s, nothing more counts against the courier. */
const GRACE_SECONDS = 2;
/** Seconds in which the velocity gets halfway to the stick's. */
const RESPONSE = 0.09;
/** A corner of a route counts as passed within this, m. */
const CORNER_REACH = 0.35;

export class Courier {
  readonly position = at(0, 0);
  readonly velocity = at(0, 0);
  /** The corners still to pass, after a click or a tap. */
  route: Point[] = [];
  onBump?: (npc: Npc) => void;
  private sinceKnock = Infinity;

  constructor(
    private readonly crowd: Crowd,
    private readonly body: Body,
  ) {
    crowd.getPosition(body, this.position);
  }

  get shaken(): boolean {
    return this.sinceKnock < GRACE_SECONDS;
  }

  place(position: Point): void {
    Object.assign(this.position, position);
    Object.assign(this.velocity, at(0, 0));
    this.route = [];
  }

  goTo(target: Point): void {
    this.route = this.crowd.navigation.findRoute(this.position, target)?.points ?? [];
  }

  /** Is thrown back with this velocity, and takes a moment to recover. */
  knock(velocity: Point): void {
    Object.assign(this.velocity, velocity);
    this.sinceKnock = 0;
  }

  /** `stick` is at most 1 long. While it is at rest the courier follows its route, if it has one. */
  update(stick: Point, pace: number, dt: number): void {
    const { position, velocity } = this;
    if (stick.x || stick.z) this.route = [];
    const way = this.route.length > 0 ? this.alongRoute() : stick;
    this.sinceKnock += dt;
    const speed = pace * Math.min(1, this.sinceKnock / STAGGER_SECONDS) ** 2;
    velocity.x = ease(velocity.x, way.x * speed, RESPONSE, dt);
    velocity.z = ease(velocity.z, way.z * speed, RESPONSE, dt);
    this.meetPeople();

    const wished = at(position.x + velocity.x * dt, position.z + velocity.z * dt, position.y);
    const reached = this.crowd.navigation.moveAlong(position, wished) ?? position;
    // What a wall took of the step is lost from the velocity too, so that nobody runs on the spot.
    if (dt > 0) Object.assign(velocity, at((reached.x - position.x) / dt, (reached.z - position.z) / dt));
    Object.assign(position, reached);
    this.crowd.moveBody(this.body, position, velocity);
  }

  private alongRoute(): Point {
    const [dx, dz] = [this.route[0].x - this.position.x, this.route[0].z - this.position.z];
    const distance = Math.hypot(dx, dz);
    if (distance < CORNER_REACH) {
      this.route.shift();
      return this.route.length > 0 ? this.alongRoute() : at(0, 0);
    }
    const scale = (this.route.length === 1 ? Math.min(1, distance) : 1) / distance;
    return at(dx * scale, dz * scale);
  }

  private meetPeople(): void {
    const { crowd, position, velocity } = this;
    for (const npc of crowd.findNear(position, 1)) {
      const other = crowd.getPosition(npc, at(0, 0));
      const [dx, dz] = [other.x - position.x, other.z - position.z];
      const distance = Math.hypot(dx, dz);
      if (!distance || distance > COURIER_RADIUS + crowd.getSettings(npc).radius) continue;
      const closing = (velocity.x * dx + velocity.z * dz) / distance;
      if (closing > BUMP_SPEED && !this.shaken) {
        this.knock(at(-dx / distance, -dz / distance));
        this.onBump?.(npc);
      } else if (closing > NUDGE_SPEED) {
        velocity.x -= ((closing - NUDGE_SPEED) * dx) / distance;
        velocity.z -= ((closing - NUDGE_SPEED) * dz) / distance;
      }
    }
  }
}
