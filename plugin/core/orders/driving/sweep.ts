// Driving a body along a leg in thought: whether it fits between the walls, nose and tail too, and what that costs.
import { isInNext, readSpot } from '../../locomotion/spots.ts';
import { WHEELED } from '../../locomotion/tuning.ts';
import { copySpot, Spot } from '../../navigation/spot.ts';
import type { Surface } from '../../navigation/surface.ts';
import { atan2, clamp, cos, length, type Point, sin } from '../../support/maths.ts';
import type { Reads } from '../state.ts';
import { type Leg, Pose } from './state.ts';

/** Arcs are planned this much wider than the turning circle, since a tick's chord is shorter than its arc. */
const WIDER = 1.02;
/** No arc is planned tighter than this, m, which would only take more steps. */
const LEAST_CIRCLE = 0.15;
/** A leg is checked in pieces of at most this many metres and radians. */
const PIECE = 1;
const PIECE_TURN = 0.25;
/** A leg shorter than this is rounding, m. */
const LEAST_RUN = 1e-4;
/** A metre in reverse costs as long as it takes, within these bounds; a change of gear costs this many seconds. */
const BACK_COST = { least: 2, most: 4 };
const GEAR_TIME = 0.5;
/** A metre at full lock costs this much more, so that gentle curves are preferred. */
const STEERING_COST = 0.25;
/** A flank across a corner counts as this deep in the wall, m. */
const GRAZED = 0.02;

/** The body in hand. */
export const car = {
  surface: undefined as unknown as Surface,
  filter: 0,
  radius: 0.5,
  spine: 0.5,
  /** The radius of its arcs, m; its speed when free, m/s; and the metres that it needs to stop from the one that it has. */
  circle: 0.5,
  pace: 0.5,
  stopping: 0.5,
  /** The cost of a metre in reverse, or 0 if it has none. */
  back: 0.5,
  /** Pieces swept since it was loaded. */
  work: 0,
  /** Adds the price of other people to a piece. */
  toll: undefined as ((from: Pose, to: Pose) => void) | undefined,
};

export type CarState = Reads<'current' | 'next' | 'shape' | 'motion' | 'traits' | 'mobility' | 'navigation'>;

const [last, tip, probe] = [new Pose(), new Spot(), new Spot()];

/** Reads the newest place and facing of an NPC, which is where its path starts. */
export function readStart(sim: Reads<'current' | 'next' | 'motion'>, entity: number, pose: Pose): void {
  const frame = isInNext(sim, entity) ? sim.next : sim.current;
  readSpot(sim, frame, entity, pose);
  pose.angle = atan2(frame.facingX[entity], frame.facingZ[entity]);
  pose.run = sim.motion.vx[entity] * frame.facingX[entity] + sim.motion.vz[entity] * frame.facingZ[entity];
  pose.driven = pose.clock = pose.cost = 0;
}

/** Takes an NPC in hand, and sets `pose` to its own. */
export function loadCar(sim: CarState, entity: number, pose: Pose): void {
  const backSpeed = sim.mobility.backSpeed[entity];
  readStart(sim, entity, pose);
  car.surface = sim.navigation.surface;
  car.filter = sim.motion.filter[entity];
  car.radius = sim.shape.radius[entity];
  car.spine = sim.shape.spine[entity];
  car.circle = Math.max(LEAST_CIRCLE, WIDER * sim.mobility.turnRadius[entity]);
  car.pace = sim.traits.speed[entity] || 1;
  car.stopping = (pose.run * pose.run) / (2 * sim.traits.acceleration[entity]);
  car.back = backSpeed < WHEELED ? 0 : clamp(car.pace / backSpeed, BACK_COST.least, BACK_COST.most);
  car.work = 0;
  car.toll = undefined;
  pose.depth = measureDepth(pose);
}

/** The cost of a run on plain ground, after another. */
export const priceOf = (before: number, run: number) =>
  (run < 0 ? -run * car.back : run) + (before * run < 0 ? GEAR_TIME * car.pace : 0);

/** Moves a pose along an arc, walls or no. */
export function advance(pose: Pose, bend: number, run: number): void {
  const half = 0.5 * bend * run;
  const chord = half === 0 ? run : (run * sin(half)) / half;
  pose.x += chord * sin(pose.angle + half);
  pose.z += chord * cos(pose.angle + half);
  pose.angle += 2 * half;
}

function seesAhead(pose: Pose, distance: number): boolean {
  tip.x = pose.x + distance * sin(pose.angle);
  tip.z = pose.z + distance * cos(pose.angle);
  return car.surface.sees(pose, tip, car.filter);
}

function measureDepth(pose: Pose): number {
  let depth = 0;
  for (let end = -1; end < 2 && car.spine > 0; end += 2) {
    if (seesAhead(pose, end * car.spine)) continue;
    copySpot(pose, probe);
    car.surface.slide(probe, tip, car.filter);
    depth = Math.max(depth, GRAZED, length(tip.x - probe.x, tip.z - probe.z));
  }
  return depth;
}

/** Drives `pose` along a leg, and lists the places passed in `trail`. At a wall it gives false, and `run` is what did fit. */
export function sweep(pose: Pose, { bend, run }: Leg, trail?: Point[]): boolean {
  const { surface, filter } = car;
  const piece = Math.min(PIECE, PIECE_TURN / Math.abs(bend));
  const gear = Math.sign(run);
  if (gear * run < LEAST_RUN) return true;
  if (pose.run * run < 0) pose.cost += GEAR_TIME * car.pace;
  pose.bend = bend;
  const effort = STEERING_COST * bend * bend * car.circle * car.circle;
  // The odd piece comes first, so that a leg is cut at the same places however much of it has been driven.
  for (let pieces = Math.ceil((gear * run) / piece), done = (pose.run = 0); pieces-- > 0; done = pose.run) {
    const part = run - gear * piece * pieces - done;
    copySpot(pose, last);
    last.angle = pose.angle;
    advance(pose, bend, part);
    car.work++;
    // An arc lies between its chord and its two tangents.
    if (bend !== 0 && !(seesAhead(last, 0.505 * part) && surface.sees(tip, pose, filter))) return false;
    if (!surface.sees(last, pose, filter)) return false;
    pose.cost += (surface.sightCost / surface.filters[filter].leastCost) * ((gear < 0 ? car.back : 1) + effort);
    // An end that starts in a wall may come out of it.
    const depth = measureDepth(pose);
    if (depth > pose.depth + 1e-4) return false;
    pose.depth = depth;
    pose.run += part;
    pose.driven += gear * part;
    pose.clock += part;
    car.toll?.(last, pose);
    trail?.push({ x: pose.x, y: pose.y, z: pose.z });
  }
  return true;
}
