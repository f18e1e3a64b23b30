// A character's blend space and clips, baked into one list of postures that the CPU and the GPU both read.
import { MOST_CADENCE } from '../../../core/locomotion/tuning.ts';
import { bakeHeadings, type Headings } from './bake-headings.ts';
import type { BlendSpace } from './blend-space.ts';
import { mapInSlices } from '../breathe.ts';
import { thinned } from '../clips/clip-bearing.ts';
import type { Clip } from '../clips/clip-roles.ts';
import { splitTravel } from '../clips/clip-travel.ts';
import type { Posture } from '../posture.ts';
import { fitSteps, mostRows, writeRows, type PlacedReel, type Reel, type TimedReel } from './reels.ts';
import { centreOf, floorHeight, type Rig } from '../rig.ts';

/** Where a clip lies in the baked rows. */
export interface BakedClip {
  row: number;
  /** One fewer than its rows. */
  steps: number;
  duration: number;
  /** Its root motion, if it has any: for each frame, metres along the body's x and z, and a turn. */
  travel?: Float32Array;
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
  /** None, or the first rows of the turns on the spot toward a lower and a higher yaw. */
  turnRows: number[];
  headings?: Headings;
  idle: BakedClip;
  clips: Map<string, BakedClip>;
}

/** Captured floors are seldom quite at zero. */
const dropToFloor = (rig: Rig, frames: readonly Posture[]) =>
  rig.legs.length > 0 ? -floorHeight(rig, thinned(frames), 0.3) : 0;

/** A recording of someone standing does not loop, so it is played there and back. */
function idleReel(rig: Rig, { name, frames, loops, duration }: Clip): TimedReel {
  const { x, z } = centreOf(rig, frames[0]);
  const back = Math.hypot(x, z) > 0.15 * rig.legLength ? -1 : 0;
  return {
    name,
    frames: loops ? frames : [...frames, ...frames.toReversed().slice(1)],
    shift: [back * x, dropToFloor(rig, frames), back * z],
    duration: loops ? duration : 2 * duration,
  };
}

/** The crowd would refuse any other, with a message about a table that the game never saw. */
function checkGait({ samples }: BlendSpace, clips: readonly Clip[]): void {
  const isSound = samples.every(({ speed, cadence }, at) => {
    const rises = at === 0 || Math.fround(speed) > Math.fround(samples[at - 1].speed) + 1e-6;
    return rises && speed <= 100 && cadence >= 0.2 && cadence <= MOST_CADENCE;
  });
  if (isSound) return;
  const gaits = clips.filter(({ used, cycle }) => used && cycle);
  const names = gaits.map(({ name, speed }) => `"${name}" (${speed.toPrecision(3)} m/s)`).join(', ');
  throw new Error(`No gait can be made from ${names}. Check the scale, or give each its speed in clips.`);
}

export async function bakeClipSet(rig: Rig, clips: readonly Clip[], space: BlendSpace): Promise<ClipSet> {
  checkGait(space, clips);
  const { standing, samples, sideSteps, sideStride, turns = [] } = space;
  const reels: PlacedReel[] = [];
  let rowCount = 0;
  const add = (reel: Reel, steps = reel.frames.length - 1) => {
    reels.push({ ...reel, row: rowCount, steps });
    return (rowCount += steps + 1) - steps - 1;
  };
  for (const { frames } of samples) add({ frames });
  const onTheSpot = samples.find((sample) => sample.speed === 0)!.frames;
  const sideRows = sideSteps.map((frames) => add({ frames, less: onTheSpot }));
  const turnRows = turns.map((frames) => add({ frames }));
  const headings = space.strafes && bakeHeadings(rig, space, add);

  const idleClip = clips.find((clip) => clip.used && clip.role === 'idle');
  const idle = idleClip ? idleReel(rig, idleClip) : { name: 'idle', frames: [standing, standing], duration: 1 };
  // Where two clips share a name, the first is the character's own.
  const playable = clips.filter((clip) => clips.find(({ name }) => name === clip.name) === clip);
  const travels = await mapInSlices(playable, (clip) => splitTravel(rig, clip));
  const timed = await mapInSlices(playable, ({ name, duration, role }, at): TimedReel => {
    const { frames } = travels[at];
    if (role === 'other') return { name, duration, frames, alone: true };
    return { name, duration, frames, shift: [0, dropToFloor(rig, frames), 0] };
  });
  const [bakedIdle, ...baked] = fitSteps(rig, [idle, ...timed], mostRows(rig) - rowCount).map((steps, at) => {
    const reel = timed[at - 1] ?? idle;
    return { row: add(reel, steps), steps, duration: reel.duration };
  });

  return {
    rig,
    rows: await writeRows(rig, reels, standing),
    speeds: Float32Array.from(samples, (sample) => sample.speed),
    cadences: Float32Array.from(samples, (sample) => sample.cadence),
    duties: Float32Array.from(samples.flatMap((sample) => sample.duty)),
    landings: Float32Array.from(samples.flatMap((sample) => sample.landings ?? sample.duty.map((_, side) => side / 2))),
    sideRows,
    sideStride,
    turnRows,
    headings,
    idle: bakedIdle,
    clips: new Map(playable.map(({ name }, at) => [name, { ...baked[at], travel: travels[at].travel }])),
  };
}
