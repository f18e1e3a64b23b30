// The predictive layer. An NPC decides as a foot lands; only a new order or a sudden threat brings that forward.
import { commitChoice, recallChoice } from '../avoidance/choice.ts';
import { cacheBoundary, predictContacts, predictSwings } from '../avoidance/contact-prediction.ts';
import { dropGuard, skipDecisions } from '../avoidance/lod.ts';
import { mergeAtGate } from '../avoidance/merging.ts';
import { updateImpatience, updatePrecedence } from '../avoidance/precedence.ts';
import { applyRightOfWay } from '../avoidance/right-of-way.ts';
import { searchSections } from '../avoidance/sections.ts';
import { consult } from '../avoidance/steering.ts';
import { weighThreats } from '../avoidance/threat-weights.ts';
import { formWish, setMargins } from '../avoidance/wish.ts';
import { planCruise } from '../locomotion/cruise.ts';
import { readSpot } from '../locomotion/spots.ts';
import { aimAlongPath, choosePace, followArc, noteHeading } from '../orders/arcs.ts';
import { arriveAtGathering, arriveByNose, brakeInTime } from '../orders/arrival.ts';
import { runWithPack } from '../orders/chasing/flocking.ts';
import { setCourse, takeHeading } from '../orders/heading.ts';
import { reviewIdleSpot, trySleep } from '../orders/idle.ts';
import { chooseToPress } from '../orders/pressing.ts';
import { reviewProgress } from '../orders/progress.ts';
import type { Decision } from '../perception/decision.ts';
import { measureDensity } from '../perception/density.ts';
import { memorize, selectThreats } from '../perception/memory.ts';
import { findVisible } from '../perception/view.ts';
import { Cause, Guard, Kind, Mode } from '../world/components.ts';
import { Level } from '../world/detail.ts';
import { alert, handleOf } from '../world/entities.ts';
import { DecisionRow } from '../world/events.ts';
import type { Reads, Simulation, Writes } from './state.ts';

/** In one slice, at most this many NPCs plus this share of the slice decide between footsteps. The rest wait. */
const EARLY_DECISIONS = 48;
const EARLY_SHARE = 0.08;

/** Loads an NPC's own state, and the walls round it, into the decision. */
export function beginDecision(
  sim: Reads<'current' | 'shape' | 'motion' | 'choice' | 'rightOfWay' | 'navigation'>,
  decision: Decision,
  entity: number,
): void {
  const { current, choice } = sim;
  const { spot, walls } = decision;
  decision.entity = entity;
  decision.extensions = choice.extensions[entity];
  decision.radius = sim.shape.radius[entity];
  decision.spine = sim.shape.spine[entity];
  decision.facingX = current.facingX[entity];
  decision.facingZ = current.facingZ[entity];
  decision.elapsed = Math.min(1, sim.clock.time - choice.decidedAt[entity]);
  decision.impatience = sim.rightOfWay.impatience[entity];
  decision.headingX = choice.headingX[entity];
  decision.headingZ = choice.headingZ[entity];
  decision.courseX = choice.courseX[entity];
  decision.courseZ = choice.courseZ[entity];
  readSpot(sim, current, entity, spot);
  walls.centre(spot, sim.navigation.surface.gatherWalls(spot, sim.motion.filter[entity], walls.segments));
}

/** From the order and its route to a heading and a pace. */
function aim(sim: Simulation, decision: Decision): void {
  const drives = sim.mobility.turnRadius[decision.entity] > 0;
  takeHeading(sim, decision);
  brakeInTime(sim, decision);
  if (drives) noteHeading(sim, decision);
  consult(sim, decision, 'aim');
  if (drives) aimAlongPath(sim, decision);
  setCourse(decision);
}

function perceive(sim: Simulation, decision: Decision): void {
  findVisible(sim, decision);
  measureDensity(sim, decision);
}

