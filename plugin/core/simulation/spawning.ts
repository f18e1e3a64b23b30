// Making NPCs, and changing what they are. Whatever can throw does so before anything has changed.
import { describe } from '../support/checks.ts';
import { Cause, Kind, OrderKind } from '../world/components.ts';
import { createEntity, place, turnTo, wake } from '../world/entities.ts';
import { setCadence } from '../locomotion/gait.ts';
import { cos, sin } from '../support/maths.ts';
import { Spot } from '../navigation/spot.ts';
import { relocate, restHere } from '../orders/orders.ts';
import { applySettings, mergeSettings, radiusOf } from './settings.ts';
import type { Simulation } from './simulation.ts';
import { SNAP_REACH } from '../orders/tuning.ts';
import type { NpcSettings, Point, SpawnOptions } from '../world/types.ts';

/** Ticks after a spawn in which a first route may still set the facing outright. */
const UNFACED_TICKS = 6;
/** How many people an NPC expects in view before its first look, which keeps that look cheap in a crowd. */
const FIRST_IN_VIEW = 6;

export function snap(sim: Simulation, position: Point, filter: number, call: string): Spot {
  const spot = new Spot();
  spot.x = position.x;
  spot.y = position.y;
  spot.z = position.z;
  if (sim.navigation.surface.locate(spot, SNAP_REACH, filter)) return spot;
  throw new RangeError(
    `${call}: there is no ground for this NPC within ${SNAP_REACH} m of ${describe(position)}. ` +
      'Give a point on the navmesh, in metres, where its size and area costs let it stand.',
  );
}

function filterOf(sim: Simulation, asked: NpcSettings): number {
  return sim.navigation.filterFor(radiusOf(asked), asked.areaCosts);
}

export function spawn(sim: Simulation, options: SpawnOptions): number {
  const asked = mergeSettings(sim.defaults, options);
  const filter = filterOf(sim, asked);
  const spot = snap(sim, options.position, filter, 'spawn');
  const entity = createEntity(sim, Kind.npc);
  const { random, motion, choice, stride } = sim;
  applySettings(sim, entity, { asked, speedDraw: random.bell(), heightDraw: random.bell() });
  place(sim, entity, spot);
  motion.poly[entity] = spot.poly;
  motion.filter[entity] = filter;
  motion.unfaced[entity] = options.facing === undefined ? UNFACED_TICKS : 0;
  choice.headingX[entity] = sin(options.facing ?? 0);
  choice.headingZ[entity] = cos(options.facing ?? 0);
  choice.decidedAt[entity] = sim.clock.time;
  turnTo(sim, entity, choice.headingX[entity], choice.headingZ[entity]);
  sim.senses.inView[entity] = FIRST_IN_VIEW;
  // Staggered footsteps spread the decisions over the frames, and let one of two people choose first.
  sim.previous.phase[entity] = sim.current.phase[entity] = sim.next.phase[entity] = 0.999 * random.next();
  stride.entity = entity;
  stride.speed = 0;
  setCadence(sim, stride);
  restHere(sim, entity);
  return entity;
}

export function configure(sim: Simulation, entity: number, changes: NpcSettings): void {
  const stored = sim.settings[entity]!;
  const asked = mergeSettings(stored.asked, changes);
  const filter = filterOf(sim, asked);
  const { current, motion } = sim;
  const here = { x: current.x[entity], y: current.y[entity], z: current.z[entity] };
  const spot = filter === motion.filter[entity] ? undefined : snap(sim, here, filter, 'configure');
  applySettings(sim, entity, { ...stored, asked });
  motion.filter[entity] = filter;
  if (spot) relocate(sim, entity, spot);
  motion.glides[entity] = 0;
  if (sim.order.kind[entity] === OrderKind.idle) sim.choice.cause[entity] = Cause.order;
  wake(sim, entity);
}
