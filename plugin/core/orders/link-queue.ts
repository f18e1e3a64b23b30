// Where those who wait for a link stand: in a file that runs back from it, off to one side so that others can land.
import { copySpot, Spot, spotOf } from '../navigation/spot.ts';
import { nearby, positionOf } from '../perception/nearby.ts';
import { length } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import type { Reads } from './state.ts';

/** The file starts this far back from the link and to its side, beyond a body's width, m. */
const BACK = 0.6,
  ASIDE = 0.5;
/** The gap between people in it, m. */
const GAP = 0.35;
/** A wall that takes more than this share of a step turns the file. */
const TURNING_LOSS = 0.25;

const aim = new Spot();

/** The places for `people`, in order. There may be fewer places than people where walls end the file. */
export function layOutQueue(
  sim: Reads<'shape' | 'motion' | 'navigation'>,
  people: readonly number[],
  from: Point,
  to: Point,
): Point[] {
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[people[0]];
  const place = spotOf(from),
    before = new Spot();
  if (!surface.locate(place, 1, filter)) return [];
  // A ladder has next to no direction of its own.
  const level = length(from.x - to.x, from.z - to.z);
  let [dx, dz] = level > 0.01 ? [(from.x - to.x) / level, (from.z - to.z) / level] : [1, 0];
  const step = (x: number, z: number) => {
    copySpot(place, before);
    aim.x = place.x + x;
    aim.z = place.z + z;
    surface.slide(place, aim, filter);
    return length(place.x - before.x, place.z - before.z);
  };
  const width = 2 * sim.shape.radius[people[0]];
  const side = (sim.rightHanded ? 1 : -1) * (width + ASIDE);
  step(dx * (BACK - GAP) + dz * side, dz * (BACK - GAP) - dx * side);

  const places: Point[] = [];
  for (const entity of people) {
    const stride = 2 * (sim.shape.radius[entity] + sim.shape.spine[entity]) + GAP;
    const reach = length(place.x - from.x, place.z - from.z);
    // Straight on, or else whichever way round leads further from the link.
    const way = [
      [dx, dz],
      [dz, -dx],
      [-dz, dx],
    ].find(([x, z]) => {
      const free = step(x * stride, z * stride) > (1 - TURNING_LOSS) * stride;
      if (free && length(place.x - from.x, place.z - from.z) > reach) return true;
      copySpot(before, place);
      return false;
    });
    if (!way) break;
    [dx, dz] = way;
    places.push({ x: place.x, y: place.y, z: place.z });
  }
  return places;
}

/** Its place; or where it is now, while another who waits is close ahead on the way there. Nobody pushes in a queue. */
export function nextPlace(
  sim: Reads<'current' | 'identity' | 'shape' | 'grid'>,
  entity: number,
  place: Point,
  queue: readonly number[],
): Point {
  const { current, shape } = sim;
  const here = positionOf(sim, entity);
  const far = length(place.x - here.x, place.z - here.z);
  const hemmed = nearby(sim, here, shape.radius[entity] + shape.spine[entity] + GAP).some((other) => {
    const x = current.x[other] - here.x,
      z = current.z[other] - here.z;
    return (
      other !== entity &&
      x * (place.x - here.x) + z * (place.z - here.z) > 0.5 * far * length(x, z) &&
      queue.includes(other)
    );
  });
  return hemmed ? here : place;
}
