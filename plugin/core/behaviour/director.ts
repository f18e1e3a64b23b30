// What all the behaviour parts of one crowd share: their plain state, the beat, their events and one influence.
// A kind of part brings its own code as a `System` when the first one is added, so unused kinds are never bundled.
import { checkChoice, describe } from '../support/checks.ts';
import type { Crowd } from '../api/crowd.ts';
import { entityOf, handleOf } from '../world/entities.ts';
import { addInfluence, attach, type Influence } from '../world/extensions.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { Npc, OrderOptions, Point } from '../world/types.ts';
import { type Dice, fork } from './chance.ts';
import { optional, readName } from './checks.ts';
import type { Routine } from './routines/types.ts';
import type { PartState, System } from './system.ts';
import type { BehaviourEvents, Part, PartKind, PartOptions } from './types.ts';

type EventName = keyof BehaviourEvents;
const EVENT_NAMES: readonly EventName[] = ['entered', 'left', 'activity', 'crossing'];
/** Systems run in this order, whichever was added first. */
const ORDER = [
  'alarm',
  'sink',
  'source',
  'population',
  'place',
  'queue',
  'flow',
  'routine',
  'group',
  'crossing',
  'road',
];

/** Everything that a saved crowd must keep. */
export interface DirectorState {
  dice: Dice;
  tick: number;
  now: number;
  lastId: number;
  parts: Map<number, PartState>;
  routines: Map<Npc, Routine>;
  /** "kind name" of every part there has been, so that a misspelt name can be told from a part that has gone. */
  names: Set<string>;
  news: [EventName, BehaviourEvents[EventName]][];
}

export const FORMAT_VERSION = 1;

export interface SavedDirector {
  version: number;
  kinds: System['kind'][];
  state: DirectorState;
}

const directors = new WeakMap<Simulation, Director>();
const NONE: readonly never[] = [];

export class Director {
  readonly crowd: Crowd;
  readonly sim: Simulation;
  state: DirectorState;
  /** The system whose order is being given; undefined for the game's. */
  orderedBy: System['kind'] | undefined;
  /** The members of each grouped NPC's group, leader first. */
  readonly parties = new Map<Npc, readonly Npc[]>();
  readonly doings: NonNullable<System['doings']> = {};
  readonly influence: Influence;
  private systems: System[] = [];
  private steerers: System[] = [];
  private readonly byKind = new Map<PartKind, readonly PartState[]>();
  private readonly handles = new Map<number, Part>();
  private readonly handlers = new Map<EventName, readonly ((event: never) => void)[]>();

  constructor(crowd: Crowd) {
    const sim = (this.sim = crowd.simulation);
    this.crowd = crowd;
    // The crowd's stream is read and not advanced, so the seed counts and adding a part changes nobody's build.
    const dice = fork({ state: sim.random.state ^ 0x5bd1e995 });
    const now = sim.clock.time;
    this.state = { dice, tick: 0, now, lastId: 0, parts: new Map(), routines: new Map(), names: new Set(), news: [] };
    this.influence = {
      name: 'behaviour',
      save: () => ({ version: FORMAT_VERSION, kinds: this.kinds, state: this.state }) satisfies SavedDirector,
      aim: (decision) => {
        for (let i = 0; i < this.steerers.length; i++) this.steerers[i].aim?.(this, decision);
      },
      wish: (decision) => {
        for (let i = 0; i < this.steerers.length; i++) this.steerers[i].wish?.(this, decision);
      },
      ordered: (entity) => this.systems.forEach((system) => system.ordered?.(this, handleOf(sim, entity))),
      removed: (entity) => this.systems.forEach((system) => system.removed?.(this, handleOf(sim, entity))),
    };
    addInfluence(sim, this.influence);
    crowd.on('tick', ({ time }) => this.tick(time));
    crowd.on('spawned', ({ npc }) => this.welcome(npc));
    for (const outcome of ['arrived', 'unreachable', 'blocked'] as const) {
      crowd.on(outcome, ({ npc }) => this.systems.forEach((system) => system.ended?.(this, npc, outcome)));
    }
  }

  get now(): number {
    return this.state.now;
  }

  use(system: System): void {
    if (this.systems.includes(system)) return;
    this.systems = [...this.systems, system].sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
    this.steerers = this.systems.filter(({ aim, wish }) => aim || wish);
    Object.assign(this.doings, system.doings);
    if (system.aim || system.wish) for (const npc of this.crowd.getNpcs()) this.steer(npc);
  }

  private get kinds(): System['kind'][] {
    return this.systems.map(({ kind }) => kind);
  }

  /** Adds a part, whose own options have been checked. */
  add<S extends PartState>(system: System<S>, options: PartOptions, call: string, own: Omit<S, keyof PartState>): S {
    const { state } = this;
    const kind = system.kind as PartKind;
    const name = optional(options.name, `${call}: options.name`, readName);
    const part = { ...own, id: ++state.lastId, kind, name: name ?? `${kind} ${state.lastId}`, dice: fork(state.dice) };
    if (kind !== 'group') state.names.add(`${kind} ${part.name}`);
    state.parts.set(part.id, part);
    this.open(system, part as S);
    return part as S;
  }

  open<S extends PartState>(system: System<S>, part: S): void {
    this.use(system);
    this.byKind.set(part.kind, [...this.all(part.kind), part]);
    system.open?.(this, part);
  }

  close(part: PartState): void {
    if (!this.state.parts.has(part.id)) return;
    this.forget(part);
    if (!this.crowd.disposed && !this.sim.navigation.disposed) this.systemOf(part).close?.(this, part);
  }

  /** Takes a part off the books, and nothing more. */
  forget(part: PartState): void {
    this.state.parts.delete(part.id);
    this.handles.delete(part.id);
    this.byKind.set(
      part.kind,
      this.all(part.kind).filter((other) => other !== part),
    );
  }

