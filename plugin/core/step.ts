// The systems, in order.
//
//   orders ─► route ─► perceive ─► decide ─► move ─► gait ─► events
//             (budget) └── only NPCs whose foot landed ──┘
import { separate } from './avoidance/separation.ts';
import { endOrders } from './orders/arrival.ts';
import { planDrives } from './orders/driving/planning.ts';
import { planFlights, reviewFlights } from './orders/chasing/fleeing.ts';
import { reviewPacks } from './orders/chasing/packs.ts';
import { keepOnNavmesh } from './orders/grounding.ts';
import { moveTraversals } from './orders/traversal.ts';
import { trackBodies } from './perception/bodies.ts';
import { fillGrid } from './perception/indexing.ts';
import { decideAll } from './simulation/decide.ts';
import { deliverEvents } from './simulation/delivery.ts';
import { assignLevels } from './simulation/levels.ts';
import { moveAll } from './simulation/move.ts';
import type { Simulation } from './simulation/state.ts';
import { holdSuspended } from './simulation/suspension.ts';
import { SLICES, TICK } from './world/clock.ts';
import { refreshActive } from './world/entities.ts';

const SLICE = TICK / SLICES;
/** Sums of frame times fall a hair short of a slice; this keeps 60 frames a second at one slice each. */
const ROUNDING = 1e-7;
/** Where each slice's share of the crowd starts. The last share is smallest, since that slice also commits. */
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
  sim.events.ticks++;

  sim.navigation.maintain();
  refreshActive(sim);
  moveTraversals(sim);
  keepOnNavmesh(sim);
  trackBodies(sim);
  fillGrid(sim);
  separate(sim);
  assignLevels(sim);
  reviewPacks(sim);
  reviewFlights(sim);
  endOrders(sim);
  for (let i = 0; i < sim.extensions.length; i++) sim.extensions[i].tick?.();
}

/** Works one slice of a tick: a share of the crowd decides and moves, all seeing the same `current`. */
function step(sim: Simulation): void {
  const { clock, active } = sim;
  if (sim.counters.timing) stopwatch.last = performance.now();
  if (clock.slice === 0) refreshActive(sim);
  if (clock.slice === 0) holdSuspended(sim);
  const from = Math.round(active.npcCount * SHARES[clock.slice]);
  const to = Math.round(active.npcCount * SHARES[clock.slice + 1]);

  planFlights(sim);
  sim.router.work();
  keepOnNavmesh(sim);
  planDrives(sim);
  lap(sim, 'route');
  decideAll(sim, from, to);
  lap(sim, 'decide');
  moveAll(sim, from, to);
  lap(sim, 'move');
  if (++clock.slice === SLICES) commit(sim);
  lap(sim, 'commit');
  if (!sim.events.held) deliverEvents(sim);
  lap(sim, 'events');
}

/** Works as many slices as the spare time pays for. Handlers see the picture as it is at their own slice. */
export function advance(sim: Simulation): void {
  const { clock, levels } = sim;
  clock.blend = 0;
  while (clock.spare >= SLICE - ROUNDING) {
    clock.spare -= SLICE;
    if (levels.budget === Infinity) step(sim);
    else {
      const start = performance.now();
      step(sim);
      levels.spend(performance.now() - start);
    }
  }
  clock.blend = clock.spare > ROUNDING ? clock.spare / TICK : 0;
}
