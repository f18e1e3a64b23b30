// Prediction alone deadlocks where there is no room to pass. These manners settle who goes first.
//
// Whoever enters a one-lane gap, or is held up, takes a ticket, and those who follow share it. The older ticket
// ranks higher. Someone in the way of a higher rank steps aside, or backs out where walls leave no room, and for
// that while carries the winner's rank, so that the yielding spreads to those behind.
import { Kind, OrderKind } from '../components.ts';
import { wake } from '../entities.ts';
import type { Simulation } from '../simulation.ts';
import { fitted } from '../tuning.ts';
import type { Decision } from './decision.ts';

/** Ranks are in seconds of waiting. Being inside the gap is worth this many: people are let out first. */
const INSIDE_RANK = 20;
/** Ranks count from this time back, so that they stay positive for years. */
const EPOCH = 1e8;
/** What is lost each time a rank is passed on to someone who yields. */
const RANK_STEP = 0.01;
/** Seconds for which a ticket outlives its reason, and for which followers may share it. */
const TICKET_GRACE = 2;
const TICKET_SHARING = 15;
/** Metres within which a follower shares a ticket. */
const CONVOY_RANGE = 3.5;
/** People who go the same way make way for each other only when they have been wedged for this many seconds. */
const ARCH_TIME = 3;
/** The last of a step aside is taken at this share of its speed. */
const LEAST_STEP = 0.25;
/** Seconds after which an NPC stops waiting for someone whom it cannot see. */
const LONGEST_WAIT = 20;
/** The share of its pace at which an NPC backs out. */
const RETREAT_PACE = 0.75;

/** The winner in hand, in the frame of the way that they need: the NPC is `along` ahead of them, `across` aside. */
const winner = { entity: 0, along: 0.5, across: 0.5, width: 0.5, contact: 0.5, gap: 0.5 };

function isConfined(decision: Decision): boolean {
  const { walls } = decision;
  const lane = fitted.laneWidth * 2 * decision.radius;
  if (walls.count < 2) return false;
  if (decision.gapWidth < lane && decision.gapDistance < 2 * decision.radius) return true;
  walls.margin = 0;
  walls.probeX = decision.headingZ;
  walls.probeZ = -decision.headingX;
  walls.cast();
  const oneSide = walls.distance;
  if (oneSide > lane) return false;
  walls.probeX = -walls.probeX;
  walls.probeZ = -walls.probeZ;
  walls.cast();
  return oneSide + walls.distance < lane;
}

function updateTicket(sim: Simulation, decision: Decision): void {
  const { manners, choice } = sim;
  const { entity, seen } = decision;
  const now = sim.clock.time + TICKET_GRACE;
  const confined = decision.pace > 0 && isConfined(decision);
  manners.confined[entity] = confined ? 1 : 0;
  if (
    decision.pace > 0 &&
    (confined || manners.heldFor[entity] > fitted.claimAfter || manners.yieldsTo[entity] !== 0)
  ) {
    manners.ticket[entity] ||= now;
    manners.claimedAt[entity] = now;
  } else if (now - manners.claimedAt[entity] > TICKET_GRACE) manners.ticket[entity] = 0;

  if (manners.ticket[entity] !== 0) {
    let leader = -1;
    for (let i = 0; i < seen.count; i++) {
      const other = sim.grid.entities[seen.entry[i]];
      const ticket = manners.ticket[other];
      if (ticket === 0 || seen.distance[i] > CONVOY_RANGE) continue;
      if (choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ < 0.5) continue;
      if (ticket < manners.ticket[entity] && now - ticket < TICKET_SHARING) manners.ticket[entity] = ticket;
      if (seen.ahead[i] > 0 && (leader < 0 || seen.distance[i] < seen.distance[leader])) leader = i;
    }
    if (leader >= 0 && confined) manners.trailedBy[sim.grid.entities[seen.entry[leader]]] = entity;
  } else manners.trailedBy[entity] = 0;
  const ticket = manners.ticket[entity];
  const claim = ticket === 0 ? 0 : EPOCH - ticket + (confined ? INSIDE_RANK : 0);
  manners.rank[entity] = claim;
}

