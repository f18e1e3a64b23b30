// Widens a gait in which one leg would pass through the other, as a sprinter's may on a body with narrower hips.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { placeFoot } from './leg-ik.ts';
import { getPosition, locate, moveBranch, type Posture } from './posture.ts';
import type { Leg, Rig } from './rig.ts';

/** The lines through the middles of the two shins and feet keep this many leg lengths apart. */
const LEG_ROOM = 0.085;
/** The feet are set wider by at most this many leg lengths. */
const MOST_WIDENING = 0.12;

/** Points down the shin and along the foot. */
function lowerLeg(posture: Posture, { knee, ankle, sole }: Leg): Vector3[] {
  const [top, bottom, ball] = [getPosition(posture, knee), getPosition(posture, ankle), locate(posture, sole[1])];
  const shin = [0.2, 0.4, 0.6, 0.8].map((share) => Vector3.Lerp(top, bottom, share));
  return [...shin, bottom, Vector3.Center(bottom, ball), ball];
}

/** Moves each foot out by one distance all through the cycle, so that it slides no more than it did. */
export function keepLegsApart(rig: Rig, frames: Posture[]): Posture[] {
  if (rig.legs.length !== 2) return frames;
  const room = LEG_ROOM * rig.legLength;
  const outward = Math.sign(getPosition(rig.bind, rig.legs[0].hip).x);
  let widening = 0;
  for (const frame of frames) {
    const [ones, others] = rig.legs.map((leg) => lowerLeg(frame, leg));
    for (const one of ones) {
      for (const other of others) {
        const squared = room ** 2 - (one.y - other.y) ** 2 - (one.z - other.z) ** 2;
        if (squared > 0) widening = Math.max(widening, Math.sqrt(squared) - outward * (one.x - other.x));
      }
    }
  }
  if (widening === 0) return frames;
  const shift = (outward * Math.min(widening, MOST_WIDENING * rig.legLength)) / 2;
  const wanted = frames[0].slice();
  for (const frame of frames) {
    wanted.set(frame);
    rig.legs.forEach((leg, side) => {
      moveBranch(wanted, rig.branches[leg.ankle], side === 0 ? shift : -shift, 0, 0);
      placeFoot(rig, frame, leg, wanted);
    });
  }
  return frames;
}
