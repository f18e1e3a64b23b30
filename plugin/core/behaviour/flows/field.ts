// Fields over the lattice: from every node, the cheapest way to the nearest goal, with and without today's jams.
import { Heap } from '../../navigation/routing/heap.ts';
import { Spot, spotOf } from '../../navigation/spot.ts';
import type { NpcSettings } from '../../simulation/settings.ts';
import { length } from '../../support/maths.ts';
import { OrderKind } from '../../world/components.ts';
import { entityOf, isSuspended } from '../../world/entities.ts';
import type { Npc, Point } from '../../world/types.ts';
import type { Director } from '../director.ts';
import { requireGround, walkTo } from '../ground.ts';
import { apart, distanceTo, reachOf, type Zone } from '../regions.ts';
import type { PartState } from '../state.ts';
import { buildLattice, type Lattice, nodesNear, pointOfNode } from './lattice.ts';

/** Seconds between readings of the jams, and the share of each new reading that is believed. */
const REFRESH_PERIOD = 2;
const UPTAKE = 0.3;
/** What a metre costs on top for each person a square metre who is at a standstill. */
const JAM_COST = 4;
/** The load that counts as a jam, and the metres beyond one at which a way may end. */
const JAMMED = 0.5;
const PAST_JAM = 2;
/** Someone who stands idle counts as this much of a person in a jam. */
const IDLE_SHARE = 0.3;

/** For each node: its cost to a goal, and the next node on the way. At a goal that is -1 - the goal's index. */
export interface Tree {
  cost: Float64Array;
  next: Int32Array;
}

/** The way for one size of body with one set of area costs. */
export interface Field {
  walker: Pick<NpcSettings, 'areaCosts'> & { radius: number };
  lattice: Lattice;
  free: Tree;
  /** The jams at each node, and the way that allows for them. */
  load: Float32Array;
  busy?: Tree;
  refreshAt: number;
}

export interface Goal {
  zone: Zone;
  /** The ground nearest its centre. */
  ground: Point;
}

/** A part that leads people to goals. */
export interface GoalSet extends PartState {
  goals: Goal[];
  /** The share of people who go another way to avoid a jam. */
  congestion: number;
  fields: Field[];
}

const filters = new WeakMap<Field, number>();
/** The version of the navmesh that each lattice was made from. */
const versions = new WeakMap<Lattice, number>();
const heap = /* @__PURE__ */ new Heap();

export function readGoal(director: Director, zone: Zone, name: string): Goal {
  return { zone, ground: requireGround(director, zone, `${name}.position`, reachOf(zone)) };
}

export function filterOfField({ crowd }: Director, field: Field): number {
  let filter = filters.get(field);
  if (filter === undefined)
    filters.set(field, (filter = crowd.navigation.filterFor(field.walker.radius, field.walker.areaCosts)));
  return filter;
}

/** Of the nodes that can be seen from a spot, the one with the least `worth`, or -1. */
export function bestNode(director: Director, field: Field, spot: Spot, worth: (node: number) => number): number {
  const { lattice } = field;
  const ranked = nodesNear(lattice, spot, 1)
    .map((node) => ({ node, value: worth(node) + 1.05 * length(lattice.x[node] - spot.x, lattice.z[node] - spot.z) }))
    .sort((a, b) => a.value - b.value);
  const filter = filterOfField(director, field);
  const seen = ranked.find(({ node }) => walkTo(director, spot, lattice.x[node], lattice.z[node], filter));
  return seen?.node ?? nearestNode(lattice, spot, 1);
}

function nearestNode(lattice: Lattice, point: Point, rings: number): number {
  let [best, least] = [-1, Infinity];
  for (const node of nodesNear(lattice, point, rings)) {
    const distance = length(lattice.x[node] - point.x, lattice.z[node] - point.z);
    if (distance < least) [best, least] = [node, distance];
  }
  return best;
}

/** Dijkstra's search outward from the goals. */
function grow(director: Director, goalSet: GoalSet, field: Field, load?: Float32Array): Tree {
  const { lattice } = field;
  const { first, from, cost: stepCost } = lattice;
  const cost = new Float64Array(lattice.x.length).fill(Infinity);
  const next = new Int32Array(lattice.x.length);
  const closed = new Uint8Array(lattice.x.length);
  goalSet.goals.forEach(({ zone, ground }, goal) => {
    const rings = Math.min(100, Math.ceil(reachOf(zone) / lattice.cell));
    const inside = nodesNear(lattice, zone, rings).filter((node) => distanceTo(zone, pointOfNode(lattice, node)) <= 0);
    const spot = spotOf(ground);
    if (inside.length === 0 && director.crowd.navigation.surface.locate(spot, 1, filterOfField(director, field)))
      inside.push(bestNode(director, field, spot, () => 0));
    for (const node of inside.filter((each) => each >= 0)) {
      cost[node] = 0;
      next[node] = -1 - goal;
      heap.push(node, cost, node);
    }
  });
  while (heap.size > 0) {
    const node = heap.pop();
    if (closed[node]) continue;
    closed[node] = 1;
    for (let step = first[node]; step < first[node + 1]; step++) {
      const other = from[step];
      const total = cost[node] + stepCost[step] * (load ? 1 + (load[node] + load[other]) / 2 : 1);
      if (total >= cost[other]) continue;
      cost[other] = total;
      next[other] = node;
      heap.push(other, cost, other);
    }
  }
  return { cost, next };
}

