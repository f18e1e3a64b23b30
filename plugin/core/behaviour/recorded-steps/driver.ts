// Moves NPCs along the recorded steps of their mobility map. Routes, right of way and the gait phase stay the crowd's own.
// Where no step fits (at rest, in a crush, on the last metre), the crowd's ordinary movement stands, as Casburn's
// pedestrians fall back on interpolation.
import { PATH_POINTS } from '../../locomotion/mobility-map/motion-graph.ts';
import { readSpot, writeSpot } from '../../locomotion/spots.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Reads, Writes } from '../../simulation/state.ts';
import { cos, length, sin } from '../../support/maths.ts';
import { TICK } from '../../world/clock.ts';
import { Mode } from '../../world/components.ts';
import { addExtension } from '../../world/extensions.ts';
import type { Extension } from '../../world/state.ts';
import { chooseStep, findNeighbours, neighbours, type Walker } from './choice.ts';

type DrivingState = Reads<'previous' | 'shape' | 'order' | 'choice' | 'grid' | 'navigation'> &
  Writes<'current' | 'motion'>;

/** The map is left this many seconds, plus metres, before the end of a route, so that the NPC stops on the spot. */
const APPROACH = { time: 0.9, distance: 0.3 };
/** A step is broken off if it would close in on someone nearer than this, m, or is turned aside by a wall at this m/s. */
const LEAST_GAP = 0.04;
const WALL_SLIP = 0.3;

const spot = new Spot();
const goal = new Spot();
/** A body on its way through one tick. */
const body = { x: 0.5, z: 0.5, facingX: 0.5, facingZ: 0.5 };

function pathAt(path: readonly number[], progress: number, value: number): number {
  const point = Math.min(PATH_POINTS - 1, Math.floor(progress * PATH_POINTS));
  const at = 3 * point + value;
  return path[at] + (progress * PATH_POINTS - point) * (path[at + 3] - path[at]);
}

/** Carries `body` through part of a step. */
function play({ map, scale, bend }: Walker, step: number, from: number, to: number): void {
  const { path } = map.steps[step];
  const x = scale * (pathAt(path, to, 0) - pathAt(path, from, 0));
  const z = scale * (pathAt(path, to, 1) - pathAt(path, from, 1));
  const yaw = pathAt(path, from, 2);
  const across = x * cos(yaw) - z * sin(yaw);
  const along = x * sin(yaw) + z * cos(yaw);
  const { facingX, facingZ } = body;
  body.x += across * facingZ + along * facingX;
  body.z += along * facingZ - across * facingX;
  const turn = pathAt(path, to, 2) - yaw + bend * (to - from);
  body.facingX = facingX * cos(turn) + facingZ * sin(turn);
  body.facingZ = facingZ * cos(turn) - facingX * sin(turn);
}

function mayPlay({ motion, order, current }: Reads<'current' | 'motion' | 'order'>, entity: number): boolean {
  if (motion.mode[entity] !== Mode.awake) return false;
  if (!order.closing[entity] || order.passing[entity]) return true;
  const left = length(order.endX[entity] - current.x[entity], order.endZ[entity] - current.z[entity]);
  return left > APPROACH.distance + APPROACH.time * length(motion.vx[entity], motion.vz[entity]);
}

function bumps(sim: Reads<'current' | 'shape' | 'grid'>, entity: number): boolean {
  const { current, shape } = sim;
  findNeighbours(sim, entity, shape.radius[entity] + sim.grid.largestRadius + 0.5);
  for (const other of neighbours) {
    const apart = length(current.x[other] - spot.x, current.z[other] - spot.z);
    const otherwise = length(current.x[other] - current.x[entity], current.z[other] - current.z[entity]);
    if (apart < otherwise && apart < shape.radius[entity] + shape.radius[other] + LEAST_GAP) return true;
  }
  return false;
}

/** Puts the NPC where `body` is, in place of this tick's ordinary move, unless a wall or a person is in the way. */
function commit(sim: DrivingState, entity: number): boolean {
  const { current, previous, motion } = sim;
  readSpot(sim, current, entity, spot);
  goal.x = body.x;
  goal.z = body.z;
  sim.navigation.surface.slide(spot, goal, motion.filter[entity]);
  if (length(spot.x - body.x, spot.z - body.z) > WALL_SLIP * TICK || bumps(sim, entity)) return false;
  const size = length(body.facingX, body.facingZ);
  writeSpot(sim, current, entity, spot);
  current.facingX[entity] = body.facingX / size;
  current.facingZ[entity] = body.facingZ / size;
  motion.vx[entity] = (spot.x - previous.x[entity]) / TICK;
  motion.vz[entity] = (spot.z - previous.z[entity]) / TICK;
  motion.turnRate[entity] = (body.facingX * previous.facingZ[entity] - body.facingZ * previous.facingX[entity]) / TICK;
  return true;
}

function drive(sim: DrivingState, entity: number, walker: Walker): void {
  const { previous, current } = sim;
  const { steps } = walker;
  sim.motion.cruiseTicks[entity] = 0;
  if (!mayPlay(sim, entity)) return void steps.fill(-1);
  const [was, foot] = [Math.floor(2 * previous.phase[entity]), Math.floor(2 * current.phase[entity])];
  const [from, to] = [2 * previous.phase[entity] - was, 2 * current.phase[entity] - foot];
  const last = steps[was];
  if (last >= 0) {
    body.x = previous.x[entity];
    body.z = previous.z[entity];
    body.facingX = previous.facingX[entity];
    body.facingZ = previous.facingZ[entity];
    play(walker, last, from, foot === was ? to : 1);
  }
  if (foot !== was) {
    steps[foot] = chooseStep(sim, entity, walker, last, foot);
    if (last >= 0 && steps[foot] >= 0) play(walker, steps[foot], 0, to);
  }
  if (last >= 0 && steps[foot] >= 0 && !commit(sim, entity)) steps.fill(-1);
}

class SequenceDriver implements Extension {
  readonly walkers = new Map<number, Walker>();
  private readonly sim: DrivingState;

  constructor(sim: DrivingState) {
    this.sim = sim;
  }

  tick(): void {
    for (const [entity, walker] of this.walkers) drive(this.sim, entity, walker);
  }

  removed(entity: number): void {
    this.walkers.delete(entity);
  }
}

/** The NPCs of a crowd who follow a map, by entity. Add to it and delete from it. */
export function walkersOf(sim: DrivingState & Writes<'extensions'>): Map<number, Walker> {
  const found = sim.extensions.find((extension) => extension instanceof SequenceDriver);
  const driver = found ?? new SequenceDriver(sim);
  if (!found) addExtension(sim, driver);
  return driver.walkers;
}
