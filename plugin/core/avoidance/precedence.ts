// Who goes first where there is no room to pass. Whoever enters a one-lane gap, or is held up, takes a ticket, and
// those who follow share it. The older ticket ranks higher.
import { Lane, OrderKind } from '../world/components.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { AVOID } from './tuning.ts';
import type { Decision } from '../perception/decision.ts';

/** Ranks are in seconds of waiting. Being inside the gap is worth this many: people are let out first. */
const INSIDE_RANK = 20;
/** Ranks count back from this time, so that they stay positive for years. */
const EPOCH = 1e8;
/** Seconds for which a ticket outlives its reason, and for which followers may share it. */
const TICKET_GRACE = 2;
const TICKET_SHARING = 15;
/** A follower is within this many metres, with a cosine between the two courses of over this. */
const CONVOY_RANGE = 3.5;
const CONVOY_AGREEMENT = 0.5;

function findLane(decision: Decision): number {
  const { walls, radius } = decision;
  if (walls.count < 2) return Lane.open;
  const tight = AVOID.tightWidth * 2 * radius;
  let play = decision.gapDistance < 2 * radius ? decision.gapWidth : Infinity;
  walls.margin = 0;
  walls.probeX = decision.headingZ;
  walls.probeZ = -decision.headingX;
  walls.cast();
  const oneSide = walls.distance;
  if (oneSide < tight) {
    walls.probeX = -walls.probeX;
    walls.probeZ = -walls.probeZ;
    walls.cast();
    play = Math.min(play, oneSide + walls.distance);
  }
  return play < AVOID.laneWidth * 2 * radius ? Lane.single : play < tight ? Lane.tight : Lane.open;
}

/** Takes the oldest ticket of those going the same way, and tells the one just ahead that it is followed. */
function joinConvoy(sim: Simulation, decision: Decision): void {
  const { manners, choice } = sim;
  const { entity, seen } = decision;
  const { entities } = sim.grid;
  let leader = -1;
  for (let i = 0; i < seen.count; i++) {
    const other = entities[seen.entry[i]];
    const ticket = manners.ticket[other];
    if (ticket === 0 || seen.distance[i] > CONVOY_RANGE) continue;
    const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
    if (agreement < CONVOY_AGREEMENT) continue;
    if (ticket < manners.ticket[entity] && sim.clock.time - ticket < TICKET_SHARING) manners.ticket[entity] = ticket;
    if (seen.ahead[i] > 0 && (leader < 0 || seen.distance[i] < seen.distance[leader])) leader = i;
  }
  if (leader >= 0 && manners.confined[entity]) manners.trailedBy[entities[seen.entry[leader]]] = entity;
}

export function updateTicket(sim: Simulation, decision: Decision): void {
  const { manners } = sim;
  const { entity } = decision;
  // Never 0, which stands for no ticket.
  const now = sim.clock.time + 1e-3;
  const walking = decision.pace > 0;
  manners.confined[entity] = walking ? findLane(decision) : Lane.open;
  const confined = manners.confined[entity] !== Lane.open;
  if (walking && (confined || manners.heldFor[entity] > AVOID.claimAfter || manners.yieldsTo[entity] !== 0)) {
    if (manners.ticket[entity] === 0) manners.ticket[entity] = now;
    manners.claimedAt[entity] = now;
  } else if (now - manners.claimedAt[entity] > TICKET_GRACE) manners.ticket[entity] = manners.trapped[entity] = 0;

  if (manners.ticket[entity] === 0) {
    manners.rank[entity] = manners.trailedBy[entity] = 0;
    return;
  }
  joinConvoy(sim, decision);
  manners.rank[entity] = EPOCH - manners.ticket[entity] + (confined ? INSIDE_RANK : 0);
}

export function outranks(sim: Simulation, other: number, entity: number): boolean {
  const { manners, traits, order } = sim;
  const yielding = manners.yieldsTo[other] !== 0;
  if (order.kind[entity] === OrderKind.idle) return yielding || order.kind[other] !== OrderKind.idle;
  if (manners.ticket[other] === 0 && !yielding) return false;
  if (!traits.givesWay[other]) return true;
  if (!yielding) {
    // Whoever found no way to give way must be let out, whatever their standing.
    if (manners.trapped[other] !== manners.trapped[entity]) return manners.trapped[other] > manners.trapped[entity];
    if (traits.priority[other] !== traits.priority[entity]) return traits.priority[other] > traits.priority[entity];
  }
  return manners.rank[other] > manners.rank[entity] || (manners.rank[other] === manners.rank[entity] && other < entity);
}
