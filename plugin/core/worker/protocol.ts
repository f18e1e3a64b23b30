// What passes between the main thread and the worker. One request is out at a time, and each gets one reply.
import type { CrowdOptions } from '../api/types.ts';
import type { DirectorState, PartState } from '../behaviour/state.ts';
import type { Simulation } from '../simulation/state.ts';
import type { Point } from '../support/maths.ts';
import type { Notice } from '../world/events.ts';

/** The name of one of a crowd's `Commands` or of one of the host's own, and its arguments. */
export type Command = [name: string, ...args: unknown[]];

/** Readings too costly to take for everyone. They are taken for the NPCs that the game has lately asked about. */
export type Reading = 'getRoute' | 'getMind' | 'getDistanceLeft';
export type Question = [reading: Reading, npc: number];

export interface Setup extends Omit<CrowdOptions, 'navigation'> {
  navigation: Uint8Array;
  /** A saved crowd to go on from. */
  saved?: Uint8Array | ArrayBuffer;
}

/** The behaviour parts that steer, as far as the other thread has not seen them. */
export interface PartsMessage {
  parts: PartState[];
  /** From the main thread: the ids of those that were disposed and, for a save, all that its director keeps. */
  gone?: number[];
  saved?: unknown;
  /** From the worker: the events that steering gave rise to. */
  news?: DirectorState['news'];
}

export interface Request {
  commands: Command[];
  /** Where the game's live points are now: the one that each entity follows, and the viewers. */
  followed: [entity: number, point: Point][];
  viewers: readonly Point[];
  behaviour?: PartsMessage;
  /** Asks for a save before the step, and brings the footsteps that are yet to be delivered. */
  save?: Float64Array;
  dt: number;
  /** An old snapshot, to be filled again. It is shared where the page allows, and else transferred there and back. */
  snapshot: ArrayBufferLike | undefined;
  questions: Question[];
  wants: { footsteps: boolean; decisions: boolean; timing: boolean };
}

export interface Reply extends Pick<Simulation, 'capacity' | 'clock' | 'counters' | 'traversals'> {
  snapshot: ArrayBufferLike;
  /** The step's events, undelivered. */
  notices: Notice[];
  footsteps: Float64Array;
  decisions: Float64Array;
  behaviour?: PartsMessage;
  saved?: Uint8Array;
  /** In the order of the questions. */
  answers: unknown[];
}

/** The part of a worker, or of its global scope, that both ends use. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  addEventListener(type: string, listener: (event: MessageEvent) => void): void;
}

export const transferablesOf = (...buffers: (ArrayBufferLike | undefined)[]): Transferable[] =>
  buffers.filter((buffer) => buffer instanceof ArrayBuffer);
