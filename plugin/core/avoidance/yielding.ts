// Getting out of the way of someone who has right of way.
import { MOVE } from '../locomotion/tuning.ts';
import type { Decision } from '../perception/decision.ts';
import { spines } from '../world/spines.ts';
import type { Reads, Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** The last of a step aside is taken at this share of its speed. */
const LEAST_STEP = 0.25;
/** The preferred side is taken even when the other is nearer by up to this share of two radii. */
const SIDE_HABIT = 0.8;
/** The share of its pace at which an NPC backs out. */
const RETREAT_PACE = 0.75;
/** A retreat that meets a wall within this many metres turns to whichever side is more open. */
const RETREAT_LOOK = 0.5;
/** Slower than this, in m/s, an NPC is not getting out of the way. */
const STUCK_SPEED = 0.1;

/** The way that someone needs cleared, as it concerns the deciding NPC. */
export class Claim {
  entity = 0;
  /** The NPC's offset from the claimed line, and the offset that would clear it. */
  across = 0.5;
  width = 0.5;
  /** The distance between centres at which the two touch, and the gap between their bodies. */
  contact = 0.5;
  gap = 0.5;
  /** The cosines between their courses, and between the claim and the NPC's heading. */
  agreement = 0.5;
  leaving = 0.5;
  /** Whether the claimant is ahead of the NPC's heading, and whether they would lead it in the zipper. */
  inView = false;
  inFront = false;

  get blocked(): boolean {
    return Math.abs(this.across) < this.width;
  }

  get near(): boolean {
    return this.gap < AVOID.yieldRange;
  }

  /** False when `other` claims nothing, or has gone past. */
  measure(sim: Reads<'current' | 'shape' | 'choice' | 'rightOfWay'>, decision: Decision, other: number): boolean {
    const { claimX, claimZ } = sim.rightOfWay;
    const { courseX, courseZ } = sim.choice;
    const x = decision.spot.x - sim.current.x[other];
    const z = decision.spot.z - sim.current.z[other];
    if (x * claimX[other] + z * claimZ[other] <= 0) return false;
    this.entity = other;
    this.across = x * claimZ[other] - z * claimX[other];
    this.contact = decision.radius + sim.shape.radius[other];
    this.width = this.contact + AVOID.yieldMargin;
    this.gap = Math.sqrt(x * x + z * z) - this.contact;
    if (decision.spine > 0 || sim.shape.spine[other] > 0) this.widen(sim, decision);
    this.agreement = courseX[other] * decision.courseX + courseZ[other] * decision.courseZ;
    this.leaving = claimX[other] * decision.headingX + claimZ[other] * decision.headingZ;
    this.inView = x * decision.headingX + z * decision.headingZ < 0;
    this.inFront = x * (courseX[other] + decision.courseX) + z * (courseZ[other] + decision.courseZ) < 0;
    return true;
  }

  /** Long bodies take as much of the way as they lie across it. */
  private widen(sim: Reads<'current' | 'shape' | 'rightOfWay'>, decision: Decision): void {
    const claimX = sim.rightOfWay.claimX[this.entity];
    const claimZ = sim.rightOfWay.claimZ[this.entity];
    spines.load(sim, sim.current, decision.entity, this.entity);
    spines.measure();
    this.gap = spines.distance - this.contact;
    this.width +=
      Math.abs(spines.ownX * claimZ - spines.ownZ * claimX) + Math.abs(spines.otherX * claimZ - spines.otherZ * claimX);
  }

  copy(from: Claim): void {
    this.entity = from.entity;
    this.across = from.across;
    this.width = from.width;
    this.contact = from.contact;
    this.gap = from.gap;
    this.agreement = from.agreement;
  }
}

/** Backs along the claim, and round the bend where the passage has one. */
function retreat(sim: Reads<'traits' | 'rightOfWay'>, decision: Decision, winner: Claim): void {
  const { walls } = decision;
  let x = sim.rightOfWay.claimX[winner.entity];
  let z = sim.rightOfWay.claimZ[winner.entity];
  walls.probeX = x;
  walls.probeZ = z;
  walls.cast();
  if (walls.distance < RETREAT_LOOK) {
    const along = x * walls.dirX[walls.hit] + z * walls.dirZ[walls.hit];
    const wallX = walls.dirX[walls.hit];
    const wallZ = walls.dirZ[walls.hit];
    walls.probeX = wallX;
    walls.probeZ = wallZ;
    walls.cast();
    const oneWay = Math.min(walls.distance, 1) + along;
    walls.probeX = -wallX;
    walls.probeZ = -wallZ;
    walls.cast();
    const sign = oneWay >= Math.min(walls.distance, 1) - along ? 1 : -1;
    x = sign * wallX;
    z = sign * wallZ;
  }
  const speed = RETREAT_PACE * sim.traits.speed[decision.entity];
  decision.wishX = speed * x;
  decision.wishZ = speed * z;
}

/** Steps to the nearer side, or else the other. False when walls leave room on neither. */
function stepAside(sim: Reads<'traits' | 'choice' | 'rightOfWay'>, decision: Decision, winner: Claim): boolean {
  const { walls, entity } = decision;
  const claimX = sim.rightOfWay.claimX[winner.entity];
  const claimZ = sim.rightOfWay.claimZ[winner.entity];
  // A step that has begun is carried through.
  const drift = sim.choice.vx[entity] * claimZ - sim.choice.vz[entity] * claimX;
  // Face to face, both lean to their preferred side, so that a tight corridor sorts itself into two files.
  const habit = Math.min(0, winner.agreement) * sim.traits.side[entity] * SIDE_HABIT * winner.contact;
  let side = winner.across + MOVE.easeTime * drift + habit >= 0 ? 1 : -1;
  for (let attempt = 0; attempt < 2; attempt++, side = -side) {
    walls.probeX = side * claimZ;
    walls.probeZ = -side * claimX;
    walls.cast();
    if (walls.distance <= winner.contact + decision.spine - side * winner.across) continue;
    const needed = Math.min(1, LEAST_STEP + (winner.width - side * winner.across) / winner.contact);
    const sideways = side * needed * AVOID.yieldSpeed;
    // A long body leaves on a slant, since to turn square to the way would block more of it.
    const slant = decision.spine > 0 ? 1 : 0.5 * Math.max(0, 1 - winner.gap / AVOID.yieldRange);
    const back = slant * needed * AVOID.yieldSpeed;
    decision.wishX = sideways * claimZ + back * claimX;
    decision.wishZ = back * claimZ - sideways * claimX;
    return true;
  }
  return false;
}

/** Sets the wish to get clear of the winner's way, or to wait if the NPC is clear of it. */
export function makeWay(
  sim: Reads<'motion' | 'traits' | 'choice'> & Writes<'rightOfWay'>,
  decision: Decision,
  winner: Claim,
): void {
  const { rightOfWay, motion } = sim;
  const { entity } = decision;
  decision.wishX = decision.wishZ = decision.walls.margin = 0;
  const stuck = winner.blocked && Math.abs(motion.vx[entity]) + Math.abs(motion.vz[entity]) < STUCK_SPEED;
  if (!winner.blocked) return;
  const aside = stepAside(sim, decision, winner);
  if (!aside) retreat(sim, decision, winner);
  // Yielding spreads only from someone who has nowhere else to go, or it would run through a crowd for ever.
  rightOfWay.pushingBack[entity] = !aside || (stuck && rightOfWay.yieldedFor[entity] > AVOID.claimAfter) ? 1 : 0;
}
