// A* over the edges of the mesh. Each node carries the funnel of the taut string that reaches it, so its cost is the
// walked length and not a zigzag through edge midpoints. The idea is Polyanya's (Cui, Harabor and Grastien 2017),
// kept to one node for each edge.
import { grown } from '../mesh/arrays.ts';
import type { Filter } from '../mesh/filter.ts';
import type { Islands } from '../mesh/islands.ts';
import type { Connection } from '../mesh/layer.ts';
import { type Polygons, SLOT_MASK } from '../mesh/polygons.ts';
import { copySpot, Spot } from '../spot.ts';
import { Heap } from './heap.ts';
import { COST, ESTIMATE, KEY, LEFT_X, LEFT_Z, NODE_SIZE, RIGHT_X, RIGHT_Z, ROOT_X, ROOT_Z } from './node.ts';

/** How many fields of distances there can be. */
export const LANDMARKS = 8;
/** A little over 1 breaks ties toward the goal, for routes at most this much longer. */
const LANDMARK_WEIGHT = 1.03;
/** What a way must save for a closed edge to be opened again, m. */
const REOPENING_GAIN = 0.25;
/** Steps of the search for where to cross into an area of another cost. */
const REFRACTION_STEPS = 10;

const NOWHERE = /* @__PURE__ */ new Spot();

export class Search {
  readonly start = new Spot();
  readonly goal = new Spot();
  /** The node in the goal's polygon once it is reached, else -1. */
  found = -1;
  count = 0;
  numbers = new Float64Array(256 * NODE_SIZE);
  /** For each node: the slot it enters, the edge it enters by (-1 at the start and after a link), and its parent. */
  slots = new Int32Array(256);
  entries = new Int32Array(256);
  parents = new Int32Array(256);
  /** The link that each node without an edge came by. */
  readonly connectionOf = new Map<number, Connection>();
  filter!: Filter;
  /** Either makes the search cheaper, and neither is needed. */
  islands: Islands | undefined;
  landmarks: Float32Array | undefined;
  private outward = true;
  private closed = new Uint8Array(256);
  /** The best node of each edge. An entry is current if that node names the edge, so it never needs clearing. */
  private nodeOfEdge = new Int32Array(0);
  readonly heap = new Heap();

  constructor(readonly polygons: Polygons) {}

  get done(): boolean {
    return this.found >= 0 || this.heap.size === 0;
  }

  begin(start: Spot, goal: Spot, filter: Filter): void {
    copySpot(start, this.start);
    copySpot(goal, this.goal);
    this.filter = filter;
    this.islands = this.landmarks = undefined;
    this.found = -1;
    this.outward = true;
    this.count = this.heap.size = 0;
    if (this.connectionOf.size) this.connectionOf.clear();
    if (this.nodeOfEdge.length < this.polygons.across.length)
      this.nodeOfEdge = new Int32Array(this.polygons.across.length);
    this.numbers[ROOT_X] = start.x;
    this.numbers[ROOT_Z] = start.z;
    this.numbers[COST] = 0;
    this.addPoint(start.poly & SLOT_MASK, -1);
  }

  /** Starts a search with no goal, which takes links either way unless it is `outward`. Each node's estimate is then its distance from `start`. */
  beginFlood(start: Spot, filter: Filter, outward = false): void {
    this.begin(start, NOWHERE, filter);
    this.outward = outward;
  }

  estimateOf(node: number): number {
    return this.numbers[node * NODE_SIZE + ESTIMATE];
  }

  /** Expands at most `budget` nodes, and returns how many. */
  run(budget: number): number {
    const { firstEdge, endEdge, across, area } = this.polygons;
    const { islands } = this;
    const { open, layer } = this.filter;
    const goal = this.goal.poly & SLOT_MASK;
    let spent = 0;
    while (spent < budget && this.found < 0 && this.heap.size) {
      const node = this.heap.pop();
      if (this.closed[node]) continue;
      this.closed[node] = 1;
      spent++;
      const slot = this.slots[node];
      if (slot === goal) {
        this.found = node;
        break;
      }
      const back = this.entries[node] < 0 ? 0 : this.slots[this.parents[node]];
      for (let edge = firstEdge[slot], end = endEdge[slot]; edge < end; edge++) {
        const next = across[edge];
        if (next && next !== back && open[area[next]] && !islands?.leadsAway(slot, next, goal))
          this.cross(node, edge, next);
      }
      const connections = layer.connections.size ? layer.connections.get(slot) : undefined;
      if (connections) for (let i = 0; i < connections.length; i++) this.takeLink(node, connections[i]);
    }
    return spent;
  }

