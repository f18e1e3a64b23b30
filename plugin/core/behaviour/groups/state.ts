import type { Npc } from '../../world/types.ts';
import type { Director } from '../director.ts';
import type { PartState } from '../state.ts';

export interface Member {
  npc: Npc;
  entity: number;
  /** The serial of the last order that the group gave it. */
  serial: number;
  /** Its place relative to the leader, m: `along` the group's axis, and `across` toward (axisZ, -axisX). */
  along: number;
  across: number;
  /** From 0, abreast, to 1, in file. */
  fold: number;
  /** Its place in the line abreast, counted from the leader's. */
  column: number;
}

export interface GroupState extends PartState {
  /** The leader first. */
  members: Member[];
  spacing: number;
  /** The way the group is going, as a unit vector. */
  axisX: number;
  axisZ: number;
  /** Metres to each side of the leader that those coming the other way leave free. */
  roomLeft: number;
  roomRight: number;
  /** What the followers were last told: to come along, or to stand with the leader. */
  told: 'nothing' | 'walk' | 'stand';
  /** Seconds for which the leader has stood idle, and for which it has been waiting for someone. */
  stoodFor: number;
  waitedFor: number;
}

const indices = new WeakMap<Director, (GroupState | undefined)[]>();

/** Each entity's group. */
export function groupIndex(director: Director): (GroupState | undefined)[] {
  let index = indices.get(director);
  if (!index) indices.set(director, (index = []));
  return index;
}
