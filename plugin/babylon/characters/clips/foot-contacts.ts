// Reads a clip's feet: how the ground must be passing under them, and when each is down.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { driveWheels, spinOf } from '../rigging/limbs.ts';
import { maxBy, mean, median, quantile, range, wrapAngle } from '../maths.ts';
import { getPosition, getYaw, locate, type Marker } from '../posture.ts';
import type { Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** A foot within this many leg lengths of its lowest shows how fast the ground passes. */
const ON_FLOOR = 0.06;
/** A sole within this many leg lengths of the floor is planted, if it also keeps under `SLIP` of the body's speed. */
const NEAR_FLOOR = 0.12;
const SLIP = 0.6;
/** At either end of a stance, the lower sole is within this many leg lengths of its usual height in it. */
const TOUCHING = 0.035;
/** A foot that moves slower than this many leg lengths a second is still. */
const STILL = 0.3;
/** A foot that seems up for less than this many seconds never left the ground. */
const BRIEF_LIFT = 0.12;
/** A clip on the spot whose planted feet swivel faster than this, rad/s, is a turn. */
const LEAST_TURN = 0.5;
/** A planted foot's speed wavers by as much as it stays within for this share of the time. */
const WAVERING_SHARE = 0.65;

/** Where the body is over the ground in one frame. */
export interface RootPose {
  x: number;
  z: number;
  yaw: number;
}

/** Frames at which a foot lands and lifts. In a loop it may lift after the last frame. */
export type Stance = [number, number];

/** For each foot and point of its sole, its x, y and z in each frame. */
export type Soles = Float32Array[][];

/** How a body moves, in its own axes. `unevenness` is how much the planted foot's speed wavers, as a share. */
export interface Travel {
  velocity: Vector3;
  turnRate: number;
  unevenness: number;
}

const tenthLowest = (values: Float32Array) => values.toSorted()[Math.floor(0.1 * (values.length - 1))];

/** Long toes are often swung through the floor. That is at zero, unless even a foot that lies flat is under it. */
function raiseToFloor(soles: Soles, count: number): Soles {
  const flattest = new Float32Array(count).fill(Infinity);
  for (const foot of soles) {
    for (let frame = 0; frame < count; frame++) {
      let top = -Infinity;
      for (const track of foot) top = Math.max(top, track[3 * frame + 1]);
      flattest[frame] = Math.min(flattest[frame], top);
    }
  }
  const floor = Math.min(0, tenthLowest(flattest));
  for (const track of soles.flat()) for (let y = 1; y < track.length; y += 3) track[y] = Math.max(floor, track[y]);
  return soles;
}

export function traceSoles(rig: Rig, { frames }: SampledClip): Soles {
  const point = new Vector3();
  const trace = (marker: Marker) => {
    const track = new Float32Array(3 * frames.length);
    for (let frame = 0; frame < frames.length; frame++) locate(frames[frame], marker, point).toArray(track, 3 * frame);
    return track;
  };
  return raiseToFloor(
    rig.legs.map((leg) => leg.sole.map(trace)),
    frames.length,
  );
}

/** The height of a point of a sole half way from one frame to the next. */
const heightIn = (track: Float32Array, step: number) => (track[3 * step + 1] + track[3 * step + 4]) / 2;

/** In each step, the foot that is lowest and its height. The whole sole counts, since a swinging toe often scuffs. */
function lowestFeet(soles: Soles, steps: number): { sides: Uint8Array; heights: Float32Array } {
  const [sides, heights] = [new Uint8Array(steps), new Float32Array(steps).fill(Infinity)];
  soles.forEach((foot, side) => {
    for (let step = 0; step < steps; step++) {
      let height = 0;
      for (const track of foot) height += heightIn(track, step) / foot.length;
      if (height < heights[step]) sides[step] = side;
      heights[step] = Math.min(heights[step], height);
    }
  });
  return { sides, heights };
}

function readWheels(rig: Rig, clip: SampledClip): Travel {
  const wheels = driveWheels(rig.wheels);
  const speeds = wheels.map(({ joint, axis, radius }) => (spinOf(clip, joint).dot(axis) * radius) / clip.duration);
  const track = getPosition(rig.bind, wheels[0].joint).x - getPosition(rig.bind, wheels.at(-1)!.joint).x;
  const turnRate = Math.abs(track) > 0.1 ? (speeds.at(-1)! - speeds[0]) / track : 0;
  const velocity = new Vector3(0, 0, mean(speeds));
  return { velocity, turnRate: Math.abs(turnRate) > LEAST_TURN ? turnRate : 0, unevenness: 0 };
}

/**
 * The travel that a clip on the spot implies: the ground passes as fast as whatever stands on it. If the
 * `direction` is known, a foot that skates the other way is not standing.
 */
export function inferTravel(rig: Rig, clip: SampledClip, soles: Soles, direction?: number): Travel {
  if (rig.wheels.length > 0) return readWheels(rig, clip);
  const { frames, duration } = clip;
  const rate = (frames.length - 1) / duration;
  const { sides, heights } = lowestFeet(soles, frames.length - 1);
  const limit = tenthLowest(heights) + ON_FLOOR * rig.legLength;
  const touches = range(heights.length).filter((step) => heights[step] <= limit);
  const swivels = touches.map((step) => {
    const { ankle } = rig.legs[sides[step]];
    return wrapAngle(getYaw(frames[step], ankle) - getYaw(frames[step + 1], ankle)) * rate;
  });
  const steady = quantile(swivels, 0.2) > LEAST_TURN || quantile(swivels, 0.8) < -LEAST_TURN;
  const turnRate = steady ? median(swivels) : 0;
  const [sin, cos] = [Math.sin(turnRate / rate), Math.cos(turnRate / rate)];
  const moves = touches.map((step) => {
    const track = maxBy(soles[sides[step]], (each) => -heightIn(each, step))!;
    const at = 3 * step;
    return {
      x: (track[at] - track[at + 3] * cos - track[at + 5] * sin) * rate,
      z: (track[at + 2] - track[at + 5] * cos + track[at + 3] * sin) * rate,
    };
  });
  const agreeing = moves.filter(
    ({ x, z }) => direction === undefined || x * Math.sin(direction) + z * Math.cos(direction) > 0,
  );
  const velocity = new Vector3(median(agreeing.map(({ x }) => x)), 0, median(agreeing.map(({ z }) => z)));
  // For some frames the lowest foot is the one that skims through its swing, and those must not count.
  const wavering = quantile(
    moves.map(({ x, z }) => Math.hypot(x - velocity.x, z - velocity.z)),
    WAVERING_SHARE,
  );
  return { velocity, turnRate, unevenness: wavering / Math.max(velocity.length(), STILL * rig.legLength) };
}

/** The runs of `down`, with brief gaps closed and brief touches dropped. */
export function findRuns(down: readonly boolean[], loops: boolean, briefGap: number): Stance[] {
  const runs: Stance[] = [];
  down.forEach((isDown, step) => {
    if (!isDown) return;
    if (runs.length > 0 && step - runs.at(-1)![1] <= briefGap) runs.at(-1)![1] = step + 1;
    else runs.push([step, step + 1]);
  });
  if (loops && runs.length > 1 && runs[0][0] + down.length - runs.at(-1)![1] <= briefGap) {
    const first = runs.shift()!;
    runs.at(-1)![1] = first[1] + down.length;
  }
  const lengths = runs.map(([lands, lifts]) => lifts - lands);
  const typical = quantile(lengths, loops ? 1 : 0.5);
  return runs.filter(
    ([lands, lifts]) => lifts - lands > 0.35 * typical || (!loops && (lands === 0 || lifts === down.length)),
  );
}

/** Leaves out the ends of a stance in which a runner's foot already sweeps back, but both are in the air. */
function trim(rig: Rig, [lands, lifts]: Stance, lows: Float32Array): Stance {
  const steps = lows.length - 1;
  const heightAt = (frame: number) => lows[frame > steps ? frame - steps : frame];
  const ceiling = median(range(lifts - lands + 1).map((frame) => heightAt(lands + frame))) + TOUCHING * rig.legLength;
  while (lifts - lands > 2 && heightAt(lands) > ceiling) lands++;
  while (lifts - lands > 2 && heightAt(lifts) > ceiling) lifts--;
  return lands >= steps ? [lands - steps, lifts - steps] : [lands, lifts];
}

/** Each foot's stances, as the body follows `path`. */
export function findStances(
  rig: Rig,
  soles: Soles,
  path: readonly RootPose[],
  duration: number,
  loops: boolean,
): Stance[][] {
  const steps = path.length - 1;
  const lows = new Float32Array(steps + 1).fill(Infinity);
  for (const track of soles.flat()) {
    for (let frame = 0; frame <= steps; frame++) lows[frame] = Math.min(lows[frame], track[3 * frame + 1]);
  }
  const ceiling = tenthLowest(lows) + NEAR_FLOOR * rig.legLength;
  const still = (STILL * rig.legLength * duration) / steps;
  const [sins, coses] = [Math.sin, Math.cos].map((part) => path.map(({ yaw }) => part(yaw)));
  const xOf = (track: Float32Array, at: number) => track[3 * at] * coses[at] + track[3 * at + 2] * sins[at];
  const zOf = (track: Float32Array, at: number) => track[3 * at + 2] * coses[at] - track[3 * at] * sins[at];
  const isDown = (track: Float32Array, step: number) => {
    if (Math.max(track[3 * step + 1], track[3 * step + 4]) > ceiling) return false;
    const travelX = path[step + 1].x - path[step].x;
    const travelZ = path[step + 1].z - path[step].z;
    const x = travelX + xOf(track, step + 1) - xOf(track, step);
    const z = travelZ + zOf(track, step + 1) - zOf(track, step);
    const squared = travelX * travelX + travelZ * travelZ;
    // A foot that the animator dragged back too fast is planted all the same.
    if (SLIP * Math.sqrt(squared) > still) return x * travelX + z * travelZ < SLIP * squared;
    return x * x + z * z < still * still;
  };
  return soles.map((foot) => {
    const down = range(steps).map((step) => foot.some((track) => isDown(track, step)));
    return findRuns(down, loops, (BRIEF_LIFT * steps) / duration)
      .map((stance) => trim(rig, stance, lows))
      .sort((a, b) => a[0] - b[0]);
  });
}
