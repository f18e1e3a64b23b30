// Measures one clip: where the body travels, and when each foot is down. In-place clips and root motion come out alike.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { findStances, inferTravel, traceSoles, type RootPose, type Stance, type Travel } from './foot-contacts.ts';
import { DEGREE, mean, range, spread, sum, wrapAngle } from './maths.ts';
import type { ClipOverride } from './options.ts';
import { alignTo, getPosition, getYaw, moveBranch, turnAbout, yawRotation, type Posture } from './posture.ts';
import { centreOf, type Rig } from './rig.ts';
import type { SampledClip } from './sample-clips.ts';

/** A body that ends this many leg lengths from where it began has root motion. */
const ROOT_MOTION = 0.25;
/** Seconds over which the hips' sway is averaged out of a captured path. */
const SWAY_TIME = 0.22;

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

/** The way the body faces. A strafe turns the hips but not the head, and a glance the head but not the hips. */
function facings(rig: Rig, frames: readonly Posture[]): number[] {
  let last = 0;
  return frames.map((frame) => {
    const [one, other] = rig.legs.map((leg) => getPosition(frame, leg.hip));
    const across = one ? one.subtract(other).scale(Math.sign(getPosition(rig.bind, rig.legs[0].hip).x)) : undefined;
    const hips = across ? Math.atan2(-across.z, across.x) : getYaw(frame, rig.spine);
    return (last += wrapAngle(hips + wrapAngle(getYaw(frame, rig.chest) - hips) / 2 - last));
  });
}

/** A line fitted round each value, which unlike a mean does not slow down at the ends. */
function smooth(values: readonly number[], width: number): number[] {
  return values.map((_, centre) => {
    let [w, wt, wtt, wv, wtv] = [0, 0, 0, 0, 0];
    const reach = Math.ceil(3 * width);
    for (let t = Math.max(-centre, -reach); t <= reach && centre + t < values.length; t++) {
      const weight = Math.exp(-0.5 * (t / width) ** 2);
      w += weight;
      wt += weight * t;
      wtt += weight * t * t;
      wv += weight * values[centre + t];
      wtv += weight * t * values[centre + t];
    }
    return (wv * wtt - wtv * wt) / (w * wtt - wt * wt);
  });
}

/** How far apart two postures are, leaving out where they stand. */
function gap(rig: Rig, a: Posture, b: Posture): number {
  const shift = centreOf(rig, a).subtract(centreOf(rig, b));
  const ends = [...rig.legs.flatMap((leg) => [leg.knee, leg.ankle]), rig.head];
  return mean(ends.map((joint) => getPosition(a, joint).subtract(getPosition(b, joint)).subtract(shift).length()));
}

/** Many loops stop one key short of their first pose. */
function closeLoop(rig: Rig, clip: SampledClip): void {
  const { frames } = clip;
  const step = gap(rig, frames.at(-1)!, frames.at(-2)!);
  const open = gap(rig, frames.at(-1)!, frames[0]);
  if (open < 0.5 * step || open > 3 * step || open < 1e-3 * rig.legLength) return;
  clip.duration *= frames.length / (frames.length - 1);
  frames.push(alignTo(frames[0].slice(), frames.at(-1)!));
}

function findPath(rig: Rig, clip: SampledClip): Pick<Motion, 'path' | 'loops' | 'rootMotion'> {
  const { frames } = clip;
  const [first, last] = [centreOf(rig, frames[0]), centreOf(rig, frames.at(-1)!)];
  const travel = last.subtract(first);
  // Someone who ends up lying down has not travelled: the fall belongs to the clip.
  const upright = Math.abs(travel.y) < 0.3 * rig.legLength;
  const turned = facings(rig, frames);
  const about = Math.abs(wrapAngle(turned.at(-1)! - turned[0])) > 70 * DEGREE;
  const rootMotion = upright && (about || Math.hypot(travel.x, travel.z) > ROOT_MOTION * rig.legLength);
  if (!rootMotion) closeLoop(rig, clip);
  const loops = !about && gap(rig, frames[0], frames.at(-1)!) < 0.04 * rig.legLength;
  const centres = frames.map((frame) => centreOf(rig, frame));
  const steps = frames.length - 1;
  if (rootMotion && !loops) {
    const width = (SWAY_TIME * steps) / clip.duration;
    const [x, z, yaw] = [centres.map((each) => each.x), centres.map((each) => each.z), turned].map((values) =>
      smooth(values, width),
    );
    return { path: range(steps + 1).map((i) => ({ x: x[i], z: z[i], yaw: yaw[i] })), loops, rootMotion };
  }
  const drift = rootMotion ? travel : Vector3.Zero();
  // A clip is left where its author put it, unless that is plainly somewhere else, or facing elsewhere.
  const away = Math.hypot(first.x, first.z) > rig.legLength && Math.hypot(last.x, last.z) > rig.legLength;
  const start = away ? first : Vector3.Zero();
  const astray = turned.every((yaw) => Math.abs(wrapAngle(yaw)) > 70 * DEGREE);
  const yaw = astray ? mean(turned) : 0;
  const placeAt = (i: number) => ({ x: start.x + (drift.x * i) / steps, z: start.z + (drift.z * i) / steps, yaw });
  return { path: range(steps + 1).map(placeAt), loops, rootMotion };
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
export function measureMotion(rig: Rig, clip: SampledClip, override: ClipOverride): Motion {
  const { path: found, loops, rootMotion } = findPath(rig, clip);
  const { frames, duration } = clip;
  const sweep = spread(facings(rig, frames));
  frames.forEach((frame, index) => {
    const { x, z, yaw } = found[index];
    moveBranch(frame, rig.order, -x, 0, -z);
    if (yaw !== 0) turnAbout(frame, rig.order, Vector3.ZeroReadOnly, yawRotation(-yaw));
  });
  const soles = traceSoles(rig, clip);
  const { velocity, turnRate, unevenness } = rootMotion ? readPath(found, duration) : inferTravel(rig, clip, soles);
  const speed = override.speed ?? velocity.length();
  const direction =
    override.direction === undefined ? Math.atan2(velocity.x, velocity.z) : rig.left * override.direction;
  const path = rootMotion ? found : steadyPath(speed, direction, turnRate, clip);
  const toFrames = (stance: Stance) => stance.map((time) => (time * (frames.length - 1)) / duration) as Stance;
  const stances = override.contacts
    ? [override.contacts.left.map(toFrames), override.contacts.right.map(toFrames)]
    : findStances(rig, soles, path, duration, loops);
  return { ...clip, path, loops, rootMotion, speed, direction, turnRate, sweep, unevenness, stances };
}
