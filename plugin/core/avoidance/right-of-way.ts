// Prediction alone deadlocks where there is no room to pass. Then someone in the way of a higher rank steps aside,
// or backs out where walls leave no room, and for that while carries the winner's rank, so that the yielding
// spreads to those behind.
import type { Decision } from '../perception/decision.ts';
import { Kind, OrderKind } from '../world/components.ts';
import { isSuspended, wake } from '../world/entities.ts';
import { shareTarget, stopsShort } from '../world/targets.ts';
import { packsWith } from './packing.ts';
import { outranks, updatePrecedence } from './precedence.ts';
import { Lane, type Reads, type Writes } from './state.ts';
import { AVOID } from './tuning.ts';
import { Claim, makeWay } from './yielding.ts';

type GivingWayState = Reads<'current' | 'identity' | 'shape' | 'motion' | 'traits' | 'order' | 'choice' | 'gate'> &
  Reads<'mobility' | 'progress'> &
  Writes<'rightOfWay'>;

/** What is lost each time a rank is passed on to someone who yields. */
const RANK_STEP = 0.01;
/** People who go the same way make way for each other only when they have been wedged for this many seconds. */
const ARCH_TIME = 3;
const WEDGED_SPEED = 0.03;
/** Seconds after which an NPC stops waiting for someone whom it cannot see. */
const LONGEST_WAIT = 20;
/** Someone whose heading has over this cosine with a claim is leaving its way already. */
const LEAVING = 0.5;
/** A walker wakes sleepers this many metres ahead, who are within this many m²/s of its wish's line. */
const WAKE_RANGE = 3.5;
const WAKE_WIDTH = 1.5;

/** The claim being weighed, and the one that the NPC will give way to. */
const claim = new Claim();
const winner = new Claim();

/** Whether the claimant is coming through a one-lane gap that the NPC means to enter. */
function sharesGap(sim: Reads<'rightOfWay'>, decision: Decision, known: boolean): boolean {
  const { rightOfWay } = sim;
  const { entity } = decision;
  const own = rightOfWay.lane[entity];
  const theirs = rightOfWay.lane[claim.entity];
  if (claim.agreement >= 0 || (own === Lane.tight && theirs !== Lane.single)) return false;
  if (known) return true;
  const atGap =
    decision.gapWidth < AVOID.tightWidth * claim.contact + decision.spine &&
    decision.gapDistance < AVOID.waitDistance + decision.spine;
  const waiting = rightOfWay.yieldsTo[entity] !== 0 || rightOfWay.waitLeft[entity] > 0;
  return claim.inView && theirs !== Lane.open && (atGap || waiting || own === Lane.single);
}

/** Whether the two stand in each other's way, and the claimant has had enough of it. */
function isFaceToFace(sim: Reads<'motion' | 'gate' | 'rightOfWay'>): boolean {
  const { heldFor, lane } = sim.rightOfWay;
  const other = claim.entity;
  // People who go the same way have the zipper, and make way only for someone in front who is wedged for long.
  const merging = sim.gate.width[other] > 0 && claim.agreement > -0.5;
  const wedged =
    heldFor[other] > ARCH_TIME && Math.abs(sim.motion.vx[other]) + Math.abs(sim.motion.vz[other]) < WEDGED_SPEED;
  const opposed = (claim.agreement <= AVOID.sameWay && !merging) || (claim.inFront && wedged);
  const pressed = heldFor[other] > AVOID.claimAfter || lane[other] === Lane.single;
  return opposed && pressed && claim.inView && claim.blocked && claim.near && claim.leaving < LEAVING;
}

/** Whether the NPC must make way, or wait, for `other`. `known` is for someone whom it was waiting for already. */
function weighClaim(sim: GivingWayState, decision: Decision, other: number, known: boolean): boolean {
  const { rightOfWay, order } = sim;
  const { entity } = decision;
  if (sim.identity.kind[other] !== Kind.npc || rightOfWay.yieldsTo[other] === entity) return false;
  if (isSuspended(sim, other) || packsWith(sim, entity, other)) return false;
  if (!outranks(sim, other, entity) || !claim.measure(sim, decision, other)) return false;

  if (order.kind[entity] === OrderKind.idle) {
    if (!claim.blocked || !(claim.near || rightOfWay.lane[other] === Lane.single)) return false;
    if (shareTarget(sim, entity, other) || (rightOfWay.yieldsTo[other] === 0 && stopsShort(sim, other, entity)))
      return false;
  } else if (rightOfWay.yieldsTo[other] !== 0) {
    if (!claim.blocked || !claim.near || claim.leaving > LEAVING || !rightOfWay.pushingBack[other]) return false;
  } else if (sharesGap(sim, decision, known)) {
    // Those who come out fan out, so the wait is well to the side.
    claim.width = claim.contact + AVOID.waitMargin;
    if (rightOfWay.lane[other] || rightOfWay.waitLeft[entity] > 0) {
      rightOfWay.waitLeft[entity] = AVOID.waitLinger + Math.max(0, Math.min(claim.gap, 1));
    }
  } else if (!isFaceToFace(sim)) return false;

  // Of several, the one who matters is the nearest of those whose way the NPC is in.
  const better = claim.blocked === winner.blocked ? claim.gap < winner.gap : claim.blocked;
  if (winner.entity === 0 || better) winner.copy(claim);
  return true;
}

