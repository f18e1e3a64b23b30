// When one foot leaves the ground and when it comes down. It keeps to the gait phase, and makes the small extra
// steps that starting, halting, turning on the spot and being shoved call for.
import { fraction, lerp } from '../characters/maths.ts';
import type { Instance } from './instance.ts';

/** A step that would have under this many seconds left waits for the next swing. */
const SHORTEST_STEP = 0.22;
/** A step taken out of turn lasts this long, s, unless the phase would land the foot within `LONGEST_STEP` anyway. */
const QUICK_STEP = 0.24;
const LONGEST_STEP = 0.5;
/** The length of leg, m, for which those times hold. */
const PERSON_LEG = 0.9;
/** Someone who is shoved steps in this share of those times, and may have both feet in the air. */
const STAGGERING = 0.55;

/** How badly a planted foot is placed. */
export const Strain = { none: 0, misplaced: 1, overstretched: 2 } as const;

export class StepTiming {
  /** From 0 to 1 through a step. A planted foot is at 1. */
  progress = 1;
  /** Seconds until it lands. */
  timeLeft = 0;
  /** Whether this step is the clip's own swing from its beginning, and whether it lands when the phase says. */
  whole = true;
  inPhase = true;
  /** The share of the cycle for which the foot is down at this speed. */
  duty = 0.5;
  /** The gait phase at which it lands at this speed. */
  landing = 0;
  private readonly side: number;
  private phase = 0;

  constructor(side: number) {
    this.side = side;
  }

  get planted(): boolean {
    return this.progress === 1;
  }

  /** Joins the gait at its present phase. */
  reset(instance: Instance): void {
    this.read(instance, false);
    const swinging = instance.stepping && this.phase > this.duty;
    this.progress = swinging ? (this.phase - this.duty) / (1 - this.duty) : 1;
    this.whole = this.inPhase = true;
  }

  advance(instance: Instance, dt: number, strain: number, other: StepTiming): void {
    const before = this.phase;
    const wasDown = before <= this.duty;
    this.read(instance, true);
    const untilLanding = (2 * (1 - this.phase)) / instance.pose.cadence;
    if (!this.planted) {
      const landed = this.phase < before - 0.5;
      this.timeLeft = !this.inPhase ? Math.max(0, this.timeLeft - dt) : landed ? 0 : untilLanding;
      this.progress = this.timeLeft === 0 ? 1 : lerp(this.progress, 1, dt / (this.timeLeft + dt));
      return;
    }
    const swing = (this.phase - this.duty) / (1 - this.duty);
    const { creature, legLength } = instance.rig;
    // An animal has other feet to stand on, and a small one's steps are over sooner.
    const size = (creature ? Math.min(1, Math.sqrt(legLength / PERSON_LEG)) : 1) * (instance.shoved ? STAGGERING : 1);
    const fresh = swing > 0 && (wasDown || before <= this.duty + 0.02);
    const thrown = instance.shoved && strain === Strain.overstretched;
    const free = creature || thrown || other.planted || (fresh && instance.stepping && other.inPhase);
    if (!free || dt === 0) return;
    if (swing > 0 && (fresh || untilLanding > size * SHORTEST_STEP) && (instance.stepping || strain !== Strain.none)) {
      this.begin(fresh ? swing : 0, untilLanding, fresh, true);
    } else if (strain === Strain.overstretched) {
      const inPhase = untilLanding > size * SHORTEST_STEP && untilLanding < size * LONGEST_STEP;
      this.begin(0, inPhase ? untilLanding : size * QUICK_STEP, false, inPhase);
    }
  }

  private begin(progress: number, timeLeft: number, whole: boolean, inPhase: boolean): void {
    this.progress = progress;
    this.timeLeft = timeLeft;
    this.whole = whole;
    this.inPhase = inPhase;
  }

  private read({ pose, clipSet, sample, sampleWeight }: Instance, advancing: boolean): void {
    const { duties, landings, rig } = clipSet;
    const lower = rig.legs.length * sample + this.side;
    const upper = lower + rig.legs.length;
    this.duty = lerp(duties[lower], duties[upper], sampleWeight);
    this.landing = fraction(landings[lower] + sampleWeight * (fraction(landings[upper] - landings[lower] + 0.5) - 0.5));
    const phase = fraction(pose.phase - this.landing);
    // As one gait becomes another a landing may fall back past the present, and a foot that has landed stays down.
    this.phase = this.planted && phase > this.phase + 0.8 && advancing ? this.phase : phase;
  }
}
