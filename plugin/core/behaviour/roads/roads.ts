// Roads: straight stretches of lanes, with our traffic, the game's vehicles, or both.
import type { AnyCrowd, Crowd } from '../../api/crowd.ts';
import { checkKeys, checkPoint, describe } from '../../support/checks.ts';
import { length } from '../../support/maths.ts';
import { copyVectors, fromMetres, toMetres } from '../../support/vectors.ts';
import { TICK } from '../../world/clock.ts';
import type { Npc, Point } from '../../world/types.ts';
import { fork } from '../chance.ts';
import { readList, readName, readNumber, readOptions, readPoint, readSpan } from '../checks.ts';
import { type Director, directorOf, type System } from '../director.ts';
import { facingOf, STOREY_GAP } from '../regions.ts';
import type { PartHandle } from '../state.ts';
import type { PartOptions, Span } from '../types.ts';
import { roadSteering } from './pedestrians.ts';
import {
  acrossOf,
  alongOf,
  type CrossingState,
  isLevelWith,
  pointOn,
  type RoadState,
  type VehicleState,
} from './state.ts';
import { CAR_LENGTH, CAR_WIDTH, dropBodies, moveTraffic, STALE_AFTER } from './traffic.ts';

export interface RoadOptions extends PartOptions {
  /** The ends of its centre line. */
  from: Point;
  to: Point;
  /** Each lane's direction, from the right-hand kerb: 1 runs toward `to`. The default is [1, -1]. */
  lanes?: readonly (1 | -1)[];
  /** The default is 3.25 m. */
  laneWidth?: number;
  /** Cars of our own: vehicles an hour on the whole road, and their speed (13.9 m/s, which is 50 km/h). */
  traffic?: { flow: number; speed?: number };
  /** From 0, who wants a wide gap, to 1, who takes a tight one. The default is [0, 1]. */
  willingness?: Span;
  /** The name of the navigation area that it marks. The default is `road`. */
  area?: string;
  /** What a metre of that area costs NPCs who have no cost of their own for it. The default is 4. */
  cost?: number;
}

export interface Vehicle {
  id: number;
  /** True for the road's own traffic, false for the game's. */
  own: boolean;
  /** Its centre, on the ground. */
  position: Point;
  facing: number;
  speed: number;
  length: number;
  width: number;
}

export interface Road extends PartHandle<'road'> {
  /** Vehicles an hour of its own traffic. */
  flow: number;
  /** Every vehicle, where it is to be drawn in this frame. */
  getVehicles(): Vehicle[];
  /** Tells people of a vehicle that the game moves, and returns its id. */
  addVehicle(options: { position: Point; length?: number; width?: number }): number;
  /** Without a velocity, the road measures one from the moves. */
  moveVehicle(vehicle: number, position: Point, velocity?: Point): void;
  removeVehicle(vehicle: number): void;
}

const LANE_WIDTH = 3.25;
const TOWN_SPEED = 50 / 3.6;
const COST = 4;
/** Faster than this, in m/s, a move is taken for a teleport. */
const FASTEST = 100;

const readFlow = (flow: unknown, name: string) => readNumber(flow, name, 0, 50_000, 'vehicles an hour');

/** Marks the stretch of a road from `start` to `end` on the navigation, and returns the area's handle. */
export function markArea(crowd: Crowd, road: RoadState, name: string, start: number, end: number): number {
  return crowd.navigation.addArea(name, {
    position: pointOn(road, (start + end) / 2, 0),
    size: { x: 2 * road.halfWidth, y: STOREY_GAP + Math.abs(road.rise) * (end - start), z: end - start },
    rotation: facingOf(road.dirX, road.dirZ),
  });
}

function applyAreaCosts(director: Director, npc: Npc): void {
  const { crowd } = director;
  for (const { area, cost } of director.all<RoadState>('road')) {
    const { areaCosts } = crowd.getSettings(npc);
    if (areaCosts?.[area] === undefined) crowd.configure(npc, { areaCosts: { ...areaCosts, [area]: cost } });
  }
}

function placeVehicle(director: Director, road: RoadState, vehicle: VehicleState, position: Point, velocity?: Point) {
  const { time } = director.crowd;
  const s = alongOf(road, position.x, position.z);
  const t = acrossOf(road, position.x, position.z);
  const elapsed = time - (vehicle.placed?.time ?? -Infinity);
  let along = vehicle.way * vehicle.speed;
  if (velocity) along = velocity.x * road.dirX + velocity.z * road.dirZ;
  else if (elapsed > 1e-6) along = elapsed > 2 * STALE_AFTER ? 0 : (s - vehicle.placed!.s) / elapsed;
  if (Math.abs(along) > FASTEST) along = 0;
  const onRoad = Math.abs(t) < road.halfWidth + vehicle.width / 2 && isLevelWith(road, s, position.y);
  Object.assign(vehicle, { s, t, speed: Math.abs(along), way: Math.sign(along) || vehicle.way });
  vehicle.placed = { s, time, onRoad, position };
}

function describeVehicles({ crowd, now }: Director, road: RoadState): Vehicle[] {
  // The picture is drawn up to a tick behind the simulation.
  const behind = TICK - (crowd.time - now);
  return road.vehicles
    .filter(({ own, s, length: size }) => !own || (s > -size / 2 && s < road.length + size / 2))
    .map(({ id, own, s, t, way, speed, length: size, width, placed }) => ({
      id,
      own,
      position: placed ? { ...placed.position } : pointOn(road, s - way * speed * behind, t),
      facing: facingOf(way * road.dirX, way * road.dirZ),
      speed,
      length: size,
      width,
    }));
}

