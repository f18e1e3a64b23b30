// The part of groups that runs inside the step.
import { OrderKind } from '../../world/components.ts';
import type { Director, System } from '../director.ts';
import { avoidGroups } from './avoidance.ts';
import { followLeader, lead } from './formation.ts';
import { groupIndex, type GroupState } from './state.ts';

export function indexMembers(director: Director, group: GroupState): void {
  const party = group.members.map(({ npc }) => npc);
  const index = groupIndex(director);
  for (const { npc, entity } of group.members) {
    while (index.length <= entity) index.push(undefined);
    index[entity] = group;
    director.parties.set(npc, party);
  }
}

export const groupSteering: System<GroupState> = {
  kind: 'group',
  order: 90,
  open: indexMembers,
  close(director, { members }) {
    for (const { npc, entity } of members) {
      groupIndex(director)[entity] = undefined;
      director.parties.delete(npc);
    }
  },
  copySteering(to, { axisX, axisZ, roomLeft, roomRight, waitedFor, members }) {
    Object.assign(to, { axisX, axisZ, roomLeft, roomRight, waitedFor });
    for (const member of to.members.slice(1))
      Object.assign(
        member,
        members.find(({ npc }) => npc === member.npc),
        { serial: member.serial },
      );
  },
  aim(director, decision) {
    const group = groupIndex(director)[decision.entity];
    if (!group) return;
    let i = 0;
    while (group.members[i].entity !== decision.entity) i++;
    if (i === 0) lead(director.sim, group, decision);
    else followLeader(director.sim, group, group.members[i], decision);
  },
  wish(director, decision) {
    const { sim } = director;
    const { entity } = decision;
    const index = groupIndex(director);
    const group = index[entity];
    // The leader's step already allows for the crowd, and so does that of whoever matches it.
    const matching = group && group.members[0].entity !== entity && sim.order.kind[entity] === OrderKind.follow;
    if (matching && decision.stopsIn === Infinity && sim.rightOfWay.yieldsTo[entity] === 0) {
      decision.wishX = decision.pace * decision.headingX;
      decision.wishZ = decision.pace * decision.headingZ;
    }
    avoidGroups(sim, index, decision);
  },
};
