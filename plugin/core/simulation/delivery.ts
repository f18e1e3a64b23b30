// Hands the events of a step to the game, once the step is over and any call is safe.
import { SLICES, TICK } from '../world/clock.ts';
import { entityOf, isSuspended } from '../world/entities.ts';
import { DecisionRow, FootstepRow } from '../world/events.ts';
import type { CrowdEvents } from '../world/types.ts';
import type { Reads, Writes } from './state.ts';

const CAUSES = ['footstep', 'footstep', 'order', 'threat', 'opening'] as const;
const footstep: CrowdEvents['footstep'] = { npc: 0, foot: 'left', position: { x: 0.5, y: 0.5, z: 0.5 }, speed: 0.5 };
const decision: CrowdEvents['decision'] = { npc: 0, cause: 'footstep' };
const tick: CrowdEvents['tick'] = { time: 0.5 };

function deliverNotices(sim: Reads<'identity' | 'order'> & Writes<'events'>): void {
  const { events } = sim;
  if (events.notices.length === 0) return;
  while (events.delivered < events.notices.length) {
    const { name, serial, event } = events.notices[events.delivered++];
    const entity = entityOf(sim, event.npc);
    if (entity !== 0 && sim.order.serial[entity] === serial) events.emit(name, event as never);
  }
  events.notices.length = events.delivered = 0;
}

/** The simulation runs ahead of the picture, so a footstep waits until the drawn foot lands. */
function deliverFootsteps(sim: Reads<'identity' | 'motion'> & Writes<'events'>): void {
  const { clock, events } = sim;
  const rows = events.footsteps;
  const drawnTime = clock.time - TICK + (clock.slice * TICK) / SLICES;
  const { width } = FootstepRow;
  let kept = 0;
  for (let row = 0; row < rows.count; row++) {
    const { values } = rows;
    const at = row * width;
    const entity = entityOf(sim, values[at + FootstepRow.npc]);
    if (isSuspended(sim, entity)) continue;
    if (values[at + FootstepRow.time] > drawnTime) {
      for (let i = 0; i < width; i++) values[kept * width + i] = values[at + i];
      kept++;
    } else if (entity !== 0) {
      footstep.npc = values[at + FootstepRow.npc];
      footstep.foot = values[at + FootstepRow.right] ? 'right' : 'left';
      footstep.position.x = values[at + FootstepRow.x];
      footstep.position.y = values[at + FootstepRow.y];
      footstep.position.z = values[at + FootstepRow.z];
      footstep.speed = values[at + FootstepRow.speed];
      events.emit('footstep', footstep);
    }
  }
  rows.count = kept;
}

function deliverDecisions(sim: Reads<'identity'> & Writes<'events'>): void {
  const rows = sim.events.decisions;
  for (let row = 0; row < rows.count; row++) {
    decision.npc = rows.values[row * DecisionRow.width + DecisionRow.npc];
    decision.cause = CAUSES[rows.values[row * DecisionRow.width + DecisionRow.cause]];
    if (entityOf(sim, decision.npc) !== 0) sim.events.emit('decision', decision);
  }
  rows.count = 0;
}

export function deliverEvents(sim: Reads<'identity' | 'motion' | 'order'> & Writes<'events'>): void {
  deliverFootsteps(sim);
  deliverDecisions(sim);
  deliverNotices(sim);
  while (sim.events.ticks > 0) {
    tick.time = (sim.clock.tick - --sim.events.ticks) * TICK;
    sim.events.emit('tick', tick);
  }
}
