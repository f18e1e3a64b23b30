// bitECS components: typed arrays indexed by entity id, one set for each crowd.
import { MEMORY_SIZE } from '../perception/tuning.ts';

export type Column = Float64Array | Float32Array | Int32Array | Uint8Array;
export type Component = Record<string, Column>;

/** A new component has room for one entity; `grow` keeps each column's width. */
const f64 = (width = 1) => new Float64Array(width);
const f32 = (width = 1) => new Float32Array(width);
const i32 = (width = 1) => new Int32Array(width);
const u8 = (width = 1) => new Uint8Array(width);

export const Kind = { none: 0, npc: 1, body: 2 } as const;
export const OrderKind = { idle: 0, walk: 1, follow: 2, steer: 3 } as const;
/** Why an NPC decides on its next tick. */
export const Cause = { none: 0, footstep: 1, order: 2, threat: 3, opening: 4 } as const;
/** `carried` is moved by something other than its own feet, such as an off-mesh link. */
export const Mode = { awake: 0, asleep: 1, carried: 2 } as const;
/** Two cannot pass in a `single` lane. In a `tight` one they can, but nobody enters it while others come out. */
export const Lane = { open: 0, single: 1, tight: 2 } as const;
/** When the contact guard runs: at the moments that a decision foresaw, now and then besides, or never. */
export const Guard = { foreseen: 0, probing: 1, off: 2 } as const;
/** Walls that the contact guard watches between decisions. */
export const GUARDED_WALLS = 3;

/** Where everyone is at one tick. `facingX, facingZ` is a unit vector. */
const frame = () => ({ x: f64(), y: f32(), z: f64(), facingX: f32(), facingZ: f32(), phase: f32() });
export type Frame = ReturnType<typeof frame>;

export function createComponents() {
  return {
    /** The picture is drawn between `previous` and `current`, while the slices of a tick fill `next`. */
    previous: frame(),
    current: frame(),
    next: frame(),
    identity: { kind: u8(), generation: i32() },
    shape: { radius: f32(), height: f32() },
    motion: {
      vx: f32(),
      vz: f32(),
      turnRate: f32(),
      poly: i32(),
      filter: i32(),
      mode: u8(),
      /** The ticks in which someone may come close, so that the contact guard must run. */
      waryFrom: i32(),
      waryUntil: i32(),
      /** Ticks for which it may still glide. */
      glides: u8(),
      /** Ticks of gliding that are sure to keep it on one level polygon, so that it need not ask the navmesh. */
      roams: u8(),
      /** The tick that its newest position belongs to. */
      movedAt: i32(),
      /** Ticks left in which the facing may still snap to the first route. */
      unfaced: u8(),
    },
    /** Where the game last put a body, when, and whether it gave a velocity too. */
    driven: { x: f64(), y: f32(), z: f64(), movedAt: f64(), told: u8() },
    traits: {
      speed: f32(),
      acceleration: f32(),
      timeGap: f32(),
      personalSpace: f32(),
      crowdSlowing: f32(),
      /** +1 or -1: the preferred side is side × (headingZ, -headingX). 0 for none. */
      side: f32(),
      priority: f32(),
      givesWay: u8(),
    },
    mobility: {
      forwardSpeed: f32(),
      sideSpeed: f32(),
      backSpeed: f32(),
      start: f32(),
      turnRate: f32(),
      turnRadius: f32(),
    },
    gait: { cadence: f32(), chosenCadence: f32(), curve: i32(), scale: f32(), squeeze: f32() },
    order: {
      kind: u8(),
      /** Rises with each order, so that news of an earlier one can be told apart. */
      serial: i32(),
      /** The point asked for; for `steer`, the velocity. */
      targetX: f64(),
      targetY: f32(),
      targetZ: f64(),
      /** Where the route ends; for someone idle, their spot. */
      endX: f64(),
      endY: f32(),
      endZ: f64(),
      within: f32(),
      /** The way to turn on arrival, or zero. */
      restX: f32(),
      restZ: f32(),
      /** 1 while the route is awaited. */
      planning: u8(),
      /** 1 on the last straight stretch. */
      closing: u8(),
      /** 1 when more points follow this one. */
      passing: u8(),
      /** 1 for someone idle who got here by an order, so that others with the same target can join them. */
      settled: u8(),
      /** 1 once this tick has brought the NPC to the end of its route. */
      reached: u8(),
      /** 1 while someone idle is coming to a halt, wherever that may be. */
      halting: u8(),
      /** Seconds spent in vain on the last steps: to a goal that others stand round, or back to one's spot. */
      awayFor: f32(),
      /** The distance left when it last made headway on this route, or 0, and the seconds since. */
      headway: f32(),
      stalledFor: f32(),
    },
    choice: {
      cause: u8(),
      decidedAt: f64(),
      /** The way the route goes, as a unit vector. */
      headingX: f32(),
      headingZ: f32(),
      /** The way it goes over the next few metres. People who converge on a door from both sides share it. */
      courseX: f32(),
      courseZ: f32(),
      /** 1 when it is making for a corner. */
      cornered: u8(),
      wishX: f32(),
      wishZ: f32(),
      vx: f32(),
      vz: f32(),
      avoiding: i32(),
      /** One bit for each of the crowd's influences that applies to this NPC. */
      influences: i32(),
    },
    /** The middle of the narrow gap that it is making for, and the play in it; 0 when there is none. */
    gate: { x: f64(), z: f64(), width: f32(), /** 1 while it waits its turn there. */ poised: u8() },
    senses: {
      /** People thought to be in view within the widest range. */
      inView: f32(),
      density: f32(),
      oncoming: f32(),
      /** From -1 to 1: how much of the crowd ahead is to the side of (headingZ, -headingX). */
      lopsided: f32(),
      wallCount: u8(),
      walls: f32(4 * GUARDED_WALLS),
    },
    memory: { id: i32(MEMORY_SIZE), seenAt: i32(MEMORY_SIZE), vx: f32(MEMORY_SIZE), vz: f32(MEMORY_SIZE) },
    manners: {
      /** From 0 to 1, and the seconds without progress that feed it. */
      impatience: f32(),
      heldFor: f32(),
      /** When it first claimed right of way, or 0; and when it last had reason to. */
      ticket: f64(),
      claimedAt: f64(),
      /** Whoever ranks higher goes first. */
      rank: f64(),
      /** How little room walls leave it. */
      confined: u8(),
      /** To whom it is giving way, and the way that it needs cleared, as a unit vector or zero. */
      yieldsTo: i32(),
      yieldedFor: f32(),
      /** Seconds for which it has failed to get out of the way; and above 0 once it has given up trying. */
      stuckFor: f32(),
      trapped: i32(),
      /** Who comes next behind it through a gap. */
      trailedBy: i32(),
      /** Seconds for which it will go on waiting at a gap. */
      lingers: f32(),
      /** 1 when those behind must make way for it in turn. */
      pressing: u8(),
      claimX: f32(),
      claimZ: f32(),
    },
    /** Where and at which tick a hold-up began, and when a way round may next be looked for. */
    holdup: { flags: u8(), x: f32(), z: f32(), since: i32(), nextTry: i32() },
    /** The level of simulation detail, the footsteps left before the next decision, and how it is guarded till then. */
    detail: { level: u8(), skip: u8(), guard: u8() },
  };
}

export type Components = ReturnType<typeof createComponents>;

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
