// The main thread's side. Its simulation never steps: it checks each call at once, deals the handles, and is kept
// as a copy of the real one, a frame late.
import type { Pose } from '../api/types.ts';
import { findDirector } from '../behaviour/director.ts';
import { takeOverOf } from '../orders/link-crossing.ts';
import { deliverEvents } from '../simulation/delivery.ts';
import type { Simulation } from '../simulation/state.ts';
import { clamp } from '../support/maths.ts';
import { copyVectors } from '../support/vectors.ts';
import { TICK } from '../world/clock.ts';
import { Mode } from '../world/components.ts';
import { entityOf, refreshActive } from '../world/entities.ts';
import type { Notice } from '../world/events.ts';
import { addExtension } from '../world/extensions.ts';
import type { Extension, Remote } from '../world/state.ts';
import { receiveSteering, sendParts } from './behaviours.ts';
import type { Connection } from './connection.ts';
import { lookUpPose, POSE_WIDTH } from './poses.ts';
import type { Command, Reply, Request } from './protocol.ts';
import { Questions } from './questions.ts';
import { adoptSnapshot } from './snapshot.ts';

/** While the worker is late, motion is carried on for this many seconds at most. */
const LONGEST_GUESS = 0.1;

export class Mirror implements Remote, Extension {
  readonly questions = new Questions();
  readonly #sim: Simulation;
  readonly #connection: Connection;
  #commands: Command[] = [];
  /** The call in hand, until it is known to be good. */
  #call: Command | undefined;
  /** The entities that the game has changed since the request that is out. */
  readonly #placed = new Set<number>();
  readonly #ordered = new Set<number>();
  /** The snapshot that is being read, and the one before it, for the worker to fill again. */
  #shown: ArrayBufferLike | undefined;
  #spare: ArrayBufferLike | undefined;
  #poses: Float64Array = new Float64Array(0);
  /** Seconds in the request that is out, and where between two ticks the last reply stood. */
  #sent = 0;
  #blend = 0;
  /** The save that is to be asked for, and the one that has been. */
  #wanted: { bytes?: Uint8Array } | undefined;
  #saving: { bytes?: Uint8Array } | undefined;

  constructor(sim: Simulation, connection: Connection) {
    this.#sim = sim;
    this.#connection = connection;
    sim.remote = this;
    // A restored crowd's grid is soon out of date here, and its spare time is the worker's to spend.
    sim.grid.incomplete = true;
    sim.clock.spare = 0;
    addExtension(sim, this);
  }

  /** Makes a call here, and has the worker make it too. Calls that behaviours make on the way go ahead of it. */
  relay<T>(call: Command, make: () => T): T {
    const outer = this.#call;
    this.#call = call;
    try {
      const result = make();
      this.accept();
      return result;
    } finally {
      this.#call = outer;
    }
  }

