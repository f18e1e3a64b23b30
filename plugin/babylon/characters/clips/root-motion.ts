// Measures one clip: where the body travels, and when each foot is down. In-place clips and root motion come out alike.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import { steadyHeading, strafeHeading, trunkYaws } from './clip-facing.ts';
import { closeLoop, postureGap, SAME_POSTURE } from './clip-loops.ts';
import { findStances, inferTravel, traceSoles, type RootPose, type Stance, type Travel } from './foot-contacts.ts';
import { DEGREE, mean, range, spread, sum } from '../maths.ts';
import type { ClipOverride } from '../options.ts';
import { moveBranch, turnAbout, yawRotation } from '../posture.ts';
import { centreOf, type Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** A body that ends this many leg lengths from where it began has root motion. */
const ROOT_MOTION = 0.25;
/** One that ends much higher must go this far, since getting up moves the hips too. */
const RISING_MOTION = 1.5;
/** One that ends turned by `ROOT_TURN` has root motion. One that ends turned by `LOOP_TURN` does not loop. */
export const ROOT_TURN = 40 * DEGREE;
const LOOP_TURN = 25 * DEGREE;
/** Seconds over which the hips' sway is averaged out of a captured path. */
const SWAY_TIME = 0.22;
const FRAMES_PER_BREATH = 64;

/** A clip whose frames stay on the spot, with its travel kept apart in `path`. */
export interface Motion extends SampledClip {
  path: RootPose[];
  loops: boolean;
  rootMotion: boolean;
  speed: number;
  /** Of travel, as a yaw from the way the body faces. */
  direction: number;
  turnRate: number;
  /** The angle between the two farthest ways that the body faces. */
  sweep: number;
  unevenness: number;
  /** Left, then right. */
  stances: Stance[][];
}

/** A line fitted round each value, which unlike a mean does not slow down at the ends. */
function smooth(values: readonly number[], width: number): number[] {
  const reach = Math.ceil(3 * width);
  const weights = range(reach + 1).map((t) => Math.exp(-0.5 * (t / width) ** 2));
  return values.map((_, centre) => {
    let [w, wt, wtt, wv, wtv] = [0, 0, 0, 0, 0];
    for (let t = Math.max(-centre, -reach); t <= reach && centre + t < values.length; t++) {
      const weight = weights[Math.abs(t)];
      w += weight;
      wt += weight * t;
      wtt += weight * t * t;
      wv += weight * values[centre + t];
      wtv += weight * t * values[centre + t];
    }
    return (wv * wtt - wtv * wt) / (w * wtt - wt * wt);
  });
}

/** Whether a clip has root motion, and whether it loops. One that stops a key short is closed. */
function readEnds(rig: Rig, clip: SampledClip): Pick<Motion, 'loops' | 'rootMotion'> {
  const { frames } = clip;
  const travel = centreOf(rig, frames.at(-1)!).subtract(centreOf(rig, frames[0]));
  // Someone who ends up lying down has not travelled: the fall belongs to the clip.
  const upright = Math.abs(travel.y) < 0.3 * rig.legLength;
  const [first, last] = trunkYaws(rig, [frames[0], frames.at(-1)!]);
  const about = Math.abs(last - first) > ROOT_TURN;
  const distance = Math.hypot(travel.x, travel.z) / rig.legLength;
  const rootMotion = upright ? about || distance > ROOT_MOTION : travel.y > 0 && distance > RISING_MOTION;
  if (Math.abs(last - first) > LOOP_TURN) return { loops: false, rootMotion };
  closeLoop(rig, clip, rootMotion);
  return { loops: postureGap(rig, frames[0], frames.at(-1)!) < SAME_POSTURE, rootMotion };
}

/** The path of a recording: that of its hips and trunk, without their sway. */
function capturedPath(rig: Rig, { frames, duration }: SampledClip, yaws: number[]): RootPose[] {
  const centres = frames.map((frame) => centreOf(rig, frame));
  const width = (SWAY_TIME * (frames.length - 1)) / duration;
  const [x, z, yaw] = [centres.map((each) => each.x), centres.map((each) => each.z), yaws].map((values) =>
    smooth(values, width),
  );
  const twist = (strafeHeading(rig, frames, yaws) ?? mean(yaws)) - mean(yaws);
  return frames.map((_, i) => ({ x: x[i], z: z[i], yaw: yaw[i] + twist }));
}

function straightPath(rig: Rig, clip: SampledClip, yaws: number[], rootMotion: boolean): RootPose[] {
  const { frames } = clip;
  const [first, last] = [centreOf(rig, frames[0]), centreOf(rig, frames.at(-1)!)];
  const drift = rootMotion ? last.subtract(first).scale(1 / (frames.length - 1)) : Vector3.Zero();
  // A clip is left where its author put it, unless that is plainly somewhere else.
  const away = Math.hypot(first.x, first.z) > rig.legLength && Math.hypot(last.x, last.z) > rig.legLength;
  const start = away ? first : Vector3.Zero();
  const yaw = steadyHeading(rig, clip, yaws);
  return frames.map((_, i) => ({ x: start.x + drift.x * i, z: start.z + drift.z * i, yaw }));
}

/** The path of a body that keeps up one velocity and one rate of turn. */
function steadyPath(speed: number, direction: number, turnRate: number, { frames, duration }: SampledClip): RootPose[] {
  const dt = duration / (frames.length - 1);
  const place = { x: 0, z: 0, yaw: 0 };
  return frames.map(() => {
    const now = { ...place };
    place.x += speed * dt * Math.sin(direction + place.yaw);
    place.z += speed * dt * Math.cos(direction + place.yaw);
    place.yaw += turnRate * dt;
    return now;
  });
}

function readPath(path: readonly RootPose[], duration: number): Travel {
  const moves = path.slice(1).map(({ x, z }, step) => {
    const from = path[step];
    return new Vector3(x - from.x, 0, z - from.z).applyRotationQuaternion(yawRotation(-from.yaw));
  });
  const heading = moves.reduce((total, move) => total.add(move)).normalize();
  const velocity = heading.scale(sum(moves.map((move) => move.length())) / duration);
  return { velocity, turnRate: (path.at(-1)!.yaw - path[0].yaw) / duration, unevenness: 0 };
}

/** Measures `clip`, and moves its frames onto the spot. */
export async function measureMotion(rig: Rig, clip: SampledClip, override: ClipOverride): Promise<Motion> {
  const { loops, rootMotion } = readEnds(rig, clip);
  const { frames, duration } = clip;
  const yaws = trunkYaws(rig, frames);
  const sweep = spread(yaws);
  await breathe();
  const found = rootMotion && !loops ? capturedPath(rig, clip, yaws) : straightPath(rig, clip, yaws, rootMotion);
  for (const [index, { x, z, yaw }] of found.entries()) {
    if (index % FRAMES_PER_BREATH === 0) await breathe();
    if (x !== 0 || z !== 0) moveBranch(frames[index], rig.order, -x, 0, -z);
    if (yaw !== 0) turnAbout(frames[index], rig.order, Vector3.ZeroReadOnly, yawRotation(-yaw));
  }
  const soles = traceSoles(rig, clip);
  await breathe();
  const given = override.direction === undefined ? undefined : rig.left * override.direction;
  const { velocity, turnRate, unevenness } = rootMotion
    ? readPath(found, duration)
    : inferTravel(rig, clip, soles, given);
  const speed = override.speed ?? velocity.length();
  const direction = given ?? Math.atan2(velocity.x, velocity.z);
  const path = rootMotion ? found : steadyPath(speed, direction, turnRate, clip);
  const toFrames = (stance: Stance) => stance.map((time) => (time * (frames.length - 1)) / duration) as Stance;
  await breathe();
  const stances = override.contacts
    ? [override.contacts.left.map(toFrames), override.contacts.right.map(toFrames)]
    : findStances(rig, soles, path, duration, loops);
  return { ...clip, path, loops, rootMotion, speed, direction, turnRate, sweep, unevenness, stances };
}
