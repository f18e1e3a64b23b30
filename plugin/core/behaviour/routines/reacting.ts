// Gathering round a point, and fleeing from one.
import { cos, length, pointOf, sin, TAU } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import { roll } from '../chance.ts';
import type { ActivityHandler, Director } from '../director.ts';
import { spotAt, spotNear } from '../ground.ts';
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
const FLEE_DIRECTIONS = 12;
const FLEE_ATTEMPTS = 2;
/** Metres over which those who have run up against a wall spread out. */
const SCATTER = 3;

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

/** Of points all round the danger, the one that ends farthest from it by the shortest run that does not pass it. */
function findRefuge(director: Director, routine: Routine, from: Point, distance: number): Point | undefined {
  const { crowd } = director;
  const { radius, areaCosts } = crowd.getSettings(routine.npc);
  const here = crowd.getPosition(routine.npc);
  const first = facingOf(here.x - from.x, here.z - from.z) + 0.4 * (roll(routine.dice) - 0.5);
  const reach = distance * (1.05 + 0.2 * roll(routine.dice));
  const clear = apart(here, from);
  let best: Point | undefined;
  let most = 0;
  for (let i = 0; i < FLEE_DIRECTIONS; i++) {
    const angle = first + (TAU * i) / FLEE_DIRECTIONS;
    const wanted = { x: from.x + reach * sin(angle), y: here.y, z: from.z + reach * cos(angle) };
    const spot = spotNear(director, wanted, reach, director.filterOf(routine.npc));
    // Walls would otherwise funnel everyone into the same corners.
    const near = { random: () => roll(routine.dice), within: SCATTER, radius, areaCosts };
    const refuge = spot && apart(spot, wanted) > SCATTER / 2 ? crowd.navigation.findRandomPoint(spot, near) : spot;
    const route = refuge && crowd.navigation.findRoute(here, refuge, { radius, areaCosts });
    const end = route?.points.at(-1);
    if (!route || !end) continue;
    const nearest = route.points.reduce(
      (least, to, k) => Math.min(least, passingDistance(route.points[k - 1] ?? here, to, from)),
      clear,
    );
    const worth = Math.min(distance, apart(end, from)) - clear - 0.2 * route.length - (clear - nearest);
    if (worth > most) [best, most] = [end, worth];
    // Straight away from the danger needs no second thought.
    if (i === 0 && apart(end, from) >= distance && route.length < 1.2 * (reach - clear)) return end;
  }
  return best;
}

function passingDistance(a: Point, b: Point, point: Point): number {
  const [dx, dz, x, z] = [b.x - a.x, b.z - a.z, point.x - a.x, point.z - a.z];
  const t = Math.max(0, Math.min(1, (x * dx + z * dz) / (dx * dx + dz * dz + 1e-9)));
  return length(x - t * dx, z - t * dz);
}

function runOn(director: Director, routine: Routine, { from, distance = FLEE_DISTANCE }: ActivityOf<'flee'>): boolean {
  if (apart(director.crowd.getPosition(routine.npc), from) >= distance) return false;
  const refuge = findRefuge(director, routine, from, distance);
  if (refuge) director.walk(routine.npc, refuge);
  return !!refuge;
}

export const flee: ActivityHandler<ActivityOf<'flee'>> = {
  start(director, routine, progress, activity) {
    if (!runOn(director, routine, activity)) return false;
    progress.haste = director.partyOf(routine.npc).map((npc) => hurry(director, npc, 1, FLEE_SPEED));
    return true;
  },
  step: (director, routine, progress, activity) =>
    ++progress.count >= FLEE_ATTEMPTS || !runOn(director, routine, activity),
  end(director, _routine, { haste = [] }) {
    for (const one of haste) calm(director, one);
  },
};
