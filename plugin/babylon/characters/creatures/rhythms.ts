// The rhythm of four legs or more at any speed: the cadence, and when each foot lands and lifts.
import { MOST_CADENCE } from '../../../core/locomotion/tuning.ts';
import { CYCLE_FRAMES } from '../clips/gait-cycle.ts';
import { clamp, fraction, GRAVITY, lerp, maxBy, mean, range } from '../maths.ts';
import type { Rig } from '../rig.ts';
import type { LeggedClip } from './legged-roles.ts';
import { delay, type Stride } from './strides.ts';

// Speeds are Froude numbers. `unit` is the speed at which that is 1: √(g·leg).
const BREAK_INTO_RUN = 0.65;

/** One gait becomes the next over this ratio of speeds. */
const CHANGE = 1.35;
/** Cadence goes as speed to these powers, and the share of the cycle for which a foot is down to `duty`. */
const POWER = { walking: 0.5, running: 0.3, duty: -0.25 };
/** The least steps a second, times √(leg / g), and whatever its size: a body decides as it steps. */
const LEAST_CADENCE = { scaled: 0.3, any: 0.8 };
/** The least share of the cycle to which a stance is shortened. */
const LEAST_DUTY = { walking: 0.5, running: 0.22 };
/** The walk that is made for a body that has only a run: its speed, its stride in leg lengths, and its duty. */
const MADE_WALK = { speed: 0.4, stride: 1, duty: 0.62 };
/** A landing is moved by at most this share of the cycle, to fall on a footstep. */
const MOST_SHIFT = 0.16;

/** A stride of a clip, and the rhythm in which it is to be played at its speed. */
interface Gait extends Pick<Stride, 'speed' | 'cadence' | 'duty' | 'landings'> {
  stride: Stride;
  running: boolean;
}

/** The shorter way round a cycle from one phase to another. */
export const offset = (from: number, to: number) => fraction(to - from + 0.5) - 0.5;

/** Starts the stride so that a left foot lands at 0 and a right one at 0.5, as footsteps do, and most like `before`. */
function alignGait(stride: Stride, running: boolean, before?: Gait): Gait {
  const pairs = range(stride.landings.length / 2);
  const choices = pairs.flatMap((one) =>
    pairs.map((other) => {
      const landings = stride.landings.map((lands) => fraction(lands - stride.landings[2 * one]));
      const miss = Math.abs(landings[2 * other + 1] - 0.5);
      if (miss <= MOST_SHIFT) landings[2 * other + 1] = 0.5;
      const change = before ? mean(landings.map((lands, leg) => Math.abs(offset(before.landings[leg], lands)))) : 0;
      const cost = miss + (miss > MOST_SHIFT ? 1 : 0) + change + 0.02 * (one + other);
      return { landings, cost, by: Math.round(stride.landings[2 * one] * CYCLE_FRAMES) };
    }),
  );
  const { landings, by } = maxBy(choices, ({ cost }) => -cost)!;
  // Few clips are so exact that a difference between left and right is meant, and a walk never has all feet up.
  const duty = stride.duty.map((own, leg) =>
    Math.max(running ? 0 : LEAST_DUTY.walking, (own + stride.duty[leg ^ 1]) / 2),
  );
  return { ...stride, stride: delay(stride, by), landings, duty, running };
}

/** A gait at another speed than its own. */
function carryOn(gait: Gait, speed: number): Gait {
  const ratio = Math.max(speed, 1e-3) / gait.speed;
  // A run that is slowed to a walk keeps its feet down longer, or it would float.
  const least = gait.running ? 0.3 : LEAST_DUTY.walking;
  const duty = gait.duty.map((own) => clamp(own * ratio ** POWER.duty, Math.min(own, least), Math.max(own, 0.7)));
  return { ...gait, speed, duty, cadence: gait.cadence * ratio ** (gait.running ? POWER.running : POWER.walking) };
}

/** For a body that has only a walk: the same strides with diagonal feet together. */
function trotFrom(walk: Gait, speed: number): Gait {
  const gait = carryOn(walk, speed);
  const lead = Math.abs(offset(0, walk.landings[0])) < 0.25 ? 0 : 0.5;
  const landings = walk.landings.map((_, leg) => fraction(lead + ((leg >> 1) + leg) / 2));
  return { ...gait, running: true, landings, duty: gait.duty.map((own) => Math.min(own, 0.44)) };
}

