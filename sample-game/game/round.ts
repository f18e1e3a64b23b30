// The rules: six parcels against one clock.
import type { CastMember } from 'babylon-footfall';
import type { Point } from 'babylon-footfall/core';
import { at } from '../town/layout.ts';

export interface Delivery {
  name: string;
  hint: string;
  place: Point;
  /** Who takes the parcel, and where they stand from `place`. */
  recipient: [who: CastMember, east: number, north: number];
  /** Put on the clock as this delivery starts. */
  seconds: number;
  /** What the town does to make it harder. */
  trouble?: 'train' | 'alarm';
}

export const START = at(-13, -5.5);

export const deliveries: Delivery[] = [
  { name: 'The fruit stall', hint: 'In the market', place: at(5.4, 4.6), recipient: ['worker', 0, 1.6], seconds: 25 },
  {
    name: 'The clockmaker',
    hint: 'Up the alley, one at a time',
    place: at(8, 29.2),
    recipient: ['elder', 0, 1.4],
    seconds: 22,
  },
  { name: 'The canal café', hint: 'Over the bridge', place: at(30, 11.8), recipient: ['shopper', 0, 1.6], seconds: 30 },
  {
    name: 'The park kiosk',
    hint: 'Mind the traffic',
    place: at(-8, -30),
    recipient: ['tourist', -1.2, 1.1],
    seconds: 26,
  },
  {
    name: 'The stationmaster',
    hint: 'A train is coming in',
    place: at(-29.4, 18),
    recipient: ['citizen', 0, 1.5],
    seconds: 24,
    trouble: 'train',
  },
  {
    name: 'The town hall',
    hint: 'Fire alarm! Everyone is running out',
    place: at(-10, 12),
    recipient: ['executive', 0, 1.6],
    seconds: 14,
    trouble: 'alarm',
  },
];

/** Seconds lost for each mishap. */
export const PENALTY = { bump: 2, car: 5 };
export const POINTS = { delivery: 100, clean: 50, secondLeft: 10 };
/** A parcel is handed over within this, m. */
export const DELIVERY_REACH = 1.2;

export class Round {
  secondsLeft = deliveries[0].seconds;
  delivered = 0;
  mishaps = 0;
  score = 0;
  outcome?: 'won' | 'late';
  private clean = true;

  /** The delivery under way. There is none once the round is over. */
  get delivery(): Delivery | undefined {
    return this.outcome ? undefined : deliveries[this.delivered];
  }

  /** Runs the clock. Returns the points for a delivery made in this frame, or 0. */
  update(courier: Point, dt: number): number {
    const { delivery } = this;
    if (!delivery) return 0;
    this.secondsLeft = Math.max(0, this.secondsLeft - dt);
    if (this.secondsLeft === 0) this.outcome = 'late';
    if (this.outcome || Math.hypot(courier.x - delivery.place.x, courier.z - delivery.place.z) > DELIVERY_REACH)
      return 0;

    const points = POINTS.delivery + (this.clean ? POINTS.clean : 0);
    this.score += points;
    this.clean = true;
    if (++this.delivered < deliveries.length) {
      this.secondsLeft += deliveries[this.delivered].seconds;
    } else {
      this.outcome = 'won';
      this.score += POINTS.secondLeft * Math.ceil(this.secondsLeft);
    }
    return points;
  }

  penalise(mishap: keyof typeof PENALTY): void {
    if (this.outcome) return;
    this.secondsLeft = Math.max(0, this.secondsLeft - PENALTY[mishap]);
    this.mishaps++;
    this.clean = false;
  }
}