/** Counts how far below their pace people are round each node. False when there is no jam worth the name. */
function readJams({ crowd, sim }: Director, { lattice, load }: Field): boolean {
  const { x, z, first, from, cell } = lattice;
  const held = new Float32Array(load.length);
  const [position, velocity] = [new Spot(), new Spot()];
  for (const npc of crowd.getNpcs()) {
    const entity = entityOf(sim, npc);
    if (isSuspended(sim, entity)) continue;
    crowd.getVelocity(npc, velocity);
    const lost = 1 - length(velocity.x, velocity.z) / (sim.traits.speed[entity] + 1e-6);
    const node = lost > 0.2 ? nearestNode(lattice, crowd.getPosition(npc, position), 0) : -1;
    if (node >= 0) held[node] += sim.order.kind[entity] === OrderKind.idle ? IDLE_SHARE : lost * lost;
  }
  let most = 0;
  for (let node = 0; node < load.length; node++) {
    let sum = held[node];
    let count = 1;
    for (let step = first[node]; step < first[node + 1]; step++) {
      if (Math.abs(x[from[step]] - x[node]) > 1.5 * cell || Math.abs(z[from[step]] - z[node]) > 1.5 * cell) continue;
      sum += held[from[step]];
      count++;
    }
    load[node] += UPTAKE * ((JAM_COST * sum) / (count * cell * cell) - load[node]);
    most = Math.max(most, load[node]);
  }
  return most > JAMMED;
}

const goalSetsOf = (director: Director) => [...director.all<GoalSet>('flow'), ...director.all<GoalSet>('alarm')];

/** Notes whether the navmesh has changed under a part's fields. */
export function checkFields({ crowd, sim }: Director, { fields }: GoalSet): void {
  for (const { lattice } of fields) {
    const version = versions.get(lattice);
    // A restored lattice has no version; the crowd knows whether its ground is as it was.
    if (version === undefined ? sim.surfaceVersion < 0 : version !== crowd.navigation.version) lattice.stale = true;
    versions.set(lattice, crowd.navigation.version);
  }
}

function lay(director: Director, goalSet: GoalSet, field: Field): void {
  const { navigation } = director.crowd;
  const filter = filterOfField(director, field);
  const shared = goalSetsOf(director)
    .flatMap(({ fields }) => fields)
    .find((other) => other !== field && !other.lattice.stale && filterOfField(director, other) === filter);
  field.lattice = shared?.lattice ?? buildLattice(navigation, filter);
  if (!shared) versions.set(field.lattice, navigation.version);
  field.load = new Float32Array(field.lattice.x.length);
  field.free = grow(director, goalSet, field);
  field.busy = undefined;
}

/** The field for an NPC, or for the default body. It is brought up to date when it is asked for. */
export function fieldFor(director: Director, goalSet: GoalSet, npc?: Npc): Field {
  const { crowd, now } = director;
  const filter = npc === undefined ? 0 : director.filterOf(npc);
  let field = goalSet.fields.find((each) => filterOfField(director, each) === filter);
  if (!field) {
    const { radius = crowd.navigation.agentRadius, areaCosts } = npc === undefined ? {} : crowd.getSettings(npc);
    field = { walker: { radius, areaCosts }, refreshAt: now + REFRESH_PERIOD } as Field;
    lay(director, goalSet, field);
    goalSet.fields.push(field);
  } else if (now >= field.refreshAt) {
    field.refreshAt = now + REFRESH_PERIOD;
    if (field.lattice.stale) lay(director, goalSet, field);
    const jammed = readJams(director, field) && goalSet.congestion > 0;
    field.busy = jammed ? grow(director, goalSet, field, field.load) : undefined;
  }
  return field;
}

/** The way from a node for some metres, and on past any jam there. `arrives` is true if it ends at its goal. */
export function trace({ lattice, load }: Field, { next }: Tree, from: number, metres: number) {
  const path = [pointOfNode(lattice, from)];
  let node = from;
  for (let clear = 0, walked = 0; next[node] >= 0 && (walked < metres || clear < PAST_JAM);) {
    path.push(pointOfNode(lattice, (node = next[node])));
    const step = apart(path.at(-2)!, path.at(-1)!);
    walked += step;
    clear = load[node] > JAMMED ? 0 : clear + step;
  }
  let last = node;
  while (next[last] >= 0) last = next[last];
  return { path, node, goal: -1 - next[last], arrives: last === node };
}