  private cross(parent: number, edge: number, slot: number): void {
    const known = this.nodeOfEdge[edge];
    const rival = known < this.count && this.entries[known] === edge;
    // The landmarks' bounds are uneven, so under them a better way to a closed edge may turn up late.
    if (rival && this.closed[known] && !this.landmarks) return;
    const { numbers: n, goal, filter } = this;
    const { edges, area } = this.polygons;
    const p = parent * NODE_SIZE,
      at = this.count * NODE_SIZE;
    // On the way out of a polygon, an edge's start is on the right and its end on the left.
    const ax = edges[4 * edge],
      az = edges[4 * edge + 1],
      bx = edges[4 * edge + 2],
      bz = edges[4 * edge + 3];
    const rate = filter.costs[area[this.slots[parent]]];
    let x = n[p + ROOT_X],
      z = n[p + ROOT_Z],
      cost = n[p + COST];
    let lx = n[p + LEFT_X],
      lz = n[p + LEFT_Z],
      rx = n[p + RIGHT_X],
      rz = n[p + RIGHT_Z];
    const pastLeft = (lx - x) * (az - z) - (lz - z) * (ax - x) > 0;
    if (pastLeft || (rx - x) * (bz - z) - (rz - z) * (bx - x) < 0) {
      const bendX = pastLeft ? lx : rx,
        bendZ = pastLeft ? lz : rz;
      cost += rate * Math.sqrt((bendX - x) * (bendX - x) + (bendZ - z) * (bendZ - z));
      x = lx = rx = bendX;
      z = lz = rz = bendZ;
    }
    if ((ax - x) * (bz - z) - (az - z) * (bx - x) < -1e-9) {
      // The edge faces away from the bend, so the string wraps its nearer end too.
      const toA = (ax - x) * (ax - x) + (az - z) * (az - z),
        toB = (bx - x) * (bx - x) + (bz - z) * (bz - z);
      cost += rate * Math.sqrt(Math.min(toA, toB));
      x = lx = rx = toA < toB ? ax : bx;
      z = lz = rz = toA < toB ? az : bz;
    }
    if ((lx - x) * (bz - z) - (lz - z) * (bx - x) <= 0) {
      lx = bx;
      lz = bz;
    }
    if ((rx - x) * (az - z) - (rz - z) * (ax - x) >= 0) {
      rx = ax;
      rz = az;
    }
    n[at + ROOT_X] = x;
    n[at + ROOT_Z] = z;
    n[at + COST] = cost;
    n[at + LEFT_X] = lx;
    n[at + LEFT_Z] = lz;
    n[at + RIGHT_X] = rx;
    n[at + RIGHT_Z] = rz;

    const ex = bx - ax,
      ez = bz - az,
      squared = ex * ex + ez * ez;
    const onward = slot === (goal.poly & SLOT_MASK) ? filter.costs[area[slot]] : filter.leastCost;
    const t = Math.max(0, Math.min(1, ((x - ax) * ex + (z - az) * ez) / squared));
    const toEdge = Math.sqrt((ax + t * ex - x) * (ax + t * ex - x) + (az + t * ez - z) * (az + t * ez - z));
    n[at + KEY] = cost + rate * toEdge;
    if (!goal.poly) n[at + ESTIMATE] = n[at + KEY];
    else if (filter.costs[area[slot]] !== rate) {
      this.refract(parent, edge, slot);
      const dx = goal.x - n[at + ROOT_X],
        dz = goal.z - n[at + ROOT_Z];
      n[at + ESTIMATE] = n[at + COST] + onward * Math.sqrt(dx * dx + dz * dz);
    } else {
      // The shortest way on touches the edge: a goal on this side of it is mirrored to the other.
      const mirror = (2 * Math.max(0, ex * (goal.z - az) - ez * (goal.x - ax))) / squared;
      const gx = goal.x + mirror * ez,
        gz = goal.z - mirror * ex;
      let vx = x,
        vz = z,
        length = 0;
      const roundLeft = (lx - x) * (gz - z) - (lz - z) * (gx - x) > 0;
      const roundRight = (rx - x) * (gz - z) - (rz - z) * (gx - x) < 0;
      if (roundLeft || roundRight) {
        vx = roundLeft ? lx : rx;
        vz = roundLeft ? lz : rz;
        length = Math.sqrt((vx - x) * (vx - x) + (vz - z) * (vz - z));
        const endX = roundLeft ? bx : ax,
          endZ = roundLeft ? bz : az;
        const side = (endX - vx) * (gz - vz) - (endZ - vz) * (gx - vx);
        if (roundLeft ? side > 0 : side < 0) {
          length += Math.sqrt((endX - vx) * (endX - vx) + (endZ - vz) * (endZ - vz));
          vx = endX;
          vz = endZ;
        }
      }
      cost += onward * (length + Math.sqrt((gx - vx) * (gx - vx) + (gz - vz) * (gz - vz)));
      n[at + ESTIMATE] = cost + (rate - onward) * toEdge;
    }
    if (rival) {
      if (n[known * NODE_SIZE + ESTIMATE] <= n[at + ESTIMATE] + (this.closed[known] ? REOPENING_GAIN : 1e-9)) return;
      this.closed[known] = 1;
    }
    this.nodeOfEdge[edge] = this.count;
    this.add(slot, edge, parent);
  }

