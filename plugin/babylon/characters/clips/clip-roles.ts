// Says what each clip is for. Motion decides; a name only chooses between clips that move alike.
import { MOST_CADENCE } from '../../../core/locomotion/tuning.ts';
import {
  bothFeetStep,
  dangles,
  highestLeap,
  isLow,
  isPlanted,
  measureBearing,
  swingLength,
  vault,
  type Bearing,
} from './clip-bearing.ts';
import { meanTwist, STEADY_SWEEP } from './clip-facing.ts';
import { ASKEW, extractCycle, type Cycle } from './gait-cycle.ts';
import { clamp, DEGREE, GRAVITY, mean, range } from '../maths.ts';
import type { ClipInfo, ClipOverride, ClipRole } from '../options.ts';
import type { Rig } from '../rig.ts';
import type { Motion } from './root-motion.ts';

/** Under this Froude number, speed / √(g·leg), a clip is not going anywhere. */
const LEAST_FROUDE = 0.05;
/** No gait is faster than this, m/s, or has steps longer than this many leg lengths. */
const PLAUSIBLE = { speed: 60, step: 8 };
/** Steps a second. The crowd takes no gait that is slower. */
export const LEAST_CADENCE = 0.21;
/** A step that flies this many leg lengths higher than another is a jump. */
const LEAP = 0.12;
/** Where nothing else shows that a clip is a gait, its planted feet must waver by under this share of its speed. */
const EVEN_PACE = 0.3;
/** Of the way from the hips to the head. Folded arms are just under it. */
const RAISED_HAND = 0.55;
/** The widest sweep of head or hands in an idle, in heights: one called just that, another loop, and any other clip. */
const STILL = { named: 0.3, loop: 0.1, once: 0.05 };
const PLAIN_WORDS = /idle|stand(ing)?|breath(e|ing)?|walk(ing)?|run(ning)?|jog(ging)?|sprint(ing)?|slow|brisk|fast/g;
const FILLER_WORDS =
  /^.*\||loop|cycle|forwards?|fwd|normal|base.?layer|in.?place|anim(ation)?|\d|[^a-z]|(?<![a-z])[a-z](?![a-z])/g;
const DIRECTION_WORDS = /strafe|strafing|side|step|left|right|back(wards?)?|bwd|turn/gi;
const GAITS: readonly ClipRole[] = ['walk', 'run', 'backward', 'side'];

export interface Clip extends Motion {
  role: ClipRole;
  used: boolean;
  cycle?: Cycle;
  /** Whether its cycle is a run's, whichever way it goes. */
  running?: boolean;
  /** For being stylised. Within a role the lowest is used: 0 is neutral, and the game's own choice is below that. */
  penalty: number;
  /** The part of that which is for its motion, and not its name. */
  style?: number;
}

const froude = (rig: Rig, speed: number) => speed / Math.sqrt(GRAVITY * swingLength(rig));
export const travels = (rig: Rig, { speed }: Motion) => froude(rig, speed) >= LEAST_FROUDE;

/** 0 for a name that says only "walk" or "idle", 1 for one that says nothing or says more. */
export function namePenalty(name: string): number {
  const lower = name.toLowerCase();
  const rest = lower.replace(PLAIN_WORDS, ' ');
  return rest === lower ? 1 : rest.replace(FILLER_WORDS, '') === '' ? 0 : 0.7;
}

/** The speeds over the first and the last eighth of a clip. */
function endSpeeds({ path, duration }: Motion): number[] {
  const steps = path.length - 1;
  const part = Math.ceil(steps / 8);
  const covered = (from: number) => Math.hypot(path[from + part].x - path[from].x, path[from + part].z - path[from].z);
  return [0, steps - part].map((from) => covered(from) / ((part * duration) / steps));
}

function isStanding(rig: Rig, motion: Motion, { hips, head, highestHand, restlessness }: Bearing): boolean {
  const plainly = namePenalty(motion.name) === 0;
  const still =
    restlessness < (plainly ? STILL.named : motion.loops ? STILL.loop : STILL.once) && motion.duration > 0.5;
  const grounded = isPlanted(motion) && (plainly || !dangles(rig, motion));
  // A wave, a salute and a T pose are as still as standing is.
  const atEase = namePenalty(motion.name) < 1 || highestHand < RAISED_HAND;
  return still && grounded && atEase && Math.min(hips, head) > 0.8;
}

/** Three signs vote: each foot is down for under half the cycle, the hips sink onto it, the Froude number is over 0.7. */
function isRun(rig: Rig, name: string, cycle: Cycle | undefined): boolean {
  if (!cycle || rig.legs.length === 0) return false;
  const flight = (0.5 - mean(cycle.duty)) / 0.12;
  const spring = clamp(-vault(rig, cycle) / 0.015, -1, 1.2);
  const hint = /run|jog|sprint/i.test(name) ? 1 : /walk/i.test(name) ? -1 : 0;
  return flight + spring + clamp((froude(rig, cycle.speed) - 0.7) / 0.3, -1.5, 1.2) + hint > 0;
}

