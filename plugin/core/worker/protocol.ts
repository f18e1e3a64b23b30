// What passes between the main thread and the worker. One request is out at a time, and each gets one reply.
import type { Counters, CrowdOptions, Mind, NpcState, Point } from '../world/types.ts';

/** The numbers kept for each entity in a snapshot. */
export const Row = {
  x: 0,
  y: 1,
  z: 2,
  vx: 3,
  vy: 4,
  vz: 5,
  facing: 6,
  turnRate: 7,
  phase: 8,
  cadence: 9,
  squeeze: 10,
  avoiding: 11,
  state: 12,
  width: 13,
} as const;

export const STATES: readonly NpcState[] = ['idle', 'planning', 'walking', 'waiting', 'crossing'];
export const CAUSES = ['footstep', 'order', 'threat', 'opening'] as const;
export const StepRow = { npc: 0, right: 1, x: 2, y: 3, z: 4, speed: 5, width: 6 } as const;

/** The name of a call on the crowd or of one of the host's own, and its arguments. */
export type Command = [name: string, ...args: unknown[]];

/** Readings too costly to take for everyone. They are taken for the NPCs that the game has lately asked about. */
export interface Answers {
  getRoute: Point[];
  getMind: Mind;
  getDistanceLeft: number;
}
export type Question = [reading: keyof Answers, npc: number];

export interface Setup extends Omit<CrowdOptions, 'navigation'> {
  navigation: Uint8Array;
}

export interface Request {
  commands: Command[];
  dt: number;
  /** To be filled. It is shared where the page allows, and else transferred there and back. */
  snapshot: Float64Array;
  questions: Question[];
  wantsFootsteps: boolean;
  wantsDecisions: boolean;
}

export interface Reply {
  snapshot: Float64Array;
  time: number;
  counters: Counters;
  /** Rare events, in order. */
  notices: [name: string, event: { npc?: number; index?: number; time?: number }][];
  footsteps: Float64Array;
  /** Pairs of a handle and an index into `CAUSES`. */
  decisions: Float64Array;
  /** In the order of the questions. */
  answers: unknown[];
}

/** The part of a worker, or of its global scope, that both ends use. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  addEventListener(type: string, listener: (event: MessageEvent) => void): void;
}

export function transferablesOf(...arrays: Float64Array[]): Transferable[] {
  return arrays.map(({ buffer }) => buffer).filter((buffer) => buffer instanceof ArrayBuffer);
}
