// How a body carries itself in a clip: upright or crouched, still or restless, stepping evenly or leaping.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Stance } from './foot-contacts.ts';
import { CYCLE_FRAMES, type Cycle } from './gait-cycle.ts';
import { DEGREE, mean, range, spread, sum } from '../maths.ts';
import { getPosition, locate, type Posture } from '../posture.ts';
import { centreOf, lowestSole, soleHeight, type Rig } from '../rig.ts';
import type { Motion } from './root-motion.ts';

/** Means are taken over about this many frames, however long the clip. */
const FRAMES_READ = 60;

/** Hips higher than this many times the leg above the ankle are on a cartoon's thick feet, which do not swing. */
const HIPS_OVER_LEG = 1.15;

/** The leg length that says how a body moves. */
export const swingLength = ({ legs, legLength, bind }: Rig) =>
  legs.length > 0 ? Math.min(legLength, HIPS_OVER_LEG * (legLength - getPosition(bind, legs[0].ankle).y)) : legLength;

export interface Bearing {
  /** The mean heights of the hips and the head over the floor, as shares of those in the bind pose. */
  hips: number;
  head: number;
  /** Of the line from hips to head, from where the bind pose has it, in radians. */
  lean: number;
  /** How far the hands are from the hips, in heights. Aiming, pushing and carrying all raise them. */
  handsRaised: number;
  /** The mean height of the higher hand, from 0 at the hips to 1 at the head. */
  highestHand: number;
  /** The widest sweep of the head or a hand, in heights. */
  restlessness: number;
}

export function thinned(frames: readonly Posture[]): Posture[] {
  const every = Math.ceil(frames.length / FRAMES_READ);
  return frames.filter((_, frame) => frame % every === 0);
}

export function measureBearing(rig: Rig, motion: Motion): Bearing {
  const frames = thinned(motion.frames);
  const centres = frames.map((frame) => centreOf(rig, frame));
  const hands = rig.hands.filter((hand) => hand !== undefined);
  const [heads, ...handTracks] = [rig.head, ...hands].map((joint) => frames.map((frame) => getPosition(frame, joint)));
  const fromHips = (track: Vector3[]) =>
    track.reduce((total, point, at) => total.addInPlace(point).subtractInPlace(centres[at]), new Vector3());
  const sweeps = [heads, ...handTracks].flatMap((track) =>
    (['x', 'y', 'z'] as const).map((axis) => spread(track.map((point) => point[axis]))),
  );
  const arms = {
    handsRaised: mean(handTracks.map((track) => fromHips(track).length())) / (frames.length * rig.height),
    highestHand: Math.max(0, ...handTracks.map((track) => fromHips(track).y / fromHips(heads).y)),
    restlessness: Math.max(...sweeps) / rig.height,
  };
  if (rig.legs.length === 0) return { hips: 1, head: 1, lean: 0, ...arms };
  const floor = Math.min(...frames.map((frame) => lowestSole(rig, frame)));
  const head = getPosition(rig.bind, rig.head);
  const upright = head.subtract(centreOf(rig, rig.bind)).normalize();
  return {
    hips: (mean(centres.map(({ y }) => y)) - floor) / rig.legLength,
    head: (mean(heads.map(({ y }) => y)) - floor) / head.y,
    lean: Math.acos(Math.min(1, fromHips(heads).normalize().dot(upright))),
    ...arms,
  };
}

/** Crouched, crawling or lying. A runner may lean much further than a walker. */
export function isLow({ hips, lean }: Bearing, running: boolean): boolean {
  if (running) return hips < 0.72 || lean > 70 * DEGREE || (hips < 0.85 && lean > 55 * DEGREE);
  return hips < 0.76 || lean > 55 * DEGREE || (hips < 0.86 && lean > 30 * DEGREE);
}

/** How much higher the feet or hips go in the highest step than in the lowest, in leg lengths. A run's are all alike. */
export function highestLeap(rig: Rig, { frames, stances, loops }: Motion): number {
  if (rig.legs.length === 0) return 0;
  const steps = frames.length - 1;
  const middles = stances.flat().map(([lands, lifts]) => Math.round((lands + lifts) / 2) % steps);
  middles.sort((a, b) => a - b);
  if (loops) middles.push(middles[0] + steps);
  const leaps = [lowestSole, (_: Rig, frame: Posture) => centreOf(rig, frame).y].map((heightOf) => {
    const heights = frames.map((frame) => heightOf(rig, frame));
    const peaks = middles
      .slice(1)
      .map((end, at) =>
        Math.max(...range(end - middles[at] + 1).map((frame) => heights[(middles[at] + frame) % steps])),
      );
    return Math.max(...heights) - Math.min(...(peaks.length > 0 ? peaks : heights));
  });
  return Math.max(...leaps) / swingLength(rig);
}

/**
 * How much higher the hips are over a planted foot than on average, in leg lengths. A walker vaults over a stiff leg and
 * a runner sinks onto a springy one (Cavagna, Heglund and Taylor 1977), whatever their size.
 */
export function vault(rig: Rig, { frames, duty }: Cycle): number {
  const waves = range(CYCLE_FRAMES).map(
    (frame) => centreOf(rig, frames[frame]).y * Math.cos(4 * Math.PI * (frame / CYCLE_FRAMES - mean(duty) / 2)),
  );
  return (2 * mean(waves)) / swingLength(rig);
}

const staysDown = (stances: readonly Stance[], { frames }: Motion) =>
  sum(stances.map(([lands, lifts]) => lifts - lands)) >= 0.95 * (frames.length - 1);

/** Whether both feet are down throughout. */
export const isPlanted = (motion: Motion) => motion.stances.every((foot) => staysDown(foot, motion));

/** Whether it takes steps, and does not just lunge or pivot on one foot. */
export const bothFeetStep = (motion: Motion) =>
  motion.stances.flat().length >= 3 && !motion.stances.some((foot) => staysDown(foot, motion));

/** Someone who falls or floats is as still as someone who stands, but with both heels up, or one foot over the other. */
export function dangles(rig: Rig, { frames }: Motion): boolean {
  if (rig.legs.length === 0) return false;
  const frame = frames[frames.length >> 1];
  const heels = rig.legs.map((leg) => locate(frame, leg.sole[0]).y - lowestSole(rig, frame));
  const uneven = spread(rig.legs.map((leg) => soleHeight(frame, leg)));
  return Math.max(Math.min(...heels), uneven) > 0.07 * rig.legLength;
}
