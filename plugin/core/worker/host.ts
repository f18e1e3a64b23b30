// The worker's side: it repeats the game's calls on the real crowd, steps it, and writes down where everyone is.
import { Kind } from '../world/components.ts';
import { createCrowd, type Crowd } from '../api/crowd.ts';
import { entityOf } from '../world/entities.ts';
import { Rows } from '../world/events.ts';
import type { Change } from '../navigation/features.ts';
import { loadNavigation } from '../navigation/saving.ts';
import { readPose, readState, readVelocity } from '../api/reading.ts';
import type { CrowdEvents, DetailOptions, FollowOptions, Point, Pose } from '../world/types.ts';
import { CAUSES, Row, STATES, StepRow, transferablesOf } from './protocol.ts';
import type { Command, Port, Reply, Request, Setup } from './protocol.ts';

const NOTICES = ['arrived', 'unreachable', 'blocked', 'waypoint', 'tick'] as const;

class Host {
  private readonly crowd: Crowd;
  private readonly notices: Reply['notices'] = [];
  private readonly footsteps = new Rows(StepRow.width);
  private readonly decisions = new Rows(2);
  /** Stand-ins for the game's live points: the one that each NPC follows, and the viewers. */
  private readonly followed = new Map<number, Point>();
  private viewers: readonly Point[] = [];
  private readonly crossings = new Map<number, CrowdEvents['link']>();
  private stopFootsteps: (() => void) | undefined;
  private stopDecisions: (() => void) | undefined;
  private readonly pose = {} as Pose;
  private readonly velocity = { x: 0.5, y: 0.5, z: 0.5 };

  constructor(setup: Setup) {
    const crowd = (this.crowd = createCrowd({ ...setup, navigation: loadNavigation(setup.navigation) }));
    for (const name of NOTICES) crowd.on(name, (event) => this.notices.push([name, { ...event }]));
    crowd.on('link', (event) => {
      const { takeOver: _, ...plain } = event;
      this.crossings.set(event.npc, event);
      this.notices.push(['link', plain]);
    });
    crowd.on('removed', ({ npc }) => {
      this.followed.delete(npc);
      this.crossings.delete(npc);
    });
  }

  answer({ commands, dt, snapshot, questions, wantsFootsteps, wantsDecisions }: Request): Reply {
    const { crowd } = this;
    for (const command of commands) this.obey(command);
    this.stopFootsteps = wantsFootsteps ? (this.stopFootsteps ?? this.noteFootsteps()) : void this.stopFootsteps?.();
    this.stopDecisions = wantsDecisions ? (this.stopDecisions ?? this.noteDecisions()) : void this.stopDecisions?.();
    crowd.update(dt);
    this.fill(snapshot);
    const drain = (rows: Rows) => {
      const filled = rows.values.slice(0, rows.count * rows.width);
      rows.count = 0;
      return filled;
    };
    return {
      snapshot,
      time: crowd.time,
      counters: crowd.getCounters(),
      notices: this.notices.splice(0),
      footsteps: drain(this.footsteps),
      decisions: drain(this.decisions),
      answers: questions.map(([reading, npc]) => crowd[reading](npc)),
    };
  }

  private obey([name, ...args]: Command): void {
    const { crowd } = this;
    const npc = args[0] as number;
    switch (name) {
      case 'change':
        return crowd.navigation.apply(args[0] as Change);
      case 'settle':
        return void crowd.navigation.settled();
      case 'timing':
        return void (crowd.timing = args[0] as boolean);
      case 'takeOver':
        return this.crossings.get(npc)?.takeOver();
      case 'followPoint':
        this.followed.set(npc, args[1] as Point);
        return crowd.follow(npc, args[1] as Point, args[2] as FollowOptions);
      case 'movePoint':
        return void Object.assign(this.followed.get(npc)!, args[1]);
      case 'moveViewers':
        return this.viewers.forEach((viewer, i) => Object.assign(viewer, args[i]));
      case 'setDetail':
        this.viewers = (args[0] as DetailOptions | null)?.viewers ?? [];
        return crowd.setDetail(args[0] as DetailOptions | null);
      case 'finishLink':
        // The link may have been removed, or the NPC across it, while the news was on its way.
        if (crowd.simulation.carried.get(entityOf(crowd.simulation, npc))?.takenOver) crowd.finishLink(npc);
        return;
      default:
        Reflect.apply(crowd[name as 'stop'], crowd, args);
    }
  }

  private noteFootsteps(): () => void {
    return this.crowd.on('footstep', ({ npc, foot, position, speed }) => {
      const at = this.footsteps.add();
      const { values } = this.footsteps;
      values[at + StepRow.npc] = npc;
      values[at + StepRow.right] = foot === 'right' ? 1 : 0;
      values[at + StepRow.x] = position.x;
      values[at + StepRow.y] = position.y;
      values[at + StepRow.z] = position.z;
      values[at + StepRow.speed] = speed;
    });
  }

  private noteDecisions(): () => void {
    return this.crowd.on('decision', ({ npc, cause }) => {
      const at = this.decisions.add();
      this.decisions.values[at] = npc;
      this.decisions.values[at + 1] = CAUSES.indexOf(cause);
    });
  }

  private fill(snapshot: Float64Array): void {
    const { pose, velocity } = this;
    const sim = this.crowd.simulation;
    for (let entity = 1; entity < sim.capacity; entity++) {
      if (sim.identity.kind[entity] === Kind.none) continue;
      const at = entity * Row.width;
      readVelocity(sim, entity, velocity);
      snapshot[at + Row.vx] = velocity.x;
      snapshot[at + Row.vy] = velocity.y;
      snapshot[at + Row.vz] = velocity.z;
      if (sim.identity.kind[entity] !== Kind.npc) continue;
      readPose(sim, entity, pose);
      snapshot[at + Row.x] = pose.x;
      snapshot[at + Row.y] = pose.y;
      snapshot[at + Row.z] = pose.z;
      snapshot[at + Row.facing] = pose.facing;
      snapshot[at + Row.turnRate] = pose.turnRate;
      snapshot[at + Row.phase] = pose.phase;
      snapshot[at + Row.cadence] = pose.cadence;
      snapshot[at + Row.squeeze] = pose.squeeze;
      snapshot[at + Row.avoiding] = pose.avoiding;
      snapshot[at + Row.state] = STATES.indexOf(readState(sim, entity));
    }
  }
}

/** Answers a `WorkerCrowd`. A fault is left uncaught, which is how the main thread hears of it. */
export function serve(port: Port): void {
  let host: Host | undefined;
  port.addEventListener('message', ({ data }) => {
    if (!host) {
      host = new Host(data as Setup);
      return port.postMessage('ready', []);
    }
    const reply = host.answer(data as Request);
    port.postMessage(reply, transferablesOf(reply.snapshot, reply.footsteps, reply.decisions));
  });
}
