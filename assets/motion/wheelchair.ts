// A wheelchair's clips. No foot is planted to show their speed, but the wheels roll at exactly that speed.
import { CHAIR, FOOT, GRIP, sides, type Skeleton } from '../body/skeleton.ts';
import { cosine, mix, smooth, turn, vec } from '../maths.ts';
import type { Person } from '../person.ts';
import { poseBack, poseHead, poseLeg } from './limbs.ts';
import { Pose, type Clip } from './pose.ts';
import { breathe, restingClip, wave } from './resting.ts';

/** A wheel has six spokes and fourteen sides, so it looks the same after half a turn: one push. */
const TURN_PER_PUSH = Math.PI;
/** Where a push starts and ends, in radians forward of the wheel's top. */
const [CATCH, RELEASE] = [-0.3, 0.75];

function seated(skeleton: Skeleton): Pose {
  const pose = new Pose(skeleton);
  pose.shift('Hips', vec(0, CHAIR.seatHeight + 0.115 - skeleton.get('Hips')!.at.y, -0.08));
  pose.bend('Hips', turn(0, -0.12));
  for (const [side, sign] of sides) {
    const ankle = FOOT.ankle.add(vec(sign * 0.08, 0.093, 0.34));
    poseLeg(pose, side, { ankle, yaw: 0, pitch: 0, toePitch: 0 });
  }
  return pose;
}

/** Puts both hands on the rims at `angle`, or `loose` metres off them. */
function holdRims(pose: Pose, angle: number, loose: number): void {
  for (const [side, sign] of sides) {
    const radius = CHAIR.rimRadius + 0.02 + loose;
    const rim = vec(sign * (0.035 + loose / 2), radius * Math.cos(angle), radius * Math.sin(angle));
    pose.placeHand(side, pose.position(`${side}Wheel`).add(rim).subtract(GRIP), vec(sign * 0.5, 0, -1));
  }
}

function rollClip(name: string, velocity: number, person: Person, skeleton: Skeleton): Clip {
  const way = Math.sign(velocity);
  const distance = TURN_PER_PUSH * CHAIR.wheelRadius;
  // While the hands push, they go at the speed of the rims.
  const pushing = (RELEASE - CATCH) / TURN_PER_PUSH;
  // Two pushes make a whole turn, so that the wheels' own rotation loops too.
  const poseAt = (cycle: number) => {
    const phase = (2 * cycle) % 1;
    const pose = seated(skeleton);
    const recovery = Math.max(0, (phase - pushing) / (1 - pushing));
    const stroke = recovery ? 1 - smooth(recovery) : phase / pushing;
    const reach = (1 - way * cosine(phase + 0.08)) / 2;
    poseBack(pose, person, 0, 0.1 + reach * (0.14 + 0.08 * Math.abs(velocity)), 0);
    poseHead(pose, person, 0, 0.04 * reach);
    holdRims(pose, mix(CATCH, RELEASE, way > 0 ? stroke : 1 - stroke), 0.04 * Math.sin(Math.PI * recovery));
    for (const [side] of sides) pose.bend(`${side}Wheel`, turn(0, way * 2 * cycle * TURN_PER_PUSH));
    return pose;
  };
  const speed = Math.abs(velocity);
  return {
    name,
    duration: (2 * distance) / speed,
    frames: 40,
    speed,
    direction: way > 0 ? 0 : Math.PI,
    turnRate: 0,
    poseAt,
  };
}

export function wheelchairClips(person: Person, skeleton: Skeleton): Clip[] {
  const rest = (phase: number) => {
    const pose = seated(skeleton);
    breathe(pose, person, phase, 0.06);
    holdRims(pose, 0.2, 0);
    return pose;
  };
  const waving = (phase: number) => {
    const pose = rest(0);
    wave(pose, 'Right', phase);
    return pose;
  };
  const rolls = Object.entries({ RollSlow: 0.6, Roll: 1.1, RollFast: 1.7, RollBackward: -0.5 });
  return [
    restingClip('Idle', 4, rest),
    ...rolls.map(([name, velocity]) => rollClip(name, velocity, person, skeleton)),
    // So that a game can ask anyone to sit.
    restingClip('Sit', 4, rest),
    restingClip('Wave', 1.5, waving),
  ];
}