function isPlausible(rig: Rig, { speed, cadence }: Cycle): boolean {
  const paced = cadence >= LEAST_CADENCE && cadence <= MOST_CADENCE;
  return paced && speed > 0.01 && speed <= Math.min(PLAUSIBLE.speed, PLAUSIBLE.step * rig.legLength * cadence);
}

function guessRole(rig: Rig, motion: Motion, cycle: Cycle | undefined, bearing: Bearing): ClipRole {
  const { loops, rootMotion } = motion;
  const running = isRun(rig, motion.name, cycle);
  if (isLow(bearing, running) || motion.sweep > 220 * DEGREE) return 'other';
  const steps = rig.legs.length === 0 || (loops ? cycle !== undefined : bothFeetStep(motion));
  if (steps && highestLeap(rig, motion) > LEAP) return 'other';
  if (steps && (loops || rootMotion) && Math.abs(motion.turnRate * motion.duration) > 25 * DEGREE) return 'turn';
  if (!travels(rig, motion)) return isStanding(rig, motion, bearing) ? 'idle' : 'other';
  if (motion.sweep > STEADY_SWEEP) return 'other';
  if (rootMotion && !loops && steps && motion.speed * motion.duration > 1.2 * rig.legLength) {
    const [first, last] = endSpeeds(motion);
    if (first < 0.55 * last) return 'start';
    if (last < 0.55 * first) return 'stop';
  }
  if (!cycle || !isPlausible(rig, cycle)) return 'other';
  if (!loops && !rootMotion && (rig.legs.length === 0 || motion.unevenness > EVEN_PACE)) return 'other';
  if (Math.abs(cycle.direction) > Math.PI - ASKEW) return 'backward';
  if (Math.abs(cycle.direction) >= ASKEW) return 'side';
  return running ? 'run' : 'walk';
}

function checkGiven(rig: Rig, { name, speed }: Motion, role: ClipRole, cycle: Cycle | undefined): void {
  if (!GAITS.includes(role) || (cycle && isPlausible(rig, cycle))) return;
  const cause = cycle
    ? `no legs of its length go at ${cycle.speed.toPrecision(3)} m/s in ${cycle.cadence.toPrecision(3)} steps a second`
    : `at ${speed.toFixed(2)} m/s its feet were not seen to take turns`;
  throw new Error(`"${name}" cannot be a ${role} clip: ${cause}. Give its speed and contacts too.`);
}

function styleOf(rig: Rig, motion: Motion, role: ClipRole, running: boolean, bearing: Bearing): number {
  const slouch = running ? 0 : Math.max(0, 0.95 - Math.min(bearing.hips, bearing.head));
  const unrest = role === 'idle' ? 3 * bearing.restlessness : motion.unevenness;
  const ahead = role === 'walk' || role === 'run';
  const glance = ahead ? Math.max(0, Math.abs(meanTwist(rig, motion.frames)) - 15 * DEGREE) : 0;
  return 4 * bearing.handsRaised + 5 * slouch + unrest + glance;
}

/** Gives a clip its role. It throws if the role that was `given` cannot be. */
export function assignRole(rig: Rig, motion: Motion, given: ClipOverride['role']): Clip {
  const other: Clip = { ...motion, role: 'other', used: false, penalty: Infinity };
  if (given === 'other') return other;
  const cycle = motion.speed > 0.01 || motion.turnRate !== 0 ? extractCycle(rig, motion) : undefined;
  if (given) checkGiven(rig, motion, given, cycle);
  const bearing = measureBearing(rig, motion);
  const role = given ?? guessRole(rig, motion, cycle, bearing);
  if (role === 'other') return other;
  const running = role === 'run' || (role !== 'walk' && isRun(rig, motion.name, cycle));
  const style = styleOf(rig, motion, role, running, bearing);
  const name = ['idle', 'walk', 'run'].includes(role) ? motion.name : motion.name.replace(DIRECTION_WORDS, 'walk');
  const penalty = given ? -10 : style + 0.5 * namePenalty(name);
  return { ...motion, role, cycle, running, used: false, style, penalty };
}

/** Positive to the left. Straight back is π, from whichever side it was come at. */
function directionOf(rig: Rig, { cycle, direction }: Clip): number {
  const yaw = cycle?.direction ?? direction;
  return Math.abs(yaw) > Math.PI - 1e-6 ? Math.PI : rig.left * yaw + 0;
}

export function describeClip(rig: Rig, clip: Clip): ClipInfo {
  const { name, role, used, duration, cycle, rootMotion } = clip;
  const moves = role !== 'idle' && (role !== 'other' || rootMotion || (clip.loops && travels(rig, clip)));
  const toSeconds = (frame: number) => (frame * duration) / (clip.frames.length - 1);
  const [left, right] = range(2).map((foot) =>
    (clip.stances[foot] ?? []).map((stance) => stance.map(toSeconds) as [number, number]),
  );
  return {
    name,
    role,
    used,
    duration,
    speed: moves ? clip.speed : 0,
    direction: moves ? directionOf(rig, clip) : 0,
    stride: cycle && moves ? (2 * cycle.speed) / cycle.cadence : 0,
    rootMotion,
    contacts: { left, right },
  };
}
