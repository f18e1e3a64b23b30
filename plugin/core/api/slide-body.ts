// How far a body that the game moves can get among walls and people. It only reads the crowd: whoever the body leans
// on is shouldered aside at the end of the tick.
import { copySpot, Spot } from '../navigation/spot.ts';
import { SNAP_REACH } from '../orders/tuning.ts';
import type { Reads, Writes } from '../simulation/state.ts';
import { describe } from '../support/checks.ts';
import { clamp, length } from '../support/maths.ts';
import { Kind, Mode } from '../world/components.ts';
import type { Point } from '../world/types.ts';
import { readPosition } from './reading.ts';

type SlidingState = Reads<'previous' | 'current' | 'identity' | 'shape' | 'motion' | 'traits' | 'grid' | 'navigation'> &
  Writes<'kinematic'>;

/** The longest move of one call, and of one of the steps that it is made in, m. */
export const LONGEST_SLIDE = 100;
const STEP = 0.05;
/** A body leans this far into someone who can give way, m. */
const LEAN = 0.06;
/** Held under this share of its move for this many seconds by those who could, it squeezes by within this many more. */
const HELD_SHARE = 0.3;
const PATIENCE = 0.7;
const SQUEEZING_TIME = 0.4;

/** Someone who may be in the way, as drawn. Their spine runs from their place to that plus and minus its vector. */
interface Neighbour extends Point {
  spineX: number;
  spineZ: number;
  height: number;
  touch: number;
  yields: boolean;
}

const [spot, before, to] = [new Spot(), new Spot(), new Spot()];

function findNeighbours(sim: SlidingState, body: number, reach: number): Neighbour[] {
  const { grid, shape, current } = sim;
  // The grid is up to a tick ahead of the picture.
  const near = grid.incomplete ? undefined : grid.around(spot.x, spot.z, reach + grid.largestRadius + 2);
  const found: Neighbour[] = [];
  const at = { x: 0, y: 0, z: 0 };
  for (let i = 0; i < (near?.length ?? sim.capacity); i++) {
    const other = near?.[i] ?? i;
    const absent = sim.identity.kind[other] === Kind.none || sim.motion.mode[other] === Mode.suspended;
    if (absent || other === body || sim.kinematic.loose[other]) continue;
    readPosition(sim, other, at);
    if (length(at.x - spot.x, at.z - spot.z) > reach + shape.radius[other] + shape.spine[other]) continue;
    found.push({
      ...at,
      spineX: shape.spine[other] * current.facingX[other],
      spineZ: shape.spine[other] * current.facingZ[other],
      height: shape.height[other],
      touch: shape.radius[body] + shape.radius[other],
      yields: sim.traits.givesWay[other] === 1,
    });
  }
  return found;
}

/** From the nearest point of a neighbour's spine to a place. */
function offsetFrom({ x, z, spineX, spineZ }: Neighbour, at: Spot): [x: number, z: number] {
  const along = clamp(((at.x - x) * spineX + (at.z - z) * spineZ) / (spineX * spineX + spineZ * spineZ + 1e-9), -1, 1);
  return [at.x - x - along * spineX, at.z - z - along * spineZ];
}

/** Takes one step along walls and round people, coming no nearer than `least` to each. False when there is no room for it. */
function step(sim: SlidingState, filter: number, x: number, z: number, least: Map<Neighbour, number>): boolean {
  copySpot(spot, before);
  to.x = spot.x + x;
  to.z = spot.z + z;
  for (const [neighbour, distance] of least) {
    const [awayX, awayZ] = offsetFrom(neighbour, to);
    const out = Math.max(0, distance / (length(awayX, awayZ) + 1e-9) - 1);
    to.x += out * awayX;
    to.z += out * awayZ;
  }
  sim.navigation.surface.slide(spot, to, filter);
  // A wall, or the next person, may have turned the step back into someone.
  for (const [neighbour, distance] of least) {
    if (length(...offsetFrom(neighbour, spot)) > distance - 1e-3) continue;
    copySpot(before, spot);
    return false;
  }
  return true;
}

/** The place on the ground that the body can reach on its way to `target`. The result is reused. */
export function findSlide(sim: SlidingState, body: number, target: Point, now: number): Point {
  const { kinematic, shape, navigation } = sim;
  const filter = navigation.filterFor(shape.radius[body]);
  readPosition(sim, body, spot);
  if (!navigation.surface.locate(spot, SNAP_REACH, filter)) {
    throw new RangeError(
      `slideBody: there is no ground for this body within ${SNAP_REACH} m of ${describe(readPosition(sim, body, { ...target }))}. Put it on the navmesh with moveBody first.`,
    );
  }
  const { x: fromX, z: fromZ } = spot;
  const [x, z] = [target.x - fromX, target.z - fromZ];
  const distance = length(x, z) + 1e-9;
  const neighbours = findNeighbours(sim, body, distance + shape.radius[body]);
  const squeeze = clamp((kinematic.heldFor[body] - PATIENCE) / SQUEEZING_TIME, 0, 1);
  const least = new Map<Neighbour, number>();
  let leans = false;
  let inside = false;
  const steps = Math.ceil(distance / STEP);
  for (let i = 0; i < steps; i++) {
    least.clear();
    for (const neighbour of neighbours) {
      const apart = length(...offsetFrom(neighbour, spot));
      const level = neighbour.y < spot.y + shape.height[body] && spot.y < neighbour.y + neighbour.height;
      if (!level || apart > neighbour.touch + 2 * STEP) continue;
      // It squeezes past someone only where there is ground beyond them.
      const beyond = ((neighbour.x - spot.x) * x + (neighbour.z - spot.z) * z) / distance + neighbour.touch;
      to.x = spot.x + (beyond * x) / distance;
      to.z = spot.z + (beyond * z) / distance;
      const passable = neighbour.yields && navigation.surface.sees(spot, to, filter);
      leans ||= passable && apart < neighbour.touch;
      inside ||= passable && apart < neighbour.touch - 2 * LEAN;
      const limit = (neighbour.touch - (neighbour.yields ? LEAN : 0)) * (passable ? 1 - squeeze : 1);
      least.set(neighbour, Math.min(apart, limit));
    }
    if (!step(sim, filter, x / steps, z / steps, least)) break;
  }

  const elapsed = clamp(now - kinematic.slidAt[body], 0, PATIENCE / 4);
  const made = ((spot.x - fromX) * x + (spot.z - fromZ) * z) / (distance * distance);
  const held = inside || (leans && made < HELD_SHARE);
  kinematic.heldFor[body] = clamp(kinematic.heldFor[body] + (held ? elapsed : -elapsed), 0, PATIENCE + SQUEEZING_TIME);
  kinematic.slidAt[body] = now;
  return spot;
}
