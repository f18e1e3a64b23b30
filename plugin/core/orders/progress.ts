// Never stuck. Everyone on a route keeps a timetable, and the later they are, the less they let stand in their way.
// docs/never-stuck.md argues why every order therefore ends.
import { packsWith } from '../avoidance/packing.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';

/** Seconds late at which an NPC stops waiting its turn, at which it starts to squeeze, and at which nobody can hold it. */
const PRESS_AFTER = 9;
const SQUEEZE_AFTER = 12;
const OVERDUE = 22;
/** The share of its width that turning the shoulders saves at once. */
const TURNED_SHOULDERS = 0.06;
/** The timetable's speed: a share of the NPC's own where streams meet, and elsewhere a crawl, m/s. */
export const TIMETABLE = 0.37;
const CRAWL = 0.04;
/** How fast the clock runs in a queue that all go one way in, which will clear by itself, and with nobody to blame. */
const QUEUE_RATE = 0.4;
const ALONE_RATE = 8;
/** Lateness is made up at no more than this many seconds a second. */
const CATCH_UP = 2;
/** Those within this gap ahead are to blame, m. Courses are the same, or opposed, beyond this cosine. */
const BLAME_GAP = 1.6;
const ALIGNED = 0.5;
/** Two whose routes end within this many metres are not opposed: they only come at one gap from two sides. */
const SAME_END = 1.5;
/** Seconds for which word of what holds up the front of a file is believed. */
const NEWS_TIME = 4;

const blame = { anyone: false };

/** Finds who is in the way. What holds up those in front holds up this NPC too, so word of it passes down a file. */
function findBlame(sim: Reads<'current' | 'shape' | 'mobility' | 'order' | 'choice' | 'rightOfWay' | 'grid'> & Writes<'progress'>, decision: Decision): void {
  const { entity, seen } = decision;
  const { progress, order, choice } = sim;
  blame.anyone = false;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    if (seen.ahead[i] <= 0 || seen.distance[i] > decision.radius + sim.shape.radius[other] + BLAME_GAP) continue;
    blame.anyone = true;
    if (order.kind[other] === OrderKind.idle) continue;
    const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
    if (agreement > 0) progress.opposedAt[entity] = Math.max(progress.opposedAt[entity], progress.opposedAt[other]);
    if (agreement > ALIGNED)
      progress.excusedAt[entity] = Math.max(progress.excusedAt[entity], progress.excusedAt[other]);
    const ends = Math.abs(order.endX[other] - order.endX[entity]) + Math.abs(order.endZ[other] - order.endZ[entity]);
    if (agreement < -ALIGNED && ends > SAME_END && !packsWith(sim, entity, other)) progress.opposedAt[entity] = sim.clock.tick + 1;
  }
}

/** The NPC waits on purpose, at a kerb or for its turn, so neither it nor the file behind it is getting late. */
export function excuse({ progress, clock }: Writes<'progress'>, entity: number): void {
  progress.excusedAt[entity] = clock.tick + 1;
}

/** Metres by which the NPC is nearer than it has ever been on this route. A jump is a new route, and no walk. */
function measureGain({ progress, traits, order }: Reads<'traits' | 'order'> & Writes<'progress'>, decision: Decision) {
  const { entity } = decision;
  const left = decision.guide.distanceLeft;
  const change = left - progress.left[entity];
  progress.left[entity] = left;
  if (progress.best[entity] === 0 || order.planning[entity]) {
    progress.best[entity] = left;
    return NaN;
  }
  if (change > 1 + 2 * traits.speed[entity] * decision.elapsed) progress.best[entity] += change;
  const gain = Math.max(0, progress.best[entity] - left);
  progress.best[entity] -= gain;
  return gain;
}

/** Keeps the timetable, and says how hard the NPC presses on until its next decision. */
export function reviewProgress(
  sim: Reads<'current' | 'shape' | 'motion' | 'traits' | 'mobility' | 'order' | 'choice' | 'rightOfWay' | 'grid'> & Writes<'progress'>,
  decision: Decision,
): void {
  const { progress, clock, rightOfWay } = sim;
  const { entity, elapsed, pace } = decision;
  const kind = sim.order.kind[entity];
  if (!decision.guided || pace === 0) {
    if (decision.guided && kind === OrderKind.walk) excuse(sim, entity);
    progress.late[entity] = progress.best[entity] = progress.pressing[entity] = progress.squeeze[entity] = 0;
    return;
  }
  let gain = measureGain(sim, decision);
  if (Number.isNaN(gain))
    gain = elapsed * Math.max(0, sim.motion.vx[entity] * decision.headingX + sim.motion.vz[entity] * decision.headingZ);
  const due = Math.min(TIMETABLE * sim.traits.speed[entity], 0.7 * pace);
  if (progress.late[entity] === 0 && gain >= due * elapsed) return;

  findBlame(sim, decision);
  const news = Math.max(0, clock.tick - NEWS_TIME / TICK);
  const waiting = rightOfWay.yieldsTo[entity] !== 0 || rightOfWay.waitLeft[entity] > 0;
  const opposed = waiting || progress.opposedAt[entity] > news;
  // Time that was lost to a stream is made up at the timetable's full speed, even when the stream has gone by.
  const strict = opposed || (progress.strict[entity] === 1 && progress.late[entity] > 0);
  progress.strict[entity] = strict ? 1 : 0;
  const alone = !strict && !blame.anyone && decision.extensions === 0 && progress.late[entity] < PRESS_AFTER;
  // A follower has no end to get to, and waits its turn behind others who follow.
  const excused = progress.excusedAt[entity] > news || (kind === OrderKind.follow && !opposed && !alone);
  const behind = elapsed - gain / (strict ? due : Math.min(due, CRAWL));
  let late = progress.late[entity];
  if (excused) late -= CATCH_UP * elapsed;
  else if (behind < 0) late += Math.max(behind, -CATCH_UP * elapsed);
  else if (alone) late = Math.min(PRESS_AFTER + 1, late + ALONE_RATE * behind);
  else late += strict || late >= PRESS_AFTER ? behind : QUEUE_RATE * behind;
  progress.late[entity] = late = Math.max(0, late);

  // Whoever has begun to pass a stream goes on until it has, and does not back out halfway.
  const pressing = late >= PRESS_AFTER || (progress.pressing[entity] === 1 && opposed && late > 0 && !excused);
  const squeeze = Math.max(0, (late - SQUEEZE_AFTER) / (OVERDUE - SQUEEZE_AFTER));
  progress.pressing[entity] = pressing ? 1 : 0;
  progress.squeeze[entity] = pressing ? Math.min(1, TURNED_SHOULDERS + squeeze) : 0;
  progress.pace[entity] = pace;
}
