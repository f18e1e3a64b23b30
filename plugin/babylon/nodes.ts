// The nodes that stand for NPCs and bodies.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Crowd } from '../core/api/crowd.ts';
import type { Pose } from '../core/api/types.ts';
import { listen } from './listen.ts';
import type { NodeMover } from './node-mover.ts';

interface Member {
  handle: number;
  mover: NodeMover;
  release(): void;
}

export class Nodes {
  readonly npcs = new Map<number, Member>();
  readonly bodies = new Map<number, Member>();
  readonly handles = new Map<TransformNode, number>();
  private readonly core: Crowd;
  private readonly unitsPerMetre: number;
  private readonly pose = {} as Pose;
  private readonly base = new Vector3();

  constructor(core: Crowd, unitsPerMetre: number) {
    this.core = core;
    this.unitsPerMetre = unitsPerMetre;
  }

  /** `leave` is called if the node is disposed while it is a member. */
  add(members: Map<number, Member>, handle: number, mover: NodeMover, leave: () => void): void {
    members.set(handle, { handle, mover, release: listen(mover.node.onDisposeObservable, leave) });
    this.handles.set(mover.node, handle);
    this.place(handle);
  }

  get(handle: number): NodeMover | undefined {
    return (this.npcs.get(handle) ?? this.bodies.get(handle))?.mover;
  }

  remove(handle: number): void {
    const member = this.npcs.get(handle) ?? this.bodies.get(handle);
    if (!member) return;
    member.release();
    this.handles.delete(member.mover.node);
    this.npcs.delete(handle);
    this.bodies.delete(handle);
  }

  readBodies(): void {
    this.bodies.forEach(this.readBody);
  }

  place(npc: number): void {
    const member = this.npcs.get(npc);
    if (member) this.placeNpc(member);
  }

  placeNpcs(): void {
    this.npcs.forEach(this.placeNpc);
  }

  dispose(): void {
    for (const handle of this.handles.values()) this.remove(handle);
  }

  private readonly readBody = ({ handle, mover }: Member) => {
    this.core.moveBody(handle, mover.getBase(this.base).scaleInPlace(1 / this.unitsPerMetre));
  };

  private readonly placeNpc = ({ handle, mover }: Member) => {
    // A new order or a teleport ends a crossing as `finishLink` does.
    mover.lent &&= this.core.getState(handle) === 'crossing';
    mover.place(this.core.getPose(handle, this.pose));
  };
}
