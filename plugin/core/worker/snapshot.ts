// The columns that the main thread mirrors, one after another in a buffer. With them in its own components, it reads
// the crowd with the same code as the worker would.
import type { Simulation } from '../simulation/state.ts';
import type { Column, Component } from '../world/components.ts';
import { POSE_WIDTH, writePoses } from './poses.ts';
import type { Reply } from './protocol.ts';

const FRAME = ['x', 'y', 'z', 'facingX', 'facingZ', 'phase'] as const;
const MIRRORED = {
  previous: FRAME,
  current: FRAME,
  motion: ['vx', 'vz', 'mode'],
  shove: ['x', 'z'],
  gait: ['cadence', 'squeeze'],
  choice: ['wishX', 'wishZ', 'avoiding'],
  rightOfWay: ['heldFor'],
  progress: ['pressing'],
  order: ['kind', 'planning', 'passing', 'settled', 'within', 'targetX', 'targetY', 'targetZ', 'endX', 'endY', 'endZ'],
} as const satisfies { [C in keyof Simulation]?: readonly (keyof Simulation[C])[] };

type Visit = (component: Component, name: string, rows: Column) => void;

/** Visits each column with its `capacity` rows in a buffer. They follow the poses. Returns the bytes in all. */
function layOut(sim: Simulation, capacity: number, buffer?: ArrayBufferLike, visit?: Visit): number {
  let at = 8 * POSE_WIDTH * capacity;
  for (const [key, names] of Object.entries(MIRRORED)) {
    const component: Component = sim[key as keyof typeof MIRRORED];
    for (const name of names) {
      const View = component[name].constructor as Float64ArrayConstructor;
      visit?.(component, name, new View(buffer as ArrayBuffer, at, capacity));
      at += 8 * Math.ceil((capacity * View.BYTES_PER_ELEMENT) / 8);
    }
  }
  return at;
}

/** Fills `spare`, or a new buffer if that is too small. */
export function writeSnapshot(sim: Simulation, spare: ArrayBufferLike | undefined): ArrayBufferLike {
  const bytes = layOut(sim, sim.capacity);
  const Memory = globalThis.crossOriginIsolated ? SharedArrayBuffer : ArrayBuffer;
  const buffer = spare && spare.byteLength >= bytes ? spare : new Memory(bytes);
  layOut(sim, sim.capacity, buffer, (component, name, rows) => rows.set(component[name]));
  writePoses(sim, new Float64Array(buffer, 0, POSE_WIDTH * sim.capacity));
  return buffer;
}

/**
 * Makes the reply's columns the crowd's own, with no copy unless the crowd has grown since the request. Whoever the game
 * has `placed` or `ordered` since then keeps what that call set.
 */
export function adoptSnapshot(sim: Simulation, reply: Reply, placed: Set<number>, ordered: Set<number>): void {
  layOut(sim, reply.capacity, reply.snapshot, (component, name, rows) => {
    const own = component[name];
    for (const entity of placed) rows[entity] = own[entity];
    if (component === sim.order) for (const entity of ordered) rows[entity] = own[entity];
    if (rows.length === own.length) component[name] = rows;
    else own.set(rows);
  });
}