/** For a body that has only a run: smaller strides, in the order of nearly every animal's walk (Hildebrand 1965). */
function walkFrom(run: Gait, legLength: number, unit: number): Gait {
  const speed = Math.min(MADE_WALK.speed * unit, run.speed / CHANGE ** 2);
  const landings = run.landings.map((_, leg) => fraction((leg % 2) / 2 + (leg >> 1) / 4));
  const cadence = (2 * Math.sqrt(speed * MADE_WALK.speed * unit)) / (MADE_WALK.stride * legLength);
  return { ...run, speed, cadence, landings, duty: landings.map(() => MADE_WALK.duty), running: false };
}

/** A plan for any speed, and the speeds at which the rhythm takes a turn. */
export function planner(gaits: readonly Gait[], unit: number) {
  const leastCadence = Math.max(
    LEAST_CADENCE.any,
    Math.min((LEAST_CADENCE.scaled * GRAVITY) / unit, 0.8 * gaits[0].cadence),
  );
  const changes = gaits.slice(1).map((faster, each) => {
    const slower = gaits[each];
    const middle = slower.running ? Math.sqrt((slower.speed * faster.speed) / CHANGE) : BREAK_INTO_RUN * unit;
    const begins = Math.max(slower.speed, Math.min(middle, faster.speed / CHANGE));
    return [begins, Math.min(faster.speed, CHANGE * begins)];
  });
  const planAt = (speed: number) => {
    const done = changes.filter(([, ends]) => speed >= ends).length;
    const [begins, ends] = changes[done] ?? [Infinity, Infinity];
    const weight = speed > begins ? (speed - begins) / (ends - begins) : 0;
    const [from, to] = [done, weight > 0 ? done + 1 : done].map((each) => carryOn(gaits[each], speed));
    const landings = from.landings.map((own, leg) => {
      // A foot that sounds the footstep keeps its beat until the one that takes over has come to it.
      const [leaves, joins] = [from, to].map((gait) => gait.landings[leg] === (leg % 2) / 2);
      const moved = leaves === joins ? weight : clamp(2 * weight - Number(leaves), 0, 1);
      return own + moved * offset(own, to.landings[leg]);
    });
    // Where a leg cannot span the stance, it is put down for less long, and failing that the steps are quickened.
    const reaches = from.stride.reaches.map((own, leg) => lerp(own, to.stride.reaches[leg], weight));
    const usual = from.duty.map((own, leg) => lerp(own, to.duty[leg], weight));
    const [near, far] = [from, to].map(({ running }) => (running ? LEAST_DUTY.running : LEAST_DUTY.walking));
    const least = usual.map((own) => Math.min(own, lerp(near, far, weight)));
    const quickest = Math.max(...reaches.map((reach, leg) => (2 * speed * least[leg]) / reach));
    const wanted = Math.max(lerp(from.cadence, to.cadence, weight), quickest);
    const cadence = clamp(wanted, leastCadence, MOST_CADENCE);
    const duty = usual.map((own, leg) => clamp((reaches[leg] * cadence) / (2 * speed), least[leg], own));
    return { speed, from: from.stride, to: to.stride, weight, duty, landings, cadence, fits: wanted <= MOST_CADENCE };
  };
  return { planAt, landmarks: [...changes.flat(), ...changes.map(mean), ...gaits.map(({ speed }) => speed)] };
}

export type Plan = ReturnType<ReturnType<typeof planner>['planAt']>;

/** The gaits, slowest first. There is always a walk and a run. */
export function chooseGaits(rig: Rig, clips: readonly LeggedClip[], unit: number): Gait[] {
  const gaits: Gait[] = [];
  const used = clips.filter(({ used, role }) => used && (role === 'walk' || role === 'run'));
  for (const { cycle, role } of used.sort((a, b) => a.speed - b.speed))
    gaits.push(alignGait(cycle!, role === 'run', gaits.at(-1)));
  const fastest = gaits.at(-1);
  if (fastest && !fastest.running)
    gaits.push(trotFrom(fastest, CHANGE * Math.max(fastest.speed, BREAK_INTO_RUN * unit)));
  if (fastest) return gaits[0].running ? [walkFrom(gaits[0], rig.legLength, unit), ...gaits] : gaits;
  const found = clips.map(({ name, role }) => `"${name}" (${role})`).join(', ');
  throw new Error(
    `It stands on ${rig.legs.length} legs, but no clip walks or runs. Found: ${found || 'no clips at all'}. ` +
      "Add a walk for this skeleton with clipsFrom, or say which clip it is with clips: { NAME: 'walk' }. " +
      "If it hops, swims or flies, add kind: 'legless'.",
  );
}
