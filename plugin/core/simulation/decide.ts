// The predictive layer. An NPC decides as a foot lands; only a new order or a sudden threat brings that forward.
import { Cause, GUARDED_WALLS, Kind, Mode, OrderKind } from '../world/components.ts';
import { Level } from '../world/detail.ts';
import { handleOf, turnTo } from '../world/entities.ts';
import { DecisionRow } from '../world/events.ts';
import { consult } from '../world/extensions.ts';
import { joinSettled } from '../orders/arrival.ts';
import { setCourse, takeHeading } from '../orders/heading.ts';
import { considerSpot, doze } from '../orders/idle.ts';
import { senseCrowd } from '../perception/density.ts';
import { attend, memorize } from '../perception/memory.ts';
import { lookAround } from '../perception/view.ts';
import type { Simulation } from './simulation.ts';
import { AVOID } from '../avoidance/tuning.ts';
import type { Decision } from '../perception/decision.ts';
import { planGlide } from '../locomotion/cruise.ts';
import { foreseeContacts } from '../avoidance/contact-prediction.ts';
import { takeTurn } from '../avoidance/merging.ts';
import { formWish, setMargins } from '../avoidance/wish.ts';
import { observeManners } from '../avoidance/right-of-way.ts';
import { choose } from '../avoidance/sections.ts';
import { goUnguarded, spaceDecisions } from '../avoidance/lod.ts';

/** In one slice, at most this many NPCs plus this share of the slice decide between footsteps. The rest wait. */
const EARLY_DECISIONS = 48;
const EARLY_SHARE = 0.08;
/** Walls farther than this many seconds of walking cannot be reached before the next decision. */
const WALL_WATCH = 1.1;

/** Loads an NPC's own state, and the walls round it, into the decision. */
export function takeStock(sim: Simulation, decision: Decision, entity: number): void {
  const { current, choice } = sim;
  const { spot, walls } = decision;
  decision.entity = entity;
  decision.influences = choice.influences[entity];
  decision.radius = sim.shape.radius[entity];
  decision.elapsed = Math.min(1, sim.clock.time - choice.decidedAt[entity]);
  decision.impatience = sim.manners.impatience[entity];
  decision.headingX = choice.headingX[entity];
  decision.headingZ = choice.headingZ[entity];
  decision.courseX = choice.courseX[entity];
  decision.courseZ = choice.courseZ[entity];
  spot.poly = sim.motion.poly[entity];
  spot.x = current.x[entity];
  spot.y = current.y[entity];
  spot.z = current.z[entity];
  walls.centre(spot, sim.navigation.surface.gatherWalls(spot, sim.motion.filter[entity], walls.segments));
}

function feelProgress(sim: Simulation, decision: Decision): void {
  const { entity, elapsed } = decision;
  const { manners, motion } = sim;
  const progress = motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ;
  const held =
    decision.pace > 0 && sim.order.kind[entity] !== OrderKind.idle && progress < AVOID.stallPace * decision.pace;
  const change = ((held ? 1 : -1) * elapsed) / AVOID.patience;
  manners.heldFor[entity] = held
    ? manners.heldFor[entity] + elapsed
    : Math.max(0, Math.min(manners.heldFor[entity], 6) - 2 * elapsed);
  manners.impatience[entity] = decision.impatience = Math.max(0, Math.min(1, decision.impatience + change));
}

/** The last choice is carried round with the heading, so that steadiness does not fight the route's corners. */
function recallChoice(sim: Simulation, decision: Decision, afresh: boolean): void {
  const { entity, headingX, headingZ } = decision;
  const { choice } = sim;
  if (afresh) {
    decision.lastX = decision.wishX;
    decision.lastZ = decision.wishZ;
    return;
  }
  let along = choice.vx[entity] * choice.headingX[entity] + choice.vz[entity] * choice.headingZ[entity];
  const lost = Math.max(0, decision.wishX * headingX + decision.wishZ * headingZ - along);
  along += lost * AVOID.resume * Math.min(1, 2 * lost);
  const across = choice.vx[entity] * choice.headingZ[entity] - choice.vz[entity] * choice.headingX[entity];
  decision.lastX = along * headingX + across * headingZ;
  decision.lastZ = along * headingZ - across * headingX;
}

/** Hands the nearest walls to the contact guard. */
function watchWalls(sim: Simulation, decision: Decision): void {
  const { entity, walls } = decision;
  const { senses } = sim;
  const reach = WALL_WATCH * Math.max(1, decision.pace);
  let count = 0;
  walls.probeX = walls.probeZ = 0;
  for (; count < walls.count && count < GUARDED_WALLS; count++) {
    walls.measure(count);
    if (walls.distance > reach) break;
    for (let i = 0; i < 4; i++) senses.walls[4 * (GUARDED_WALLS * entity + count) + i] = walls.segments[4 * count + i];
  }
  senses.wallCount[entity] = count;
}

