// The ways in which a character can get up, and the one that starts most as it lies.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Character } from '../../characters/character.ts';
import type { BakedClip, ClipSet } from '../../characters/gait/clip-set.ts';
import { centroid, clamp, maxBy, mean, range, sum, wrapAngle } from '../../characters/maths.ts';
import { blend, getPosition, getYaw, moveBranch, turnAbout, yawRotation } from '../../characters/posture.ts';
import type { Posture } from '../../characters/posture.ts';
import { centreOf } from '../../characters/rig.ts';
import { anatomyOf, rowOf, turnOf, type Anatomy } from './anatomy.ts';
import { KeyedRise, type Rise } from './keyed-rise.ts';
import { FROM_THE_BACK, FROM_THE_FRONT } from './rise-keys.ts';

/** A clip gets up if its back starts and ends within these cosines of the vertical, and its hips at these heights. */
const LYING = { upright: 0.5, hips: 0.6 };
const STANDING = { upright: 0.8, hips: 0.8 };
/** Seconds. A longer clip does more than get up. */
const LONGEST_RISE = 10;
/** Of two clips that both get up, one that is called so is taken. */
const RISE_WORDS = /(get|stand)(ting|ing)?.?up|rise|rising|recover/i;
/**
 * One who sits or kneels joins a rise part of the way through: at one of so many moments, up to this share of it.
 * Skipping it all would count as a mismatch of `toll` heights.
 */
const ENTRIES = { count: 7, last: 0.6, toll: 0.06 };

/** A moment at which a rise can be joined. */
interface Entry {
  rise: Rise;
  time: number;
  landmarks: Vector3[];
}

/** Where the rise ends, and the way that it faces, in the space of the posture that was matched. */
export interface Match extends Pick<Entry, 'rise' | 'time'> {
  origin: Vector3;
  yaw: number;
}

const entries = new WeakMap<Character, Entry[]>();

const frontOf = (turn: Quaternion) => new Vector3(0, 0, 1).applyRotationQuaternion(turn);
const isFaceUp = ({ parts }: Anatomy, posture: Posture) => frontOf(turnOf(posture, parts[0])).y > 0;

/** The points by which two postures are compared: the large joints, and a point before each part of the trunk. */
function landmarksOf({ parts, rig }: Anatomy, posture: Posture): Vector3[] {
  return parts.flatMap((part) => {
    const pivot = getPosition(posture, part.joint);
    if (part.side !== 0) return ['upperArm', 'thigh', 'shin'].includes(part.kind) ? [pivot] : [];
    return [
      pivot,
      frontOf(turnOf(posture, part))
        .scale(rig.height / 5)
        .add(pivot),
    ];
  });
}

function getsUp({ rig, standing }: Anatomy, clipSet: ClipSet, { row, steps, duration }: BakedClip): boolean {
  const [first, last] = [row, row + steps].map((each) => {
    const posture = rowOf(clipSet, each);
    const hips = centreOf(rig, posture);
    const upright = getPosition(posture, rig.head).subtract(hips).normalize().y;
    return { upright, hips: hips.y / centreOf(rig, standing).y };
  });
  const lies = Math.abs(first.upright) < LYING.upright && first.hips < LYING.hips && first.hips > 0;
  return lies && last.upright > STANDING.upright && last.hips > STANDING.hips && duration < LONGEST_RISE;
}

/** A clip, moved so that it ends where the character stands. */
function clipRise({ rig, standing, parts }: Anatomy, clipSet: ClipSet, { row, steps, duration }: BakedClip): Rise {
  const last = rowOf(clipSet, row + steps);
  const end = centreOf(rig, last);
  const shift = centreOf(rig, standing).subtract(end);
  const turn = yawRotation(wrapAngle(getYaw(standing, parts[0].joint) - getYaw(last, parts[0].joint)));
  return {
    duration,
    sample(time, out) {
      const at = steps * clamp(time / duration, 0, 1);
      const step = Math.min(steps - 1, Math.floor(at));
      blend(rowOf(clipSet, row + step), rowOf(clipSet, row + step + 1), at - step, out);
      turnAbout(out, rig.order, end, turn);
      moveBranch(out, rig.order, shift.x, 0, shift.z);
      return out;
    },
  };
}

/** From the back and from the front: by the character's own clip, or else by our keys, with either side leading. */
function listEntries(character: Character): Entry[] {
  const anatomy = anatomyOf(character);
  const { clipSet } = character.baked;
  const clips = [...clipSet.clips].filter(([, clip]) => getsUp(anatomy, clipSet, clip));
  const rises = [FROM_THE_BACK, FROM_THE_FRONT].flatMap((keys) => {
    const fitting = clips.filter(([, { row }]) => isFaceUp(anatomy, rowOf(clipSet, row)) === (keys === FROM_THE_BACK));
    const own = maxBy(fitting, ([name, { duration }]) => (RISE_WORDS.test(name) ? LONGEST_RISE : 0) - duration);
    return own ? [clipRise(anatomy, clipSet, own[1])] : [-1, 1].map((lead) => new KeyedRise(anatomy, keys, lead));
  });
  const posture = anatomy.standing.slice();
  return rises.flatMap((rise) =>
    range(ENTRIES.count).map((entry) => {
      const time = (rise.duration * ENTRIES.last * entry) / (ENTRIES.count - 1);
      return { rise, time, landmarks: landmarksOf(anatomy, rise.sample(time, posture)) };
    }),
  );
}

/** The turn about y and the move over the floor that lay `from` on `to` best (Kovar, Gleicher and Pighin 2002). */
function align(from: readonly Vector3[], to: readonly Vector3[]) {
  const [middle, target] = [centroid(from), centroid(to)];
  const pairs = from.map((each, at) => [each.subtract(middle), to[at].subtract(target)]);
  const yaw = Math.atan2(
    sum(pairs.map(([a, b]) => a.z * b.x - a.x * b.z)),
    sum(pairs.map(([a, b]) => a.x * b.x + a.z * b.z)),
  );
  const turn = yawRotation(yaw);
  const origin = target.subtract(middle.applyRotationQuaternion(turn)).multiplyByFloats(1, 0, 1);
  return { origin, yaw, gap: mean(pairs.map(([a, b]) => Vector3.Distance(a.applyRotationQuaternion(turn), b))) };
}

/** `lying` is on a level floor. */
export function matchRise(character: Character, lying: Posture): Match {
  if (!entries.has(character)) entries.set(character, listEntries(character));
  const landmarks = landmarksOf(anatomyOf(character), lying);
  const toll = ENTRIES.toll * character.height;
  const matches = entries.get(character)!.map((entry) => ({ ...entry, ...align(entry.landmarks, landmarks) }));
  return maxBy(matches, ({ gap, time, rise }) => -gap - (toll * time) / rise.duration)!;
}
