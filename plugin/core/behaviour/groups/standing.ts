// Where companions go when their leader stops: to their slots, beside the leader, or into a ring to talk.
import { cos, pointOf, sin, TAU } from '../../support/maths.ts';
import type { Director } from '../director.ts';
import { spotNear, walkTo } from '../ground.ts';
import { apart, facingOf } from '../regions.ts';
import type { Slot } from '../types.ts';
import type { GroupState } from './state.ts';

/** Places relative to a leader who looks along +z: across, along, and the turn from the leader's facing. */
function pattern(size: number, spacing: number, abreast: boolean): [number, number, number][] {
  // In a queue or before a stall: beside the leader, then in the same way a step farther out.
  if (abreast) return [1, -1, 2, -2].map((column) => [column * spacing, -0.1 * Math.abs(column), 0]);
  const radius = (1.1 * spacing) / (2 * sin(Math.PI / size));
  return Array.from({ length: size - 1 }, (_, i) => {
    const angle = (TAU * (i + 1)) / size;
    return [radius * sin(angle), radius * (1 - cos(angle)), -angle];
  });
}

/** A place to stand for each follower, in order. */
export function standingPlaces(director: Director, group: GroupState): Slot[] {
  const { sim, crowd } = director;
  const { members } = group;
  const most = (sizes: ArrayLike<number>) => Math.max(...members.map((member) => sizes[member.entity]));
  // Long bodies form no ring. They stay side by side, or one behind the other.
  const longest = most(sim.shape.spine);
  const spacing = longest > 0 ? Math.max(group.spacing, 3 * most(sim.shape.radius)) : group.spacing;
  const { npc: leader, entity } = members[0];
  const { restX, restZ, endX, endY, endZ } = sim.order;
  const abreast = restX[entity] !== 0 || restZ[entity] !== 0;
  const x = abreast ? restX[entity] : sim.current.facingX[entity];
  const z = abreast ? restZ[entity] : sim.current.facingZ[entity];
  const filter = director.filterOf(leader);
  const from = spotNear(director, { x: endX[entity], y: endY[entity], z: endZ[entity] }, Infinity, filter)!;
  const facing = facingOf(x, z);
  const free = pattern(members.length, spacing, abreast || longest > 0).flatMap(([across, along, turn]): Slot[] => {
    const to = walkTo(director, from, from.x + along * x + across * z, from.z + along * z - across * x, filter);
    return to ? [{ position: pointOf(to), facing: facing + turn }] : [];
  });
  const posts = director.state.routines.get(leader)?.progress?.posts;
  free.splice(Math.max(0, members.length - 1 - (posts?.length ?? 0)));
  return members.slice(1).map(({ npc }) => {
    const post = posts?.find((each) => each.npc === npc);
    if (post) return post.slot;
    const here = crowd.getPosition(npc);
    free.sort((a, b) => apart(a.position, here) - apart(b.position, here));
    // With walls in the way, they stop short of the leader on their own side.
    const share = Math.min(1, (spacing + 2 * longest) / (apart(here, from) + 1e-9));
    const near = { x: from.x + share * (here.x - from.x), y: from.y, z: from.z + share * (here.z - from.z) };
    return free.shift() ?? { position: near, facing };
  });
}
