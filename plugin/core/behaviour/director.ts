// What all the behaviour parts of one crowd share: their plain state, the tick, their events and one extension.
// A kind of part brings its own code as a `System` when the first one is added, so unused kinds are never bundled.
import { type AnyCrowd, coreOf, type Crowd, unitsOf } from '../api/crowd.ts';
import type { Steering } from '../avoidance/steering.ts';
import type { Decision } from '../perception/decision.ts';
import type { Reads, Simulation, Writes } from '../simulation/state.ts';
import { describe } from '../support/checks.ts';
import { Emitter } from '../support/emitter.ts';
import { entityOf, handleOf, isSuspended } from '../world/entities.ts';
import { addExtension, attach } from '../world/extensions.ts';
import type { Npc, OrderOptions, Point } from '../world/types.ts';
import { fork } from './chance.ts';
import { optional, readName } from './checks.ts';
import type { Progress, Routine } from './routines/types.ts';
import { type DirectorState, FORMAT_VERSION, type PartHandle, type PartState, type SavedDirector } from './state.ts';
import type { Activity, BehaviourEvents, PartOptions } from './types.ts';

/** The code of one kind of part. */
export interface System<S extends PartState = PartState> {
  kind: string;
  /** Systems run in rising order of this, whichever was added first. */
  order: number;
  /** The members of a handle beyond those that every part has. Its vectors have `units` to the metre. */
  expose?(director: Director, part: S, units: number): object;
  /** The part was added or restored. */
  open?(director: Director, part: S): void;
  close?(director: Director, part: S): void;
  tick?(director: Director): void;
  /** Activities that need this kind of part. */
  activities?: Partial<Record<Activity['do'], ActivityHandler<never>>>;
  spawned?(director: Director, npc: Npc): void;
  /** The NPC is about to be removed. */
  removed?(director: Director, npc: Npc): void;
  /** The NPC was given an order, or was teleported. `director.orderedBy` says by whom. */
  ordered?(director: Director, npc: Npc): void;
  /** In each tick for which the game has the NPC, before any `tick`. */
  absent?(director: Director, npc: Npc): void;
  ended?(director: Director, npc: Npc, outcome: 'arrived' | 'unreachable' | 'blocked'): void;
  /** As for a `Steering` extension. A system with either is consulted for every NPC. */
  aim?(director: Director, decision: Decision): void;
  wish?(director: Director, decision: Decision): void;
  /** For a kind that steering uses: copies what `aim` and `wish` write, between a part and its copy in a worker. */
  copySteering?(to: S, from: S): void;
  /** True if `tick` and steering feed each other. Its parts then cross to a worker and back on every frame. */
  coupled?: boolean;
}

/** The code of one kind of activity. */
export interface ActivityHandler<A extends Activity = Activity> {
  /** False when there is no way to do it now, and it is to be skipped. */
  start(director: Director, routine: Routine, progress: Progress, activity: A): boolean;
  /** Called at `wakeAt`, and when an order ends. True when the activity is over. */
  step(director: Director, routine: Routine, progress: Progress, activity: A): boolean;
  /** Gives back whatever it holds, however it ended. */
  end?(director: Director, routine: Routine, progress: Progress): void;
}

/** What behaviours touch. They give their orders through the crowd's calls, as a game does. */
type BehaviourState = Reads<'current' | 'next' | 'identity' | 'shape' | 'motion' | 'traits' | 'mobility' | 'senses'> &
  Reads<'rightOfWay' | 'active' | 'grid' | 'navigation' | 'surfaceVersion' | 'plans' | 'settings' | 'random'> &
  Writes<'order' | 'choice' | 'progress' | 'counters' | 'router' | 'defaults'>;

const directors = new WeakMap<Simulation, Director>();
const NONE: readonly never[] = [];

export class Director extends Emitter<BehaviourEvents> {
  crowd: Crowd;
  readonly sim: BehaviourState;
  state: DirectorState;
  /** The system whose order is being given; undefined for the game's. */
  orderedBy: string | undefined;
  /** The members of each grouped NPC's group, leader first. */
  readonly parties = new Map<Npc, readonly Npc[]>();
  readonly activities: NonNullable<System['activities']> = {};
  readonly extension: Steering;
  /** In the worker mode, the parts that have changed since the worker last heard of them. */
  readonly touched = new Set<PartState>();
  systems: System[] = [];
  private steerers: System[] = [];
  private readonly byKind = new Map<string, readonly PartState[]>();
  /** For each part, its handle in each scale that has been asked for. */
  private readonly handles = new WeakMap<PartState, Record<number, PartHandle>>();

