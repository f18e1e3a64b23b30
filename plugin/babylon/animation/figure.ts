// One NPC's drawn body, and the locomotion graph that every NPC runs, near or far (after Sakuma, Mukai and Kuriyama).
//
//            start              backward ◄─ on the spot ─► walk ─► run      the ladder, blended by forward speed
//   idle ◄────────► stepping:                   +
//            halt                    side step, left or right               added by sideways speed
//
// Stepping on the spot is the turn. All of it is read at the crowd's one phase.
import type { Npc, Pose } from '../../core/types.ts';
import { CYCLE_FRAMES } from './cycle.ts';
import { Mix } from './mix.ts';
import type { NearBody } from './near-body.ts';
import { clamp, easing } from './numbers.ts';
import type { Playback } from './playback.ts';
import type { Repertoire } from './repertoire.ts';

/** The crowd's velocity changes at each tick; the stride follows it with this half-life, s. */
const STRIDE_HALF_LIFE = 0.04;
/** Over this speed, m/s, or this rate of turn, rad/s, the feet must step. */
const STEPPING_SPEED = 0.08;
const STEPPING_TURN = 0.5;
/** Seconds that a start and a halt take. */
const START_TIME = 0.2;
const HALT_TIME = 0.35;
/** A cadence this many times the usual one for the speed means that the crowd has quickened the steps. */
const HURRIED = 1.015;
/** A side step is stretched to at most this many times its baked length. */
const WIDEST_SIDE_STEP = 1.4;
/** Wheels count their travel afresh after this many metres, before a 32-bit float gets coarse. */
const WHEEL_COUNT = 4096;

/** One frame's time, and what follows from it for every figure. */
export class Beat {
  dt = 0.5;
  strideEasing = 0.5;

  set(dt: number): void {
    this.dt = dt;
    this.strideEasing = easing(STRIDE_HALF_LIFE, dt);
  }
}

export class Figure {
  readonly npc: Npc;
  readonly repertoire: Repertoire;
  readonly mix = new Float32Array(Mix.size);
  readonly pose: Pose = {
    x: NaN,
    y: NaN,
    z: NaN,
    facing: NaN,
    turnRate: NaN,
    vx: NaN,
    vz: NaN,
    phase: NaN,
    cadence: NaN,
    squeeze: NaN,
    avoiding: 0,
  };
  /** Of its facing. */
  sin = NaN;
  cos = NaN;
  /** Its size beside the character's. A body `scale` times as tall moves alike at `√scale` times the speed. */
  scale = NaN;
  /** Its velocity in its own axes, as the character at its own size would have it. */
  forward = NaN;
  sideways = NaN;
  cadence = NaN;
  /** It is drawn between this rung and the next, which is the one for its speed unless it is hurried. */
  rung = 0;
  rungWeight = NaN;
  private speedRung = 0;
  /** Whether the graph is in, or on its way to, stepping; and how far it has got. */
  stepping = false;
  started = NaN;
  /** From 0 to 1 through the idle clip. */
  idleTime: number;
  visible = true;
  /** Its squared distance from the camera, m². */
  remoteness = NaN;
  /** Whether it has yet to be drawn, in which case it needs no fade into its level. */
  fresh = true;
  playback: Playback | undefined = undefined;
  /** Recorded steps that take the ladder's place. */
  recording: { advance(dt: number): void; stop(): void } | undefined = undefined;
  near: NearBody | undefined = undefined;

  constructor(npc: Npc, repertoire: Repertoire, idleTime: number) {
    this.npc = npc;
    this.repertoire = repertoire;
    this.idleTime = idleTime;
    this.scale = 1;
    this.forward = this.sideways = this.cadence = this.started = 0;
  }

  /** Works out the mix from `pose`. */
  advance(beat: Beat): void {
    const { pose, mix, repertoire } = this;
    const sin = (this.sin = Math.sin(pose.facing));
    const cos = (this.cos = Math.cos(pose.facing));
    const along = pose.vx * sin + pose.vz * cos;
    const pace = 1 / Math.sqrt(this.scale);
    this.forward += (along * pace - this.forward) * beat.strideEasing;
    this.sideways += ((pose.vx * cos - pose.vz * sin) * pace - this.sideways) * beat.strideEasing;

    this.cadence += (pose.cadence / pace - this.cadence) * beat.strideEasing;

    this.stepping = pose.vx ** 2 + pose.vz ** 2 > STEPPING_SPEED ** 2 || Math.abs(pose.turnRate) > STEPPING_TURN;
    const started = clamp(this.started + beat.dt / (this.stepping ? START_TIME : -HALT_TIME), 0, 1);
    this.started = started;
    mix[Mix.moving] = started * started * (3 - 2 * started);
    this.idleTime += beat.dt / repertoire.idle.duration;
    this.idleTime -= Math.floor(this.idleTime);
    mix[Mix.idleRow] = repertoire.idle.row + this.idleTime * repertoire.idle.steps;
    this.climbLadder();

    if (repertoire.rig.wheels.length > 0) {
      mix[Mix.rolled] = (mix[Mix.rolled] + (along * beat.dt) / this.scale) % WHEEL_COUNT;
      mix[Mix.turned] = (mix[Mix.turned] + pose.turnRate * beat.dt) % WHEEL_COUNT;
    }
  }

  private climbLadder(): void {
    const { mix, forward } = this;
    const { speeds, cadences, sideRows, sideStride } = this.repertoire;
    let { speedRung: rung } = this;
    while (rung > 0 && speeds[rung] > forward) rung--;
    while (rung < speeds.length - 2 && speeds[rung + 1] <= forward) rung++;
    this.speedRung = rung;
    const share = clamp((forward - speeds[rung]) / (speeds[rung + 1] - speeds[rung]), 0, 1);
    const usual = cadences[rung] + share * (cadences[rung + 1] - cadences[rung]);
    // With this weight the blended stride is exactly speed over cadence, though both change along the rung.
    let weight = (share * cadences[rung + 1]) / usual;
    const cadence = Math.max(usual, this.cadence / HURRIED);
    if (cadence > usual) {
      // Quick steps are short ones, which lie on a slower rung.
      const step = forward / cadence;
      while (rung > 0 && speeds[rung] / cadences[rung] > step) rung--;
      while (rung < speeds.length - 2 && speeds[rung + 1] / cadences[rung + 1] < step) rung++;
      const shorter = speeds[rung] / cadences[rung];
      weight = clamp((step - shorter) / (speeds[rung + 1] / cadences[rung + 1] - shorter + 1e-9), 0, 1);
    }
    const frame = this.pose.phase * CYCLE_FRAMES;
    this.rung = rung;
    this.rungWeight = mix[Mix.upperWeight] = weight;
    mix[Mix.lowerRow] = rung * (CYCLE_FRAMES + 1) + frame;
    mix[Mix.upperRow] = (rung + 1) * (CYCLE_FRAMES + 1) + frame;
    mix[Mix.sideRow] = sideRows[this.sideways < 0 ? 0 : 1] + frame;
    mix[Mix.sideWeight] = Math.min(WIDEST_SIDE_STEP, (2 * Math.abs(this.sideways)) / cadence / sideStride);
  }
}
