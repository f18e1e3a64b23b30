// The columns that the main thread mirrors, one after another in a buffer. With them in its own components, it reads
// the crowd with the same code as the worker would.
import type { Simulation } from '../simulation/state.ts';
import type { Column, Component } from '../world/components.ts';
import type { Reply } from './protocol.ts';

const FRAME = ['x', 'y', 'z', 'facingX', 'facingZ', 'phase'] as const;
const MIRRORED = {
  previous: FRAME,
  current: FRAME,
  motion: ['vx', 'vz', 'mode'],
  gait: ['cadence', 'squeeze'],
  choice: ['wishX', 'wishZ', 'avoiding'],
  rightOfWay: ['heldFor'],
  order: ['kind', 'planning', 'passing', 'settled', 'within', 'targetX', 'targetY', 'targetZ', 'endX', 'endY', 'endZ'],
} as const satisfies { [C in keyof Simulation]?: readonly (keyof Simulation[C])[] };

/** Visits each column with the offset at which `capacity` rows of it start. Returns the bytes that all take. */
function layOut(sim: Simulation, capacity: number, visit?: (own: Column, at: number, component: string) => void) {
  let at = 0;
  for (const [component, names] of Object.entries(MIRRORED)) {
    for (const name of names) {
      const own = (sim[component as keyof typeof MIRRORED] as Component)[name];
      visit?.(own, at, component);
      at += 8 * Math.ceil((capacity * own.BYTES_PER_ELEMENT) / 8);
    }
  }
  return at;
}

const viewOf = (like: Column, buffer: ArrayBufferLike, at: number, length: number) =>
  new (like.constructor as new (buffer: ArrayBufferLike, at: number, length: number) => Column)(buffer, at, length);

/** Fills `spare`, or a new buffer if that is too small. */
export function writeSnapshot(sim: Simulation, spare: ArrayBufferLike | undefined): ArrayBufferLike {
  const bytes = layOut(sim, sim.capacity);
  const Memory = globalThis.crossOriginIsolated ? SharedArrayBuffer : ArrayBuffer;
  const buffer = spare && spare.byteLength >= bytes ? spare : new Memory(bytes);
  layOut(sim, sim.capacity, (own, at) => viewOf(own, buffer, at, sim.capacity).set(own));
  return buffer;
}

/** Whoever the game has `placed` or `ordered` since the request keeps what that call set. */
export function readSnapshot(sim: Simulation, reply: Reply, placed: Set<number>, ordered: Set<number>): void {
  layOut(sim, reply.capacity, (own, at, component) => {
    const sent = viewOf(own, reply.snapshot, at, reply.capacity);
    for (const entity of placed) sent[entity] = own[entity];
    if (component === 'order') for (const entity of ordered) sent[entity] = own[entity];
    own.set(sent);
  });
}
