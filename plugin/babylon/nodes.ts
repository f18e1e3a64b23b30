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
  private readonly carried = new Map<number, Member>();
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
    this.carried.delete(handle);
  }

  /** The game has the node of a suspended NPC, and the NPC goes where the node does. */
  lend(npc: number): void {
    const member = this.npcs.get(npc);
    if (member) this.carried.set(npc, member);
  }

  /** Brings a suspended NPC to its node. */
  read(npc: number): void {
    const member = this.carried.get(npc);
    if (member) this.readCarried(member);
  }

  /** Reads the nodes that the game moves. */
  readBodies(): void {
    this.bodies.forEach(this.readBody);
    this.carried.forEach(this.readCarried);
  }

  /** Puts an NPC's node where the NPC is, even if the game has it. */
  place(npc: number): void {
    const member = this.npcs.get(npc);
    if (member) this.placeNpc(member, true);
  }

  placeNpcs(): void {
    this.npcs.forEach(this.placeUnlessCarried);
  }

  dispose(): void {
    for (const handle of this.handles.values()) this.remove(handle);
  }

  private readonly readBody = ({ handle, mover }: Member) => {
    this.core.moveBody(handle, mover.getBase(this.base).scaleInPlace(1 / this.unitsPerMetre));
  };

  private readonly readCarried = ({ handle, mover }: Member) => {
    if (this.core.getState(handle) !== 'suspended' || !mover.hasMoved()) return;
    const facing = mover.ownFacing ? undefined : mover.getFacing();
    this.core.teleport(handle, mover.getBase(this.base).scaleInPlace(1 / this.unitsPerMetre), facing);
  };

  private readonly placeUnlessCarried = (member: Member) => this.placeNpc(member, false);

  private placeNpc(member: Member, evenIfCarried: boolean): void {
    const { handle, mover } = member;
    const state = this.core.getState(handle);
    if (this.carried.size > 0 && this.carried.has(handle)) {
      if (state === 'suspended' && !evenIfCarried) return;
      if (state !== 'suspended') this.takeBack(member);
    }
    // A new order or a teleport ends a crossing as `finishLink` does.
    mover.lent &&= state === 'crossing';
    mover.place(this.core.getPose(handle, this.pose));
    if (state === 'suspended') this.carried.set(handle, member);
  }

  private takeBack({ handle, mover }: Member): void {
    this.carried.delete(handle);
    mover.standUp();
  }
}
