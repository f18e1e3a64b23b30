// Compares the built-in gaits with recordings that they were not fitted to.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Channel, Gait } from '../../plugin/babylon/characters/built-in/curves.ts';
import { poseSkeleton } from '../../plugin/babylon/characters/built-in/pose-skeleton.ts';
import { LEGS, makeSkeleton } from '../../plugin/babylon/characters/built-in/skeleton.ts';
import { strideOf } from '../../plugin/babylon/characters/built-in/stride.ts';
import { mean, range } from '../../plugin/babylon/characters/maths.ts';
import { getPosition, getRotation } from '../../plugin/babylon/characters/posture.ts';
import type { Frame } from './capture.ts';
import { BINS, measureCycle, type MeanCycle } from './measure.ts';

export const HELD_OUT = {
  walks: [
    '16_11_walk_veer_left',
    '16_13_walk_veer_right',
    '16_58_walk_b',
    '16_24_brisk_veer_left',
    '16_25_brisk_veer_right',
  ],
  runs: ['16_37_jog_veer_left', '16_39_jog_veer_right', '16_48_run_veer_left', '16_49_run_veer_right'],
};
export const COMPARED: Channel[] = [
  'legSwing',
  'knee',
  'footPitch',
  'pelvisYaw',
  'pelvisRoll',
  'chestYaw',
  'armSwing',
  'elbow',
];

const LIMBS = {
  UpLeg: 'UpperLeg',
  Leg: 'LowerLeg',
  Foot: 'Foot',
  ToeBase: 'Toes',
  Arm: 'UpperArm',
  ForeArm: 'LowerArm',
  Hand: 'Hand',
};
const NAMES = [
  ...Object.entries({ Hips: 'hips', Spine1: 'upperChest', Head: 'head' }),
  ...Object.entries(LIMBS).flatMap(([theirs, ours]) =>
    ['Left', 'Right'].map((side) => [side + theirs, side.toLowerCase() + ours]),
  ),
];

/** A gait as it is played on the reference skeleton, measured as a recording is. */
export function measureGait(gait: Gait): MeanCycle {
  const [joints, bearingAt, rate] = [makeSkeleton(), strideOf(gait, LEGS), 60 * gait.cadence];
  const frames = range(360).map((frame): Frame => {
    const posture = poseSkeleton(joints, true, bearingAt(frame / 120));
    const travel = new Vector3(0, 0, (gait.speed * frame) / rate);
    const read = (joint: number) => ({
      at: getPosition(posture, joint).add(travel),
      turn: getRotation(posture, joint),
    });
    return Object.fromEntries(
      NAMES.map(([theirs, ours]) => [theirs, read(joints.findIndex(({ name }) => name === ours))]),
    );
  });
  return measureCycle({ rate, frames });
}

/**
 * The RMS difference in each of `COMPARED`, in degrees, at the one shift in time that fits best. Each curve is taken
 * about its own mean, which depends on how the markers were placed.
 */
export function differences(one: MeanCycle, other: MeanCycle): number[] {
  const shifted = range(BINS).map((shift) =>
    COMPARED.map((channel) => {
      const gaps = range(BINS).map((bin) => one.samples[bin][channel] - other.samples[(bin + shift) % BINS][channel]);
      return Math.sqrt(mean(gaps.map((gap) => (gap - mean(gaps)) ** 2)));
    }),
  );
  return shifted.toSorted((a, b) => mean(a) - mean(b))[0];
}
