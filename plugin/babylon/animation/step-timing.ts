// When one foot leaves the ground and when it comes down. It keeps to the gait phase, and makes the small extra
// steps that starting, halting, turning on the spot and being shoved call for.
import type { Figure } from './instance.ts';
import { fraction, lerp } from '../characters/maths.ts';

/** A step that would have under this many seconds left waits for the next swing. */
const SHORTEST_STEP = 0.22;
/** A step taken out of turn lasts this long, s, unless the phase would land the foot within `LONGEST_STEP` anyway. */
const QUICK_STEP = 0.24;
const LONGEST_STEP = 0.5;

/** How badly a planted foot is placed. */
export const Strain = { none: 0, untidy: 1, overstretched: 2 } as const;

export class Footwork {
  /** From 0 to 1 through a step. A planted foot is at 1. */
  progress = 1;
  /** Seconds until it lands. */
  timeLeft = 0;
  /** Whether this step is the clip's own swing from its beginning, and whether it lands when the phase says. */
  whole = true;
  onBeat = true;
  /** The share of the cycle for which the foot is down at this speed. */
  duty = 0.5;
  private readonly side: number;
  private phase = 0;

  constructor(side: number) {
    this.side = side;
  }

  get planted(): boolean {
    return this.progress === 1;
  }

  /** Takes up the gait as it is. */
  reset(figure: Figure): void {
    this.read(figure);
    const swinging = figure.stepping && this.phase > this.duty;
    this.progress = swinging ? (this.phase - this.duty) / (1 - this.duty) : 1;
    this.whole = this.onBeat = true;
  }

  advance(figure: Figure, dt: number, strain: number, other: Footwork): void {
    const before = this.phase;
    this.read(figure);
    const untilBeat = (2 * (1 - this.phase)) / figure.pose.cadence;
    if (!this.planted) {
      const beat = this.phase < before - 0.5;
      this.timeLeft = !this.onBeat ? Math.max(0, this.timeLeft - dt) : beat ? 0 : untilBeat;
      this.progress = this.timeLeft === 0 ? 1 : lerp(this.progress, 1, dt / (this.timeLeft + dt));
      return;
    }
    const swing = (this.phase - this.duty) / (1 - this.duty);
    const fresh = swing > 0 && before <= this.duty + 0.02;
    const free = other.planted || (fresh && figure.stepping && other.onBeat);
    if (!free || dt === 0) return;
    if (swing > 0 && (fresh || untilBeat > SHORTEST_STEP) && (figure.stepping || strain !== Strain.none)) {
      this.begin(fresh ? swing : 0, untilBeat, fresh, true);
    } else if (strain === Strain.overstretched) {
      const onBeat = untilBeat > SHORTEST_STEP && untilBeat < LONGEST_STEP;
      this.begin(0, onBeat ? untilBeat : QUICK_STEP, false, onBeat);
    }
  }

  private begin(progress: number, timeLeft: number, whole: boolean, onBeat: boolean): void {
    this.progress = progress;
    this.timeLeft = timeLeft;
    this.whole = whole;
    this.onBeat = onBeat;
  }

  private read({ pose, repertoire, rung, rungWeight }: Figure): void {
    const at = 2 * rung + this.side;
    this.duty = lerp(repertoire.duties[at], repertoire.duties[at + 2], rungWeight);
    this.phase = fraction(pose.phase - this.side / 2);
  }
}