function expose(director: Director, road: RoadState, units: number): Omit<Road, keyof PartHandle> {
  const find = (id: number, call: string) => {
    director.requireOpen(road, call);
    const vehicle = road.vehicles.find((each) => each.id === id && !each.own);
    if (vehicle) return vehicle;
    throw new RangeError(
      `${call}: ${describe(id)} is not a vehicle of the game's here. Give an id that addVehicle returned.`,
    );
  };
  return {
    get flow() {
      return road.flow;
    },
    set flow(flow) {
      road.flow = readFlow(flow, 'road.flow');
    },
    getVehicles: () => (director.isOpen(road) ? fromMetres(describeVehicles(director, road), units) : []),
    addVehicle(options) {
      director.requireOpen(road, 'addVehicle');
      checkKeys(options, 'addVehicle: options', ['position', 'length', 'width']);
      const position = readPoint(toMetres(options.position, units), 'addVehicle: options.position');
      const size = {
        length: readNumber(options.length ?? CAR_LENGTH, 'addVehicle: options.length', 0.3, 100, 'metres'),
        width: readNumber(options.width ?? CAR_WIDTH, 'addVehicle: options.width', 0.3, 10, 'metres'),
      };
      const id = ++road.lastVehicle;
      const vehicle = { id, own: false, s: 0, t: 0, way: 1, speed: 0, freeSpeed: 0, ...size, stopsFor: 0, bodies: [] };
      placeVehicle(director, road, vehicle, position);
      road.vehicles.push(vehicle);
      return id;
    },
    moveVehicle(id, position, velocity) {
      const vehicle = find(id, 'moveVehicle');
      if (velocity !== undefined) checkPoint(velocity, 'moveVehicle: velocity');
      placeVehicle(
        director,
        road,
        vehicle,
        readPoint(toMetres(position, units), 'moveVehicle: position'),
        toMetres(velocity, units),
      );
    },
    removeVehicle(id) {
      const vehicle = find(id, 'removeVehicle');
      dropBodies(director, vehicle);
      road.vehicles.splice(road.vehicles.indexOf(vehicle), 1);
    },
  };
}

export const roads: System<RoadState> = {
  ...roadSteering,
  expose,
  close(director, road) {
    for (const crossing of director.all<CrossingState>('crossing'))
      if (crossing.road === road.id) director.close(crossing);
    for (const vehicle of road.vehicles) dropBodies(director, vehicle);
    director.crowd.navigation.removeArea(road.zone);
  },
  tick(director) {
    for (const road of director.all<RoadState>('road')) moveTraffic(director, road);
  },
  spawned: applyAreaCosts,
};

/** Adds a straight road over walkable ground. Every NPC reacts to it, whoever gave its order. */
export function addRoad(crowd: AnyCrowd, options: RoadOptions): Road {
  const director = directorOf(crowd, 'addRoad');
  const name = 'addRoad: options';
  options = readOptions(crowd, options, name, [
    'from',
    'to',
    'lanes',
    'laneWidth',
    'traffic',
    'willingness',
    'area',
    'cost',
  ]);
  const from = readPoint(options.from, `${name}.from`);
  const to = readPoint(options.to, `${name}.to`);
  const size = readNumber(length(to.x - from.x, to.z - from.z), "addRoad: the road's length", 1, 1e5, 'metres');
  const laneWidth = readNumber(options.laneWidth ?? LANE_WIDTH, `${name}.laneWidth`, 1, 10, 'metres');
  const ways = readList(options.lanes ?? [1, -1], `${name}.lanes`, 1, (way, at) => {
    if (way === 1 || way === -1) return way;
    throw new RangeError(`${at} must be 1 (toward \`to\`) or -1, but got ${describe(way)}.`);
  });
  const { traffic = { flow: 0 } } = options;
  checkKeys(traffic, `${name}.traffic`, ['flow', 'speed']);
  const area = readName(options.area ?? 'road', `${name}.area`);
  const { sim } = director;
  const known = sim.defaults.areaCosts?.[area];
  const cost = options.cost === Infinity ? Infinity : readNumber(options.cost ?? COST, `${name}.cost`, 1, 1e6);
  if (options.cost !== undefined && known !== undefined && known !== cost) {
    throw new RangeError(
      `${name}.cost is ${cost}, but the area ${describe(area)} costs ${known} already. Give this road another area.`,
    );
  }
  const halfWidth = (ways.length * laneWidth) / 2;
  const right = sim.rightHanded ? -1 : 1;
  const checked = {
    from,
    dirX: (to.x - from.x) / size,
    dirZ: (to.z - from.z) / size,
    rise: (to.y - from.y) / size,
    length: size,
    halfWidth,
    laneWidth,
    lanes: ways.map((way, i) => ({ t: right * (halfWidth - (i + 0.5) * laneWidth), way, due: 0 })),
    flow: readFlow(traffic.flow, `${name}.traffic.flow`),
    speed: readNumber(traffic.speed ?? TOWN_SPEED, `${name}.traffic.speed`, 1, 40, 'm/s'),
    willingness: readSpan(options.willingness ?? [0, 1], `${name}.willingness`, 1, 'willingness'),
    area,
    cost: known ?? cost,
  };
  const empty = { salt: 0, zone: 0, vehicles: [], lastVehicle: 0, walkers: new Map() };
  const road = director.add(roads, options, 'addRoad', { ...checked, ...empty });
  road.salt = fork(road.dice).state;
  try {
    road.zone = markArea(director.crowd, road, area, 0, size);
  } catch (error) {
    director.forget(road);
    throw error;
  }
  sim.defaults.areaCosts = { ...sim.defaults.areaCosts, [area]: road.cost };
  sim.remote?.send('defaults', copyVectors(sim.defaults));
  for (const npc of director.crowd.getNpcs()) applyAreaCosts(director, npc);
  return director.handle(road, crowd);
}
