import type { CrowdEvents } from './types.ts';

type Name = keyof CrowdEvents;
type Handler<K extends Name> = (event: CrowdEvents[K]) => void;

export const EVENT_NAMES: readonly Name[] = [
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
export class Events {
  notices: Notice[] = [];
  /** How many of them are out. A handler that saves the crowd saves the rest. */
  delivered = 0;
  readonly footsteps = new Rows(FootstepRow.width);
  readonly decisions = new Rows(DecisionRow.width);
  /** What handlers threw during this update. */
  errors: unknown[] = [];
  wantsFootsteps = false;
  wantsDecisions = false;
  // Each list is replaced rather than changed, so a handler may subscribe or leave during delivery.
  private handlers = new Map<Name, readonly { call: Handler<never>; active: boolean }[]>();

  on<K extends Name>(name: K, call: Handler<K>): () => void {
    const entry = { call, active: true };
    this.setHandlers(name, [...(this.handlers.get(name) ?? []), entry]);
    return () => {
      entry.active = false;
      this.setHandlers(name, this.handlers.get(name)?.filter((other) => other !== entry) ?? []);
    };
  }

  /** Calls every handler, whichever of them throw. */
  emit<K extends Name>(name: K, event: CrowdEvents[K]): void {
    const handlers = this.handlers.get(name);
    if (!handlers) return;
    for (let i = 0; i < handlers.length; i++) {
      try {
        if (handlers[i].active) handlers[i].call(event as never);
      } catch (error) {
        this.errors.push(error);
      }
    }
  }

  /** Throws what handlers threw, if anything. */
  rethrow(): void {
    if (this.errors.length === 0) return;
    const errors = this.errors.splice(0);
    if (errors.length === 1) throw errors[0];
    throw new AggregateError(errors, `${errors.length} crowd event handlers threw. The first: ${String(errors[0])}`);
  }

  clear(): void {
    for (const list of this.handlers.values()) for (const entry of list) entry.active = false;
    this.handlers.clear();
    this.notices.length = this.footsteps.count = this.decisions.count = 0;
  }

  private setHandlers(name: Name, list: readonly { call: Handler<never>; active: boolean }[]): void {
    this.handlers.set(name, list);
    if (name === 'footstep') this.wantsFootsteps = list.length > 0;
    if (name === 'decision') this.wantsDecisions = list.length > 0;
  }
}
