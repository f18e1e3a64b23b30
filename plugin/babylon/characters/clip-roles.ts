// Says what each clip is for. Motion decides; a name only chooses between clips that move alike.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { extractCycle, WALKING_POWER, type Cycle } from './gait-cycle.ts';
import { DEGREE, GRAVITY, maxBy, mean, range, spread, sum } from './maths.ts';
import type { ClipInfo, ClipOverride, ClipRole } from './options.ts';
import { averagePosture, getPosition, type Posture } from './posture.ts';
import { centreOf, floorHeight, type Rig } from './rig.ts';
import type { Motion } from './root-motion.ts';

/** Under this Froude number, speed / √(g·leg), a clip is not going anywhere. */
const LEAST_FROUDE = 0.05;
/** Two gaits within this ratio of speed do the same job, and only the one with the lower penalty is used. */
const SAME_SPEED = 1.2;
const SAME_RHYTHM = 1.25;
const PLAIN_WORDS = /idle|stand(ing)?|breath(e|ing)?|walk(ing)?|run(ning)?|jog(ging)?|sprint(ing)?|slow|brisk|fast/g;
const FILLER_WORDS = /^.*\||loop|cycle|forwards?|fwd|normal|in.?place|anim(ation)?|\d|[^a-z]|(?<![a-z])[a-z](?![a-z])/g;

export interface Clip extends Motion {
  role: ClipRole;
  used: boolean;
  cycle?: Cycle;
  /** For being stylised. Within a role the lowest is used: 0 is neutral, and the game's own choice is below that. */
  penalty: number;
}

const froude = (rig: Rig, speed: number) => speed / Math.sqrt(GRAVITY * rig.legLength);

/** 0 for a name that says only "walk" or "idle", 1 for one that says nothing or says more. */
function namePenalty(name: string): number {
  const lower = name.toLowerCase();
  const rest = lower.replace(PLAIN_WORDS, ' ');
  return rest === lower ? 1 : rest.replace(FILLER_WORDS, '') === '' ? 0 : 0.7;
}

/** The mean height of the hips and of the head over the feet, as shares of those of the bind pose. */
function uprightness(rig: Rig, frames: readonly Posture[]): number {
  if (rig.legs.length === 0) return 1;
  const floor = floorHeight(rig, frames, 0);
  const hips = mean(frames.map((frame) => centreOf(rig, frame).y - floor)) / rig.legLength;
  const head = mean(frames.map((frame) => getPosition(frame, rig.head).y - floor)) / getPosition(rig.bind, rig.head).y;
  return Math.min(hips, head);
}

/** How far the hands are from hanging by the hips, in heights. Aiming, pushing and carrying all raise them. */
function handsRaised(rig: Rig, frames: readonly Posture[]): number {
  const posture = averagePosture(frames);
  const hands = rig.hands.filter((hand) => hand !== undefined);
  return mean(hands.map((hand) => Vector3.Distance(getPosition(posture, hand), centreOf(rig, posture)))) / rig.height;
}

/** The widest sweep of the head or a hand, in heights. */
function upperBodyMotion(rig: Rig, frames: readonly Posture[]): number {
  const ends = [rig.head, ...rig.hands.filter((hand) => hand !== undefined)];
  const sweeps = ends.flatMap((joint) =>
    (['x', 'y', 'z'] as const).map((axis) => spread(frames.map((frame) => getPosition(frame, joint)[axis]))),
  );
  return Math.max(...sweeps) / rig.height;
}

/** The speeds over the first and the last eighth of a clip. */
function endSpeeds({ path, duration }: Motion): number[] {
  const steps = path.length - 1;
  const part = Math.ceil(steps / 8);
  const covered = (from: number) => Math.hypot(path[from + part].x - path[from].x, path[from + part].z - path[from].z);
  return [0, steps - part].map((from) => covered(from) / ((part * duration) / steps));
}

function isStanding(rig: Rig, motion: Motion): boolean {
  const steps = motion.frames.length - 1;
  const planted = motion.stances.every((list) => sum(list.map(([lands, lifts]) => lifts - lands)) >= 0.95 * steps);
  const upright = uprightness(rig, motion.frames) > 0.8;
  const still = upperBodyMotion(rig, motion.frames) < (motion.loops ? 0.1 : 0.05);
  return planted && upright && still && motion.duration > 0.5;
}