  accept(created?: number): void {
    if (created) this.send('claim', created);
    if (this.#call) this.send(...copyVectors(this.#call));
    this.#call = undefined;
  }

  send(...command: Command): void {
    if (!this.#connection.closed) this.#commands.push(command);
  }

  ordered(entity: number): void {
    this.#ordered.add(entity);
    this.questions.forget(entity);
  }

  placed(entity: number): void {
    this.#placed.add(entity);
    this.#poses[entity * POSE_WIDTH] = NaN;
    this.questions.forget(entity);
  }

  removed(entity: number): void {
    this.questions.forget(entity);
  }

  /** The pose that the worker read, unless the picture is at another moment or the NPC has been moved since. */
  findPose(entity: number, out: Pose): boolean {
    return this.#sim.clock.blend === this.#blend && lookUpPose(this.#poses, entity, out);
  }

  /** It drives the exchange itself, since a game that saves has often stopped its frames. */
  async save(): Promise<Uint8Array> {
    const job = (this.#wanted ??= {});
    while (!job.bytes) {
      await new Promise((resolve) => setTimeout(resolve));
      if (this.#connection.closed)
        throw new Error('saveCrowd: the crowd was disposed, or its worker died, before the save was made.');
      // What handlers throw meanwhile comes out of the game's next update.
      this.#sim.events.updating = true;
      try {
        this.exchange(0);
      } finally {
        this.#sim.events.updating = false;
      }
    }
    return job.bytes;
  }

  /** Shows the worker's last reply and delivers its events, then asks for the next step. It never waits. */
  exchange(dt: number): void {
    const { clock, navigation } = this.#sim;
    const connection = this.#connection;
    if (connection.closed) return;
    navigation.maintain();
    const reply = connection.take();
    if (reply) this.#show(reply);
    if (connection.closed) return;
    if (!connection.busy) this.#request();
    if (dt > 0 || reply) clock.blend = this.#blend + clamp(this.#sent + clock.spare - dt, 0, LONGEST_GUESS) / TICK;
  }

  #request(): void {
    const sim = this.#sim;
    const { events, clock } = sim;
    const followed: Request['followed'] = [];
    for (const [entity, plan] of sim.plans) {
      if ('target' in plan && typeof plan.target !== 'number') followed.push([entity, copyVectors(plan.target)]);
    }
    const director = findDirector(sim);
    [this.#saving, this.#wanted] = [this.#wanted, undefined];
    this.#connection.send({
      commands: this.#commands,
      followed,
      viewers: copyVectors(sim.levels.viewers),
      behaviour: director && sendParts(director, !!this.#saving),
      save: this.#saving && events.footsteps.copy(),
      dt: clock.spare,
      snapshot: this.#spare,
      questions: this.questions.list(),
      wants: { footsteps: events.wantsFootsteps, decisions: events.wantsDecisions, timing: sim.counters.timing },
    });
    this.#commands = [];
    this.#sent = clock.spare;
    clock.spare = 0;
    this.#placed.clear();
    this.#ordered.clear();
  }

  #show(reply: Reply): void {
    const sim = this.#sim;
    const { events, clock } = sim;
    [this.#spare, this.#shown] = [this.#shown, reply.snapshot];
    adoptSnapshot(sim, reply, this.#placed, this.#ordered);
    this.#poses = new Float64Array(reply.snapshot, 0, POSE_WIDTH * reply.capacity);
    for (const entity of this.#placed) this.#poses[entity * POSE_WIDTH] = NaN;
    this.#showTraversals(reply.traversals);
    refreshActive(sim);
    events.ticks += reply.clock.tick - clock.tick;
    this.#blend = reply.clock.blend;
    // Handlers see the picture as it is at their own slice.
    Object.assign(clock, reply.clock, { spare: clock.spare, blend: 0 });
    Object.assign(sim.counters, reply.counters, { timing: sim.counters.timing });
    this.questions.answer(reply.answers);
    if (this.#saving) this.#saving.bytes = reply.saved;
    if (reply.behaviour) receiveSteering(findDirector(sim)!, reply.behaviour);
    events.footsteps.append(reply.footsteps);
    events.decisions.append(reply.decisions);
    for (const notice of reply.notices) this.#note(notice);
    deliverEvents(sim);
  }

  /** A crossing that the game has taken over lasts until `finishLink`, whatever the worker made of it meanwhile. */
  #showTraversals(sent: Reply['traversals']): void {
    const { traversals, motion } = this.#sim;
    for (const [entity, own] of traversals) {
      const placed = this.#placed.has(entity);
      if (own.takenOver && !placed) motion.mode[entity] = Mode.offMesh;
      else if (placed || sent.get(entity)?.link !== own.link) traversals.delete(entity);
    }
    for (const [entity, traversal] of sent) {
      if (!traversals.has(entity) && !this.#placed.has(entity)) traversals.set(entity, traversal);
    }
  }

  /** Queues news of an order, and keeps the order's plan in step with it. */
  #note(notice: Notice): void {
    const sim = this.#sim;
    const { name, serial, event } = notice;
    const entity = entityOf(sim, event.npc);
    if (entity === 0 || sim.order.serial[entity] !== serial) return;
    const plan = sim.plans.get(entity);
    if (name === 'waypoint' && plan?.kind === 'route') plan.index = (plan.index + 1) % plan.points.length;
    if (name === 'arrived' || name === 'unreachable') sim.plans.delete(entity);
    if (name === 'link') Object.assign(event, { takeOver: takeOverOf(sim, entity) });
    sim.events.notices.push(notice);
  }
}
