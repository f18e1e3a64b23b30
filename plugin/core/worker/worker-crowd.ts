// A crowd whose steps run in a worker. The base class is a twin that never steps: it checks each call at once, and
// deals the same handles as the real crowd will. Calls are then sent on, and readings come from the last reply.
import { checkNumber, checkPoint } from '../checks.ts';
import { Kind } from '../components.ts';
import { createCrowd, Crowd } from '../crowd.ts';
import { entityOf, handleOf, place } from '../entities.ts';
import { saveNavigation } from '../navigation/saving.ts';
import { startLeg } from '../orders/orders.ts';
import { mergeSettings } from '../settings.ts';
import { LONGEST_FRAME } from '../tuning.ts';
import type * as T from '../types.ts';
import { Connection } from './connection.ts';
import { CAUSES, StepRow, type Command, type Reply } from './protocol.ts';
import { Snapshot } from './snapshot.ts';

/** A copy that can be sent. A Babylon vector keeps its numbers under other names. */
const plain = ({ x, y, z }: T.Point): T.Point => ({ x, y, z });
const origin = (): T.Point => ({ x: 0, y: 0, z: 0 });

class WorkerCrowd extends Crowd {
  /** Tells parts that steer inside the step that they cannot run here. */
  readonly remote = true;
  readonly #connection: Connection;
  readonly #snapshot = new Snapshot();
  readonly #stopMirroring: () => void;
  /** The game's live points, which are sent with every request. */
  readonly #followed = new Map<T.Npc, T.Point>();
  #viewers: readonly T.Point[] = [];
  /** NPCs whose crossing of a link the game has taken over. */
  readonly #lent = new Set<T.Npc>();
  readonly #footstep: T.CrowdEvents['footstep'] = { npc: 0, foot: 'left', position: origin(), speed: 0 };
  #commands: Command[] = [];
  #last: Pick<Reply, 'time' | 'counters'> = { time: 0, counters: super.getCounters() };
  /** Seconds that have not been sent yet, and seconds in the request that is out. */
  #owed = 0;
  #sent = 0;
  #delivering = false;
  #spawning: T.SpawnOptions | undefined;

  constructor(twin: Crowd, connection: Connection) {
    super(twin.simulation);
    this.#connection = connection;
    const { navigation } = this;
    const before = navigation.onChange;
    navigation.onChange = (change) => {
      before?.(change);
      this.#send('change', change);
    };
    const mirror = navigation.onChange;
    this.#stopMirroring = () => void (navigation.onChange === mirror && (navigation.onChange = before));
    // These two are sent from the first handler, so that they go ahead of whatever the game's handlers then do.
    this.on('spawned', ({ npc }) => {
      const { position, facing } = this.#spawning!;
      this.#send('spawn', { ...mergeSettings({}, this.#spawning!), position: plain(position), facing });
      this.#placed(npc);
      this.#ordered(npc);
    });
    this.on('removed', ({ npc }) => {
      this.#send('remove', npc);
      this.#followed.delete(npc);
      this.#lent.delete(npc);
    });
  }

  override get time(): number {
    return this.#last.time;
  }

  override get timing(): boolean {
    return super.timing;
  }

  override set timing(on: boolean) {
    super.timing = on;
    this.#send('timing', on);
  }

  override spawn(options: T.SpawnOptions): T.Npc {
    this.#settle();
    this.#spawning = options;
    return super.spawn(options);
  }

  override configure(npc: T.Npc, settings: T.NpcSettings): void {
    this.#settle();
    super.configure(this.#caughtUp(npc), settings);
    this.#send('configure', npc, mergeSettings({}, settings));
  }

  override goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void {
    super.goTo(npc, target, options);
    this.#send('goTo', this.#ordered(npc), plain(target), options && { ...options });
  }

  override goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void {
    super.goThrough(npc, points, options);
    this.#send('goThrough', this.#ordered(npc), points.map(plain), { ...options });
  }

  override follow(npc: T.Npc, target: T.Npc | T.Body | T.Point, options: T.FollowOptions = {}): void {
    super.follow(npc, target, options);
    if (typeof target === 'number') return this.#send('follow', this.#ordered(npc), target, { ...options });
    this.#send('followPoint', this.#ordered(npc), plain(target), { ...options });
    this.#followed.set(npc, target);
  }

  override steer(npc: T.Npc, velocity: T.Point): void {
    super.steer(npc, velocity);
    this.#send('steer', this.#ordered(npc), plain(velocity));
  }

  override stop(npc: T.Npc): void {
    super.stop(npc);
    this.#send('stop', this.#ordered(npc));
  }

  override teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    this.#settle();
    super.teleport(npc, position, facing);
    this.#lent.delete(npc);
    this.#send('teleport', this.#placed(npc), plain(position), facing);
  }