function guessRole(rig: Rig, motion: Motion, cycle: Cycle | undefined): ClipRole {
  if (uprightness(rig, motion.frames) < 0.76 || motion.sweep > 220 * DEGREE) return 'other';
  const steps = rig.legs.length === 0 || (motion.loops ? cycle !== undefined : motion.stances.flat().length >= 3);
  if (steps && (motion.loops || motion.rootMotion) && Math.abs(motion.turnRate * motion.duration) > 25 * DEGREE)
    return 'turn';
  if (froude(rig, motion.speed) < LEAST_FROUDE) return isStanding(rig, motion) ? 'idle' : 'other';
  if (motion.sweep > 60 * DEGREE) return 'other';
  if (motion.rootMotion && !motion.loops && steps && motion.speed * motion.duration > 1.2 * rig.legLength) {
    const [first, last] = endSpeeds(motion);
    if (first < 0.55 * last) return 'start';
    if (last < 0.55 * first) return 'stop';
  }
  if (!cycle || !(motion.loops || motion.rootMotion)) return 'other';
  if (Math.abs(cycle.direction) > 150 * DEGREE) return 'backward';
  if (Math.abs(cycle.direction) > 25 * DEGREE) return 'side';
  if (rig.legs.length === 0) return 'walk';
  // A run has a flight, so each foot is down for under half the cycle. People break into one at a Froude number of 0.7.
  const running = (0.47 - mean(cycle.duty)) / 0.1 + (froude(rig, cycle.speed) - 0.7) / 0.3;
  const hint = /run|jog|sprint/i.test(motion.name) ? 1 : /walk/i.test(motion.name) ? -1 : 0;
  return running + hint > 0 ? 'run' : 'walk';
}

/** Whether two walks could be one person's at two speeds. A limp or a sneak has a rhythm of its own. */
function sharesRhythm(model: Cycle, other: Cycle): boolean {
  const expected = model.cadence * (other.speed / model.speed) ** WALKING_POWER;
  return Math.abs(Math.log(other.cadence / expected)) < Math.log(SAME_RHYTHM);
}

/** Gives every clip its role, and marks those from which standing and walking will be drawn. */
export function assignRoles(rig: Rig, motions: readonly Motion[], overrides: readonly ClipOverride[]): Clip[] {
  const clips = motions.map((motion, index): Clip => {
    const given = overrides[index].role;
    const cycle = motion.speed > 0.01 || motion.turnRate !== 0 ? extractCycle(rig, motion) : undefined;
    const role = given ?? guessRole(rig, motion, cycle);
    if (given && !cycle && ['walk', 'run', 'backward', 'side'].includes(given)) {
      throw new Error(
        `"${motion.name}" cannot be a ${given} clip: its feet were not seen to take turns. Give its speed and contacts too.`,
      );
    }
    if (role === 'other') return { ...motion, role, used: false, penalty: Infinity };
    const slouch = role === 'run' ? 0 : Math.max(0, 0.95 - uprightness(rig, motion.frames));
    const restlessness = role === 'idle' ? 3 * upperBodyMotion(rig, motion.frames) : motion.unevenness;
    const style = 4 * handsRaised(rig, motion.frames) + 5 * slouch + restlessness;
    return { ...motion, role, cycle, used: false, penalty: given ? -10 : style + 0.5 * namePenalty(motion.name) };
  });
  const withRole = (role: ClipRole) => clips.filter((clip) => clip.role === role);
  const plainest = (among: Clip[]) => maxBy(among, (clip) => -clip.penalty);
  for (const role of ['idle', 'walk', 'run'] as const) {
    const model = plainest(withRole(role));
    if (!model) continue;
    model.used = true;
    const others = withRole(role).filter((each) => each !== model);
    for (const clip of others.sort((a, b) => a.penalty - b.penalty)) {
      const extra = clip.penalty - model.penalty;
      // Holding a pistol or pushing a crate is not plain standing or walking, however the feet move.
      if (extra > 0.75 && model.penalty >= 0) clip.role = 'other';
      // A nod is as still as an idle, and only its name tells them apart.
      if (role === 'idle' && clip.penalty >= 0 && namePenalty(clip.name) === 1 && namePenalty(model.name) < 1)
        clip.role = 'other';
      if (role === 'idle' || extra > 0.3) continue;
      if (role === 'walk' && clip.penalty >= 0 && !sharesRhythm(model.cycle!, clip.cycle!)) continue;
      const isApart = ({ cycle }: Clip) => Math.abs(Math.log(cycle!.speed / clip.cycle!.speed)) > Math.log(SAME_SPEED);
      clip.used = withRole(role).every((each) => !each.used || isApart(each));
    }
  }
  const backward = plainest(withRole('backward'));
  if (backward) backward.used = true;
  for (const sign of [-1, 1]) {
    const isSideStep = ({ role, cycle }: Clip) =>
      role === 'side' && Math.abs(cycle!.direction - sign * 90 * DEGREE) < 1e-3 && mean(cycle!.duty) > 0.45;
    const side = plainest(clips.filter(isSideStep));
    if (side) side.used = true;
  }
  return clips;
}

export function describeClip(rig: Rig, clip: Clip): ClipInfo {
  const { name, role, used, duration, cycle, rootMotion } = clip;
  const travels =
    role !== 'idle' && (role !== 'other' || rootMotion || (clip.loops && froude(rig, clip.speed) >= LEAST_FROUDE));
  const toSeconds = (frame: number) => (frame * duration) / (clip.frames.length - 1);
  const [left, right] = range(2).map((foot) =>
    (clip.stances[foot] ?? []).map((stance) => stance.map(toSeconds) as [number, number]),
  );
  return {
    name,
    role,
    used,
    duration,
    speed: travels ? clip.speed : 0,
    direction: travels ? rig.left * (cycle?.direction ?? clip.direction) + 0 : 0,
    stride: cycle && travels ? (2 * cycle.speed) / cycle.cadence : 0,
    rootMotion,
    contacts: { left, right },
  };
}
