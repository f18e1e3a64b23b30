// Gap acceptance, after Bourgois, Saunier and Auberlet (2012).
import { type CrossingState, isOnRoad, type RoadState, SIGHT, STOPPED, willStop } from './state.ts';

/** Metres kept from a vehicle's side, and from its bumpers. */
export const SIDE_MARGIN = 0.3;
const END_MARGIN = 1;
/** Seconds that it takes to get going. */
const START_UP = 0.5;
/** The gap wanted, as a multiple of the time needed, by the least and the most willing; and seconds on top. */
const CAUTION = [1.6, 1.1];
const RESERVE = 0.5;
/** People may walk this many times faster than they mean to, and so reach a vehicle's side early. */
const EAGERNESS = 1.25;

/** A question about the traffic, and its answer. One is reused for all. */
export class Gap {
  /** Where the walker is, which way they cross, and up to which `u` they ask. */
  s = 0.5;
  u = 0.5;
  side = 1;
  limit = 0.5;
  radius = 0.5;
  pace = 0.5;
  /** From 0 to 1; more for someone who is on the road already. */
  willingness = 0.5;
  /** The crossing that they use, if it is closed to traffic. Our cars are trusted to stop for it, where they can. */
  crossing: CrossingState | undefined;

  /** Seconds until the vehicle that bars the way will have passed; 0 when the gap is accepted. */
  wait = 0.5;
  /** Of the vehicles that bar it: the `u` of the nearest whose path is still ahead, and whether the walker is in one's path. */
  barredAt = 0.5;
  inPath = false;
  /** Seconds until the first vehicle that they would cross in front of gets there. */
  timeToCollision = 0.5;

  judge(road: RoadState): void {
    const caution = CAUTION[0] + (CAUTION[1] - CAUTION[0]) * this.willingness;
    this.wait = 0;
    this.barredAt = Infinity;
    this.inPath = false;
    this.timeToCollision = Infinity;
    for (let i = 0; i < road.vehicles.length; i++) {
      const vehicle = road.vehicles[i];
      if (vehicle.speed < STOPPED || !isOnRoad(vehicle)) continue;
      if (this.crossing && vehicle.own && willStop(vehicle, this.crossing)) continue;
      const centre = this.side * vehicle.t;
      const half = vehicle.width / 2 + this.radius + SIDE_MARGIN;
      if (centre + half < this.u || centre > this.limit) continue;
      const toFront = (this.s - vehicle.s) * vehicle.way - vehicle.length / 2;
      const sideTime = Math.max(0, centre - half - this.u) / (EAGERNESS * this.pace);
      const lagBehind = (toFront + vehicle.length + END_MARGIN) / vehicle.speed;
      if (lagBehind <= sideTime) continue;
      const lagBefore = toFront / vehicle.speed;
      const needed = caution * (START_UP + (centre + half - this.u) / this.pace) + RESERVE;
      if (lagBefore < needed) {
        this.wait = Math.max(this.wait, lagBehind - sideTime);
        if (this.u > centre - vehicle.width / 2) this.inPath = true;
        else this.barredAt = Math.min(this.barredAt, centre);
      } else if (toFront < SIGHT) this.timeToCollision = Math.min(this.timeToCollision, lagBefore);
    }
  }
}