  /** Bends the node being written on the edge, where the two areas' costs balance, as light bends at glass. */
  private refract(parent: number, edge: number, slot: number): void {
    const { numbers: n, goal } = this;
    const { costs } = this.filter;
    const { edges, area } = this.polygons;
    const at = this.count * NODE_SIZE;
    const before = costs[area[this.slots[parent]]],
      after = costs[area[slot]];
    const ax = edges[4 * edge],
      az = edges[4 * edge + 1],
      ex = edges[4 * edge + 2] - ax,
      ez = edges[4 * edge + 3] - az;
    let t = 0.5,
      x = 0,
      z = 0,
      walked = 0;
    for (let i = 0, step = 0.25; i < REFRACTION_STEPS; i++, step /= 2) {
      x = ax + t * ex;
      z = az + t * ez;
      const ux = x - n[at + ROOT_X],
        uz = z - n[at + ROOT_Z],
        vx = x - goal.x,
        vz = z - goal.z;
      walked = Math.sqrt(ux * ux + uz * uz);
      const slope = before * (ux * ex + uz * ez) * Math.sqrt(vx * vx + vz * vz) + after * (vx * ex + vz * ez) * walked;
      t += slope > 0 ? -step : step;
    }
    n[at + COST] += before * walked;
    n[at + ROOT_X] = n[at + LEFT_X] = n[at + RIGHT_X] = x;
    n[at + ROOT_Z] = n[at + LEFT_Z] = n[at + RIGHT_Z] = z;
  }

  private takeLink(parent: number, connection: Connection): void {
    const { numbers: n } = this;
    const { costs, open } = this.filter;
    const { area } = this.polygons;
    const { ends, endSlot } = connection;
    if ((connection.wrongWay && this.outward) || !open[connection.area] || !open[area[endSlot]]) return;
    const p = parent * NODE_SIZE,
      at = this.count * NODE_SIZE;
    const x = n[p + ROOT_X],
      z = n[p + ROOT_Z],
      px = ends[0] - x,
      pz = ends[2] - z;
    const left = (n[p + LEFT_X] - x) * pz - (n[p + LEFT_Z] - z) * px > 0;
    const right = (n[p + RIGHT_X] - x) * pz - (n[p + RIGHT_Z] - z) * px < 0;
    const via = p + (left ? LEFT_X : right ? RIGHT_X : ROOT_X);
    const ux = n[via] - x,
      uz = n[via + 1] - z,
      vx = px - ux,
      vz = pz - uz;
    const dx = ends[3] - ends[0],
      dy = ends[4] - ends[1],
      dz = ends[5] - ends[2];
    n[at + COST] =
      n[p + COST] +
      costs[area[this.slots[parent]]] * (Math.sqrt(ux * ux + uz * uz) + Math.sqrt(vx * vx + vz * vz)) +
      costs[connection.area] * connection.cost * Math.sqrt(dx * dx + dy * dy + dz * dz);
    for (const [node, other] of this.connectionOf) {
      if (other === connection && n[node * NODE_SIZE + COST] <= n[at + COST]) return;
    }
    n[at + ROOT_X] = ends[3];
    n[at + ROOT_Z] = ends[5];
    this.connectionOf.set(this.count, connection);
    this.addPoint(endSlot, parent);
  }

  /** Adds the node being written as a point from which its whole polygon is in sight. */
  private addPoint(slot: number, parent: number): void {
    const { numbers: n, goal, filter } = this;
    const at = this.count * NODE_SIZE;
    const x = (n[at + LEFT_X] = n[at + RIGHT_X] = n[at + ROOT_X]);
    const z = (n[at + LEFT_Z] = n[at + RIGHT_Z] = n[at + ROOT_Z]);
    const left = goal.poly ? Math.sqrt((goal.x - x) * (goal.x - x) + (goal.z - z) * (goal.z - z)) : 0;
    n[at + KEY] = n[at + COST];
    n[at + ESTIMATE] = n[at + COST] + filter.leastCost * left;
    this.add(slot, -1, parent);
  }

  /** Opens the node being written, whose key so far is the cost of reaching it. */
  private add(slot: number, edge: number, parent: number): void {
    const { numbers: n, landmarks } = this;
    const node = this.count++;
    let left = 0;
    if (landmarks) {
      const here = 2 * LANDMARKS * slot,
        there = 2 * LANDMARKS * (this.goal.poly & SLOT_MASK);
      for (let i = 0; i < 2 * LANDMARKS; i += 2) {
        const beyond = landmarks[here + i] - landmarks[there + i + 1],
          short = landmarks[there + i] - landmarks[here + i + 1];
        if (beyond > left) left = beyond;
        if (short > left) left = short;
      }
    }
    n[node * NODE_SIZE + KEY] = Math.max(
      n[node * NODE_SIZE + ESTIMATE],
      n[node * NODE_SIZE + KEY] + (landmarks ? LANDMARK_WEIGHT * left : 0),
    );
    this.slots[node] = slot;
    this.entries[node] = edge;
    this.parents[node] = parent;
    this.closed[node] = 0;
    this.heap.push(node, this.numbers, node * NODE_SIZE + KEY);
    if (this.count < this.slots.length) return;
    const length = 2 * this.count;
    this.numbers = grown(this.numbers, length * NODE_SIZE);
    this.slots = grown(this.slots, length);
    this.entries = grown(this.entries, length);
    this.parents = grown(this.parents, length);
    this.closed = grown(this.closed, length);
  }
}
