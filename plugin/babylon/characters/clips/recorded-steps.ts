// Cuts a character's root-motion clips into single steps, for its mobility map.
import { PATH_POINTS, type Step } from '../../../core/locomotion/mobility-map/motion-graph.ts';
import type { Character } from '../character.ts';
import type { Clip } from './clip-roles.ts';
import { lerp, range } from '../maths.ts';
import { getPosition } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** The differences that a short blend just hides: in a leg joint's place (leg lengths), in m/s, and in rad/s. */
const JOIN_TOLERANCE = { place: 0.3, velocity: 0.7, turnRate: 3 };
/** Anything slower or quicker, in seconds, is a pause or a stumble. */
const STEP_TIME = { least: 0.2, most: 1 };

export interface RecordedStep extends Step {
  clip: string;
  /** Rows of the clip set. */
  firstRow: number;
  lastRow: number;
  clipEnd: number;
}

/** From one frame to another, which may lie between frames, in the body's axes at the first. */
function travel({ path }: Clip, from: number, to: number): number[] {
  const [start, end] = [from, to].map((frame) => {
    const [a, b] = [path[Math.floor(frame)], path[Math.ceil(frame)]];
    return (['x', 'z', 'yaw'] as const).map((value) => lerp(a[value], b[value], frame % 1));
  });
  const [x, z, sin, cos] = [end[0] - start[0], end[1] - start[1], Math.sin(start[2]), Math.cos(start[2])];
  return [x * cos - z * sin, x * sin + z * cos, end[2] - start[2]];
}

/** As Casburn does, it leaves the upper body out. */
function describePose(rig: Rig, clip: Clip, frame: number): number[] {
  const last = clip.frames.length - 1;
  const [from, to] = [Math.max(0, frame - 1), Math.min(last, frame + 1)];
  const [x, z, yaw] = travel(clip, from, to).map((change) => (change * last) / ((to - from) * clip.duration));
  const joints = rig.legs.flatMap((leg) => [leg.knee, leg.ankle]);
  const unit = JOIN_TOLERANCE.place * rig.legLength;
  const places = joints.map((joint) => getPosition(clip.frames[frame], joint).scale(1 / unit));
  const velocities = [x / JOIN_TOLERANCE.velocity, z / JOIN_TOLERANCE.velocity, yaw / JOIN_TOLERANCE.turnRate];
  return [...places.flatMap((place) => place.asArray()), ...velocities];
}

export function cutSteps(character: Character): RecordedStep[] {
  const { clips, clipSet } = character.baked;
  const { rig } = clipSet;
  return clips
    .filter((clip) => clip.rootMotion && clip.role !== 'other')
    .flatMap((clip) => {
      const baked = clipSet.clips.get(clip.name)!;
      const steps = clip.frames.length - 1;
      const rowAt = (frame: number) => baked.row + (frame * baked.steps) / steps;
      const landings = clip.stances
        .flatMap((stances, foot) => stances.map(([lands]) => ({ foot, frame: Math.round(lands) })))
        .filter(({ frame }) => (frame > 0 || clip.loops) && frame <= steps)
        .sort((a, b) => a.frame - b.frame);
      return landings.slice(1).flatMap((end, index): RecordedStep[] => {
        const { foot, frame } = landings[index];
        const duration = ((end.frame - frame) * clip.duration) / steps;
        if (end.foot === foot || duration < STEP_TIME.least || duration > STEP_TIME.most) return [];
        const path = range(PATH_POINTS + 1).flatMap((point) =>
          travel(clip, frame, lerp(frame, end.frame, point / PATH_POINTS)),
        );
        const [begins, ends] = [frame, end.frame].map((each) => describePose(rig, clip, each));
        const rows = { firstRow: rowAt(frame), lastRow: rowAt(end.frame), clipEnd: rowAt(steps) };
        return [{ foot, duration, path, begins, ends, clip: clip.name, ...rows }];
      });
    });
}