  override finishLink(npc: T.Npc): void {
    // The twin is never on a link, so it words the refusal.
    if (this.#lent.delete(npc)) this.#send('finishLink', npc);
    else super.finishLink(npc);
  }

  override addBody(options: T.BodyOptions): T.Body {
    const body = super.addBody(options);
    this.#send('addBody', { ...options, position: plain(options.position) });
    return this.#placed(body);
  }

  override moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void {
    super.moveBody(body, position, velocity);
    this.#send('moveBody', body, plain(position), velocity && plain(velocity));
  }

  override removeBody(body: T.Body): void {
    super.removeBody(body);
    this.#send('removeBody', body);
  }

  override setDetail(options: T.DetailOptions | null): void {
    super.setDetail(options);
    this.#viewers = options?.viewers ?? [];
    this.#send('setDetail', options && { ...options, viewers: options.viewers.map(plain) });
  }

  override getPosition<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    const entity = this.#shownNpc(npc);
    return entity ? this.#snapshot.readPosition(entity, out) : super.getPosition(npc, out);
  }

  override getVelocity<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    const entity = entityOf(this.simulation, npc);
    return this.#snapshot.knowsPlace(entity) ? this.#snapshot.readVelocity(entity, out) : super.getVelocity(npc, out);
  }

  override getPose(npc: T.Npc, out = {} as T.Pose): T.Pose {
    const entity = this.#shownNpc(npc);
    if (!entity) return super.getPose(npc, out);
    this.#snapshot.readPose(entity, out);
    if (out.avoiding !== 0 && !this.has(out.avoiding)) out.avoiding = 0;
    return out;
  }

  override getFacing(npc: T.Npc): number {
    return this.#shownNpc(npc) ? this.getPose(npc).facing : super.getFacing(npc);
  }

  override getState(npc: T.Npc): T.NpcState {
    const known = this.#shownNpc(npc, true);
    return known ? this.#snapshot.readState(known) : super.getState(npc);
  }

  override getDistanceLeft(npc: T.Npc): number {
    const straight = super.getDistanceLeft(this.#caughtUp(npc));
    if (this.getState(npc) === 'idle') return 0;
    return this.#snapshot.ask('getDistanceLeft', npc, entityOf(this.simulation, npc)) ?? straight;
  }

  override getRoute(npc: T.Npc): T.Point[] {
    if (this.getState(npc) === 'idle') return [];
    return this.#snapshot.ask('getRoute', npc, entityOf(this.simulation, npc)) ?? [];
  }

  override getMind(npc: T.Npc): T.Mind {
    const blank = super.getMind(npc);
    return this.#snapshot.ask('getMind', npc, entityOf(this.simulation, npc)) ?? { ...blank, neighbours: [] };
  }

  override getCounters(): T.Counters {
    return structuredClone(this.#last.counters);
  }

  override findNear(position: T.Point, radius: number): T.Npc[] {
    checkPoint(position, 'findNear: position');
    checkNumber(radius, 'findNear: radius', 0, Infinity, 'metres');
    const sim = this.simulation;
    const found: { npc: T.Npc; squared: number }[] = [];
    const at = origin();
    for (let entity = 1; entity < sim.capacity; entity++) {
      if (sim.identity.kind[entity] !== Kind.npc) continue;
      if (this.#snapshot.knowsPlace(entity)) this.#snapshot.readPosition(entity, at);
      else super.getPosition(handleOf(sim, entity), at);
      const squared = (at.x - position.x) ** 2 + (at.y - position.y) ** 2 + (at.z - position.z) ** 2;
      if (squared <= radius * radius) found.push({ npc: handleOf(sim, entity), squared });
    }
    return found.sort((a, b) => a.squared - b.squared || a.npc - b.npc).map(({ npc }) => npc);
  }

  /** Shows the worker's last reply and delivers its events, then asks for the next step. It never waits. */
  override update(dt: number): void {
    const { events, navigation } = this.simulation;
    checkNumber(dt, 'update: dt', 0, Infinity, 'seconds since the last update');
    this.#owed = Math.min(this.#owed + dt, LONGEST_FRAME);
    if (this.#delivering || this.#connection.closed) return;
    navigation.maintain();
    const reply = this.#connection.take();
    if (reply) this.#show(reply);
    if (!this.#connection.closed) {
      if (!this.#connection.busy) this.#request();
      this.#snapshot.setLag(this.#sent + this.#owed - dt);
    }
    events.rethrow();
  }

  override dispose(): void {
    this.#connection.close();
    this.#stopMirroring();
    super.dispose();
  }

  #send(...command: Command): void {
    if (!this.#connection.closed) this.#commands.push(command);
  }

  /** Both sides take in all changes to the navmesh, so that the real crowd accepts a place if the twin does. */
  #settle(): void {
    this.navigation.settled();
    this.#send('settle');
  }

  #ordered(npc: T.Npc): T.Npc {
    this.#snapshot.orderedIn[entityOf(this.simulation, npc)] = this.#snapshot.gathering;
    this.#followed.delete(npc);
    return npc;
  }

  #placed(handle: number): number {
    this.#snapshot.placedIn[entityOf(this.simulation, handle)] = this.#snapshot.gathering;
    return handle;
  }

  /** The entity of an NPC whose place, or else whose order, the snapshot has right. Otherwise 0. */
  #shownNpc(npc: T.Npc, byOrder = false): number {
    const sim = this.simulation;
    const entity = entityOf(sim, npc);
    const known = byOrder ? this.#snapshot.knowsOrder(entity) : this.#snapshot.knowsPlace(entity);
    return known && sim.identity.kind[entity] === Kind.npc ? entity : 0;
  }

  /** Brings the twin's NPC to where the real one is, for a call that depends on the place. */
  #caughtUp(npc: T.Npc): T.Npc {
    const entity = this.#shownNpc(npc);
    if (entity) place(this.simulation, entity, this.getPosition(npc));
    return npc;
  }

  #request(): void {
    const { events, capacity } = this.simulation;
    for (const [npc, point] of this.#followed) this.#send('movePoint', npc, plain(point));
    if (this.#viewers.length > 0) this.#send('moveViewers', ...this.#viewers.map(plain));
    this.#connection.send({
      commands: this.#commands,
      dt: this.#owed,
      snapshot: this.#snapshot.lend(capacity),
      questions: this.#snapshot.listQuestions((npc) => this.has(npc)),
      wantsFootsteps: events.wantsFootsteps,
      wantsDecisions: events.wantsDecisions,
    });
    this.#commands = [];
    this.#sent = this.#owed;
    this.#owed = 0;
    this.#snapshot.gathering++;
  }

  #show(reply: Reply): void {
    this.#last = reply;
    this.#snapshot.show(reply.snapshot, reply.answers);
    this.#snapshot.setLag(0);
    this.#delivering = true;
    this.#deliverSteps(reply);
    for (const [name, event] of reply.notices) if (!this.disposed) this.#deliverNotice(name, event);
    this.#delivering = false;
  }

  #deliverSteps({ footsteps, decisions }: Reply): void {
    const { events } = this.simulation;
    const step = this.#footstep;
    for (let at = 0; at < footsteps.length; at += StepRow.width) {
      step.npc = footsteps[at + StepRow.npc];
      step.foot = footsteps[at + StepRow.right] ? 'right' : 'left';
      step.position.x = footsteps[at + StepRow.x];
      step.position.y = footsteps[at + StepRow.y];
      step.position.z = footsteps[at + StepRow.z];
      step.speed = footsteps[at + StepRow.speed];
      if (this.has(step.npc)) events.emit('footstep', step);
    }
    for (let at = 0; at < decisions.length; at += 2) {
      if (this.has(decisions[at])) events.emit('decision', { npc: decisions[at], cause: CAUSES[decisions[at + 1]] });
    }
  }

  #deliverNotice(name: string, event: Reply['notices'][number][1]): void {
    const sim = this.simulation;
    const { npc } = event;
    if (npc !== undefined) {
      const entity = this.#shownNpc(npc, true);
      // News of an order that the game has replaced since is dropped, as it is on one thread.
      if (!entity) return;
      const plan = sim.plans.get(entity);
      if (name === 'waypoint' && plan?.kind === 'route') {
        plan.index = (event.index! + 1) % plan.points.length;
        startLeg(sim, entity, plan);
      }
      if (name === 'link') Object.assign(event, { takeOver: () => this.#takeOver(npc) });
    }
    sim.events.emit(name as never, event as never);
  }

  #takeOver(npc: T.Npc): void {
    this.#lent.add(npc);
    this.#send('takeOver', npc);
  }
}

/** Starts a worker with a copy of the navigation. `onError` hears if the worker dies later. */
export async function createWorkerCrowd(
  options: T.CrowdOptions,
  onError: (error: Error) => void,
  makeWorker?: () => Worker,
): Promise<Crowd> {
  const twin = createCrowd(options);
  const navigation = saveNavigation(options.navigation);
  const connection = new Connection(makeWorker);
  const crowd = new WorkerCrowd(twin, connection);
  try {
    await connection.open({ ...options, navigation }, onError);
  } catch (error) {
    crowd.dispose();
    throw error;
  }
  return crowd;
}
