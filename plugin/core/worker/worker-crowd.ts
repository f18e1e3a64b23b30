// A crowd whose steps run in a worker. The base class is a twin that never steps: it checks each call at once, and
// deals the same handles as the real crowd will. Calls are then sent on.
import { checkNumber } from '../support/checks.ts';
import { createCrowd, type Crowd } from '../api/crowd.ts';
import { entityOf } from '../world/entities.ts';
import { saveNavigation } from '../navigation/saving.ts';
import { startLeg } from '../orders/orders.ts';
import { mergeSettings } from '../simulation/settings.ts';
import { LONGEST_FRAME } from '../world/clock.ts';
import type * as T from '../world/types.ts';
import { Connection } from './connection.ts';
import { MirroredCrowd } from './mirrored-crowd.ts';
import { CAUSES, StepRow, type Command, type Reply } from './protocol.ts';

/** A copy that can be sent. A Babylon vector keeps its numbers under other names. */
const plain = ({ x, y, z }: T.Point): T.Point => ({ x, y, z });

class WorkerCrowd extends MirroredCrowd {
  /** Tells parts that steer inside the step that they cannot run here. */
  readonly remote = true;
  readonly #connection: Connection;
  readonly #stopMirroring: () => void;
  /** The game's live points, which are sent with every request. */
  readonly #followed = new Map<T.Npc, T.Point>();
  #viewers: readonly T.Point[] = [];
  /** NPCs whose crossing of a link the game has taken over. */
  readonly #lent = new Set<T.Npc>();
  readonly #footstep: T.CrowdEvents['footstep'] = { npc: 0, foot: 'left', position: { x: 0, y: 0, z: 0 }, speed: 0 };
  #commands: Command[] = [];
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
    super.configure(this.caughtUp(npc), settings);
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
      this.snapshot.setLag(this.#sent + this.#owed - dt);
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
    this.snapshot.orderedIn[entityOf(this.simulation, npc)] = this.snapshot.gathering;
    this.#followed.delete(npc);
    return npc;
  }

  #placed(handle: number): number {
    this.snapshot.placedIn[entityOf(this.simulation, handle)] = this.snapshot.gathering;
    return handle;
  }

  #request(): void {
    const { events, capacity } = this.simulation;
    for (const [npc, point] of this.#followed) this.#send('movePoint', npc, plain(point));
    if (this.#viewers.length > 0) this.#send('moveViewers', ...this.#viewers.map(plain));
    this.#connection.send({
      commands: this.#commands,
      dt: this.#owed,
      snapshot: this.snapshot.lend(capacity),
      questions: this.snapshot.listQuestions((npc) => this.has(npc)),
      wantsFootsteps: events.wantsFootsteps,
      wantsDecisions: events.wantsDecisions,
    });
    this.#commands = [];
    this.#sent = this.#owed;
    this.#owed = 0;
    this.snapshot.gathering++;
  }

  #show(reply: Reply): void {
    this.last = reply;
    this.snapshot.show(reply.snapshot, reply.answers);
    this.snapshot.setLag(0);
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
      const entity = this.shownNpc(npc, true);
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
