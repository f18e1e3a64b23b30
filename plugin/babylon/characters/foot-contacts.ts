// Reads a clip's feet: how the ground must be passing under them, and when each is down.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { driveWheels, spinOf } from './limbs.ts';
import { maxBy, mean, median, quantile, range, wrapAngle } from './maths.ts';
import { getPosition, getYaw, locate, yawRotation } from './posture.ts';
import type { Rig } from './rig.ts';
import type { SampledClip } from './sample-clips.ts';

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

/** Where the body is over the ground in one frame. */
export interface RootPose {
  x: number;
  z: number;
  yaw: number;
}

/** Frames at which a foot lands and lifts. In a loop it may lift after the last frame. */
export type Stance = [number, number];

/** For each foot, frame and point of the sole, where it is. */
export type Soles = Vector3[][][];

/** How a body moves, in its own axes. `unevenness` is how much the planted foot's speed wavers, as a share. */
export interface Travel {
  velocity: Vector3;
  turnRate: number;
  unevenness: number;
}

export const traceSoles = (rig: Rig, { frames }: SampledClip): Soles =>
  rig.legs.map((leg) => frames.map((frame) => leg.sole.map((marker) => locate(frame, marker))));

function readWheels(rig: Rig, clip: SampledClip): Travel {
  const wheels = driveWheels(rig.wheels);
  const speeds = wheels.map(({ joint, axis, radius }) => (spinOf(clip, joint).dot(axis) * radius) / clip.duration);
  const track = getPosition(rig.bind, wheels[0].joint).x - getPosition(rig.bind, wheels.at(-1)!.joint).x;
  const turnRate = Math.abs(track) > 0.1 ? (speeds.at(-1)! - speeds[0]) / track : 0;
  const velocity = new Vector3(0, 0, mean(speeds));
  return { velocity, turnRate: Math.abs(turnRate) > LEAST_TURN ? turnRate : 0, unevenness: 0 };
}

/** The travel that a clip on the spot implies: the ground passes as fast as whatever stands on it. */
export function inferTravel(rig: Rig, clip: SampledClip, soles: Soles): Travel {
  if (rig.wheels.length > 0) return readWheels(rig, clip);
  const rate = (clip.frames.length - 1) / clip.duration;
  // The whole sole's height picks the foot, since a swinging toe often scuffs the floor.
  const lowest = range(clip.frames.length - 1).map((frame) => {
    const levels = soles.map((foot) => mean([...foot[frame], ...foot[frame + 1]].map(({ y }) => y)));
    const side = levels.indexOf(Math.min(...levels));
    const [from, to] = [soles[side][frame], soles[side][frame + 1]];
    const point = maxBy(range(from.length), (each) => -from[each].y - to[each].y)!;
    const [before, after] = [frame, frame + 1].map((each) => getYaw(clip.frames[each], rig.legs[side].ankle));
    return { height: levels[side], from: from[point], to: to[point], swivel: wrapAngle(before - after) };
  });
  const heights = lowest.map(({ height }) => height);
  const limit = quantile(heights, 0.1) + ON_FLOOR * rig.legLength;
  const touches = lowest.filter(({ height }) => height <= limit);
  const swivels = touches.map(({ swivel }) => swivel * rate);
  const steady = quantile(swivels, 0.2) > LEAST_TURN || quantile(swivels, 0.8) < -LEAST_TURN;
  const turnRate = steady ? median(swivels) : 0;
  const moves = touches.map(({ from, to }) =>
    from.subtract(to.applyRotationQuaternion(yawRotation(turnRate / rate))).scale(rate),
  );
  const velocity = new Vector3(median(moves.map(({ x }) => x)), 0, median(moves.map(({ z }) => z)));
  const wavering = mean(moves.map(({ x, z }) => Math.hypot(x - velocity.x, z - velocity.z)));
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
function trim(rig: Rig, [lands, lifts]: Stance, lows: readonly number[]): Stance {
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
  const lows = range(steps + 1).map((frame) => Math.min(...soles.flatMap((foot) => foot[frame].map(({ y }) => y))));
  const ceiling = quantile(lows, 0.1) + NEAR_FLOOR * rig.legLength;
  const still = (STILL * rig.legLength * duration) / steps;
  return soles.map((foot) => {
    const world = foot.map((points, frame) => {
      const { x, z, yaw } = path[frame];
      const turn = yawRotation(yaw);
      return points.map((point) => point.applyRotationQuaternion(turn).addInPlaceFromFloats(x, 0, z));
    });
    const down = range(steps).map((step) => {
      const travel = new Vector3(path[step + 1].x - path[step].x, 0, path[step + 1].z - path[step].z);
      return world[step].some((from, point) => {
        const move = world[step + 1][point].subtract(from);
        if (from.y + Math.max(0, move.y) > ceiling) return false;
        // A foot that the animator dragged back too fast is planted all the same.
        if (SLIP * travel.length() > still) return move.dot(travel) < SLIP * travel.lengthSquared();
        return Math.hypot(move.x, move.z) < still;
      });
    });
    return findRuns(down, loops, (BRIEF_LIFT * steps) / duration)
      .map((stance) => trim(rig, stance, lows))
      .sort((a, b) => a[0] - b[0]);
  });
}
