// bitECS components: typed arrays indexed by entity id, one set for each crowd.

export type Column = Float64Array | Float32Array | Int32Array | Uint8Array;
export type Component = Record<string, Column>;

/** A new component has room for one entity; `grow` keeps each column's width. */
export const f64 = (width = 1) => new Float64Array(width);
export const f32 = (width = 1) => new Float32Array(width);
export const i32 = (width = 1) => new Int32Array(width);
export const u8 = (width = 1) => new Uint8Array(width);

export const Kind = { none: 0, npc: 1, body: 2 } as const;
export const OrderKind = { idle: 0, walk: 1, follow: 2, steer: 3 } as const;
/** Why an NPC decides on its next tick. */
export const Cause = { none: 0, footstep: 1, order: 2, threat: 3, opening: 4 } as const;
/**
 * `offMesh` is moved by something other than its own feet, such as an off-mesh link. The game has someone `suspended`.
 * Someone `forced` is on the mesh, moved by a shove or a clip.
 */
export const Mode = { awake: 0, asleep: 1, offMesh: 2, suspended: 3, forced: 4 } as const;
/** When the contact guard runs: at the moments that a decision foresaw, now and then besides, or never. */
export const Guard = { foreseen: 0, probing: 1, off: 2 } as const;

/** Where everyone is at one tick. `facingX, facingZ` is a unit vector. */
export const frame = () => ({ x: f64(), y: f32(), z: f64(), facingX: f32(), facingZ: f32(), phase: f32() });
export type Frame = ReturnType<typeof frame>;
export type ReadonlyFrame = Record<keyof Frame, ArrayLike<number>>;

/** Gives every column room for `to` entities in place of `from`, keeping its contents. */
export function grow(components: Record<string, Component>, from: number, to: number): void {
  for (const component of Object.values(components)) {
    for (const [name, column] of Object.entries(component)) {
      const wider = new (column.constructor as new (length: number) => Column)((column.length / from) * to);
      wider.set(column);
      component[name] = wider;
    }
  }
}

/** Zeroes an entity's row, since bitECS reuses ids with the old data still in place. */
export function clearRow(component: Component, entity: number, capacity: number): void {
  for (const name in component) {
    const column = component[name];
    const width = column.length / capacity;
    for (let i = entity * width; i < (entity + 1) * width; i++) column[i] = 0;
  }
}

/** A component whose columns are looked up each time, since frames change places and columns grow. */
export function viewOf<T>(getters: { [K in keyof T]: () => T[K] }): Readonly<T> {
  const entries = Object.entries<() => unknown>(getters).map(([name, get]) => [name, { get, enumerable: true }]);
  return Object.defineProperties({} as T, Object.fromEntries(entries));
}
