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
  /** The rung at or under its speed. */
  rung = 0;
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
  near: NearBody | undefined = undefined;

  constructor(npc: Npc, repertoire: Repertoire, idleTime: number) {
    this.npc = npc;
    this.repertoire = repertoire;
    this.idleTime = idleTime;
    this.scale = 1;
    this.forward = this.sideways = this.started = 0;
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
    let { rung } = this;
    while (rung > 0 && speeds[rung] > forward) rung--;
    while (rung < speeds.length - 2 && speeds[rung + 1] <= forward) rung++;
    this.rung = rung;
    const share = clamp((forward - speeds[rung]) / (speeds[rung + 1] - speeds[rung]), 0, 1);
    const cadence = cadences[rung] + share * (cadences[rung + 1] - cadences[rung]);
    const frame = this.pose.phase * CYCLE_FRAMES;
    mix[Mix.lowerRow] = rung * (CYCLE_FRAMES + 1) + frame;
    mix[Mix.upperRow] = (rung + 1) * (CYCLE_FRAMES + 1) + frame;
    // With this weight the blended stride is exactly speed over cadence, though both change along the rung.
    mix[Mix.upperWeight] = (share * cadences[rung + 1]) / cadence;
    mix[Mix.sideRow] = sideRows[this.sideways < 0 ? 0 : 1] + frame;
    mix[Mix.sideWeight] = Math.min(WIDEST_SIDE_STEP, (2 * Math.abs(this.sideways)) / cadence / sideStride);
  }
}
