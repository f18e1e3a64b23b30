// Making NPCs, changing what they are, and removing them. Whatever can throw does so before anything has changed.
import { addComponents, removeEntity } from 'bitecs';
import { setCadence } from '../locomotion/gait.ts';
import { type Spot, spotOf } from '../navigation/spot.ts';
import { becomeIdle, relocate } from '../orders/orders.ts';
import { SNAP_REACH } from '../orders/tuning.ts';
import { place } from '../perception/indexing.ts';
import { positionOf } from '../perception/nearby.ts';
import { describe } from '../support/checks.ts';
import { cos, sin } from '../support/maths.ts';
import { Cause, Kind, OrderKind } from '../world/components.ts';
import { createEntity, handleOf, isSuspended, turnTo, wake } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { applySettings, mergeSettings, type NpcSettings, radiusOf } from './settings.ts';
import type { Reads, Simulation, Writes } from './state.ts';

type SpawningState = Writes<
  'identity' | 'active' | 'grid' | 'leaving' | 'npcCount' | 'plans' | 'router' | 'settings' | 'world'
>;

export interface SpawnOptions extends NpcSettings {
  /** Snaps to the navmesh. */
  position: Point;
  /** Radians about y: the NPC looks along (sin, 0, cos). Left out, it starts off facing its first route. */
  facing?: number;
}

/** Ticks after a spawn in which a first route may still set the facing outright. */
const SNAP_TICKS = 6;
/** How many people an NPC expects in view before its first look, which keeps that look cheap in a crowd. */
const FIRST_IN_VIEW = 6;

export function snap(sim: Reads<'navigation'>, position: Point, filter: number, call: string): Spot {
  // Both threads take in all changes to the navmesh, so that the real crowd accepts a place if its mirror does.
  if (sim.remote) {
    sim.navigation.settled();
    sim.remote.send('settle');
  }
  const spot = spotOf(position);
  if (sim.navigation.surface.locate(spot, SNAP_REACH, filter)) return spot;
  throw new RangeError(
    `${call}: there is no ground for this NPC within ${SNAP_REACH} m of ${describe(position)}. ` +
      'Give a point on the navmesh, in metres, where its size and area costs let it stand.',
  );
}

function filterOf(sim: Reads<'navigation'>, asked: NpcSettings): number {
  return sim.navigation.filterFor(radiusOf(asked), asked.areaCosts);
}

export function spawn(sim: Simulation, options: SpawnOptions): number {
  const asked = mergeSettings(sim.defaults, options);
  const filter = filterOf(sim, asked);
  const spot = snap(sim, options.position, filter, 'spawn');
  const entity = createEntity(sim, Kind.npc);
  const { random, motion, choice, stride } = sim;
  applySettings(sim, entity, (sim.settings[entity] = { asked, speedDraw: random.bell(), heightDraw: random.bell() }));
  place(sim, entity, spot);
  motion.poly[entity] = spot.poly;
  motion.filter[entity] = filter;
  motion.snapTicks[entity] = options.facing === undefined ? SNAP_TICKS : 0;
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
  becomeIdle(sim, entity);
  return entity;
}

export function configure(sim: Simulation, entity: number, changes: NpcSettings): void {
  const stored = sim.settings[entity]!;
  const asked = mergeSettings(stored.asked, changes);
  const filter = filterOf(sim, asked);
  const { motion } = sim;
  const stays = filter === motion.filter[entity] || isSuspended(sim, entity);
  const spot = stays ? undefined : snap(sim, positionOf(sim, entity), filter, 'configure');
  applySettings(sim, entity, (sim.settings[entity] = { ...stored, asked }));
  motion.filter[entity] = filter;
  sim.grid.changes++;
  if (spot) relocate(sim, entity, spot);
  motion.cruiseTicks[entity] = 0;
  if (sim.order.kind[entity] === OrderKind.idle) sim.choice.cause[entity] = Cause.order;
  wake(sim, entity);
}

/** Shows a finished NPC or body to bitECS, and so to the game's queries. Returns its handle. */
export function publish(sim: Reads<'identity' | 'ecs'> & Writes<'world'>, entity: number): number {
  const { Npc, Body, Position, Velocity } = sim.ecs;
  const handle = handleOf(sim, entity);
  sim.remote?.accept(entity);
  addComponents(sim.world, entity, [Position, Velocity, sim.identity.kind[entity] === Kind.npc ? Npc : Body]);
  return handle;
}

export function destroyEntity(sim: SpawningState, entity: number): void {
  const isFreed = sim.leaving === entity;
  sim.leaving = 0;
  for (const extension of sim.extensions) extension.removed?.(entity);
  if (sim.identity.kind[entity] === Kind.npc) sim.npcCount--;
  sim.identity.kind[entity] = Kind.none;
  sim.router.cancel(entity);
  sim.plans.delete(entity);
  sim.settings[entity] = undefined;
  sim.grid.forget(entity);
  sim.active.stale = true;
  sim.remote?.accept();
  if (!isFreed) removeEntity(sim.world, entity);
}
