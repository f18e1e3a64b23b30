// How promptly a body does what it has chosen. A person eases into each change, and takes a turn from a planted foot.
// A body that is given more acceleration or a faster turn than a person has sheds that easing, or it could not use them.
import { TICK } from '../world/clock.ts';
import { Cause } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';
import type { Stride } from './stride.ts';

/** Seconds between the decisions of a wholly prompt body that has people or walls near. */
const REACTION_TIME = 0.14;

/**
 * The share of a person's easing that is shed by a body with `ratio` times a person's limit: 0 for a person, and toward
 * 1, where a change takes one tick. With the square, the easing shrinks beside the change itself, and the limit rules.
 */
export const promptnessOf = (ratio: number) => (ratio > 1 ? 1 - 1 / (ratio * ratio) : 0);

/** What a person's time constant, in seconds, comes to at some promptness. */
export const shorten = (seconds: number, promptness: number) => seconds + promptness * (TICK - seconds);

/** A prompt body goes too far in a step to wait for its next footfall. */
export function decideBetweenSteps(sim: Reads<'mobility' | 'detail'> & Writes<'choice'>, stride: Stride): void {
  const { entity } = stride;
  const { cause, decidedAt } = sim.choice;
  if (cause[entity] !== Cause.none || sim.detail.skip[entity] > 0) return;
  if ((sim.clock.time - decidedAt[entity]) * sim.mobility.promptness[entity] > REACTION_TIME)
    cause[entity] = Cause.footstep;
}
