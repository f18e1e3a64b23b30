// A step that an NPC did not choose, from a shove or a clip. Nothing steers it, so it goes until it meets a wall or someone.
import { isInNext } from '../locomotion/spots.ts';
import { MOST_CONTACTS, type Stride } from '../locomotion/stride.ts';
import { copySpot, Spot } from '../navigation/spot.ts';
import { STOREY } from '../perception/nearby.ts';
import { scratch } from '../support/scratch.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Mode } from '../world/components.ts';
import { alert } from '../world/entities.ts';
import { spines } from '../world/spines.ts';
import type { Reads, Writes } from './state.ts';

type ForcedState = Reads<'current' | 'next' | 'shape' | 'motion' | 'grid' | 'navigation'>;

/** A tick's travel is taken in parts no longer than this, m, so that nobody is jumped over or met from afar. */
const LONGEST_PART = 0.12;
/** Shoulders give this far, m. */
const GIVE = 0.02;
/** The grid is up to a tick old, and nobody goes farther than this in one, m. */
const GRID_SLACK = 1;

const start = new Spot();
const ahead = new Spot();
/** A change of velocity, reused for the next. */
export const impulse = scratch({ x: 0.5, y: 0, z: 0.5 });

/** Stops an NPC from deciding and steering. Whatever ends that, such as a teleport, may leave a clip behind. */
export function loseFooting(sim: Writes<'motion' | 'order' | 'rootMotions'>, entity: number): void {
  sim.rootMotions.delete(entity);
  sim.motion.mode[entity] = Mode.forced;
  sim.motion.snapTicks[entity] = sim.order.halting[entity] = 0;
}

/** Gives an NPC its own feet back. It looks round at once, and the ground that it lost is no hold-up. */
export function regainFooting(sim: Writes<'motion' | 'order' | 'choice' | 'detail'>, entity: number): void {
  sim.motion.mode[entity] = Mode.awake;
  sim.choice.cause[entity] = Cause.order;
  sim.detail.skip[entity] = sim.order.awayFor[entity] = 0;
  alert(sim, entity);
}

export const partsOf = ({ vx, vz }: Stride) => Math.ceil((Math.sqrt(vx * vx + vz * vz) * TICK) / LONGEST_PART);

/** Takes `impulse` out of the stride's velocity. As much of it as the shove has to give comes out of that. */
export function absorb({ shove }: Writes<'shove'>, stride: Stride): void {
  const { entity } = stride;
  const squared = impulse.x * impulse.x + impulse.z * impulse.z + 1e-12;
  const share = Math.max(0, Math.min(1, (shove.x[entity] * impulse.x + shove.z[entity] * impulse.z) / squared));
  stride.vx -= impulse.x;
  stride.vz -= impulse.z;
  shove.x[entity] -= share * impulse.x;
  shove.z[entity] -= share * impulse.z;
}

/** A wall takes all of the velocity that goes into it. The leading end of a long body meets it first. */
export function meetWall(sim: ForcedState & Writes<'shove'>, stride: Stride, parts: number): void {
  const { entity, spot, to } = stride;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity];
  copySpot(spot, ahead);
  const spine = sim.shape.spine[entity];
  if (spine > 0) {
    const facingX = sim.current.facingX[entity];
    const facingZ = sim.current.facingZ[entity];
    const lead = stride.vx * facingX + stride.vz * facingZ < 0 ? -spine : spine;
    to.x = spot.x + lead * facingX;
    to.z = spot.z + lead * facingZ;
    surface.slide(ahead, to, filter);
  }
  to.x = ahead.x + (stride.vx * TICK) / parts;
  to.z = ahead.z + (stride.vz * TICK) / parts;
  surface.slide(ahead, to, filter);
  impulse.x = ((to.x - ahead.x) * parts) / TICK;
  impulse.z = ((to.z - ahead.z) * parts) / TICK;
  absorb(sim, stride);
}

/** Lists in the stride those whom the next part of a step could touch, each at their newest place. */
export function findTouching(sim: ForcedState, stride: Stride): void {
  const { grid, shape } = sim;
  const { entity, spot } = stride;
  const reach = shape.radius[entity] + shape.spine[entity] + grid.largestRadius + GRID_SLACK;
  grid.minX = spot.x - reach;
  grid.maxX = spot.x + reach;
  grid.minZ = spot.z - reach;
  grid.maxZ = spot.z + reach;
  stride.contacts = 0;
  for (let span = 0, filled = grid.select(); span < filled; span += 2) {
    for (let entry = grid.spans[span]; entry < grid.spans[span + 1] && stride.contacts < MOST_CONTACTS; entry++) {
      const other = grid.entities[entry];
      if (other === entity || Math.abs(grid.entries[8 * entry + 2] - spot.y) > STOREY) continue;
      const moved = isInNext(sim, other);
      spines.load(sim, sim.current, entity, other);
      spines.centreX = (moved ? sim.next.x[other] : grid.entries[8 * entry]) - spot.x;
      spines.centreZ = (moved ? sim.next.z[other] : grid.entries[8 * entry + 1]) - spot.z;
      spines.measure();
      const gap = spines.distance - shape.radius[entity] - shape.radius[other] + GIVE;
      if (gap > LONGEST_PART || spines.distance === 0) continue;
      const i = stride.contacts++;
      stride.other[i] = other;
      stride.gap[i] = Math.max(0, gap);
      stride.normalX[i] = spines.x / spines.distance;
      stride.normalZ[i] = spines.z / spines.distance;
    }
  }
}

/** Moves the stride's spot by one of `parts` parts of a tick at its velocity, sliding along walls and those it touches. */
export function stepAmong(sim: ForcedState, stride: Stride, parts: number): void {
  const { spot, to, normalX, normalZ, gap } = stride;
  const filter = sim.motion.filter[stride.entity];
  let x = (stride.vx * TICK) / parts;
  let z = (stride.vz * TICK) / parts;
  for (let i = 0; i < stride.contacts; i++) {
    const excess = Math.max(0, x * normalX[i] + z * normalZ[i] - gap[i]);
    x -= excess * normalX[i];
    z -= excess * normalZ[i];
  }
  copySpot(spot, start);
  to.x = spot.x + x;
  to.z = spot.z + z;
  sim.navigation.surface.slide(spot, to, filter);

  // Sliding along one thing may lead into another, and then the step is cut short.
  x = spot.x - start.x;
  z = spot.z - start.z;
  let share = 1;
  for (let i = 0; i < stride.contacts; i++) {
    const closing = x * normalX[i] + z * normalZ[i];
    if (share * closing > gap[i] + 1e-6) share = gap[i] / closing;
  }
  if (share === 1) return;
  copySpot(start, spot);
  to.x = spot.x + share * x;
  to.z = spot.z + share * z;
  sim.navigation.surface.slide(spot, to, filter);
}
