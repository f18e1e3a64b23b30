// Gives each member of a march its place round the target.
import { SLOT_MASK } from '../../navigation/mesh/polygons.ts';
import type { Planner } from '../../navigation/routing/planner.ts';
import { Spot, spotOf } from '../../navigation/spot.ts';
import { cos, length, type Point, sin } from '../../support/maths.ts';
import { Kind, Mode, OrderKind } from '../../world/components.ts';
import { type OrderingState, retarget } from '../orders.ts';
import type { Reads } from '../state.ts';
import { apart, type Disc, middleOf, nearestFirst, SpatialHash } from './discs.ts';
import { match } from './matching.ts';
import { Places } from './places.ts';
import { keptShape, LEAST_GAP, namedShape } from './shapes.ts';
import type { March } from './state.ts';

export type LayoutState = OrderingState & Reads<'shape' | 'navigation'>;

/** Metres between bodies unless the game sets a spacing: room for one more to pass. */
const USUAL_GAP = 0.5;
/** A larger selection is too deep for its members to overtake each other on the way back to their own places. */
const LARGEST_SQUAD = 30;
/** Places are kept clear of those who stand within this many metres of the target. */
const BYSTANDER_RANGE = 50;
/** The way in is measured from a corner at least this far from the end of the route, m. */
const WAY_IN = 2;
/** If it has over this cosine with the straight line, the route has only dodged something, and the straight line counts. */
const STRAIGHT_ON = 0.95;

export interface Body extends Disc {
  entity: number;
}

/** Where someone stands, or with `placed` where they have been sent. */
export function bodyOf(
  { current, order, shape }: Reads<'current' | 'shape' | 'order'>,
  entity: number,
  placed = false,
) {
  const [x, y, z] = placed ? [order.targetX, order.targetY, order.targetZ] : [current.x, current.y, current.z];
  return { entity, x: x[entity], y: y[entity], z: z[entity], extent: shape.radius[entity] + shape.spine[entity] };
}

const widestOf = (bodies: readonly Body[]) => bodies.reduce((most, { extent }) => Math.max(most, extent), 0);

/** Those who stand near the target, and the game's bodies. The members are on their way by now. */
function findBystanders(sim: LayoutState, target: Point, widest: number): SpatialHash<Disc> {
  const { current, order, motion } = sim;
  const bodies: Body[] = [];
  for (let entity = 1; entity < sim.capacity; entity++) {
    if (sim.identity.kind[entity] === Kind.none || order.kind[entity] !== OrderKind.idle) continue;
    const near = length(current.x[entity] - target.x, current.z[entity] - target.z) < BYSTANDER_RANGE;
    if (near && motion.mode[entity] !== Mode.suspended) bodies.push(bodyOf(sim, entity));
  }
  const hash = new SpatialHash<Disc>(widest + widestOf(bodies) + LEAST_GAP);
  for (const body of bodies) hash.add(body);
  return hash;
}

/** The ground is judged for the narrowest, who can go wherever the rest can. */
function filterOf({ shape, motion }: Reads<'shape' | 'motion'>, bodies: readonly Body[]): number {
  return motion.filter[bodies.reduce((a, b) => (shape.radius[b.entity] < shape.radius[a.entity] ? b : a)).entity];
}

/** Those with no way between them cannot march together. */
export function splitByIsland(sim: LayoutState, bodies: readonly Body[]): Body[][] {
  const { surface } = sim.navigation;
  const filter = filterOf(sim, bodies);
  const { island } = surface.islandsOf(surface.filters[filter]);
  const parts = new Map<number, Body[]>();
  for (const body of bodies) {
    const spot = spotOf(body);
    const key = surface.locate(spot, Infinity, filter) ? island[spot.poly & SLOT_MASK] : 0;
    if (!parts.get(key)?.push(body)) parts.set(key, [body]);
  }
  return [...parts.values()];
}

/** The route of the one in the middle. */
export function planRoute(sim: LayoutState, bodies: readonly Body[], target: Point): Planner {
  const planner = sim.router.immediatePlanner;
  planner.begin(spotOf(nearestFirst(bodies, middleOf(bodies))[0]), spotOf(target), filterOf(sim, bodies));
  planner.run(Infinity);
  return planner;
}

/** With nowhere to go, the march faces as its first member does. */
function setAxis({ current }: Reads<'current'>, march: March, bodies: readonly Body[], { path, goal }: Planner): void {
  const corner = new Spot();
  let at = path.count - 1;
  do path.read(at, corner);
  while (apart(corner, goal) < WAY_IN && --at > 0);
  const middle = middleOf(bodies);
  const agreement = (goal.x - corner.x) * (goal.x - middle.x) + (goal.z - corner.z) * (goal.z - middle.z);
  const from = at > 0 && agreement < STRAIGHT_ON * apart(corner, goal) * apart(middle, goal) ? corner : middle;
  const distance = apart(from, goal);
  march.axisX = distance > LEAST_GAP ? (goal.x - from.x) / distance : current.facingX[bodies[0].entity];
  march.axisZ = distance > LEAST_GAP ? (goal.z - from.z) / distance : current.facingZ[bodies[0].entity];
}

/** `shape` is what `keep` keeps, with a body for each member. */
export function layOut(sim: LayoutState, march: March, shape: readonly Body[]): void {
  const { order } = sim;
  const { formation = 'keep', spacing, facing } = march.options;
  const bodies = shape.map(({ entity }) => bodyOf(sim, entity));
  const route = planRoute(sim, bodies, march.target);
  setAxis(sim, march, bodies, route);
  const { goal, whole } = route;
  const widest = widestOf(bodies);
  const gap = spacing === undefined ? USUAL_GAP : Math.max(LEAST_GAP, spacing - 2 * widest);
  const places = new Places(
    sim.navigation.surface,
    findBystanders(sim, goal, widest),
    goal,
    filterOf(sim, bodies),
    widest,
    gap,
  );
  const facingX = facing === undefined ? march.axisX : sin(facing);
  const facingZ = facing === undefined ? march.axisZ : cos(facing);

  // A kept place has its owner. The places of a named formation, and the spare ones, are dealt to the rest.
  const wanted: (Point & Partial<Body>)[] =
    formation === 'keep'
      ? keptShape(shape, widest)
      : namedShape(formation, bodies.length, 2 * widest + gap, facingX, facingZ);
  const middle = middleOf(wanted);
  const given = new Map<number, Point>();
  const free: Point[] = [];
  for (const { x, z, entity, extent = widest } of nearestFirst(wanted, middle)) {
    const place = places.claim({ x: goal.x + x - middle.x, y: goal.y, z: goal.z + z - middle.z }, extent);
    if (place && entity) given.set(entity, place);
    else if (place) free.push(place);
  }
  const rest = bodies.filter(({ entity }) => !given.has(entity));
  const dealt = match(rest, free.concat(places.spare(rest.length - free.length, widestOf(rest))));
  rest.forEach(({ entity }, i) => given.set(entity, dealt[i]));

  march.ownPlaces = rest.length === 0 && bodies.length <= LARGEST_SQUAD;
  march.width = 0;
  for (const { entity } of bodies) {
    march.width = Math.max(march.width, 2 * apart(given.get(entity)!, goal));
    retarget(sim, entity, given.get(entity)!);
    order.cutOff[entity] = whole ? 0 : 1;
    if (formation === 'keep') continue;
    order.restX[entity] = facingX;
    order.restZ[entity] = facingZ;
  }
}
