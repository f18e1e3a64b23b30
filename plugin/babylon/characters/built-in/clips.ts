// The clips that a humanoid gets for the roles that it lacks, as a file to be retargeted like any other.
import { mapInSlices } from '../breathe.ts';
import { range } from '../maths.ts';
import type { ClipOverride, ClipRole } from '../options.ts';
import { alignTo } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import type { Gait } from './curves.ts';
import { backwardAt, runAt, sideStepAt, turnAt, walkAt } from './gaits.ts';
import { IDLE_SECONDS, idleAt } from './idle.ts';
import { poseSkeleton } from './pose-skeleton.ts';
import { LEGS, makeSkeleton } from './skeleton.ts';
import { strideOf } from './stride.ts';

/** Intervals in each clip. */
const FRAMES = 40;

/** Each clip's role, and its gait unless it stands. */
export const BUILT_IN_CLIPS: Record<string, { role: ClipRole; gait?: Gait }> = {
  Idle: { role: 'idle' },
  WalkSlow: { role: 'walk', gait: walkAt(0.85) },
  Walk: { role: 'walk', gait: walkAt(1.3) },
  WalkBrisk: { role: 'walk', gait: walkAt(1.75) },
  Jog: { role: 'run', gait: runAt(2.8) },
  Run: { role: 'run', gait: runAt(4) },
  Sprint: { role: 'run', gait: runAt(5.4) },
  TurnLeft: { role: 'turn', gait: turnAt(1.5, 2) },
  TurnRight: { role: 'turn', gait: turnAt(-1.5, 2) },
  StepLeft: { role: 'side', gait: sideStepAt(0.5, 2.2) },
  StepRight: { role: 'side', gait: sideStepAt(-0.5, 2.2) },
  WalkBackward: { role: 'backward', gait: backwardAt(0.8) },
};

/** When each foot is down in a clip that lasts `duration`. Measuring would take a long shoe for down when it is not. */
export function contactsOf(name: string, duration: number): ClipOverride['contacts'] {
  const { gait } = BUILT_IN_CLIPS[name];
  return gait && { left: [[0, gait.duty * duration]], right: [[duration / 2, (0.5 + gait.duty) * duration]] };
}

/** A skeleton with no skin, in model space, and its looping clips in place for these roles. */
export async function builtInModel(roles: readonly ClipRole[], rightHanded: boolean): Promise<ModelFile> {
  const joints = makeSkeleton();
  const wanted = Object.entries(BUILT_IN_CLIPS).filter(([, { role }]) => roles.includes(role));
  const clips = await mapInSlices(wanted, async ([name, { gait }]) => {
    const bearingAt = gait ? strideOf(gait, LEGS) : (phase: number) => idleAt(LEGS, phase);
    const frames = await mapInSlices(range(FRAMES + 1), (frame) =>
      poseSkeleton(joints, rightHanded, bearingAt((frame % FRAMES) / FRAMES)),
    );
    for (let frame = 1; frame <= FRAMES; frame++) alignTo(frames[frame], frames[frame - 1]);
    return { name, duration: gait ? 2 / gait.cadence : IDLE_SECONDS, frames };
  });
  const names = joints.map(({ name }) => name);
  return {
    names,
    parents: joints.map(({ parent }) => parent),
    bind: poseSkeleton(joints, rightHanded),
    surfaces: [],
    clips,
    humanBones: Object.fromEntries(names.flatMap((name, joint) => (name.endsWith('End') ? [] : [[name, joint]]))),
  };
}
