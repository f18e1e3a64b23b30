// One NPC's passage over an off-mesh link.
import { setVelocity } from '../locomotion/integration.ts';
import { copySpot, Spot, spotOf } from '../navigation/spot.ts';
import { place } from '../perception/indexing.ts';
import { nearby, positionOf } from '../perception/nearby.ts';
import { cos, length, sin, TAU } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { Mode } from '../world/components.ts';
import { notify } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import type { OrderingState } from './orders.ts';
import type { Reads, Traversal, Writes } from './state.ts';
import { beginTraversal, endTraversal } from './traversal.ts';

export type LinkCrossingState = OrderingState &
  Reads<'shape' | 'traits' | 'navigation'> &
  Writes<'previous' | 'current' | 'next' | 'rightOfWay' | 'events' | 'grid' | 'surfaceVersion' | 'traversals'>;

/** Room left round someone who lands, m. */
const LANDING_ROOM = 0.12;
/** When the end of a link is taken, other places are tried on this many rings round it, a body apart. */
const RINGS = 3,
  PLACES_PER_RING = 10;
/** The landing is checked again from this near, m, and waited for this long at most, s. */
const FINAL_APPROACH = 1.2,
  LONGEST_DELAY = 3;
/** The least pace on a link, which is also that of a landing among people, m/s. */
const LEAST_PACE = 0.5;

/** The end of the link, or the free place nearest to it. */
export function findLanding(
  sim: Reads<'current' | 'identity' | 'shape' | 'motion' | 'grid' | 'navigation'>,
  entity: number,
  end: Point,
): Spot | undefined {
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity],
    radius = sim.shape.radius[entity] + sim.shape.spine[entity];
  const centre = spotOf(end),
    trial = new Spot(),
    aim = new Spot();
  if (!surface.locate(centre, 2, filter)) return undefined;
  const isClear = (point: Point, room: number) => nearby(sim, point, radius + room).every((other) => other === entity);
  // The last of the way there must be clear too.
  const here = positionOf(sim, entity);
  const isFree = ({ x, y, z }: Spot) => {
    const share = Math.min(1, FINAL_APPROACH / length(here.x - x, here.z - z));
    const onTheWay = [0.3, 0.6, 0.9].map((t) => ({
      x: x + t * share * (here.x - x),
      y,
      z: z + t * share * (here.z - z),
    }));
    return isClear({ x, y, z }, LANDING_ROOM) && onTheWay.every((point) => isClear(point, 0));
  };
  if (isFree(centre)) return centre;
  for (let i = 0; i < RINGS * PLACES_PER_RING; i++) {
    const reach = (1 + Math.floor(i / PLACES_PER_RING)) * (radius + 0.15),
      angle = (i * TAU) / PLACES_PER_RING;
    aim.x = centre.x + reach * sin(angle);
    aim.z = centre.z + reach * cos(angle);
    copySpot(centre, trial);
    surface.slide(trial, aim, filter);
    if (isFree(trial)) return trial;
  }
  return undefined;
}

const paceOf = (sim: Reads<'traits'>, entity: number) => Math.max(LEAST_PACE, sim.traits.speed[entity]);

export const beginLinkTraversal = (sim: LinkCrossingState, entity: number, link: number, end: Point) =>
  beginTraversal(sim, entity, end, paceOf(sim, entity), link);

export function beginCrossing(sim: LinkCrossingState, entity: number, link: number, end: Point): void {
  const traversal = beginLinkTraversal(sim, entity, link, end);
  notify(sim, entity, 'link', {
    link,
    from: positionOf(sim, entity),
    to: { ...traversal.to },
    takeOver: takeOverOf(sim, entity),
  });
}

/** What the `link` event calls `takeOver`. It does nothing once that crossing is over. */
export function takeOverOf(sim: Reads<'traversals'> & Writes<'motion' | 'choice'>, entity: number): () => void {
  const traversal = sim.traversals.get(entity);
  return () => {
    if (!traversal || sim.traversals.get(entity) !== traversal) return;
    traversal.takenOver = true;
    setVelocity(sim, entity, 0, 0);
    sim.remote?.send('takeOver', entity);
  };
}

/** Someone may have stepped onto the landing since the crossing began. */
export function updateLanding(
  sim: Reads<'current' | 'identity' | 'shape' | 'motion' | 'traits' | 'grid' | 'navigation'>,
  entity: number,
  traversal: Traversal,
): void {
  const { to } = traversal;
  if (
    traversal.takenOver ||
    (length(to.x - sim.current.x[entity], to.z - sim.current.z[entity]) > FINAL_APPROACH && traversal.speed > 0)
  )
    return;
  const landing = findLanding(sim, entity, traversal.end);
  if (landing) [to.x, to.y, to.z] = [landing.x, landing.y, landing.z];
  else traversal.delayed += TICK;
  const inTheOpen = landing && length(to.x - traversal.end.x, to.z - traversal.end.z) < 0.01;
  traversal.speed = inTheOpen ? paceOf(sim, entity) : landing || traversal.delayed > LONGEST_DELAY ? LEAST_PACE : 0;
}

export function finishLink(sim: LinkCrossingState, entity: number): void {
  const traversal = sim.traversals.get(entity);
  if (!traversal?.takenOver || sim.motion.mode[entity] !== Mode.offMesh) {
    throw new Error(
      "finishLink: this NPC is not on a link that the game took over. Call takeOver() in the 'link' event first.",
    );
  }
  place(sim, entity, findLanding(sim, entity, traversal.end) ?? traversal.end);
  endTraversal(sim, entity);
}
