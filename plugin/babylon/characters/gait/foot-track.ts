// One foot's path through a warped cycle: pinned while it is down, and carried over to its next footprint.
// A track is that leg's postures on its own clock, on which it lands at frame 0.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CYCLE_FRAMES } from '../clips/gait-cycle.ts';
import { spanOf } from '../leg-ik.ts';
import { centroid, clamp, lerp, maxBy, mean, range, smoothstep, wrapAngle } from '../maths.ts';
import { getPosition, getYaw, locate, turnBranch, yawRotation, type Posture } from '../posture.ts';
import { soleHeight, type Leg, type Rig } from '../rig.ts';

/** A swinging foot clears the ground by this many leg lengths (a human's, at least), within `LIFT_TIME` of its swing. */
const CLEARANCE = 0.04;
const LIFT_TIME = 0.14;
/** An animal's clears it by this many metres, kept between these many leg lengths: a small one steps high. */
const PAW_LIFT = { metres: 0.04, least: 0.06, most: 0.25 };
/** In a side step each foot keeps this many leg lengths to its own side. */
const FOOT_ROOM = 0.07;

/** The least height of a sole, `progress` of the way through its swing. */
export function clearance(rig: Rig, progress: number): number {
  const rise = Math.min(1, progress / LIFT_TIME, (1 - progress) / LIFT_TIME);
  const { legLength, height, creature } = rig;
  const least = creature ? clamp(PAW_LIFT.metres, PAW_LIFT.least * legLength, PAW_LIFT.most * legLength) : 0;
  return (least || CLEARANCE * Math.max(legLength, height / 2)) * rise * (2 - rise);
}

const lowestPoint = (leg: Leg, ...postures: Posture[]) =>
  maxBy(leg.sole, (marker) => -mean(postures.map((posture) => locate(posture, marker).y)))!;

/** Holds the foot at one yaw while it is down, and lets it back to the clip's in the air. */
export function holdYaw(rig: Rig, leg: Leg, track: Posture[], lifts: number): void {
  const yaws = track.map((posture) => getYaw(posture, leg.ankle));
  const held = yaws[Math.floor(lifts / 2)];
  const [atLift, atLanding] = [yaws[lifts], yaws[0]].map((yaw) => wrapAngle(held - yaw));
  track.forEach((posture, frame) => {
    const swing = (frame - lifts) / (CYCLE_FRAMES - lifts);
    const turn = frame <= lifts ? wrapAngle(held - yaws[frame]) : lerp(atLift, atLanding, swing);
    turnBranch(posture, rig.branches[leg.ankle], yawRotation(turn));
  });
}

/** The shift for each frame of the stance that lets the foot roll from heel to toe without slipping. */
export function pinStance(rig: Rig, leg: Leg, track: Posture[], lifts: number, stride: Vector3): Vector3[] {
  const shifts = [new Vector3()];
  for (let frame = 1; frame <= lifts; frame++) {
    const pivot = lowestPoint(leg, track[frame - 1], track[frame]);
    const moved = locate(track[frame], pivot).subtract(locate(track[frame - 1], pivot));
    const slip = moved.add(stride.scale(1 / CYCLE_FRAMES));
    shifts.push(shifts[frame - 1].subtract(slip));
  }
  const centre = centroid(shifts);
  // Feet that step sideways stand wider, so as not to cross.
  const outward = Math.sign(getPosition(track[0], leg.hip).x);
  const own = outward * mean(shifts.map((_, frame) => getPosition(track[frame], leg.ankle).x));
  const widen = stride.x === 0 ? 0 : outward * Math.max(0, Math.abs(stride.x) / 4 + FOOT_ROOM * rig.legLength - own);
  return shifts.map(
    (shift, frame) => new Vector3(shift.x - centre.x + widen, -soleHeight(track[frame], leg), shift.z - centre.z),
  );
}

/** Moves a stance toward the hip, where the leg is held so far out that it could not reach one end. */
export function bringWithinReach(rig: Rig, leg: Leg, track: Posture[], bodies: Posture[], stance: Vector3[]): void {
  let [least, most] = [-Infinity, Infinity];
  stance.forEach((shift, frame) => {
    const place = getPosition(track[frame], leg.ankle).addInPlace(shift);
    const behind = getPosition(bodies[frame], leg.hip).z - place.z;
    const span = spanOf(rig, bodies[frame], leg, place);
    [least, most] = [Math.max(least, behind - span), Math.min(most, behind + span)];
  });
  for (const shift of stance) shift.z += least < most ? clamp(0, least, most) : (least + most) / 2;
}

/** The shifts that carry the foot from one footprint to the next, with the clip's own timing and curve. */
export function bridgeSwing(
  rig: Rig,
  leg: Leg,
  track: Posture[],
  stance: Vector3[],
  stride: Vector3,
  own: Vector3,
  sway: number,
): Vector3[] {
  const lifts = stance.length - 1;
  const count = CYCLE_FRAMES - lifts;
  const [leaving, landing] = [lowestPoint(leg, track[lifts]), lowestPoint(leg, track[0])];
  const points = range(count + 1).map((step) => {
    const posture = track[(lifts + step) % CYCLE_FRAMES];
    return Vector3.Lerp(locate(posture, leaving), locate(posture, landing), smoothstep(0, count, step));
  });
  // Over the ground, as the clip has it and as it must now be.
  const source = points.map((point, step) => point.subtract(points[0]).add(own.scale(step / CYCLE_FRAMES)));
  const start = points[0].add(stance[lifts]);
  const end = points[count].add(stance[0]).add(stride.scale(count / CYCLE_FRAMES));
  const span = end.subtract(start);
  const heights = range(count + 1).map((step) => soleHeight(track[(lifts + step) % CYCLE_FRAMES], leg));
  return range(count)
    .slice(1)
    .map((step) => {
      const time = step / count;
      const timing = source[step].dot(source[count]) / (source[count].lengthSquared() + 1e-9);
      const curve = source[step].subtract(source[count].scale(timing));
      // A foot lifts clear before it travels, and has arrived before it comes down.
      const wait = Math.min(0.1, 0.7 / count);
      const [risen, falling] = [smoothstep(wait, 0.2, time), smoothstep(1 - wait, 0.8, time)];
      const progress = 1 - (1 - lerp(smoothstep(0, 1, time), timing, Math.min(1, sway)) * risen) * falling;
      const overGround = start.add(span.scale(progress)).add(curve.scale(risen * falling));
      const shift = overGround.subtract(stride.scale(step / CYCLE_FRAMES)).subtract(points[step]);
      const height = heights[step] - lerp(heights[0], heights[count], time);
      shift.y = Math.max(height, clearance(rig, time)) - heights[step];
      return shift;
    });
}
