// Says what each clip of a body with four legs or more is for.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mapInSlices } from '../breathe.ts';
import type { Clip } from '../clips/clip-roles.ts';
import type { Stance } from '../clips/foot-contacts.ts';
import { GRAVITY, maxBy, mean, pickEvenly, range, spread } from '../maths.ts';
import { overrideOf, type CharacterOptions, type ClipRole } from '../options.ts';
import { getPosition, locate } from '../posture.ts';
import { centreOf, lowestSole, type Rig } from '../rig.ts';
import { measureMotion, type Motion } from '../clips/root-motion.ts';
import type { SampledClip } from '../sample-clips.ts';
import { hints, namePenalty } from './names.ts';
import { findStride, type Stride } from './strides.ts';

/** The worst that a stride may be and still be a gait. See `Stride`. */
const GAIT = { seam: 0.2, bounce: 0.7, unevenness: 1.2, cover: 0.5, together: 0.85 };
/** In leg lengths: how far the feet, the hips and the head of someone at rest may move, and how low the head may hang. */
const REST = { feet: 0.12, hips: 0.2, head: 0.7, droop: 0.5 };
/** A clip whose penalty is this much over the best of its kind is a deed that looks like a gait or like rest. */
const ODD = 1.2;
/** Two gaits within this ratio of speed do the same job. */
const SAME_SPEED = 1.3;

export type LeggedClip = Clip & { cycle?: Stride };

export const froude = (rig: Rig, speed: number) => speed / Math.sqrt(GRAVITY * rig.legLength);

const sweepOf = (points: readonly Vector3[]) =>
  Math.hypot(...(['x', 'y', 'z'] as const).map((axis) => spread(points.map((point) => point[axis]))));

/** How far the clip is from standing still, in leg lengths. */
function restlessness(rig: Rig, motion: Motion) {
  const frames = pickEvenly(motion.frames, 60);
  const heights = frames.map((frame) => centreOf(rig, frame).y - lowestSole(rig, frame));
  const heads = frames.map((frame) => getPosition(frame, rig.head));
  const feet = rig.legs.map(({ sole }) => sweepOf(frames.map((frame) => locate(frame, sole[1]))));
  const crouch = 1 - mean(heights) / centreOf(rig, rig.bind).y;
  return {
    feet: mean(feet) / rig.legLength,
    hips: Math.max(sweepOf(frames.map((frame) => centreOf(rig, frame))) / rig.legLength, crouch / 2),
    head: spread(heads.map(({ y }) => y)) / rig.legLength,
    droop: (getPosition(rig.bind, rig.head).y - mean(heads.map(({ y }) => y))) / rig.legLength,
  };
}

function guessRole(rig: Rig, motion: Motion, stride: Stride | undefined): { role: ClipRole; penalty: number } {
  const { name } = motion;
  if (stride && stride.seam < GAIT.seam && stride.bounce < GAIT.bounce && stride.cover >= GAIT.cover) {
    // A lunge or a jump moves all the feet as one.
    const together = Math.hypot(
      ...[Math.sin, Math.cos].map((wave) => mean(stride.landings.map((at) => wave(2 * Math.PI * at)))),
    );
    const named = namePenalty(name, 'walk', 'run');
    const penalty = named + stride.unevenness + stride.bounce + 3 * stride.seam;
    if (named < 0.5 || (named < 2 && stride.unevenness < GAIT.unevenness && together < GAIT.together)) {
      if (stride.direction !== 0) return { role: 'backward', penalty };
      // Animals of every size break into a trot at a Froude number near 0.7 (Alexander and Jayes 1983).
      const running =
        (0.47 - (mean(stride.duty) + Math.max(...stride.duty)) / 2) / 0.1 +
        Math.min(1.5, (froude(rig, stride.speed) - 0.7) / 0.3);
      const hint = hints(name, 'run') ? 2 : hints(name, 'walk') ? -2 : 0;
      // Of a walk and a run at one speed, the walk is used.
      return running + hint > 0 ? { role: 'run', penalty: penalty + 0.5 } : { role: 'walk', penalty };
    }
  }
  const { feet, hips, head, droop } = restlessness(rig, motion);
  const still = feet < REST.feet && hips < REST.hips && head < REST.head && droop < REST.droop;
  const named = namePenalty(name, 'idle');
  if (!still || named === 2 || motion.rootMotion || motion.duration < 0.5) return { role: 'other', penalty: Infinity };
  return { role: 'idle', penalty: named + feet + hips + head + Math.max(0, droop) };
}

/** Each foot's stances all through the clip, in frames. */
function stancesOf({ frames }: Motion, { span: [start, end], landings, duty }: Stride): Stance[][] {
  const period = end - start;
  return landings.map((lands, leg) => {
    const first = (start + lands * period) % period;
    const count = Math.max(1, Math.round((frames.length - 1) / period));
    return range(count).map((each): Stance => [first + each * period, first + (each + duty[leg]) * period]);
  });
}

async function readClip(rig: Rig, sampled: SampledClip, options: CharacterOptions): Promise<LeggedClip> {
  const given = overrideOf(options, sampled.name);
  const motion = await measureMotion(rig, sampled, {});
  const found = await findStride(rig, motion);
  const stride = found && { ...found, speed: given.speed ?? found.speed };
  const { role, penalty } = given.role ? { role: given.role, penalty: -10 } : guessRole(rig, motion, stride);
  const clip = { ...motion, role, penalty, used: false, turnRate: 0 };
  if (!['walk', 'run', 'backward'].includes(role)) return { ...clip, speed: motion.rootMotion ? motion.speed : 0 };
  if (!stride) {
    throw new Error(
      `"${clip.name}" cannot be a ${role} clip: not every foot goes to and fro in it. ` +
        "To play it as it is while the body moves, add kind: 'legless'.",
    );
  }
  return {
    ...clip,
    cycle: stride,
    speed: stride.speed,
    direction: stride.direction,
    stances: stancesOf(motion, stride),
  };
}

/** Measures every clip, gives it its role, and marks those from which standing and walking will be drawn. */
export async function readLeggedClips(rig: Rig, sampled: readonly SampledClip[], options: CharacterOptions) {
  const clips = await mapInSlices(sampled, (clip) => readClip(rig, clip, options));
  for (const roles of [['idle'], ['walk', 'run'], ['backward']]) {
    const rivals = clips.filter(({ role }) => roles.includes(role)).sort((a, b) => a.penalty - b.penalty);
    const least = maxBy(rivals, ({ penalty }) => (penalty < 0 ? -Infinity : -penalty))?.penalty ?? 0;
    for (const clip of rivals) {
      if (clip.penalty > least + ODD && namePenalty(clip.name, 'idle', 'walk', 'run') > 0.5) {
        Object.assign(clip, { role: 'other', cycle: undefined });
        continue;
      }
      const isRival = (other: Clip) =>
        roles.length === 1 ||
        Math.abs(Math.log(other.speed / clip.speed)) < Math.log(SAME_SPEED) ||
        // A second walk is a sneak or a limp, and one that outpaces a run is not to be blended with it.
        (other.role === clip.role
          ? clip.role === 'walk' && clip.penalty >= 0
          : other.speed > clip.speed === (clip.role === 'run'));
      // A gait whose feet cannot agree on a speed is the last resort.
      const ragged = clip.penalty >= 0 && (clip.cycle?.unevenness ?? 0) > GAIT.unevenness && clip.role === 'run';
      clip.used = !rivals.some((other) => other.used && (ragged || isRival(other)));
    }
  }
  return clips;
}
