// Gathering round a point, fleeing from one, and following someone.
import { cos, pointOf, sin, TAU } from '../../support/maths.ts';
import { entityOf } from '../../world/entities.ts';
import type { Point } from '../../world/types.ts';
import { roll } from '../chance.ts';
import type { ActivityHandler, Director } from '../director.ts';
import { spotAt } from '../ground.ts';
import { apart, facingOf } from '../regions.ts';
import { after, calm, hurry, setStage } from './progress.ts';
import type { ActivityOf, Routine } from './types.ts';

const GATHER_RADIUS = 2;
/** Metres between onlookers, along a ring and between rings. */
const ELBOW_ROOM = 0.68;
/** Metres short of the other onlookers at which a place among them is picked. */
const PICKING_DISTANCE = 3;
/** Metres of walking that a place one ring nearer is worth. */
const RING_WORTH = 4;
/** Seconds between looks at how far there is to go. */
const LOOK_PERIOD = 0.4;

const FLEE_DISTANCE = 15;
/** With full urgency on top, this takes a walk to a run. */
const FLEE_SPEED = 1.6;

/** The places that others have taken round a point. */
function placesTaken(director: Director, around: Point): Point[] {
  const taken: Point[] = [];
  for (const { progress } of director.state.routines.values()) {
    if (progress?.activity.do === 'gather' && progress.point && apart(progress.activity.around, around) < 1)
      taken.push(progress.point);
  }
  return taken;
}

function pickPlace(director: Director, routine: Routine, around: Point, radius: number, taken: Point[]) {
  const here = director.crowd.getPosition(routine.npc);
  const bearing = facingOf(here.x - around.x, here.z - around.z);
  const filter = director.filterOf(routine.npc);
  let best: Point | undefined;
  let least = Infinity;
  for (let ring = 0; ring * RING_WORTH < least && ring <= taken.length + 4; ring++) {
    const distance = radius + ring * ELBOW_ROOM + 0.15 * roll(routine.dice);
    const steps = Math.ceil((3 * TAU * distance) / ELBOW_ROOM);
    for (let i = 0; i < steps; i++) {
      const turn = TAU * (i / steps - 0.5);
      const cost = ring * RING_WORTH + Math.abs(turn) * distance;
      if (cost >= least) continue;
      const [x, z] = [sin(bearing + turn), cos(bearing + turn)];
      const point = { x: around.x + x * distance, y: around.y, z: around.z + z * distance };
      // Nobody squeezes through to a place that others already stand behind.
      const hidden = (other: Point) =>
        apart(other, point) < ELBOW_ROOM ||
        ((other.x - point.x) * x + (other.z - point.z) * z > 0 &&
          Math.abs((other.x - point.x) * z - (other.z - point.z) * x) < ELBOW_ROOM / 2);
      const spot = taken.some(hidden) ? undefined : spotAt(director, point, filter);
      if (spot) [best, least] = [pointOf(spot), cost];
    }
  }
  return best;
}

export const gather: ActivityHandler<ActivityOf<'gather'>> = {
  start(director, routine, _progress, { around }) {
    director.walk(routine.npc, around);
    routine.wakeAt = director.now;
    return true;
  },
  step(director, routine, progress, { around, radius = GATHER_RADIUS, seconds }) {
    const { npc } = routine;
    if (progress.stage === 'dwelling') return director.now >= progress.until;
    if (progress.point) {
      setStage(director, routine, 'dwelling');
      routine.wakeAt = progress.until = after(director, routine, seconds);
      return false;
    }
    const taken = placesTaken(director, around);
    const edge = taken.reduce((most, point) => Math.max(most, apart(point, around)), radius);
    const spare = director.crowd.getDistanceLeft(npc) - edge - PICKING_DISTANCE;
    if (spare > 0 && !progress.outcome) {
      routine.wakeAt = director.now + Math.max(LOOK_PERIOD, spare / 8);
      return false;
    }
    const point = (progress.point = pickPlace(director, routine, around, radius, taken));
    if (point) director.walk(npc, point, { facing: facingOf(around.x - point.x, around.z - point.z) });
    return !point;
  },
};

export const flee: ActivityHandler<ActivityOf<'flee'>> = {
  start(director, { npc }, progress, { from, distance = FLEE_DISTANCE }) {
    if (apart(director.crowd.getPosition(npc), from) >= distance) return false;
    progress.haste = director.partyOf(npc).map((each) => hurry(director, each, 1, FLEE_SPEED));
    director.order('routine', () => director.crowd.flee(npc, from, { distance }));
    return true;
  },
  step: () => true,
  end(director, _routine, { haste = [] }) {
    for (const one of haste) calm(director, one);
  },
};

export const follow: ActivityHandler<ActivityOf<'follow'>> = {
  start(director, routine, progress, { target, distance, seconds }) {
    if (target === routine.npc || entityOf(director.sim, target) === 0) return false;
    director.order('routine', () => director.crowd.follow(routine.npc, target, { distance }));
    routine.wakeAt = progress.until = after(director, routine, seconds);
    return true;
  },
  step(director, routine, { outcome, until }) {
    routine.wakeAt = until;
    return outcome === 'unreachable' || director.now >= until;
  },
};
