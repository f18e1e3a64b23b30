// A pack on the move is no crowd to its own members: it is going their way, at their target's speed. So density does
// not slow them, and they keep apart as a flock does (Reynolds 1987).
import type { Decision } from '../../perception/decision.ts';
import { OrderKind } from '../../world/components.ts';
import type { Reads } from '../state.ts';
import { Chase } from './state.ts';

type FlockingState = Reads<'shape' | 'traits' | 'order' | 'quarry' | 'chase' | 'rightOfWay' | 'grid'>;

/** A runner likes this many metres between itself and the next, and edges away at up to this share of its pace. */
const RUNNING_ROOM = 0.8;
const EDGING = 0.6;
/** It drops back from those in front, and draws away from those behind, by up to this share. */
const EASING = 0.15;

/** Turns the wish away from those of the pack who are close. */
function keepApart(sim: FlockingState, decision: Decision): void {
  const { entity, seen, headingX, headingZ, pace } = decision;
  let aside = 0;
  let onward = 0;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const gap = seen.distance[i] - decision.radius - sim.shape.radius[other];
    if (gap >= RUNNING_ROOM || sim.quarry.x[other] !== sim.quarry.x[entity]) continue;
    const nearness = 1 - gap / RUNNING_ROOM;
    aside -= (nearness * (seen.x[i] * headingZ - seen.z[i] * headingX)) / seen.distance[i];
    onward -= nearness * seen.ahead[i];
  }
  const lean = EDGING * Math.max(-1, Math.min(1, aside));
  const eased = Math.min(sim.traits.speed[entity], pace * (1 + EASING * Math.max(-1, Math.min(1, onward))));
  const scale = eased / Math.sqrt(1 + lean * lean);
  decision.wishX = scale * (headingX + lean * headingZ);
  decision.wishZ = scale * (headingZ - lean * headingX);
}

export function runWithPack(sim: FlockingState, decision: Decision): void {
  const { chase } = sim;
  const { entity } = decision;
  if (sim.order.kind[entity] !== OrderKind.follow || chase.stage[entity] === Chase.none) return;
  if (chase.packSize[entity] < 2 || sim.quarry.stillFor[entity] > 0 || sim.rightOfWay.yieldsTo[entity] !== 0) return;
  // Whoever waits, or takes its turn at a gap, goes on doing so.
  if ((decision.wishX !== 0 || decision.wishZ !== 0) && decision.turnSpeed === Infinity) keepApart(sim, decision);
}
