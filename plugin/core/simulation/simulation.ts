import { createEntityIndex, createWorld, type World } from 'bitecs';
import { Decision } from '../perception/decision.ts';
import { createComponents } from '../world/components.ts';
import { Events } from '../world/events.ts';
import type { Influence } from '../world/extensions.ts';
import { Detail } from '../world/detail.ts';
import type { Carriage } from '../orders/traversal.ts';
import { GaitCurves } from '../locomotion/gait-curves.ts';
import { Stride } from '../locomotion/stride.ts';
import { Random } from '../support/maths.ts';
import type { Navigation } from '../navigation/navigation.ts';
import { Router } from '../navigation/router.ts';
import type { Plan } from '../orders/plan.ts';
import { Grid } from '../perception/grid.ts';
import type { StoredSettings } from './settings.ts';
import type { Features, NpcSettings } from '../world/types.ts';

/** bitECS does not export this type, and declarations need a name for it. */
interface EntityIndex extends ReturnType<typeof createEntityIndex> {}

export interface SimulationOptions {
  navigation: Navigation;
  seed: number;
  rightHanded: boolean;
  defaults: NpcSettings;
  features: Required<Features>;
}

/** All the state of one crowd: plain data, which the systems work on. */
export function createSimulation({ navigation, seed, rightHanded, defaults, features }: SimulationOptions) {
  const entityIndex: EntityIndex = createEntityIndex();
  const components = createComponents();
  // Each is named, because a spread gives every crowd a shape of its own, and the engine's compiled code is made for one.
  return {
    previous: components.previous,
    current: components.current,
    next: components.next,
    identity: components.identity,
    shape: components.shape,
    motion: components.motion,
    driven: components.driven,
    traits: components.traits,
    mobility: components.mobility,
    gait: components.gait,
    order: components.order,
    choice: components.choice,
    gate: components.gate,
    senses: components.senses,
    memory: components.memory,
    manners: components.manners,
    holdup: components.holdup,
    detail: components.detail,
    navigation,
    rightHanded,
    defaults,
    features,
    entityIndex,
    world: createWorld(entityIndex) as World,
    /** The same components again, for code that treats them all alike. */
    components,
    capacity: 1,
    /** NPCs and bodies in order of entity id, as of the start of this tick. */
    roster: { npcs: new Int32Array(0), npcCount: 0, bodies: new Int32Array(0), bodyCount: 0, stale: false },
    npcCount: 0,
    /** `time` is that of `current`; `spare` is the time given to `update` that no slice has used yet, and `blend` the same in ticks. */
    clock: { tick: 0, slice: 0, time: 0, spare: 0, blend: 0 },
    random: new Random(seed),
    router: new Router(navigation),
    /** The navmesh version on which everyone's polygon was last checked. */
    surfaceVersion: navigation.surface.version,
    grid: new Grid(),
    events: new Events(),
    curves: new GaitCurves(),
    levels: new Detail(),
    settings: [] as (StoredSettings | undefined)[],
    /** The parts of an order that do not fit in a row: its points, or whom it follows. */
    plans: new Map<number, Plan>(),
    /** NPCs who are off the navmesh for a moment. */
    carried: new Map<number, Carriage>(),
    influences: [] as Influence[],
    /** NPCs who came to the end of a route in this tick. */
    arrivals: { list: { entity: new Int32Array(1) }, count: 0 },
    counters: {
      decisions: 0,
      routes: 0,
      percepts: 0,
      timing: false,
      milliseconds: { route: 0, decide: 0, move: 0, commit: 0, events: 0 },
    },
    // Scratch space, reused for every NPC.
    decision: new Decision(),
    stride: new Stride(),
  };
}

export type Simulation = ReturnType<typeof createSimulation>;