function outranks(sim: Simulation, other: number, entity: number): boolean {
  const { manners, traits } = sim;
  if (sim.order.kind[entity] === OrderKind.idle)
    return sim.order.kind[other] !== OrderKind.idle || manners.yieldsTo[other] !== 0;
  if (manners.ticket[other] === 0 && manners.yieldsTo[other] === 0) return false;
  if (!traits.givesWay[other]) return true;
  if (traits.priority[other] !== traits.priority[entity] && manners.yieldsTo[other] === 0)
    return traits.priority[other] > traits.priority[entity];
  return manners.rank[other] > manners.rank[entity] || (manners.rank[other] === manners.rank[entity] && other < entity);
}

/** Whether the NPC must make way, or wait, for `other`; if so, `winner` describes them. */
function mustYield(sim: Simulation, decision: Decision, other: number, known: boolean): boolean {
  const { manners, current, order } = sim;
  const { entity, spot, headingX, headingZ } = decision;
  if (sim.identity.kind[other] !== Kind.npc || manners.yieldsTo[other] === entity || !outranks(sim, other, entity))
    return false;
  const x = spot.x - current.x[other];
  const z = spot.z - current.z[other];
  const claimX = manners.claimX[other];
  const claimZ = manners.claimZ[other];
  const along = x * claimX + z * claimZ;
  if (along <= 0) return false;
  const across = x * claimZ - z * claimX;
  const contact = decision.radius + sim.shape.radius[other];
  let width = contact + fitted.yieldMargin;
  const gap = Math.sqrt(x * x + z * z) - contact;
  let inTheWay = Math.abs(across) < width;
  const near = gap < fitted.yieldRange;
  const alike = claimX * headingX + claimZ * headingZ;

  let sameGap = false;
  if (order.kind[entity] === OrderKind.idle) {
    const sameTarget =
      order.settled[entity] &&
      Math.abs(order.targetX[entity] - order.targetX[other]) + Math.abs(order.targetZ[entity] - order.targetZ[other]) <
        contact;
    if (!inTheWay || sameTarget || !(near || manners.confined[other])) return false;
  } else if (manners.yieldsTo[other] !== 0) {
    if (!inTheWay || !near || alike > 0.5 || !manners.pressing[other]) return false;
  } else {
    const { courseX, courseZ } = sim.choice;
    const agreement = courseX[other] * decision.courseX + courseZ[other] * decision.courseZ;
    const facingThem = x * headingX + z * headingZ < 0;

    const atGap = decision.gapWidth < fitted.laneWidth * contact && decision.gapDistance < fitted.waitDistance;
    const waiting =
      atGap || manners.confined[entity] === 1 || manners.yieldsTo[entity] !== 0 || manners.lingers[entity] > 0;
    sameGap = agreement < 0 && (known || (waiting && facingThem && manners.confined[other] === 1));
    const pressed = manners.heldFor[other] > fitted.claimAfter || manners.confined[other] === 1;
    // People who go the same way have the zipper, and make way only when the one in front is wedged for long.
    const behind = x * (courseX[other] + decision.courseX) + z * (courseZ[other] + decision.courseZ) < 0;
    const opposed = agreement <= fitted.sameWay || (behind && manners.heldFor[other] > ARCH_TIME);
    if (!sameGap && !(opposed && pressed && facingThem && inTheWay && near && alike < 0.5)) return false;
  }
  if (sameGap && (manners.confined[other] || manners.lingers[entity] > 0))
    manners.lingers[entity] = fitted.waitLinger + Math.min(gap, 1);
  if (sameGap) {
    // Those who come out fan out, so the wait is well to the side.
    width = contact + fitted.waitMargin;
    inTheWay = Math.abs(across) < width;
  }
  // Of several, the one who matters is the nearest of those whose way the NPC is in.
  const urgency = gap + (inTheWay ? 0 : 100);
  if (winner.entity !== 0 && urgency >= winner.gap + (Math.abs(winner.across) < winner.width ? 0 : 100)) return false;
  winner.entity = other;
  winner.along = along;
  winner.across = across;
  winner.width = width;
  winner.gap = gap;
  winner.contact = contact;
  return true;
}