  constructor(crowd: Crowd) {
    super('onBehaviour', ['entered', 'left', 'activity', 'crossing'], crowd.simulation.events.errors);
    const sim = (this.sim = crowd.simulation);
    this.crowd = crowd;
    // The crowd's stream is read and not advanced, so the seed counts and adding a part changes nobody's build.
    const dice = fork({ state: sim.random.state ^ 0x5bd1e995 });
    const now = sim.clock.time;
    this.state = { dice, tick: 0, now, lastId: 0, parts: new Map(), routines: new Map(), names: new Set(), news: [] };
    this.extension = {
      name: 'behaviour',
      save: () => this.save(),
      aim: (decision) => {
        for (let i = 0; i < this.steerers.length; i++) this.steerers[i].aim?.(this, decision);
      },
      wish: (decision) => {
        for (let i = 0; i < this.steerers.length; i++) this.steerers[i].wish?.(this, decision);
      },
      places: (entity) => this.leaderOf(handleOf(sim, entity)) !== handleOf(sim, entity),
      ordered: (entity) => this.systems.forEach((system) => system.ordered?.(this, handleOf(sim, entity))),
      removed: (entity) => this.systems.forEach((system) => system.removed?.(this, handleOf(sim, entity))),
    };
    addExtension(sim, this.extension);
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
    this.systems = [...this.systems, system].sort((a, b) => a.order - b.order);
    this.steerers = this.systems.filter(({ aim, wish }) => aim || wish);
    Object.assign(this.activities, system.activities);
    if (system.aim || system.wish) for (const npc of this.crowd.getNpcs()) this.steer(npc);
  }

  save(): SavedDirector {
    return { version: FORMAT_VERSION, kinds: this.systems.map(({ kind }) => kind), state: this.state };
  }

  /** Adds a part, whose own options have been checked. */
  add<S extends PartState>(system: System<S>, options: PartOptions, call: string, own: Omit<S, keyof PartState>): S {
    const { state } = this;
    const { kind } = system;
    const name = optional(options.name, `${call}: options.name`, readName);
    const part = { ...own, id: ++state.lastId, kind, name: name ?? `${kind} ${state.lastId}`, dice: fork(state.dice) };
    if (kind !== 'group') state.names.add(`${kind} ${part.name}`);
    this.open(system, part as S);
    return part as S;
  }

  open<S extends PartState>(system: System<S>, part: S): void {
    this.use(system);
    this.state.parts.set(part.id, part);
    this.touch(part);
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
    this.touch(part);
    this.byKind.set(
      part.kind,
      this.all(part.kind).filter((other) => other !== part),
    );
  }

  touch(part: PartState): void {
    if (this.sim.remote) this.touched.add(part);
  }

  systemOf(part: PartState): System {
    return this.systems.find(({ kind }) => kind === part.kind)!;
  }

  /** The list is replaced rather than changed, so it is safe to walk while handlers add and dispose parts. */
  all<S extends PartState>(kind: string): readonly S[] {
    return (this.byKind.get(kind) ?? NONE) as readonly S[];
  }

  named<S extends PartState>(kind: string, name: string): S[] {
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

  /** The part as a game holds it, in the units of the crowd that the game gave. */
  handle<H extends PartHandle>(part: PartState, crowd: AnyCrowd): H {
    const units = unitsOf(crowd);
    const made = this.handles.get(part) ?? {};
    if (!made[units]) {
      const own = this.systemOf(part).expose?.(this, part, units) ?? {};
      Object.assign(own, { kind: part.kind, name: part.name, dispose: () => this.close(part) });
      made[units] = Object.defineProperty(own, 'disposed', { get: () => !this.isOpen(part), enumerable: true }) as H;
      this.handles.set(part, made);
    }
    return made[units] as H;
  }

  /** Gives orders that the other systems can tell from the game's. */
  order(by: string, give: () => void): void {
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

  /** Whether the game has the NPC, by `crowd.suspend`. */
  isSuspended(npc: Npc): boolean {
    return isSuspended(this.sim, entityOf(this.sim, npc));
  }

  /** As the crowd's, without those whom the game has. */
  findNear(position: Point, radius: number): Npc[] {
    return this.crowd.findNear(position, radius).filter((npc) => !this.isSuspended(npc));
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

  /** Keeps an event for the end of the tick. */
  post<K extends keyof BehaviourEvents>(name: K, event: BehaviourEvents[K]): void {
    this.state.news.push([name, event]);
  }

  /** Tells the game, and removes the NPC unless a handler already has. */
  dismiss(event: BehaviourEvents['left']): void {
    this.emit('left', event);
    if (this.crowd.has(event.npc)) this.crowd.remove(event.npc);
  }

  private steer(npc: Npc): void {
    attach(this.sim, this.extension, entityOf(this.sim, npc));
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
    for (const entity of this.sim.active.suspended) {
      const npc = handleOf(this.sim, entity);
      if (this.isSuspended(npc)) for (const system of this.systems) system.absent?.(this, npc);
    }
    for (const system of this.systems) {
      try {
        if (!crowd.disposed) system.tick?.(this);
      } catch (error) {
        // A handler may dispose the crowd under a system's feet.
        if (!crowd.disposed) this.errors.push(error);
      }
    }
    if (state.news.length === 0) return;
    for (const [name, event] of state.news.splice(0)) if (crowd.has(event.npc)) this.emit(name, event);
  }
}

export const findDirector = (sim: Simulation) => directors.get(sim);

export function directorOf(crowd: AnyCrowd, call: string): Director {
  const core = coreOf(crowd, call);
  if (!directors.has(core.simulation)) directors.set(core.simulation, new Director(core));
  return directors.get(core.simulation)!;
}
