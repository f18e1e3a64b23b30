// The town's life, made of the core's behaviour parts. It needs no engine, so it also runs in Node.
import {
  addCrossing,
  addPlace,
  addPopulation,
  addQueue,
  addRoad,
  addSink,
  addSource,
  raiseAlarm,
  type Activity,
  type Crowd,
  type Point,
  type Population,
} from 'babylon-footfall/core';
import * as town from './layout.ts';
import { commuters, errand, parties, townsfolk } from './townsfolk.ts';
import { Train, trainDoors } from './train.ts';

/** Vehicles an hour, and their speed in m/s. */
const TRAFFIC = { flow: 500, speed: 8.5 };
/** Seconds of green for traffic, and for people. */
const SIGNAL = { drive: 16, walk: 10 };
/** People who come out of each door of a train, and of the hall when its alarm rings. */
const PASSENGERS_PER_DOOR = 8;
const EVACUEES_PER_DOOR = 18;
/** Seconds from the hall's alarm until the whole town is told to leave, and until the all-clear. */
const ALARM = { general: 9, allClear: 28 };

/**
 * The courtyard's alley takes one person at a time, so its doors are little used: people a second out of each, and how
 * often each is chosen beside any other door.
 */
const COURTYARD = { rate: 0.016, weight: 0.08 };
/** Ways in and out beyond the road or the canal are used this much, which the crossings and the bridge take with ease. */
const OUTLYING = 0.4;

const doorsteps = town.houses.map((house) => town.before(town.frontOf(house), 0.5));
const inCourtyard = (point: { z: number }) => point.z > town.floors.courtyard[1];
const isOutlying = ({ x, z }: Point) => z < town.road.plot[1] || x > town.canal.east;
const weightOf = (way: Point) => (inCourtyard(way) ? COURTYARD.weight : isOutlying(way) ? OUTLYING : 1);
const ways = [...doorsteps, ...town.hallDoors, ...town.streetEnds];

function addErrands(crowd: Crowd): void {
  const slots = (place: town.Placed, ahead: number, offsets: number[], turn: number) =>
    offsets.map((aside) => ({ position: town.before(place, ahead, aside), facing: place.facing + turn }));
  for (const stall of town.stalls) {
    addPlace(crowd, { name: 'stall', slots: slots(stall, 1, [-1, -0.33, 0.33, 1], Math.PI), dwell: [5, 12] });
  }
  for (const bench of town.benches.filter((each) => !inCourtyard(each))) {
    addPlace(crowd, { name: 'bench', slots: slots(bench, 0.44, [-0.45, 0.45], 0), dwell: [50, 120] });
  }
  const line = [town.before(town.cart, 1), town.before(town.cart, 3), town.before(town.cart, 7, 2)];
  addQueue(crowd, { name: 'ice cream', line, service: [4, 7], most: 9 });
}

export class TownLife {
  readonly train = new Train();
  readonly road;
  readonly signal;
  private population?: Population;
  private readonly carriages;
  private readonly hall;
  private readonly hallSinks;
  private evacuation?: { dispose(): void };
  /** Seconds for which the alarm has rung. */
  private ringing?: number;

  constructor(
    private readonly crowd: Crowd,
    count: number,
  ) {
    const { z } = town.middleOf(town.road.plot);
    const { reach, level, laneWidth } = town.road;
    this.road = addRoad(crowd, {
      from: town.at(-reach, z, level),
      to: town.at(reach, z, level),
      laneWidth,
      traffic: TRAFFIC,
    });
    const crossings = town.crossings.map(({ kind, x, width }) =>
      addCrossing(crowd, { position: town.at(x, z, level), type: kind, width, ...(kind === 'signal' && SIGNAL) }),
    );
    this.signal = crossings[0];
    addErrands(crowd);

    const sinks = ways.map((position) => addSink(crowd, { position, radius: 0.6, weight: weightOf(position) }));
    this.hallSinks = sinks.filter((_, index) => town.hallDoors.includes(ways[index]));
    this.populate(count);
    const potter: Activity[] = [
      { do: 'wander', around: town.middleOf(town.floors.courtyard), radius: 4, seconds: [20, 60] },
      { do: 'leave' },
    ];
    for (const position of ways.filter(inCourtyard)) {
      addSource(crowd, { position, radius: 0.4, rate: COURTYARD.rate, people: commuters, routine: potter });
    }

    const source = (position: Point, urgency: number, routine: Activity[]) =>
      addSource(crowd, {
        position,
        radius: 0.5,
        rate: 0,
        people: commuters.map((kind) => ({ ...kind, urgency })),
        routine,
      });
    this.carriages = trainDoors.map((door) => source(door, 0.2, [{ do: 'leave' }]));
    const flight: Activity[] = [{ do: 'flee', from: town.middleOf(town.hall.plot), distance: 24 }, { do: 'leave' }];
    this.hall = town.hallDoors.map((door) => source(door, 1, flight));
  }

  get alarmRings(): boolean {
    return this.ringing !== undefined;
  }

  /** Fills the town afresh. It keeps this many people, besides those off a train. */
  populate(count: number): void {
    this.giveAllClear();
    this.population?.dispose();
    for (const npc of this.crowd.getNpcs()) this.crowd.remove(npc);
    // A population uses each door in proportion to its size.
    const doors = ways
      .filter((way) => !inCourtyard(way))
      .map((position) => ({ position, radius: 0.5 * weightOf(position) }));
    this.population = addPopulation(this.crowd, { count, doors, people: townsfolk, groups: parties, routine: errand });
  }

  /** Empties the hall, and then the town. */
  soundAlarm(): void {
    if (this.alarmRings) return;
    this.ringing = 0;
    for (const sink of this.hallSinks) sink.open = false;
    for (const door of this.hall) door.burst(EVACUEES_PER_DOOR);
  }

  giveAllClear(): void {
    this.evacuation?.dispose();
    for (const sink of this.hallSinks) sink.open = true;
    this.evacuation = this.ringing = undefined;
  }

  /** Runs the timetable and the alarm. The crowd's own update runs all the rest. */
  update(dt: number): void {
    if (this.train.update(dt) && this.train.stage === 'standing') {
      for (const door of this.carriages) door.burst(PASSENGERS_PER_DOOR);
    }
    if (this.ringing === undefined) return;
    this.ringing += dt;
    if (this.ringing > ALARM.allClear) this.giveAllClear();
    else if (this.ringing > ALARM.general) {
      const exits = town.streetEnds.map((position) => ({ position, radius: 1.4 }));
      this.evacuation ??= raiseAlarm(this.crowd, { exits, delay: [0.3, 4] });
    }
  }
}
