import { Emitter } from '../support/emitter.ts';
import type { CrowdEvents } from './types.ts';

type Name = keyof CrowdEvents;

const EVENT_NAMES: readonly Name[] = [
  'arrived',
  'unreachable',
  'blocked',
  'waypoint',
  'footstep',
  'decision',
  'link',
  'spawned',
  'removed',
  'tick',
];

/** A growing list of fixed-width rows of numbers, for events too frequent to be objects. */
export class Rows {
  values = new Float64Array(64);
  count = 0;
  readonly width: number;

  constructor(width: number) {
    this.width = width;
  }

  /** Adds a row, and returns where it starts in `values`. Read `values` after the call. */
  add(): number {
    const start = this.count++ * this.width;
    if (start + this.width > this.values.length) {
      const wider = new Float64Array(2 * this.values.length);
      wider.set(this.values);
      this.values = wider;
    }
    return start;
  }

  copy(): Float64Array {
    return this.values.slice(0, this.count * this.width);
  }

  /** Empties the list, and returns a copy of what it held. */
  take(): Float64Array {
    const taken = this.copy();
    this.count = 0;
    return taken;
  }

  append(rows: Float64Array): void {
    const start = this.count * this.width;
    for (let at = 0; at < rows.length; at += this.width) this.add();
    this.values.set(rows, start);
  }
}

export const FootstepRow = { npc: 0, time: 1, right: 2, x: 3, y: 4, z: 5, speed: 6, width: 7 } as const;
export const DecisionRow = { npc: 0, cause: 1, width: 2 } as const;

/** News about one order. It is dropped if that order is replaced before delivery. */
export interface Notice {
  name: Name;
  serial: number;
  event: { npc: number };
}

/** Handlers, and the events that wait for the end of the step. */
export class Events extends Emitter<CrowdEvents> {
  notices: Notice[] = [];
  /** How many of them are out. A handler that saves the crowd saves the rest. */
  delivered = 0;
  readonly footsteps = new Rows(FootstepRow.width);
  readonly decisions = new Rows(DecisionRow.width);
  ticks = 0;
  wantsFootsteps = false;
  wantsDecisions = false;
  /** True during `update`, which throws what handlers threw only at its end. */
  updating = false;
  /** True in a worker, whose events are delivered on the main thread. */
  held = false;

  constructor() {
    super('on', EVENT_NAMES, []);
  }

  /** Throws what handlers threw, if anything. */
  rethrow(): void {
    if (this.errors.length === 0 || this.updating) return;
    const errors = this.errors.splice(0);
    if (errors.length === 1) throw errors[0];
    throw new AggregateError(errors, `${errors.length} crowd event handlers threw. The first: ${String(errors[0])}`);
  }

  override clear(): void {
    super.clear();
    this.notices.length = this.footsteps.count = this.decisions.count = this.ticks = 0;
  }

  protected override changed(name: Name, heard: boolean): void {
    if (name === 'footstep') this.wantsFootsteps = heard;
    if (name === 'decision') this.wantsDecisions = heard;
  }
}
