// A character's blend space and clips, baked into one list of postures that the CPU and the GPU both read.
import { MOST_CADENCE } from '../../core/locomotion/tuning.ts';
import type { BlendSpace } from './blend-space.ts';
import { breathe, mapInSlices } from './breathe.ts';
import type { Clip } from './clip-roles.ts';
import { CYCLE_FRAMES } from './gait-cycle.ts';
import { twistTable } from './leg-heading.ts';
import { DEGREE, range, sum } from './maths.ts';
import { alignTo, JOINT, moveBranch, sampleFrames, type Posture } from './posture.ts';
import { centreOf, floorHeight, type Rig } from './rig.ts';

/** The floats in a texture of 1,024 by 4,096 texels, which every device has, less two rows that drawing adds. */
const mostRows = (rig: Rig) => Math.floor((4 * 1024 * 4096) / rig.bind.length) - 2;
/** To fit, the game's clips are kept at fewer frames a second, down to this many. */
const LEAST_RATE = 10;
const ROWS_PER_BREATH = 128;
/** Where there are no clips to say, legs step forward up to the first angle from ahead, and backward from the second. */
const FORWARD_UP_TO = 90 * DEGREE;
const BACKWARD_FROM = 130 * DEGREE;

/** Where a clip lies in the baked rows. */
export interface BakedClip {
  row: number;
  /** One fewer than its rows. */
  steps: number;
  duration: number;
}

/** The samples of the blend space as they are drawn at one heading of the legs. */
export interface BakedStrafe {
  heading: number;
  /** The first row of each sample. */
  rows: Int32Array;
}

