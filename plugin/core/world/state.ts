// The components that several layers share, and the rest of what every layer may see.
// Each layer has a file like this. A system names what it touches with its layer's `Reads` and `Writes`, which know
// of nothing above that layer.
import { createEntityIndex, createWorld, type World } from 'bitecs';
import { Random } from '../support/maths.ts';
import { type Component, f32, f64, frame, i32, u8, viewOf } from './components.ts';
import { Detail } from './detail.ts';
import { Events } from './events.ts';
import type { Features } from './types.ts';

/** bitECS does not export this type, and declarations need a name for it. */
export interface EntityIndex extends ReturnType<typeof createEntityIndex> {}

/** A part that plugs into the step: links, detours, behaviours, a mobility map. */
export interface Extension {
  /** One with a name is saved with the crowd. */
  readonly name?: string;
  /** Its state as plain data: what JSON holds, typed arrays, maps and sets. */
  save?(): unknown;
  restore?(state: unknown): void;
  /** Once a tick, when everyone has moved and before events are delivered. */
  tick?(): void;
  /** The entity was given a new order, or was teleported. */
  ordered?(entity: number): void;
  /** The entity was put somewhere at once. */
  placed?(entity: number): void;
  /** The entity is about to be removed. */
  removed?(entity: number): void;
}

/** The line from a crowd that only mirrors to the real one, in a worker. */
export interface Remote {
  /** The call in hand has been accepted, and the game's handlers are about to run. `created` is the entity that it made. */
  accept(created?: number): void;
  send(command: 'settle' | 'defaults' | 'takeOver', ...args: unknown[]): void;
  save(): Promise<Uint8Array>;
}

export function createWorldState(seed: number, rightHanded: boolean, features: Required<Features>) {
  const entityIndex: EntityIndex = createEntityIndex();
  const state = {
    /** The picture is drawn between `previous` and `current`, while the slices of a tick fill `next`. */
    previous: frame(),
    current: frame(),
    next: frame(),
    identity: { kind: u8(), generation: i32() },
    /** A body is all within `radius` of a line that runs `spine` metres ahead of its position, and as far behind. */
    shape: { radius: f32(), spine: f32(), height: f32() },
    motion: {
      vx: f32(),
      vz: f32(),
      turnRate: f32(),
      poly: i32(),
      filter: i32(),
      mode: u8(),
      /** The ticks in which someone may come close, so that the contact guard must run. */
      guardFrom: i32(),
      guardUntil: i32(),
      /** Ticks for which it may still cruise. */
      cruiseTicks: u8(),
      /** Ticks of cruising that are sure to keep it on one level polygon, so that it need not ask the navmesh. */
      freeTicks: u8(),
      /** The tick that its newest position belongs to. */
      movedAt: i32(),
      /** Ticks left in which the facing may still snap to the first route. */
      snapTicks: u8(),
    },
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
      /** 1 when its target only stands in for one that cannot be reached. */
      cutOff: u8(),
      /** 1 once this tick has brought the NPC to the end of its route. */
      reached: u8(),
      /** 1 while someone idle is coming to a halt, wherever that may be. */
      halting: u8(),
      /** Seconds spent in vain on the last steps: to a goal that others stand round, or back to one's spot. */
      awayFor: f32(),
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
      /** One bit for each of the crowd's extensions that applies to this NPC. */
      extensions: i32(),
    },
    /** The level of simulation detail, the footsteps left before the next decision, and how it is guarded till then. */
    detail: { level: u8(), skip: u8(), guard: u8() },

    rightHanded,
    features,
    entityIndex,
    world: createWorld(entityIndex) as World,
    /** Every layer's components again, for code that treats them all alike. */
    components: {} as Record<string, Component>,
    capacity: 1,
    /** NPCs and bodies in order of entity id, as of the start of this tick. Those who are suspended are listed apart. */
    active: {
      npcs: new Int32Array(0),
      npcCount: 0,
      bodies: new Int32Array(0),
      bodyCount: 0,
      suspended: [] as number[],
      stale: false,
    },
    npcCount: 0,
    /** `time` is that of `current`; `spare` is the time given to `update` that no slice has used yet, and `blend` the same in ticks. */
    clock: { tick: 0, slice: 0, time: 0, spare: 0, blend: 0 },
    random: new Random(seed),
    events: new Events(),
    levels: new Detail(),
    extensions: [] as Extension[],
    remote: undefined as Remote | undefined,
    counters: {
      decisions: 0,
      routes: 0,
      percepts: 0,
      timing: false,
      milliseconds: { route: 0, decide: 0, move: 0, commit: 0, events: 0 },
    },
  };
  // What bitECS and a game know as components: tags, and views of the columns above.
  const Position = viewOf({ x: () => state.current.x, y: () => state.current.y, z: () => state.current.z });
  const Velocity = viewOf({ x: () => state.motion.vx, z: () => state.motion.vz });
  return Object.assign(state, { ecs: { Npc: {}, Body: {}, Position, Velocity } });
}

export type WorldState = ReturnType<typeof createWorldState>;

/** What any system may use without saying so. */
type Ambient = Readonly<Pick<WorldState, 'capacity' | 'rightHanded' | 'features' | 'extensions' | 'remote'>> & {
  readonly clock: Readonly<WorldState['clock']>;
};
/** Some of a layer's state. Where it is only read, the compiler refuses a write to a column. */
export type Writable<State, K extends keyof State> = Pick<State, K> & Ambient;
export type Readable<State, K extends keyof State> = Ambient & {
  readonly [P in K]: State[P] extends Component ? { readonly [C in keyof State[P]]: ArrayLike<number> } : State[P];
};
export type Reads<K extends keyof WorldState> = Readable<WorldState, K>;
export type Writes<K extends keyof WorldState> = Writable<WorldState, K>;
