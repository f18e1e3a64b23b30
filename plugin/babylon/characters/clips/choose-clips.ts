// Chooses the clips from which standing and walking are drawn: the plainest for each job, and others at other speeds.
import { namePenalty, type Clip } from './clip-roles.ts';
import { footworkOf, turnsOnTheSpot } from './footwork.ts';
import { ASKEW, WALKING_POWER, type Cycle } from './gait-cycle.ts';
import { DEGREE } from '../maths.ts';
import type { Rig } from '../rig.ts';

/** Two gaits within this ratio of speed do the same job, and only the one with the lower penalty is used. */
const SAME_SPEED = 1.2;
const SAME_RHYTHM = 1.25;
/** With this much more penalty than the plainest, a clip is in another style, or is doing something else altogether. */
const OTHER_STYLE = 0.3;
const OTHER_ACTION = 0.6;
/** Seconds. */
const LONGEST_NOD = 3;
/** Strafes are sorted into headings this far apart. */
export const HEADING_STEP = 45 * DEGREE;

/** Clips with the same job stand in for each other. Those that nothing is drawn from have none. */
function jobOf(rig: Rig, clip: Clip): string | undefined {
  const { role, cycle, running } = clip;
  if (role === 'idle' || role === 'walk' || role === 'run') return role;
  if (role === 'backward') return `backward ${running}`;
  if (turnsOnTheSpot(rig, clip) && clip.turnRate !== 0) return `turn ${Math.sign(clip.turnRate)}`;
  if (role !== 'side' || rig.legs.length === 0) return undefined;
  const { way, heading } = footworkOf(rig, clip);
  if (way === 0) return `step ${Math.sign(cycle!.direction)}`;
  return Math.abs(heading) < ASKEW ? undefined : `strafe ${way} ${Math.round(heading / HEADING_STEP)} ${running}`;
}

/** Whether two walks could be one person's at two speeds. A limp or a sneak has a rhythm of its own. */
function sharesRhythm(model: Cycle, other: Cycle): boolean {
  const expected = model.cadence * (other.speed / model.speed) ** WALKING_POWER;
  return Math.abs(Math.log(other.cadence / expected)) < Math.log(SAME_RHYTHM);
}

/** Nothing is held against a clip where the game chose it, or chose the model. */
const isOtherAction = (clip: Clip, model: Clip) =>
  model.penalty >= 0 && clip.penalty >= 0 && clip.style! - model.style! > OTHER_ACTION;

function chooseAmong(job: string, [model, ...others]: Clip[]): void {
  const used = [model];
  for (const clip of others) {
    const extra = clip.penalty - model.penalty;
    const guessed = clip.penalty >= 0;
    // Holding a pistol or pushing a crate is not plain standing or walking, however the feet move.
    if (isOtherAction(clip, model) && job === clip.role && namePenalty(clip.name) > 0) clip.role = 'other';
    // A nod is as still as an idle, and only its name tells them apart.
    const brief = job === 'idle' && guessed && clip.duration < LONGEST_NOD;
    if (brief && namePenalty(clip.name) === 1 && namePenalty(model.name) < 1) clip.role = 'other';
    if (/idle|turn|step/.test(job) || extra > OTHER_STYLE) continue;
    if (!clip.running && guessed && !sharesRhythm(model.cycle!, clip.cycle!)) continue;
    const isApart = ({ cycle }: Clip) => Math.abs(Math.log(cycle!.speed / clip.cycle!.speed)) > Math.log(SAME_SPEED);
    if (used.every(isApart)) used.push(clip);
  }
  for (const clip of used) clip.used = true;
}

/** Whether `clip` is a walk as fast as a run that is in use, or a run as slow as a walk. */
export function overlaps(clip: Clip, clips: readonly Clip[]): boolean {
  const other = clip.role === 'walk' ? 'run' : clip.role === 'run' ? 'walk' : undefined;
  const faster = (each: Clip) => each.cycle!.speed > clip.cycle!.speed;
  return clips.some((each) => each.used && each.role === other && faster(each) === (other === 'walk'));
}

/** Marks the clips that are `used`. */
export function chooseClips(rig: Rig, clips: readonly Clip[]): void {
  const plainestFirst = clips.filter((clip) => clip.role !== 'other').sort((a, b) => a.penalty - b.penalty);
  const models = ['walk', 'run'].map((role) => plainestFirst.find((clip) => clip.role === role));
  const jobs = new Map<string, Clip[]>();
  for (const clip of plainestFirst) {
    const job = jobOf(rig, clip);
    const model = models[Number(clip.running)];
    // Someone who walks empty-handed must not raise a rifle to step aside.
    const armed = clip.role === 'side' && model && isOtherAction(clip, model);
    if (job && !armed) jobs.set(job, [...(jobs.get(job) ?? []), clip]);
  }
  for (const [job, alike] of jobs) chooseAmong(job, alike);
  for (const clip of plainestFirst.toReversed()) if (!models.includes(clip) && overlaps(clip, clips)) clip.used = false;
}