function commitChoice(sim: Simulation, decision: Decision): void {
  const { entity, best, threats } = decision;
  const { choice, grid } = sim;
  choice.vx[entity] = best.vx;
  choice.vz[entity] = best.vz;
  choice.headingX[entity] = decision.headingX;
  choice.headingZ[entity] = decision.headingZ;
  choice.courseX[entity] = decision.courseX;
  choice.courseZ[entity] = decision.courseZ;
  choice.cornered[entity] = decision.guided && decision.guide.turn !== 0 ? 1 : 0;
  choice.wishX[entity] = decision.wishX;
  choice.wishZ[entity] = decision.wishZ;
  choice.avoiding[entity] = best.worst < 0 ? 0 : threats.entity[best.worst];
  choice.decidedAt[entity] = sim.clock.time;
  sim.senses.inView[entity] = decision.inView;
  // Whoever decides next sees this choice at once, which ends the mirror dance.
  if (entity < grid.entryOf.length && grid.entryOf[entity] !== 0) {
    grid.entries[8 * grid.entryOf[entity] - 2] = best.vx;
    grid.entries[8 * grid.entryOf[entity] - 1] = best.vz;
  }
  if (sim.motion.unfaced[entity] > 0 && decision.pace > 0) {
    turnTo(sim, entity, decision.headingX, decision.headingZ);
    sim.motion.unfaced[entity] = 0;
  }
}

function decide(sim: Simulation, entity: number, cause: number): void {
  const { decision, counters, events } = sim;
  // Standing for want of a route is not being held up, however many steps it lasted.
  const setsOff = isStanding(sim, entity) && (cause === Cause.order || sim.order.planning[entity] === 1);
  takeStock(sim, decision, entity);
  takeHeading(sim, decision);
  consult(sim, decision, 'aim');
  if (sim.motion.mode[entity] === Mode.carried) return;
  setCourse(decision);
  lookAround(sim, decision);
  senseCrowd(sim, decision);
  if (cause !== Cause.order && !setsOff) feelProgress(sim, decision);
  joinSettled(sim, decision);
  considerSpot(sim, decision);
  setMargins(sim, decision);
  takeTurn(sim, decision);
  formWish(sim, decision);
  observeManners(sim, decision);
  const unguarded = goUnguarded(sim, decision);
  // A swerve that is kept up for seconds does more harm than good.
  if (unguarded && sim.detail.level[entity] === Level.remote) decision.threats.count = 0;
  else attend(sim, decision);
  memorize(sim, decision);
  consult(sim, decision, 'wish');
  recallChoice(sim, decision, setsOff || decision.pace === 0);
  // Someone who never gives way, and has nowhere to go, holds their ground.
  if (decision.pace === 0 && !sim.traits.givesWay[entity]) decision.threats.count = 0;
  choose(sim, decision);
  commitChoice(sim, decision);
  if (!unguarded) {
    watchWalls(sim, decision);
    doze(sim, decision);
    foreseeContacts(sim, decision);
  }
  spaceDecisions(sim, decision);
  planGlide(sim, entity, sim.current);

  counters.decisions++;
  counters.percepts += decision.percepts;
  if (events.wantsDecisions) {
    const row = events.decisions.add();
    events.decisions.values[row + DecisionRow.npc] = handleOf(sim, entity);
    events.decisions.values[row + DecisionRow.cause] = cause;
  }
}

function isStanding({ choice }: Simulation, entity: number): boolean {
  return choice.wishX[entity] === 0 && choice.wishZ[entity] === 0;
}

export function decideAll(sim: Simulation, from: number, to: number): void {
  const { npcs } = sim.roster;
  const { cause } = sim.choice;
  const { planning } = sim.order;
  let early = EARLY_DECISIONS + Math.round(EARLY_SHARE * (to - from));
  for (let i = from; i < to; i++) {
    const entity = npcs[i];
    const why = cause[entity];
    if (why === Cause.none || sim.identity.kind[entity] !== Kind.npc) continue;
    // Someone who stands for want of a route decides as soon as it comes, and not a footstep later.
    if (planning[entity] && (why === Cause.order || isStanding(sim, entity)) && sim.router.isAwaited(entity)) continue;
    if (why !== Cause.footstep && early-- <= 0) continue;
    cause[entity] = Cause.none;
    if (sim.motion.mode[entity] === Mode.awake) decide(sim, entity, why);
  }
}