/** What a body needs whose legs turn toward its way of travel. */
export interface Headings {
  /** The row that holds the `twistTable`, and a copy of it. */
  twistRow: number;
  twists: Float32Array;
  /** For legs that step backward, then forward: by rising heading, the plain samples at 0 among them. */
  strafes: BakedStrafe[][];
  /** Toward -x, then +x: the angle of travel at which forward steps give way to backward ones. */
  seams: number[];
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

/** A stretch of rows, before it is baked. */
interface Reel {
  frames: readonly Posture[];
  /** What is added to every joint's place. */
  shift?: [number, number, number];
  /** Postures that are taken away from it. */
  less?: readonly Posture[];
  /** Whether its quaternions may be on either side, since it is never summed with another. */
  alone?: boolean;
}

/** Captured floors are seldom quite at zero. */
const dropToFloor = (rig: Rig, frames: readonly Posture[]) =>
  rig.legs.length > 0 ? -floorHeight(rig, frames, 0.3) : 0;

/** A recording of someone standing does not loop, so it is played there and back. */
function idleReel(rig: Rig, { frames, loops, duration }: Clip): Reel & { duration: number } {
  const { x, z } = centreOf(rig, frames[0]);
  const back = Math.hypot(x, z) > 0.15 * rig.legLength ? -1 : 0;
  return {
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

/** The steps at which to keep each clip, so that all of them fit in `room` rows. */
function fitSteps(rig: Rig, reels: readonly (Reel & { name: string; duration: number })[], room: number): number[] {
  for (let rate = 240; rate >= LEAST_RATE; rate = Math.min(rate - 1, Math.ceil(0.9 * rate))) {
    const steps = reels.map(({ frames, duration }) => Math.min(frames.length - 1, Math.ceil(duration * rate) || 1));
    if (sum(steps) + steps.length <= room) return steps;
  }
  const seconds = Math.round(sum(reels.map(({ duration }) => duration)));
  const longest = reels.toSorted((a, b) => b.duration - a.duration).slice(0, 3);
  throw new Error(
    `Its clips last ${seconds} s, and with ${rig.names.length} joints ${Math.max(0, Math.floor(room / LEAST_RATE))} s ` +
      `fit in a texture. Take out bones, or clips such as ${longest.map(({ name }) => `"${name}"`).join(', ')}.`,
  );
}

function bakeHeadings(rig: Rig, { samples, strafes = [] }: BlendSpace, add: (reel: Reel) => number): Headings {
  const plain = Int32Array.from(samples, (_, sample) => sample * (CYCLE_FRAMES + 1));
  const baked = [-1, 1].map((way) =>
    strafes
      .filter((strafe) => strafe.way === way)
      .map(({ heading, cycles }) => ({
        heading,
        rows: plain.map((row, at) => (cycles[at] ? add({ frames: cycles[at] }) : row)),
      }))
      .concat({ heading: 0, rows: plain })
      .sort((a, b) => a.heading - b.heading),
  );
  const seams = [-1, 1].map((side) => {
    const forward = Math.max(...baked[1].map(({ heading }) => side * heading));
    const backward = Math.min(BACKWARD_FROM, ...baked[0].map(({ heading }) => Math.PI + side * heading));
    return (Math.max(forward, Math.min(FORWARD_UP_TO, backward - (BACKWARD_FROM - FORWARD_UP_TO))) + backward) / 2;
  });
  const twists = twistTable(rig);
  return { twistRow: add({ frames: [twists], alone: true }), twists, strafes: baked, seams };
}

export async function bakeClipSet(rig: Rig, clips: readonly Clip[], space: BlendSpace): Promise<ClipSet> {
  checkGait(space, clips);
  const { standing, samples, sideSteps, sideStride, turns = [] } = space;
  const reels: (Reel & BakedClip)[] = [];
  let rowCount = 0;
  const add = (reel: Reel, steps = reel.frames.length - 1) => {
    reels.push({ duration: 0, ...reel, row: rowCount, steps });
    return (rowCount += steps + 1) - steps - 1;
  };
  for (const { frames } of samples) add({ frames });
  const onTheSpot = samples.find((sample) => sample.speed === 0)!.frames;
  const sideRows = sideSteps.map((frames) => add({ frames, less: onTheSpot }));
  const turnRows = turns.map((frames) => add({ frames }));
  const headings = space.strafes && bakeHeadings(rig, space, add);

  const idleClip = clips.find((clip) => clip.used && clip.role === 'idle');
  const idle = idleClip
    ? { name: idleClip.name, ...idleReel(rig, idleClip) }
    : { name: 'idle', frames: [standing, standing], duration: 1 };
  // Where two clips share a name, the first is the character's own.
  const playable = clips.filter((clip) => clips.find(({ name }) => name === clip.name) === clip);
  const timed = await mapInSlices(playable, ({ name, duration, role, frames }): Reel & typeof idle => {
    if (role === 'other') return { name, duration, frames, alone: true };
    return { name, duration, frames, shift: [0, dropToFloor(rig, frames), 0] };
  });
  const [bakedIdle, ...baked] = fitSteps(rig, [idle, ...timed], mostRows(rig) - rowCount).map((steps, at) => {
    const reel = timed[at - 1] ?? idle;
    return { row: add(reel, steps), steps, duration: reel.duration };
  });

  const size = standing.length;
  const rows = new Float32Array(rowCount * size);
  // Wheels are rolled by distance as they are drawn, so the rows hold them still.
  const stillWheels = (posture: Posture) => rig.wheels.forEach(({ joint }) => posture.set([0, 0, 0, 1], joint * JOINT));
  stillWheels(standing);
  for (const { frames, shift, less, alone, row, steps } of reels) {
    for (const step of range(steps + 1)) {
      if (step % ROWS_PER_BREATH === 0) await breathe();
      const posture = rows.subarray((row + step) * size, (row + step + 1) * size);
      posture.set(
        steps === frames.length - 1 ? frames[step] : sampleFrames(frames, (step * (frames.length - 1)) / steps),
      );
      stillWheels(posture);
      if (shift) moveBranch(posture, rig.order, ...shift);
      if (!alone) alignTo(posture, standing);
      else if (step > 0) alignTo(posture, rows.subarray((row + step - 1) * size, (row + step) * size));
      if (less) alignTo(less[step], standing).forEach((value, at) => (posture[at] -= value));
    }
  }
  return {
    rig,
    rows,
    speeds: Float32Array.from(samples, (sample) => sample.speed),
    cadences: Float32Array.from(samples, (sample) => sample.cadence),
    duties: Float32Array.from(samples.flatMap((sample) => sample.duty)),
    landings: Float32Array.from(samples.flatMap((sample) => sample.landings ?? sample.duty.map((_, side) => side / 2))),
    sideRows,
    sideStride,
    turnRows,
    headings,
    idle: bakedIdle,
    clips: new Map(playable.map(({ name }, at) => [name, baked[at]])),
  };
}
