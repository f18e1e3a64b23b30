// The main thread's picture of the crowd: the worker's last reply, and what the game has changed since.
import type { NpcState, Point, Pose } from '../world/types.ts';
import { Row, STATES, type Answers, type Question } from './protocol.ts';

/** While the worker is late, motion is carried on for this many seconds at most. */
const LONGEST_GUESS = 0.1;
/** A costly reading is kept fresh for this many requests after the game last asked for it. */
const WATCH_REQUESTS = 120;

interface Watch {
  question: Question;
  askedIn: number;
  answer?: unknown;
  answeredIn: number;
}

export class Snapshot {
  /** The number of the request that is being gathered. */
  gathering = 1;
  /** The number of the request whose reply is shown. */
  shown = 0;
  /** For each entity, the last request that ordered it, and the last that put it somewhere. */
  readonly orderedIn: number[] = [];
  readonly placedIn: number[] = [];
  private rows: Float64Array = new Float64Array(0);
  private spare: Float64Array = new Float64Array(0);
  private lag = 0.5;
  private readonly watches = new Map<string, Watch>();
  private asked: Watch[] = [];

  /** The buffer for the worker to fill, while the other one is read. */
  lend(entities: number): Float64Array {
    const length = entities * Row.width;
    if (this.spare.length >= length) return this.spare;
    const Memory = globalThis.crossOriginIsolated ? SharedArrayBuffer : ArrayBuffer;
    return new Float64Array(new Memory(length * Float64Array.BYTES_PER_ELEMENT));
  }

  show(rows: Float64Array, answers: unknown[]): void {
    this.spare = this.rows;
    this.rows = rows;
    this.shown++;
    this.asked.forEach((watch, i) => Object.assign(watch, { answer: answers[i], answeredIn: this.shown }));
  }

  /** `seconds` is how much further behind the worker is than its usual one frame. */
  setLag(seconds: number): void {
    this.lag = Math.min(LONGEST_GUESS, Math.max(0, seconds));
  }

  knowsPlace(entity: number): boolean {
    return this.placedIn[entity] <= this.shown;
  }

  knowsOrder(entity: number): boolean {
    return this.orderedIn[entity] <= this.shown;
  }

  readPosition<P extends Point>(entity: number, out: P): P {
    const { rows, lag } = this;
    const at = entity * Row.width;
    out.x = rows[at + Row.x] + lag * rows[at + Row.vx];
    out.y = rows[at + Row.y] + lag * rows[at + Row.vy];
    out.z = rows[at + Row.z] + lag * rows[at + Row.vz];
    return out;
  }

  readVelocity<P extends Point>(entity: number, out: P): P {
    const at = entity * Row.width;
    out.x = this.rows[at + Row.vx];
    out.y = this.rows[at + Row.vy];
    out.z = this.rows[at + Row.vz];
    return out;
  }

  readPose(entity: number, out: Pose): Pose {
    const { rows, lag } = this;
    const at = entity * Row.width;
    this.readPosition(entity, out);
    out.facing = rows[at + Row.facing] + lag * rows[at + Row.turnRate];
    out.turnRate = rows[at + Row.turnRate];
    out.vx = rows[at + Row.vx];
    out.vz = rows[at + Row.vz];
    const phase = rows[at + Row.phase] + (lag * rows[at + Row.cadence]) / 2;
    out.phase = phase >= 1 ? phase - 1 : phase;
    out.cadence = rows[at + Row.cadence];
    out.squeeze = rows[at + Row.squeeze];
    out.avoiding = rows[at + Row.avoiding];
    return out;
  }

  readState(entity: number): NpcState {
    return STATES[this.rows[entity * Row.width + Row.state]];
  }

  /** The worker's last answer, unless the NPC has been ordered or moved since. Asking keeps the answers coming. */
  ask<K extends keyof Answers>(reading: K, npc: number, entity: number): Answers[K] | undefined {
    const key = `${reading} ${npc}`;
    const watch = this.watches.get(key) ?? { question: [reading, npc], askedIn: 0, answeredIn: 0 };
    watch.askedIn = this.gathering;
    this.watches.set(key, watch);
    const current = watch.answeredIn >= Math.max(this.orderedIn[entity], this.placedIn[entity]);
    return current ? (structuredClone(watch.answer) as Answers[K]) : undefined;
  }

  /** The questions for the next request. */
  listQuestions(isPresent: (npc: number) => boolean): Question[] {
    for (const [key, { question, askedIn }] of this.watches) {
      if (askedIn + WATCH_REQUESTS < this.gathering || !isPresent(question[1])) this.watches.delete(key);
    }
    this.asked = [...this.watches.values()];
    return this.asked.map(({ question }) => question);
  }
}
