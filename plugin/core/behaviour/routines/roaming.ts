// The activities that need no part and nobody else: going, waiting, wandering and patrolling.
import { pointOf } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import { draw, roll } from '../chance.ts';
import type { ActivityHandler, Director } from '../director.ts';
import { isPlain, spotNear, TRIES } from '../ground.ts';
import { apart } from '../regions.ts';
import { after, halt, setStage } from './progress.ts';
import type { ActivityOf, Progress, Routine } from './types.ts';

const WANDER_RADIUS = 15;
const WANDER_PAUSE = [0, 3] as const;
/** A stroll is at least this share of the radius long, where the ground allows. */
const LEAST_STROLL = 0.4;
/** Metres from its point at which a stroll ends. Nobody minds exactly where. */
const STROLL_SLACK = 0.8;

/** A random point that the NPC can walk to, on ground where it would linger, and if possible `least` metres off. */
export function findStroll(director: Director, routine: Routine, around: Point, within: number, least: number) {
  const { crowd } = director;
  const { radius, areaCosts } = crowd.getSettings(routine.npc);
  const filter = director.filterOf(routine.npc);
  const here = crowd.getPosition(routine.npc);
  const centre = spotNear(director, around, Infinity, filter) ?? here;
  let fallback: Point | undefined;
  for (let i = 0; i < TRIES; i++) {
    const point = crowd.navigation.findRandomPoint(centre, {
      random: () => roll(routine.dice),
      within,
      radius,
      areaCosts,
    });
    const spot = point && spotNear(director, point, 1, filter);
    if (!spot || !isPlain(director, spot, filter)) continue;
    fallback = pointOf(spot);
    if (apart(here, spot) >= least) break;
  }
  return fallback;
}

export const goTo: ActivityHandler<ActivityOf<'goTo'>> = {
  start(director, { npc }, _progress, { to, within, facing }) {
    director.walk(npc, to, { within, facing });
    return true;
  },
  step: (_director, _routine, { outcome }) => outcome === 'arrived' || outcome === 'unreachable',
};

export const wait: ActivityHandler<ActivityOf<'wait'>> = {
  start(director, routine, progress, { seconds }) {
    halt(director, routine.npc);
    progress.stage = 'dwelling';
    routine.wakeAt = progress.until = after(director, routine, seconds);
    return true;
  },
  step(director, routine, { until }) {
    routine.wakeAt = until;
    return director.now >= until;
  },
};

function stroll(director: Director, routine: Routine, progress: Progress, radius = WANDER_RADIUS): boolean {
  const to = findStroll(director, routine, progress.point!, radius, LEAST_STROLL * radius);
  if (to) director.walk(routine.npc, to, { within: Math.min(STROLL_SLACK, radius / 4) });
  routine.wakeAt = to ? progress.until : director.now + 1;
  return !!to;
}

export const wander: ActivityHandler<ActivityOf<'wander'>> = {
  start(director, routine, progress, { around, radius, seconds }) {
    progress.point = around ?? director.crowd.getPosition(routine.npc);
    progress.until = after(director, routine, seconds);
    if (!stroll(director, routine, progress, radius)) progress.stage = 'dwelling';
    return true;
  },
  step(director, routine, progress, { radius, pause = WANDER_PAUSE }) {
    if (director.now >= progress.until) return true;
    const rest = progress.stage === 'going' && progress.outcome !== 'blocked' ? draw(routine.dice, pause) : 0;
    if (rest > 0) routine.wakeAt = Math.min(progress.until, director.now + rest);
    setStage(director, routine, rest === 0 && stroll(director, routine, progress, radius) ? 'going' : 'dwelling');
    return false;
  },
};

/** Without pauses a lap is one order, so that nobody halts at its corners. `count` is the points passed. */
function patrolOn(director: Director, { npc }: Routine, progress: Progress, activity: ActivityOf<'patrol'>): void {
  const { points, pause, laps } = activity;
  if (pause !== undefined) return director.walk(npc, points[progress.count++ % points.length]);
  progress.count += points.length;
  director.order('routine', () => director.crowd.goThrough(npc, points, { loop: laps === undefined }));
}

export const patrol: ActivityHandler<ActivityOf<'patrol'>> = {
  start(director, routine, progress, activity) {
    patrolOn(director, routine, progress, activity);
    return true;
  },
  step(director, routine, progress, activity) {
    const { points, laps = Infinity, pause } = activity;
    if (progress.stage === 'going') {
      if (progress.outcome === 'blocked') return false;
      if (pause !== undefined) {
        setStage(director, routine, 'dwelling');
        routine.wakeAt = after(director, routine, pause);
        return false;
      }
      if (progress.outcome === 'unreachable') return true;
    }
    if (progress.count >= laps * points.length) return true;
    setStage(director, routine, 'going');
    patrolOn(director, routine, progress, activity);
    return false;
  },
};