/** Sets the wish to a step out of the winner's way: to the nearer side, else the other, else back along the gap. */
function makeWay(sim: Simulation, decision: Decision): void {
  const { manners } = sim;
  const { walls, entity } = decision;
  const claimX = manners.claimX[winner.entity];
  const claimZ = manners.claimZ[winner.entity];
  decision.wishX = decision.wishZ = 0;
  if (Math.abs(winner.across) >= winner.width) return;

  // A step aside that has begun is carried through.
  const drift = sim.choice.vx[entity] * claimZ - sim.choice.vz[entity] * claimX;
  let side = winner.across + fitted.easeTime * drift >= 0 ? 1 : -1;
  let fits = false;
  walls.margin = 0;
  for (let attempt = 0; attempt < 2 && !fits; attempt++) {
    if (attempt === 1) side = -side;
    walls.probeX = side * claimZ;
    walls.probeZ = -side * claimX;
    walls.cast();
    fits = walls.distance > winner.contact - side * winner.across;
  }
  const needed = Math.min(1, LEAST_STEP + (winner.width - side * winner.across) / winner.contact);
  const sideways = fits ? side * needed * fitted.yieldSpeed : 0;
  const close = Math.max(0, 1 - winner.gap / fitted.yieldRange) * needed;
  const back = fits ? 0.5 * close * fitted.yieldSpeed : RETREAT_PACE * sim.traits.speed[entity];
  // Yielding spreads only from someone who has nowhere else to go, or it would run through a crowd for ever.
  const { vx, vz } = sim.motion;
  const stuck = manners.yieldedFor[entity] > fitted.claimAfter && Math.abs(vx[entity]) + Math.abs(vz[entity]) < 0.1;
  manners.pressing[entity] = !fits || stuck ? 1 : 0;
  decision.wishX = sideways * claimZ + back * claimX;
  decision.wishZ = back * claimZ - sideways * claimX;
}

/** Wakes the sleepers whom the NPC is about to pass, so that they can make way. */
function rouse(sim: Simulation, decision: Decision): void {
  const { seen } = decision;
  for (let i = 0; i < seen.count; i++) {
    const across = seen.x[i] * decision.wishZ - seen.z[i] * decision.wishX;
    if (seen.ahead[i] > 0 && seen.distance[i] < CONVOY_RANGE && Math.abs(across) < 1.5)
      wake(sim, sim.grid.entities[seen.entry[i]]);
  }
}

/** Replaces the wish when the NPC must give way, and publishes the way that it needs cleared. */
export function observeManners(sim: Simulation, decision: Decision): void {
  const { manners } = sim;
  const { entity, seen } = decision;
  updateTicket(sim, decision);
  winner.entity = 0;
  manners.lingers[entity] = Math.max(0, manners.lingers[entity] - decision.elapsed);
  if (sim.traits.givesWay[entity]) {
    // Having stepped aside, it may no longer see whom it is waiting for, nor who comes after them.
    const awaited = manners.yieldsTo[entity];
    const patient = manners.yieldedFor[entity] < LONGEST_WAIT;
    if (awaited !== 0 && !mustYield(sim, decision, awaited, patient) && patient && manners.lingers[entity] > 0) {
      mustYield(sim, decision, manners.trailedBy[awaited], true);
    }
    for (let i = 0; i < seen.count; i++) {
      const other = sim.grid.entities[seen.entry[i]];
      mustYield(sim, decision, other, false);
      // Those who come up behind someone waiting at a gap wait for the same person.
      if (manners.lingers[other] === 0 || !patient || seen.ahead[i] <= 0 || seen.distance[i] > fitted.waitDistance)
        continue;
      const heardOf = manners.yieldsTo[other];
      if (manners.confined[heardOf]) mustYield(sim, decision, heardOf, true);
    }
  }
  manners.yieldsTo[entity] = winner.entity;
  manners.yieldedFor[entity] = winner.entity === 0 ? 0 : manners.yieldedFor[entity] + decision.elapsed;
  if (winner.entity === 0) {
    if (manners.lingers[entity] > 0) decision.wishX = decision.wishZ = 0;
    const walking = decision.pace > 0 && sim.order.kind[entity] !== OrderKind.idle && manners.lingers[entity] === 0;
    manners.claimX[entity] = walking ? decision.headingX : 0;
    manners.claimZ[entity] = walking ? decision.headingZ : 0;
  } else {
    makeWay(sim, decision);
    const speed = Math.sqrt(decision.wishX * decision.wishX + decision.wishZ * decision.wishZ);
    manners.claimX[entity] = speed > 0 ? decision.wishX / speed : 0;
    manners.claimZ[entity] = speed > 0 ? decision.wishZ / speed : 0;
    if (speed > 0) manners.rank[entity] = manners.rank[winner.entity] - RANK_STEP;
    decision.stopsIn = Infinity;
  }
  if (manners.claimX[entity] !== 0 || manners.claimZ[entity] !== 0) rouse(sim, decision);
}
