// A character's blend space and clips, baked into one list of postures that the CPU and the GPU both read.
import type { BlendSpace } from './blend-space.ts';
import type { Clip } from './clip-roles.ts';
import { alignTo, JOINT, moveBranch, type Posture } from './posture.ts';
import { centreOf, floorHeight, type Rig } from './rig.ts';

/** Where a clip lies in the baked rows. */
export interface BakedClip {
  row: number;
  /** One fewer than its rows. */
  steps: number;
  duration: number;
}

export interface ClipSet {
  rig: Rig;
  /** Postures, row after row. */
  rows: Float32Array;
  /** The samples of the blend space, slowest first. Sample `i` starts at row `i * (CYCLE_FRAMES + 1)`. */
  speeds: Float32Array;
  cadences: Float32Array;
  /** The share of the cycle for which a foot is down: left and right for each sample. */
  duties: Float32Array;
  /** The phase at which each foot lands, laid out as `duties` is. */
  landings: Float32Array;
  /** The first rows of the side steps toward -x and +x. They hold differences, to be added to any sample. */
  sideRows: number[];
  sideStride: number;
  idle: BakedClip;
  clips: Map<string, BakedClip>;
}

/** Captured floors are seldom quite at zero. */
function onFloor(rig: Rig, frames: Posture[]): Posture[] {
  if (rig.legs.length === 0) return frames;
  const floor = floorHeight(rig, frames, 0.3);
  for (const frame of frames) moveBranch(frame, rig.order, 0, -floor, 0);
  return frames;
}

/** A recording of someone standing does not loop, so it is played there and back. */
function idleFrames(rig: Rig, clip: Clip): { frames: Posture[]; duration: number } {
  const loop = clip.loops ? clip.frames : [...clip.frames, ...clip.frames.toReversed().slice(1)];
  const frames = loop.map((frame) => frame.slice());
  const { x, z } = centreOf(rig, frames[0]);
  if (Math.hypot(x, z) > 0.15 * rig.legLength) for (const frame of frames) moveBranch(frame, rig.order, -x, 0, -z);
  return { frames: onFloor(rig, frames), duration: clip.duration * (clip.loops ? 1 : 2) };
}

export async function bakeClipSet(rig: Rig, clips: readonly Clip[], space: BlendSpace): Promise<ClipSet> {
  const { standing, samples, sideSteps, sideStride } = space;
  const postures: Posture[] = [];
  const add = (frames: readonly Posture[], duration = 0): BakedClip => ({
    row: postures.push(...frames) - frames.length,
    steps: frames.length - 1,
    duration,
  });
  // Wheels are rolled by distance as they are drawn, so the rows hold them still.
  const stillWheels = (frame: Posture) => {
    for (const { joint } of rig.wheels) frame.set([0, 0, 0, 1], joint * JOINT);
    return frame;
  };
  stillWheels(standing);
  const summable = (frames: readonly Posture[]) => frames.map((frame) => alignTo(stillWheels(frame), standing));

  for (const sample of samples) add(summable(sample.frames));
  const onTheSpot = samples.find((sample) => sample.speed === 0)!.frames;
  const sideRows = sideSteps.map(
    (frames) => add(summable(frames).map((frame, index) => frame.map((value, at) => value - onTheSpot[index][at]))).row,
  );
  const idleClip = clips.find((clip) => clip.used && clip.role === 'idle');
  const idleLoop = idleClip ? idleFrames(rig, idleClip) : { frames: [standing, standing], duration: 1 };
  const idle = add(summable(idleLoop.frames), idleLoop.duration);
  const framesOf = ({ role, frames }: Clip) =>
    role === 'other' ? frames.map(stillWheels) : summable(onFloor(rig, frames));
  const baked = new Map(clips.map((clip) => [clip.name, add(framesOf(clip), clip.duration)]));

  const rows = new Float32Array(postures.length * standing.length);
  postures.forEach((posture, row) => rows.set(posture, row * standing.length));
  return {
    rig,
    rows,
    speeds: Float32Array.from(samples, (sample) => sample.speed),
    cadences: Float32Array.from(samples, (sample) => sample.cadence),
    duties: Float32Array.from(samples.flatMap((sample) => sample.duty)),
    landings: Float32Array.from(samples.flatMap((sample) => sample.landings ?? sample.duty.map((_, side) => side / 2))),
    sideRows,
    sideStride,
    idle,
    clips: baked,
  };
}