function findWinner(sim: GivingWayState & Reads<'grid'>, decision: Decision): void {
  const { rightOfWay } = sim;
  const { entity, seen } = decision;
  const idle = sim.order.kind[entity] === OrderKind.idle;
  const awaited = rightOfWay.yieldsTo[entity];
  const patient = rightOfWay.yieldedFor[entity] < LONGEST_WAIT;
  // Having stepped aside, it may no longer see whom it is waiting for, nor who comes after them.
  if (awaited !== 0 && !weighClaim(sim, decision, awaited, patient) && patient && rightOfWay.waitLeft[entity] > 0) {
    weighClaim(sim, decision, rightOfWay.followedBy[awaited], true);
  }
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const theirs = rightOfWay.yieldsTo[other];
    if (!idle && rightOfWay.claimedSince[other] === 0 && theirs === 0) continue;
    weighClaim(sim, decision, other, false);
    // Those who come up behind someone waiting at a gap wait for the same person.
    const queueing = rightOfWay.waitLeft[other] > 0 && seen.ahead[i] > 0 && seen.distance[i] < AVOID.waitDistance;
    if (queueing && patient && rightOfWay.lane[theirs]) weighClaim(sim, decision, theirs, true);
  }
}

/** Wakes the sleepers whom the NPC is about to pass, so that they can make way. */
function wakeAhead(sim: Reads<'grid'> & Writes<'motion'>, decision: Decision): void {
  const { seen } = decision;
  for (let i = 0; i < seen.count; i++) {
    const across = seen.x[i] * decision.wishZ - seen.z[i] * decision.wishX;
    const toward = seen.x[i] * decision.wishX + seen.z[i] * decision.wishZ;
    if (toward > 0 && seen.distance[i] < WAKE_RANGE && Math.abs(across) < WAKE_WIDTH) {
      wake(sim, sim.grid.entities[seen.entry[i]]);
    }
  }
}

/** Replaces the wish when the NPC must give way, and publishes the way that it needs cleared. */
export function applyRightOfWay(sim: GivingWayState & Reads<'grid'> & Writes<'motion'>, decision: Decision): void {
  const { rightOfWay } = sim;
  const { entity } = decision;
  updatePrecedence(sim, decision);
  winner.entity = 0;
  rightOfWay.waitLeft[entity] = Math.max(0, rightOfWay.waitLeft[entity] - decision.elapsed);
  if (sim.traits.givesWay[entity]) findWinner(sim, decision);
  rightOfWay.yieldsTo[entity] = winner.entity;
  rightOfWay.claimX[entity] = rightOfWay.claimZ[entity] = 0;

  if (winner.entity !== 0) {
    rightOfWay.yieldedFor[entity] += decision.elapsed;
    decision.stopsIn = Infinity;
    makeWay(sim, decision, winner);
    const speed = Math.sqrt(decision.wishX * decision.wishX + decision.wishZ * decision.wishZ);
    if (speed === 0) return;
    rightOfWay.claimX[entity] = decision.wishX / speed;
    rightOfWay.claimZ[entity] = decision.wishZ / speed;
    rightOfWay.rank[entity] = rightOfWay.rank[winner.entity] - RANK_STEP;
  } else {
    rightOfWay.yieldedFor[entity] = 0;
    if (rightOfWay.waitLeft[entity] > 0) decision.wishX = decision.wishZ = 0;
    if (rightOfWay.waitLeft[entity] > 0 || decision.pace === 0 || sim.order.kind[entity] === OrderKind.idle) return;
    rightOfWay.claimX[entity] = decision.headingX;
    rightOfWay.claimZ[entity] = decision.headingZ;
  }
  wakeAhead(sim, decision);
}
