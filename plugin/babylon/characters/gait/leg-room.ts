// Widens a gait in which one leg would pass through the other, as a sprinter's may on a body with narrower hips.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { placeFoot } from '../leg-ik.ts';
import { getPosition, locate, moveBranch, type Posture } from '../posture.ts';
import type { Leg, Rig } from '../rig.ts';

/** The lines through the middles of the two shins and feet keep this many leg lengths apart. */
const LEG_ROOM = 0.085;
/** A knee moves half as far as its foot, so the feet are set wider in passes, by at most this many leg lengths each. */
const WIDENING = { passes: 3, most: 0.06 };

/** Points down the shin and along the foot. */
function lowerLeg(posture: Posture, { knee, ankle, sole }: Leg): Vector3[] {
  const [top, bottom, ball] = [getPosition(posture, knee), getPosition(posture, ankle), locate(posture, sole[1])];
  const shin = [0, 0.2, 0.4, 0.6, 0.8].map((share) => Vector3.Lerp(top, bottom, share));
  return [...shin, bottom, Vector3.Center(bottom, ball), ball];
}

/** How much further apart the legs must be, where they come nearest. */
function roomLacking(rig: Rig, frames: readonly Posture[], outward: number): number {
  let lacking = 0;
  for (const frame of frames) {
    const [ones, others] = rig.legs.map((leg) => lowerLeg(frame, leg));
    for (const one of ones) {
      for (const other of others) {
        const squared = (LEG_ROOM * rig.legLength) ** 2 - (one.y - other.y) ** 2 - (one.z - other.z) ** 2;
        if (squared > 0) lacking = Math.max(lacking, Math.sqrt(squared) - outward * (one.x - other.x));
      }
    }
  }
  return lacking;
}

/** Moves each foot out by one distance all through the cycle, so that it slides no more than it did. */
export function keepLegsApart(rig: Rig, frames: Posture[]): Posture[] {
  if (rig.legs.length !== 2) return frames;
  const outward = Math.sign(getPosition(rig.bind, rig.legs[0].hip).x);
  const wanted = frames[0].slice();
  for (let pass = 0; pass < WIDENING.passes; pass++) {
    const shift = (outward * Math.min(roomLacking(rig, frames, outward), WIDENING.most * rig.legLength)) / 2;
    if (shift === 0) break;
    for (const frame of frames) {
      wanted.set(frame);
      rig.legs.forEach((leg, side) => {
        moveBranch(wanted, rig.branches[leg.ankle], side === 0 ? shift : -shift, 0, 0);
        placeFoot(rig, frame, leg, wanted);
      });
    }
  }
  return frames;
}
