// Groups of two to five. The leader takes the orders, and the others follow it in formation.
import type { AnyCrowd } from '../../api/crowd.ts';
import { cos, sin } from '../../support/maths.ts';
import { TICK } from '../../world/clock.ts';
import { OrderKind } from '../../world/components.ts';
import { entityOf } from '../../world/entities.ts';
import type { Npc } from '../../world/types.ts';
import { readList, readNumber, readOptions } from '../checks.ts';
import { type Director, directorOf, type System } from '../director.ts';
import { facingOf } from '../regions.ts';
import { drop } from '../routines/runner.ts';
import type { PartHandle } from '../state.ts';
import type { PartOptions } from '../types.ts';
import { standingPlaces } from './standing.ts';
import { groupIndex, type GroupState } from './state.ts';
import { groupSteering, indexMembers } from './steering.ts';

export interface GroupOptions extends PartOptions {
  /** Two to five NPCs. The first leads. */
  members: readonly Npc[];
  /** Metres between neighbours in the open. The default is 0.75. */
  spacing?: number;
}

export interface Group extends PartHandle<'group'> {
  /** The leader first. When fewer than two are left, the group disposes itself. */
  readonly members: Npc[];
}

export const LARGEST_GROUP = 5;
const SPACING = 0.75;
/** Seconds that the leader stands idle before the others settle round it. */
const SETTLE_AFTER = 0.4;
const STANDING_SLACK = 0.12;

/** The successor takes over a walk that the game ordered. A routine is handed on by its runner. */
function passOrder(director: Director, from: number, successor: Npc): void {
  const { sim, crowd } = director;
  const { order } = sim;
  const plan = sim.plans.get(from);
  const faces = order.restX[from] !== 0 || order.restZ[from] !== 0;
  const facing = faces ? facingOf(order.restX[from], order.restZ[from]) : undefined;
  const target = { x: order.targetX[from], y: order.targetY[from], z: order.targetZ[from] };
  if (plan?.kind === 'route') {
    const { points, index, loop, within } = plan;
    crowd.goThrough(successor, [...points.slice(index), ...(loop ? points.slice(0, index) : [])], {
      loop,
      within,
      facing,
    });
  } else if (order.kind[from] === OrderKind.walk || order.settled[from]) {
    crowd.goTo(successor, target, { within: order.within[from], facing });
  } else crowd.stop(successor);
}

function removeMember(director: Director, group: GroupState, npc: Npc): void {
  const at = group.members.findIndex((member) => member.npc === npc);
  const [{ entity }] = group.members.splice(at, 1);
  groupIndex(director)[entity] = undefined;
  director.parties.delete(npc);
  indexMembers(director, group);
  director.touch(group);
  group.told = 'nothing';
  if (at === 0) {
    Object.assign(group.members[0], { along: 0, across: 0, fold: 0, column: 0 });
    director.order('group', () => passOrder(director, entity, group.members[0].npc));
  }
  if (group.members.length < 2) director.close(group);
}

function command(director: Director, group: GroupState): void {
  const { crowd, sim } = director;
  const { npc: leader, entity } = group.members[0];
  group.stoodFor = sim.order.kind[entity] === OrderKind.idle ? group.stoodFor + TICK : 0;
  const told = group.stoodFor === 0 ? 'walk' : group.stoodFor > SETTLE_AFTER ? 'stand' : group.told;
  if (told === group.told) return;
  group.told = told;
  const places = told === 'stand' ? standingPlaces(director, group) : undefined;
  director.order('group', () =>
    group.members.slice(1).forEach(({ npc }, i) => {
      if (places) crowd.goTo(npc, places[i].position, { within: STANDING_SLACK, facing: places[i].facing });
      else crowd.follow(npc, leader, { distance: group.spacing });
    }),
  );
}

export const groups: System<GroupState> = {
  ...groupSteering,
  close(director, group) {
    groupSteering.close!(director, group);
    for (const { npc } of group.members.slice(1)) director.order('group', () => director.crowd.stop(npc));
  },
  tick(director) {
    for (const group of director.all<GroupState>('group')) command(director, group);
  },
  ordered(director, npc) {
    if (director.leaderOf(npc) === npc) return;
    const group = groupIndex(director)[entityOf(director.sim, npc)]!;
    const member = group.members.find((each) => each.npc === npc)!;
    const serial = director.serialOf(npc);
    if (director.orderedBy === 'group') member.serial = serial;
    else if (serial !== member.serial) removeMember(director, group, npc);
  },
  removed(director, npc) {
    if (director.parties.has(npc)) removeMember(director, groupIndex(director)[entityOf(director.sim, npc)]!, npc);
  },
  expose: (director, group) => ({
    get members() {
      return director.isOpen(group) ? group.members.map(({ npc }) => npc) : [];
    },
  }),
};

export function formGroup(director: Director, npcs: readonly Npc[], options: PartOptions = {}, spacing = SPACING) {
  const { sim } = director;
  const members = npcs.map((npc) => {
    const entity = entityOf(sim, npc);
    return { npc, entity, serial: director.serialOf(npc), along: 0, across: 0, fold: 0, column: 0 };
  });
  const facing = facingOf(sim.current.facingX[members[0].entity], sim.current.facingZ[members[0].entity]);
  return director.add(groups, options, 'addGroup', {
    members,
    spacing,
    axisX: sin(facing),
    axisZ: cos(facing),
    roomLeft: Infinity,
    roomRight: Infinity,
    told: 'nothing',
    stoodFor: 0,
    waitedFor: 0,
  });
}

/** Has NPCs walk together. Give orders and routines to the first; an order to another takes it out of the group. */
export function addGroup(crowd: AnyCrowd, options: GroupOptions): Group {
  const director = directorOf(crowd, 'addGroup');
  const name = 'addGroup: options';
  options = readOptions(crowd, options, name, ['members', 'spacing']);
  const members = readList(options.members, `${name}.members`, 2, (npc, at) => {
    director.requireNpc(npc, at);
    if (director.parties.has(npc)) throw new RangeError(`${at} is in a group already. Dispose that one first.`);
    return npc;
  });
  if (members.length > LARGEST_GROUP || new Set(members).size < members.length)
    throw new RangeError(`${name}.members must be 2 to ${LARGEST_GROUP} different NPCs. Split a larger party.`);
  const spacing = readNumber(options.spacing ?? SPACING, `${name}.spacing`, 0.3, 20, 'metres');
  const group = formGroup(director, members, options, spacing);
  for (const npc of members.slice(1)) drop(director, npc);
  return director.handle(group, crowd);
}
