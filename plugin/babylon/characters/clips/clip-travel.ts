// Splits a clip that the game may play into postures on the spot, and the travel that goes with them.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { steadyHeading, trunkYaws } from './clip-facing.ts';
import type { Clip } from './clip-roles.ts';
import type { RootPose } from './foot-contacts.ts';
import { moveBranch, turnAbout, yawRotation, type Posture } from '../posture.ts';
import { centreOf, type Rig } from '../rig.ts';
import { ROOT_TURN } from './root-motion.ts';

/** Takes a posture from the axes of `root` to those that `root` is in. */
function leaveRoot(rig: Rig, posture: Posture, { x, z, yaw }: RootPose): Posture {
  turnAbout(posture, rig.order, Vector3.ZeroReadOnly, yawRotation(yaw));
  moveBranch(posture, rig.order, x, 0, z);
  return posture;
}

/**
 * A gait's path is smoothed, and turns with the trunk. That would make a dodge overshoot and end askew, and would let a
 * lunge reach through a wall. So an action's path is that of its hips, and turns only if the body plainly does.
 */
function followHips(rig: Rig, clip: Clip): Pick<Clip, 'frames' | 'path'> {
  const frames = clip.frames.map((frame, at) => leaveRoot(rig, frame.slice(), clip.path[at]));
  const turns = Math.abs(clip.path.at(-1)!.yaw - clip.path[0].yaw) > ROOT_TURN;
  const steady = turns ? undefined : steadyHeading(rig, { name: clip.name, frames }, trunkYaws(rig, frames));
  // An animal's hips are not over the middle of it.
  const rest = centreOf(rig, rig.bind);
  const path = frames.map((frame, at) => {
    const yaw = steady ?? clip.path[at].yaw;
    const { x, z } = centreOf(rig, frame).subtract(rest.applyRotationQuaternion(yawRotation(yaw)));
    moveBranch(frame, rig.order, -x, 0, -z);
    turnAbout(frame, rig.order, Vector3.ZeroReadOnly, yawRotation(-yaw));
    return { x, z, yaw };
  });
  return { frames, path };
}

export function splitTravel(rig: Rig, clip: Clip): { frames: Posture[]; travel?: Float32Array } {
  if (!clip.rootMotion) return { frames: clip.frames };
  const { frames, path } = clip.role === 'other' ? followHips(rig, clip) : clip;
  const steps = path.slice(1).flatMap((to, at) => {
    const from = path[at];
    const { x, z } = new Vector3(to.x - from.x, 0, to.z - from.z).applyRotationQuaternion(yawRotation(-from.yaw));
    return [x, z, to.yaw - from.yaw];
  });
  return { frames, travel: Float32Array.from(steps) };
}