/** How the order is going: held up, or as near as it will get. A `fresh` one has not been held up yet. */
function reviewOrder(sim: Simulation, decision: Decision, fresh: boolean): void {
  if (!fresh) updateImpatience(sim, decision);
  arriveAtGathering(sim, decision);
  if (decision.spine > 0) arriveByNose(sim, decision);
  reviewIdleSpot(sim, decision);
  reviewProgress(sim, decision);
}

/** The velocity that it would like, before it has dodged anyone. */
function wish(sim: Simulation, decision: Decision): void {
  setMargins(sim, decision);
  mergeAtGate(sim, decision);
  formWish(sim, decision);
  applyRightOfWay(sim, decision);
  if (sim.mobility.turnRadius[decision.entity] > 0) followArc(sim, decision);
}

/** Whom it may collide with, and how much each matters. */
function predict(sim: Simulation, decision: Decision): void {
  // A swerve that is kept up for seconds does more harm than good.
  if (dropGuard(sim, decision) && sim.detail.level[decision.entity] === Level.remote) decision.threats.count = 0;
  else selectThreats(sim, decision);
  weighThreats(sim, decision);
  memorize(sim, decision);
  runWithPack(sim, decision);
  consult(sim, decision, 'wish');
}

function chooseVelocity(sim: Simulation, decision: Decision, afresh: boolean): void {
  recallChoice(sim, decision, afresh || decision.pace === 0);
  // Someone who never gives way, and has nowhere to go, holds their ground.
  if (decision.pace === 0 && !sim.traits.givesWay[decision.entity]) decision.threats.count = 0;
  if (sim.mobility.onPath[decision.entity]) choosePace(sim, decision);
  else searchSections(sim, decision);
  commitChoice(sim, decision);
}

/** Someone late no longer takes turns, nor weighs who is coming. */
function press(sim: Simulation, decision: Decision): void {
  sim.detail.guard[decision.entity] = Guard.foreseen;
  sim.mobility.onPath[decision.entity] = sim.mobility.onArc[decision.entity] = 0;
  updatePrecedence(sim, decision);
  chooseToPress(sim, decision);
  commitChoice(sim, decision);
}

/** How much work the ticks until the next decision will need. */
function schedule(sim: Simulation, decision: Decision): void {
  if (sim.detail.guard[decision.entity] !== Guard.off) {
    cacheBoundary(sim, decision);
    trySleep(sim, decision);
    predictContacts(sim, decision);
    if (sim.grid.longestSpine > 0) predictSwings(sim, decision);
  }
  if (sim.progress.pressing[decision.entity]) return alert(sim, decision.entity);
  skipDecisions(sim, decision);
  planCruise(sim, decision.entity, sim.current);
}

function report(sim: Reads<'identity'> & Writes<'counters' | 'events'>, decision: Decision, cause: number): void {
  const { counters, events } = sim;
  counters.decisions++;
  counters.percepts += decision.percepts;
  if (!events.wantsDecisions) return;
  const row = events.decisions.add();
  events.decisions.values[row + DecisionRow.npc] = handleOf(sim, decision.entity);
  events.decisions.values[row + DecisionRow.cause] = cause;
}

function decide(sim: Simulation, entity: number, cause: number): void {
  const { decision } = sim;
  // Standing for want of a route is not being held up, however many steps it lasted.
  const setsOff = isStanding(sim, entity) && (cause === Cause.order || sim.order.planning[entity] === 1);
  beginDecision(sim, decision, entity);
  aim(sim, decision);
  perceive(sim, decision);
  reviewOrder(sim, decision, setsOff || cause === Cause.order);
  if (sim.progress.pressing[entity]) press(sim, decision);
  else {
    wish(sim, decision);
    predict(sim, decision);
    chooseVelocity(sim, decision, setsOff || (cause === Cause.order && sim.mobility.promptness[entity] > 0));
  }
  schedule(sim, decision);
  report(sim, decision, cause);
}

function isStanding({ choice }: Reads<'choice'>, entity: number): boolean {
  return choice.wishX[entity] === 0 && choice.wishZ[entity] === 0;
}

export function decideAll(sim: Simulation, from: number, to: number): void {
  const { npcs } = sim.active;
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
