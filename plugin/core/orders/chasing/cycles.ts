// Followers who follow each other in a cycle would chase round for ever. They meet in the middle instead.
import { readSpot } from '../../locomotion/spots.ts';
import { copySpot, Spot } from '../../navigation/spot.ts';
import { Kind, Mode, OrderKind } from '../../world/components.ts';
import type { Reads, Writes } from '../state.ts';
import { startAfresh } from './quarry.ts';
import { Chase } from './state.ts';

type MeetingState = Reads<'current' | 'identity' | 'motion' | 'order' | 'navigation'> & Writes<'quarry' | 'chase'>;

const IN_CYCLE = -1;
/** For each entity: the follower from which the search came upon it, or `IN_CYCLE`. All 0 between calls. */
let marks = new Int32Array(0);
const first = new Spot();
const middle = new Spot();

const isFollowing = ({ chase, order, motion, identity }: MeetingState, entity: number) =>
  chase.stage[entity] !== Chase.none &&
  order.kind[entity] === OrderKind.follow &&
  identity.kind[entity] === Kind.npc &&
  motion.mode[entity] === Mode.awake;

/** Where walls keep the member from their middle, it stands, and the others come to it. */
function meet(sim: MeetingState, member: number): void {
  const { quarry, chase, current } = sim;
  let count = 0;
  middle.x = middle.z = 0;
  for (let entity = member; marks[entity] !== IN_CYCLE; entity = quarry.entity[entity], count++) {
    marks[entity] = IN_CYCLE;
    middle.x += current.x[entity];
    middle.z += current.z[entity];
  }
  middle.x /= count;
  middle.z /= count;
  readSpot(sim, current, member, first);
  if (!sim.navigation.surface.sees(first, middle, sim.motion.filter[member])) copySpot(first, middle);
  for (let entity = member; count-- > 0; entity = quarry.entity[entity]) {
    if (chase.stage[entity] !== Chase.meeting) startAfresh(sim, entity, middle);
    chase.stage[entity] = Chase.meeting;
    quarry.x[entity] = middle.x;
    quarry.y[entity] = middle.y;
    quarry.z[entity] = middle.z;
  }
}

/** Each follower has one target, so one walk along each chain finds every cycle. */
export function breakCycles(sim: MeetingState, followers: Int32Array, count: number): void {
  const { quarry, chase } = sim;
  if (marks.length < sim.capacity) marks = new Int32Array(sim.capacity);
  for (let i = 0; i < count; i++) {
    let entity = followers[i];
    for (; marks[entity] === 0 && isFollowing(sim, entity); entity = quarry.entity[entity])
      marks[entity] = followers[i];
    if (marks[entity] === followers[i]) meet(sim, entity);
  }
  for (let i = 0; i < count; i++) {
    const entity = followers[i];
    if (marks[entity] !== IN_CYCLE && chase.stage[entity] === Chase.meeting) {
      readSpot(sim, sim.current, quarry.entity[entity], first);
      startAfresh(sim, entity, first);
    }
    marks[entity] = 0;
  }
}
