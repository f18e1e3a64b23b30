// Some cartoon gaits only swing straight legs to and fro, and neither foot ever stands on the ground. Such a clip gets
// new leg motion, with real steps in its own rhythm. The rest of the body is left as it was.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { findRuns, type Stance } from './foot-contacts.ts';
import { DEGREE, mean, spread } from '../maths.ts';
import type { ClipOverride } from '../options.ts';
import {
  copyBranch,
  getPosition,
  getRotation,
  JOINT,
  locate,
  moveBranch,
  turnBranch,
  X,
  type Posture,
} from '../posture.ts';
import { lowestSole, type Leg, type Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** Legs that swing by less than this to each side are not walking. Wider swings are drawn in to `WIDEST_SWING`. */
const LEAST_SWING = 10 * DEGREE;
const WIDEST_SWING = 28 * DEGREE;
/** How far the knee bends as its leg comes through. */
const BEND = 75 * DEGREE;
/** The knee of a real walk moves through about 60°. */
const STIFF_KNEE = 30 * DEGREE;

/** Where the body carries the hip. A clip may float the whole leg away from there. */
function socketOf({ bind, parents }: Rig, posture: Posture, hip: number): Vector3 {
  const joint = Math.max(0, parents[hip]);
  return locate(posture, { joint, offset: getPosition(bind, hip).subtract(getPosition(bind, joint)) });
}

function pitchOf(rig: Rig, posture: Posture, { hip, ankle }: Leg): number {
  const { y, z } = getPosition(posture, ankle).subtract(socketOf(rig, posture, hip));
  return Math.atan2(z, -y);
}

function poseLeg(rig: Rig, posture: Posture, { hip, knee, ankle }: Leg, pitch: number, bend: number): void {
  const swing = (joint: number, forward: number) =>
    turnBranch(posture, rig.branches[joint], Quaternion.RotationAxis(Vector3.Left(), forward));
  socketOf(rig, posture, hip).toArray(posture, hip * JOINT + X);
  copyBranch(posture, rig.branches[hip], rig.bind);
  swing(hip, pitch + bend / 2);
  swing(knee, -bend);
  swing(ankle, bend / 2 - pitch);
}

/** Whether both knees keep one angle all through the clip. */
export function hasStiffKnees({ legs }: Rig, { frames }: SampledClip): boolean {
  const bend = (frame: Posture, { hip, knee }: Leg) =>
    2 * Math.acos(Math.min(1, Math.abs(getRotation(frame, hip).dot(getRotation(frame, knee)))));
  return legs.every((leg) => spread(frames.map((frame) => bend(frame, leg))) < STIFF_KNEE);
}

/** If the legs of the clip swing in turn, remakes their motion in place, and returns its speed and contacts. */
export function synthesiseSteps(rig: Rig, { name, frames, duration }: SampledClip): ClipOverride | undefined {
  if (rig.legs.length === 0) return undefined;
  const pitches = frames.map((frame) => rig.legs.map((leg) => pitchOf(rig, frame, leg)));
  const apart = pitches.map(([left, right]) => (left - right) / 2);
  const together = pitches.map(([left, right]) => (left + right) / 2);
  const width = spread(apart) / 2;
  const loops = Math.abs(apart[0] - apart.at(-1)!) < 0.5 * width;
  const even = spread(together) < width && Math.abs(mean(apart)) < 0.4 * width;
  if (width < LEAST_SWING || !loops || !even) return undefined;

  const steps = frames.length - 1;
  const backward = /back/i.test(name);
  const rates = apart.map((_, frame) => apart[(frame + 1) % steps] - apart[(frame + steps - 1) % steps]);
  const fastest = (backward ? -1 : 1) * Math.max(...rates.map(Math.abs));
  /** Above 0 while a leg comes through, and below while it bears the body. */
  const swings = [1, -1].map((sign) => rates.map((rate) => (sign * rate) / fastest));
  frames.forEach((posture, frame) => {
    const pitch = (apart[frame] - mean(apart)) * Math.min(1, WIDEST_SWING / width);
    rig.legs.forEach((leg, side) =>
      poseLeg(rig, posture, leg, side === 0 ? pitch : -pitch, BEND * Math.sqrt(Math.max(0, swings[side][frame]))),
    );
    moveBranch(posture, rig.order, 0, -lowestSole(rig, posture), 0);
  });
  const [left, right] = swings.map((swing) => {
    const down = swing.slice(0, steps).map((rate) => rate <= 0);
    return findRuns(down, true, 1).map((stance) => stance.map((frame) => (frame * duration) / steps) as Stance);
  });
  const { hip, ankle } = rig.legs[0];
  const reach = spread(frames.map((frame) => getPosition(frame, ankle).z - getPosition(frame, hip).z));
  return { speed: (2 * reach * left.length) / duration, direction: backward ? Math.PI : 0, contacts: { left, right } };
}
