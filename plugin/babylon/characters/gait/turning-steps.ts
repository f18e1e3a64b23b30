// The steps of a turn on the spot: planted feet keep their place on the ground while the body turns over them.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CYCLE_FRAMES, type Cycle } from '../clips/gait-cycle.ts';
import { placeFoot, shortfall } from '../leg-ik.ts';
import { DEGREE, fraction, smoothstep } from '../maths.ts';
import { copyBranch, getPosition, moveBranch, turnAbout, yawRotation, type Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** The turn that is baked into one cycle. With more, the toes of one foot would land on the other. */
export const TURN_PER_CYCLE = 80 * DEGREE;

/** Each foot stands this many leg lengths further out, to leave room for the other's heel and toes. */
const WIDER = 0.05;

/** The yaw of a foot from the body's, in turns per cycle, at a phase counted from its landing. */
function footYaw(phase: number, duty: number): number {
  return duty / 2 - phase + smoothstep(duty, 1, phase);
}

/** `onTheSpot` made to turn toward the yaw `sign`, with the upper body of `clip`. */
export function turningSteps(
  rig: Rig,
  onTheSpot: Pick<Cycle, 'frames' | 'duty'>,
  clip: Cycle | undefined,
  sign: number,
): Posture[] {
  const frames = onTheSpot.frames.map((frame) => frame.slice());
  const wanted = frames.map((frame, index) => {
    const feet = frame.slice();
    rig.legs.forEach(({ hip }, side) => {
      const yaw = footYaw(fraction(index / CYCLE_FRAMES - side / 2), onTheSpot.duty[side]);
      const outward = Math.sign(getPosition(rig.bind, hip).x);
      moveBranch(feet, rig.branches[hip], outward * WIDER * rig.legLength, 0, 0);
      turnAbout(feet, rig.branches[hip], Vector3.ZeroReadOnly, yawRotation(sign * TURN_PER_CYCLE * yaw));
    });
    return feet;
  });
  const sink = Math.max(0, ...frames.flatMap((frame, at) => rig.legs.map((leg) => shortfall(frame, leg, wanted[at]))));
  frames.forEach((frame, index) => {
    if (clip) copyBranch(frame, rig.branches[rig.spine], clip.frames[index]);
    moveBranch(frame, rig.order, 0, -sink, 0);
    for (const leg of rig.legs) placeFoot(rig, frame, leg, wanted[index]);
  });
  return frames;
}
