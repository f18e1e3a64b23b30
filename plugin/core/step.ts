// The systems, in order.
//
//   orders ─► route ─► perceive ─► decide ─► move ─► gait ─► events
//             (budget) └── only NPCs whose foot landed ──┘
import { decideAll } from './simulation/decide.ts';
import { trackBodies } from './perception/bodies.ts';
import { deliverEvents } from './simulation/delivery.ts';
import { assignLevels } from './world/detail.ts';
import { refreshRoster } from './world/entities.ts';
import { carryAll } from './orders/traversal.ts';
import { keepFooting } from './orders/grounding.ts';
import { moveAll } from './simulation/move.ts';
import { endOrders } from './orders/arrival.ts';
import { fillGrid } from './perception/grid.ts';
import type { Simulation } from './simulation/simulation.ts';
import { SLICES, TICK } from './world/clock.ts';

/** Where each slice's share of the roster starts. The last share is smallest, since that slice also commits. */
const SHARES = [0, 0.36, 0.72, 1];

type System = keyof Simulation['counters']['milliseconds'];
const stopwatch = { last: 0.5 };

function lap(sim: Simulation, system: System): void {
  if (!sim.counters.timing) return;
  const now = performance.now();
  sim.counters.milliseconds[system] += now - stopwatch.last;
  stopwatch.last = now;
}

/** Makes the tick that the slices built the current one. */
function commit(sim: Simulation): void {
  const { clock, previous } = sim;
  sim.previous = sim.current;
  sim.current = sim.next;
  sim.next = previous;
  clock.slice = 0;
  clock.time = ++clock.tick * TICK;

  sim.navigation.maintain();
  refreshRoster(sim);
  carryAll(sim);
  keepFooting(sim);
  trackBodies(sim);
  fillGrid(sim);
  assignLevels(sim);
  endOrders(sim);
  for (let i = 0; i < sim.influences.length; i++) sim.influences[i].tick?.();
}

/** Works one slice of a tick: a share of the crowd decides and moves, all seeing the same `current`. */
export function step(sim: Simulation): void {
  const { clock, roster } = sim;
  if (sim.counters.timing) stopwatch.last = performance.now();
  if (clock.slice === 0) refreshRoster(sim);
  const from = Math.round(roster.npcCount * SHARES[clock.slice]);
  const to = Math.round(roster.npcCount * SHARES[clock.slice + 1]);

  sim.router.work();
  keepFooting(sim);
  lap(sim, 'route');
  decideAll(sim, from, to);
  lap(sim, 'decide');
  moveAll(sim, from, to);
  lap(sim, 'move');
  if (++clock.slice === SLICES) commit(sim);
  lap(sim, 'commit');
  deliverEvents(sim);
  lap(sim, 'events');
}