  /** The list is replaced rather than changed, so it is safe to walk while handlers add and dispose parts. */
  all<S extends PartState>(kind: S['kind']): readonly S[] {
    return (this.byKind.get(kind) ?? NONE) as readonly S[];
  }

  named<S extends PartState>(kind: S['kind'], name: string): S[] {
    return this.all<S>(kind).filter((part) => part.name === name);
  }

  get<S extends PartState>(id: number): S | undefined {
    return this.state.parts.get(id) as S | undefined;
  }

  isOpen(part: PartState): boolean {
    return this.state.parts.has(part.id) && !this.crowd.disposed;
  }

  requireOpen(part: PartState, call: string): void {
    if (!this.isOpen(part)) throw new Error(`${call}: this ${part.kind} has been disposed. Add a new one.`);
  }

  handle<H extends Part>(part: PartState): H {
    let handle = this.handles.get(part.id);
    if (!handle) {
      const own = this.systemOf(part).expose?.(this, part) ?? {};
      handle = Object.assign(own, { kind: part.kind, name: part.name, dispose: () => this.close(part) }) as Part;
      Object.defineProperty(handle, 'disposed', { get: () => !this.isOpen(part), enumerable: true });
      this.handles.set(part.id, handle);
    }
    return handle as H;
  }

  /** Gives orders that the other systems can tell from the game's. */
  order(by: System['kind'], give: () => void): void {
    const outer = this.orderedBy;
    this.orderedBy = by;
    try {
      give();
    } finally {
      this.orderedBy = outer;
    }
  }

  walk(npc: Npc, to: Point, options?: OrderOptions): void {
    this.order('routine', () => this.crowd.goTo(npc, to, options));
  }

  /** The NPC and whoever it leads. */
  partyOf(npc: Npc): readonly Npc[] {
    const party = this.parties.get(npc);
    return party?.[0] === npc ? party : [npc];
  }

  leaderOf(npc: Npc): Npc {
    return this.parties.get(npc)?.[0] ?? npc;
  }

  filterOf(npc: Npc): number {
    return this.sim.motion.filter[entityOf(this.sim, npc)];
  }

  serialOf(npc: Npc): number {
    return this.sim.order.serial[entityOf(this.sim, npc)];
  }

  requireNpc(npc: Npc, name: string): void {
    if (this.sim.settings[entityOf(this.sim, npc)]) return;
    throw new RangeError(
      `${name} must be an NPC of this crowd, but got ${describe(npc)}. Give a handle that spawn returned.`,
    );
  }

  on<K extends EventName>(name: K, handler: (event: BehaviourEvents[K]) => void): () => void {
    checkChoice(name, 'onBehaviour: event', EVENT_NAMES);
    if (typeof handler !== 'function')
      throw new TypeError(`onBehaviour: handler must be a function, but got ${describe(handler)}.`);
    let active = true;
    const call = (event: BehaviourEvents[K]) => active && handler(event);
    this.handlers.set(name, [...(this.handlers.get(name) ?? []), call]);
    return () => {
      active = false;
      this.handlers.set(name, this.handlers.get(name)?.filter((other) => other !== call) ?? []);
    };
  }

  /** Calls the handlers now. What they throw comes out of `update`, as for the crowd's own events. */
  emit<K extends EventName>(name: K, event: BehaviourEvents[K]): void {
    for (const handler of this.handlers.get(name) ?? NONE) {
      try {
        handler(event as never);
      } catch (error) {
        this.report(error);
      }
    }
  }

  /** Keeps an event for the end of the tick. */
  post<K extends EventName>(name: K, event: BehaviourEvents[K]): void {
    this.state.news.push([name, event]);
  }

  report(error: unknown): void {
    this.sim.events.errors.push(error);
  }

  /** Tells the game, and removes the NPC unless a handler already has. */
  dismiss(event: BehaviourEvents['left']): void {
    this.emit('left', event);
    if (this.crowd.has(event.npc)) this.crowd.remove(event.npc);
  }

  private systemOf(part: PartState): System {
    return this.systems.find(({ kind }) => kind === part.kind)!;
  }

  private steer(npc: Npc): void {
    attach(this.sim, this.influence, entityOf(this.sim, npc));
  }

  private welcome(npc: Npc): void {
    if (!this.crowd.has(npc)) return;
    if (this.steerers.length > 0) this.steer(npc);
    for (const system of this.systems) system.spawned?.(this, npc);
  }

  private tick(time: number): void {
    const { state, crowd } = this;
    state.now = time;
    state.tick++;
    for (const system of this.systems) {
      try {
        if (!crowd.disposed) system.tick?.(this);
      } catch (error) {
        // A handler may dispose the crowd under a system's feet.
        if (!crowd.disposed) this.report(error);
      }
    }
    if (state.news.length === 0) return;
    for (const [name, event] of state.news.splice(0)) if (crowd.has(event.npc)) this.emit(name, event);
  }
}

export function directorOf(crowd: Crowd, call: string): Director {
  const sim = crowd?.simulation;
  if (!sim) {
    throw new TypeError(
      `${call}: the first argument must be a crowd from createCrowd, but got ${describe(crowd)}. For a Babylon crowd, pass crowd.core.`,
    );
  }
  let director = directors.get(sim);
  if (!director) directors.set(sim, (director = new Director(crowd)));
  return director;
}

/** For parts that steer inside the step, which a crowd in a worker keeps out of reach. */
export function requireLocal(director: Director, call: string): void {
  if ((director.crowd as { remote?: boolean }).remote)
    throw new Error(`${call}: this steers people inside the step, so it needs a crowd that does not run in a worker.`);
}
