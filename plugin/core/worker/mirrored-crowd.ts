// The readings of a crowd whose steps run in a worker. They come from the worker's last reply, or from the twin for
// whatever the game has changed since.
import { checkNumber, checkPoint } from '../support/checks.ts';
import { Kind } from '../world/components.ts';
import { Crowd } from '../api/crowd.ts';
import { entityOf, handleOf, place } from '../world/entities.ts';
import type * as T from '../world/types.ts';
import type { Reply } from './protocol.ts';
import { Snapshot } from './snapshot.ts';

const origin = (): T.Point => ({ x: 0, y: 0, z: 0 });

export abstract class MirroredCrowd extends Crowd {
  protected readonly snapshot = new Snapshot();
  protected last: Pick<Reply, 'time' | 'counters'> = { time: 0, counters: super.getCounters() };

  override get time(): number {
    return this.last.time;
  }

  override getPosition<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    const entity = this.shownNpc(npc);
    return entity ? this.snapshot.readPosition(entity, out) : super.getPosition(npc, out);
  }

  override getVelocity<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out: P = origin() as P): P {
    const entity = entityOf(this.simulation, npc);
    return this.snapshot.knowsPlace(entity) ? this.snapshot.readVelocity(entity, out) : super.getVelocity(npc, out);
  }

  override getPose(npc: T.Npc, out = {} as T.Pose): T.Pose {
    const entity = this.shownNpc(npc);
    if (!entity) return super.getPose(npc, out);
    this.snapshot.readPose(entity, out);
    if (out.avoiding !== 0 && !this.has(out.avoiding)) out.avoiding = 0;
    return out;
  }

  override getFacing(npc: T.Npc): number {
    return this.shownNpc(npc) ? this.getPose(npc).facing : super.getFacing(npc);
  }

  override getState(npc: T.Npc): T.NpcState {
    const known = this.shownNpc(npc, true);
    return known ? this.snapshot.readState(known) : super.getState(npc);
  }

  override getDistanceLeft(npc: T.Npc): number {
    const straight = super.getDistanceLeft(this.caughtUp(npc));
    if (this.getState(npc) === 'idle') return 0;
    return this.snapshot.ask('getDistanceLeft', npc, entityOf(this.simulation, npc)) ?? straight;
  }

  override getRoute(npc: T.Npc): T.Point[] {
    if (this.getState(npc) === 'idle') return [];
    return this.snapshot.ask('getRoute', npc, entityOf(this.simulation, npc)) ?? [];
  }

  override getMind(npc: T.Npc): T.Mind {
    const blank = super.getMind(npc);
    return this.snapshot.ask('getMind', npc, entityOf(this.simulation, npc)) ?? { ...blank, neighbours: [] };
  }

  override getCounters(): T.Counters {
    return structuredClone(this.last.counters);
  }

  override findNear(position: T.Point, radius: number): T.Npc[] {
    checkPoint(position, 'findNear: position');
    checkNumber(radius, 'findNear: radius', 0, Infinity, 'metres');
    const sim = this.simulation;
    const found: { npc: T.Npc; squared: number }[] = [];
    const at = origin();
    for (let entity = 1; entity < sim.capacity; entity++) {
      if (sim.identity.kind[entity] !== Kind.npc) continue;
      if (this.snapshot.knowsPlace(entity)) this.snapshot.readPosition(entity, at);
      else super.getPosition(handleOf(sim, entity), at);
      const squared = (at.x - position.x) ** 2 + (at.y - position.y) ** 2 + (at.z - position.z) ** 2;
      if (squared <= radius * radius) found.push({ npc: handleOf(sim, entity), squared });
    }
    return found.sort((a, b) => a.squared - b.squared || a.npc - b.npc).map(({ npc }) => npc);
  }

  /** The entity of an NPC whose place, or else whose order, the snapshot has right. Otherwise 0. */
  protected shownNpc(npc: T.Npc, byOrder = false): number {
    const sim = this.simulation;
    const entity = entityOf(sim, npc);
    const known = byOrder ? this.snapshot.knowsOrder(entity) : this.snapshot.knowsPlace(entity);
    return known && sim.identity.kind[entity] === Kind.npc ? entity : 0;
  }

  /** Brings the twin's NPC to where the real one is, for a call that depends on the place. */
  protected caughtUp(npc: T.Npc): T.Npc {
    const entity = this.shownNpc(npc);
    if (entity) place(this.simulation, entity, this.getPosition(npc));
    return npc;
  }
}
