// Who goes first where there is no room to pass. Whoever enters a one-lane gap, or is held up, makes a claim, and
// those who follow share it. The older claim ranks higher.
import type { Decision } from '../perception/decision.ts';
import { OrderKind } from '../world/components.ts';
import { Lane, type Reads, type Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** Ranks are in seconds of waiting. Being inside the gap is worth this many: people are let out first. */
const INSIDE_RANK = 20;
/** Ranks count back from this time, so that they stay positive for years. */
const EPOCH = 1e8;
/** Seconds for which a claim outlives its reason, and for which followers may share it. */
const CLAIM_GRACE = 2;
const CLAIM_SHARING = 15;
/** A follower is within this many metres, with a cosine between the two courses of over this. */
const CONVOY_RANGE = 3.5;
const CONVOY_AGREEMENT = 0.5;

function findLane({ rightOfWay }: Writes<'rightOfWay'>, decision: Decision): number {
  const { walls, radius } = decision;
  rightOfWay.play[decision.entity] = Infinity;
  if (walls.count < 2) return Lane.open;
  // Long bodies plug a passage in which they can lie across.
  const tight = AVOID.tightWidth * 2 * radius + decision.spine;
  let play = decision.gapDistance < 2 * radius + decision.spine ? decision.gapWidth : Infinity;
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
  rightOfWay.play[decision.entity] = play;
  return play < AVOID.laneWidth * 2 * radius ? Lane.single : play < tight ? Lane.tight : Lane.open;
}

/** Takes the oldest claim of those going the same way, and tells the one just ahead that it is followed. */
function joinConvoy(sim: Reads<'choice' | 'grid'> & Writes<'rightOfWay'>, decision: Decision): void {
  const { rightOfWay, choice } = sim;
  const { entity, seen } = decision;
  const { entities } = sim.grid;
  let leader = -1;
  for (let i = 0; i < seen.count; i++) {
    const other = entities[seen.entry[i]];
    const claimedSince = rightOfWay.claimedSince[other];
    if (claimedSince === 0 || seen.distance[i] > CONVOY_RANGE) continue;
    const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
    if (agreement < CONVOY_AGREEMENT) continue;
    if (claimedSince < rightOfWay.claimedSince[entity] && sim.clock.time - claimedSince < CLAIM_SHARING)
      rightOfWay.claimedSince[entity] = claimedSince;
    if (seen.ahead[i] > 0 && (leader < 0 || seen.distance[i] < seen.distance[leader])) leader = i;
  }
  if (leader >= 0 && rightOfWay.lane[entity]) rightOfWay.followedBy[entities[seen.entry[leader]]] = entity;
}

export function updatePrecedence(sim: Reads<'choice' | 'grid'> & Writes<'rightOfWay'>, decision: Decision): void {
  const { rightOfWay } = sim;
  const { entity } = decision;
  // Never 0, which stands for no claim.
  const now = sim.clock.time + 1e-3;
  const walking = decision.pace > 0;
  rightOfWay.lane[entity] = walking ? findLane(sim, decision) : Lane.open;
  const confined = rightOfWay.lane[entity] !== Lane.open;
  if (walking && (confined || rightOfWay.heldFor[entity] > AVOID.claimAfter || rightOfWay.yieldsTo[entity] !== 0)) {
    if (rightOfWay.claimedSince[entity] === 0) rightOfWay.claimedSince[entity] = now;
    rightOfWay.claimedAt[entity] = now;
  } else if (now - rightOfWay.claimedAt[entity] > CLAIM_GRACE) rightOfWay.claimedSince[entity] = 0;

  if (rightOfWay.claimedSince[entity] === 0) {
    rightOfWay.rank[entity] = rightOfWay.followedBy[entity] = 0;
    return;
  }
  joinConvoy(sim, decision);
  rightOfWay.rank[entity] = EPOCH - rightOfWay.claimedSince[entity] + (confined ? INSIDE_RANK : 0);
}

/** Someone on foot makes way for a body with a turning circle, and one that can reverse for one that cannot. */
const awkwardness = ({ mobility }: Reads<'mobility'>, entity: number) =>
  mobility.turnRadius[entity] === 0 ? 0 : mobility.backSpeed[entity] > 0 ? 1 : 2;

export function outranks(
  sim: Reads<'traits' | 'mobility' | 'order' | 'rightOfWay' | 'progress'>,
  other: number,
  entity: number,
): boolean {
  const { rightOfWay, traits, order } = sim;
  const yielding = rightOfWay.yieldsTo[other] !== 0;
  if (order.kind[entity] === OrderKind.idle) return yielding || order.kind[other] !== OrderKind.idle;
  if (sim.progress.pressing[other]) return false;
  if (rightOfWay.claimedSince[other] === 0 && !yielding) return false;
  if (!traits.givesWay[other]) return true;
  if (!yielding && traits.priority[other] !== traits.priority[entity])
    return traits.priority[other] > traits.priority[entity];
  if (!yielding && awkwardness(sim, other) !== awkwardness(sim, entity))
    return awkwardness(sim, other) > awkwardness(sim, entity);
  return (
    rightOfWay.rank[other] > rightOfWay.rank[entity] ||
    (rightOfWay.rank[other] === rightOfWay.rank[entity] && other < entity)
  );
}

export function updateImpatience(sim: Reads<'motion' | 'order'> & Writes<'rightOfWay'>, decision: Decision): void {
  const { entity, elapsed } = decision;
  const { rightOfWay, motion } = sim;
  const progress = motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ;
  const held =
    decision.pace > 0 && sim.order.kind[entity] !== OrderKind.idle && progress < AVOID.stallPace * decision.pace;
  const change = ((held ? 1 : -1) * elapsed) / AVOID.patience;
  rightOfWay.heldFor[entity] = held
    ? rightOfWay.heldFor[entity] + elapsed
    : Math.max(0, Math.min(rightOfWay.heldFor[entity], 6) - 2 * elapsed);
  rightOfWay.impatience[entity] = decision.impatience = Math.max(0, Math.min(1, decision.impatience + change));
}
