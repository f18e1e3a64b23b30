// Why an NPC is held up. What holds up the front of a file holds up all of it, so word of that passes down the file.
import { packsWith } from '../avoidance/packing.ts';
import { Lane } from '../avoidance/state.ts';
import { readSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import { shareTarget } from '../world/targets.ts';
import type { Reads, Writes } from './state.ts';

type OpposingState = Reads<'current' | 'mobility' | 'order' | 'choice' | 'rightOfWay'>;

/** Those within this gap ahead are in the way, and those within the second touch, m. */
const BLAME_GAP = 1.6;
const JOSTLING_GAP = 0.1;
/** Courses are the same, or opposed, beyond this cosine. */
const ALIGNED = 0.5;
/** This many in the way are a crowd, and not a file. */
const PACKED = 14;
/** Word of a stream comes only from those in front by over this cosine, or it would creep sideways through a whole crowd. */
const IN_FRONT = 0.7;
/** It takes this share of those in the way to make a stream. One who struggles against a crowd is none. */
const STREAM_SHARE = 0.25;
/** Two whose routes end within this many metres are not opposed: they only come at one gap from two sides. */
const SAME_END = 1.5;
/** Ticks for which word from the front is believed. */
const NEWS_TICKS = 4 / TICK;
/** The same for word that it has made headway, which has the whole length of a queue to travel. */
const MOVING_TICKS = 10 / TICK;

const theirs = new Spot();

/** What `findBlame` found. Its caller clears it. */
export const blame = {
  /** Whether anyone is in the way; whether it is a stream; and whether they wait on purpose. */
  anyone: false,
  opposed: false,
  excused: false,
  /** Whether they are a whole crowd, and whether they are getting somewhere. */
  packed: false,
  moving: false,
  /** Whether someone who presses on is coming at it, and whether one touches it. */
  pressed: false,
  jostled: false,
};

/** The NPC waits on purpose, at a kerb or for its turn, so neither it nor the file behind it is getting late. */
export function excuse({ progress, clock }: Writes<'progress'>, entity: number): void {
  progress.excusedAt[entity] = clock.tick + 1;
}

/** Whether the NPC, or the file ahead of it, has just met people going the other way. */
export function meetsStream({ progress, clock }: Reads<'progress'>, entity: number): boolean {
  return progress.opposedAt[entity] > Math.max(0, clock.tick - NEWS_TICKS);
}

function opposes(sim: OpposingState, { entity, courseX, courseZ }: Decision, other: number): boolean {
  const { order, choice } = sim;
  if (choice.courseX[other] * courseX + choice.courseZ[other] * courseZ >= -ALIGNED) return false;
  const ends = Math.abs(order.endX[other] - order.endX[entity]) + Math.abs(order.endZ[other] - order.endZ[entity]);
  return ends > SAME_END && !packsWith(sim, entity, other);
}

/** Someone who is going nowhere must be got past, as if they came the other way; unless they have gathered at the same goal. */
function staysInWay(
  sim: Reads<'shape' | 'traits' | 'order' | 'rightOfWay' | 'progress'>,
  entity: number,
  other: number,
): boolean {
  if (sim.progress.pace[other] > 0 || !sim.traits.givesWay[other]) return false;
  if (sim.rightOfWay.lane[entity] === Lane.single) return true;
  return sim.order.kind[entity] === OrderKind.walk && !shareTarget(sim, other, entity);
}

export function findBlame(
  sim: OpposingState & Reads<'shape' | 'motion' | 'traits' | 'grid' | 'navigation'> & Writes<'progress'>,
  decision: Decision,
): void {
  const { entity, seen } = decision;
  const { progress, order, choice, rightOfWay } = sim;
  const awaited = rightOfWay.yieldsTo[entity];
  const { opposedAt, excusedAt, movedAt } = progress;
  let ahead = 0;
  let against = 0;
  let nearest = -1;
  let frontMovedAt = 0;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const gap = seen.distance[i] - decision.radius - sim.shape.radius[other];
    if (progress.pressing[other] && gap < JOSTLING_GAP) blame.jostled = true;
    if (seen.ahead[i] <= 0 || gap > BLAME_GAP) continue;
    ahead++;
    if (gap < JOSTLING_GAP && staysInWay(sim, entity, other)) opposedAt[entity] = sim.clock.tick + 1;
    if (order.kind[other] === OrderKind.idle || order.planning[other]) continue;
    const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
    if (agreement > 0 && seen.ahead[i] > IN_FRONT) opposedAt[entity] = Math.max(opposedAt[entity], opposedAt[other]);
    if (agreement > 0) frontMovedAt = Math.max(frontMovedAt, movedAt[other]);
    if (agreement > ALIGNED) excusedAt[entity] = Math.max(excusedAt[entity], excusedAt[other]);
    if (!opposes(sim, decision, other)) continue;
    against++;
    if (progress.pressing[other]) blame.pressed = true;
    if (nearest < 0 || seen.distance[i] < seen.distance[nearest]) nearest = i;
  }
  blame.anyone = ahead > 0;
  blame.packed = ahead >= PACKED;
  if (against > 0 && against >= STREAM_SHARE * ahead) {
    // Someone just behind a thin wall is perceived, and is in nobody's way.
    readSpot(sim, sim.current, sim.grid.entities[seen.entry[nearest]], theirs);
    if (sim.navigation.surface.sees(decision.spot, theirs, sim.motion.filter[entity]))
      opposedAt[entity] = sim.clock.tick + 1;
  }
  blame.opposed =
    meetsStream(sim, entity) || rightOfWay.waitLeft[entity] > 0 || (awaited !== 0 && opposes(sim, decision, awaited));
  movedAt[entity] = Math.max(movedAt[entity], frontMovedAt);
  blame.moving = frontMovedAt > Math.max(0, sim.clock.tick - MOVING_TICKS);
  blame.excused = excusedAt[entity] > Math.max(0, sim.clock.tick - NEWS_TICKS);
}
