// Where to flee to. A flood spreads from the NPC, and a few points of each polygon that it enters are priced in metres
// of running: the way there, ground short of safety, a dead end, and the lead that is lost to the threat on the way.
import { clampToPolygon } from '../../navigation/mesh/locate.ts';
import { SLOT_MASK } from '../../navigation/mesh/polygons.ts';
import { Flood } from '../../navigation/routing/flood.ts';
import { NODE_SIZE, ROOT_X, ROOT_Z } from '../../navigation/routing/node.ts';
import { copySpot, Spot } from '../../navigation/spot.ts';
import type { Surface } from '../../navigation/surface.ts';
import { clamp, cos, length, sin, TAU } from '../../support/maths.ts';
import { Danger, FLOOD_STEP, LEAST_BERTH } from './danger.ts';

/** The most nodes for one search. A longer flight is planned in stages. */
const MOST_NODES = 1200;
/** Prices, in metres of running: of not being safe, and of each metre short of the goal. */
const UNSAFE = 400;
const SHORTFALL = 5;
/** Of the least dead end, of running right by the threat, and of setting off against the way that it prefers. */
const DEAD_END = 100;
const RUNNING_BY = 120;
const TURNING = 5;
/** Each runs up to this many radians to a side of straight away, so that a crowd fans out. */
const FAN = 0.5;
/** A refuge is at least this far past safety, and this far from a corner, m. */
export const SAFETY_MARGIN = 0.3;
const INSET = 0.1;

export class RefugeSearch {
  readonly danger: Danger;
  /** The question: where the NPC is and how it moves, the metres from the threat to run to, and a draw from 0 to 1. */
  readonly start = new Spot();
  vx = 0.5;
  vz = 0.5;
  goal = 0.5;
  habit = 0.5;
  /** The answer, which may be the start, and the metres to it. */
  readonly refuge = new Spot();
  run = 0.5;
  /** Whether it is short of safety, with no ground left unseen. */
  cornered = false;
  private cost = 0.5;
  /** The threat's walk to the start, the way that the NPC prefers, and its turn from straight away. */
  private lead = 0.5;
  private wayX = 0.5;
  private wayZ = 0.5;
  private sine = 0.5;
  private cosine = 0.5;
  private readonly flood: Flood;
  private readonly wanted = new Spot();
  private readonly point = new Spot();

  constructor(private readonly surface: Surface) {
    this.danger = new Danger(surface);
    this.flood = new Flood(surface.polygons);
  }

  /** The danger must have been assessed. */
  find(): void {
    const { danger, flood, start, surface } = this;
    danger.measure(start.poly & SLOT_MASK, start);
    this.lead = danger.walk;
    this.chooseWay();
    flood.begin(start, surface.filters[danger.filter]);
    this.cost = Infinity;
    copySpot(start, this.point);
    this.price(0);
    for (let node = 0; ; flood.spread(FLOOD_STEP)) {
      for (; node < flood.count; node++) if (flood.search.estimateOf(node) < this.cost) this.tryPolygon(node);
      if (flood.search.done || flood.front >= this.cost || flood.count > MOST_NODES) break;
    }
    const range = length(this.refuge.x - danger.at.x, this.refuge.z - danger.at.z);
    this.cornered = range < danger.distance && flood.count <= MOST_NODES;
    danger.spent += 2 * flood.count;
    surface.settle(this.refuge, this.refuge.poly & SLOT_MASK);
  }

  /** Away from the threat and a little to its own side; and someone who runs would rather keep going. */
  private chooseWay(): void {
    const { start, danger, habit } = this;
    const range = length(start.x - danger.at.x, start.z - danger.at.z);
    const x = range > 0 ? (start.x - danger.at.x) / range : sin(TAU * habit);
    const z = range > 0 ? (start.z - danger.at.z) / range : cos(TAU * habit);
    const speed = length(this.vx, this.vz) + 1;
    this.sine = sin(FAN * (2 * habit - 1));
    this.cosine = cos(FAN * (2 * habit - 1));
    this.wayX = x * this.cosine + z * this.sine + this.vx / speed;
    this.wayZ = z * this.cosine - x * this.sine + this.vz / speed;
  }

  /** Tries the way straight on from the threat, and the way from where the polygon is entered to each of its corners. */
  private tryPolygon(node: number): void {
    const { wanted, point, start } = this;
    const { at } = this.danger;
    const { polygons } = this.surface;
    const { edges, firstEdge, endEdge } = polygons;
    const { slots, entries, numbers } = this.flood.search;
    const slot = slots[node];
    const entry = 4 * entries[node];
    const rootX = numbers[node * NODE_SIZE + ROOT_X];
    const rootZ = numbers[node * NODE_SIZE + ROOT_Z];
    const onward = rootX === start.x && rootZ === start.z;
    wanted.x = rootX;
    wanted.z = rootZ;
    point.x = onward ? this.wayX : (rootX - at.x) * this.cosine + (rootZ - at.z) * this.sine;
    point.z = onward ? this.wayZ : (rootZ - at.z) * this.cosine - (rootX - at.x) * this.sine;
    this.runOut(Infinity);
    clampToPolygon(polygons, slot, wanted, point);
    this.price(node);

    let middleX = 0;
    let middleZ = 0;
    for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
      middleX += edges[4 * edge] / (endEdge[slot] - firstEdge[slot]);
      middleZ += edges[4 * edge + 1] / (endEdge[slot] - firstEdge[slot]);
    }
    for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
      const inX = middleX - edges[4 * edge];
      const inZ = middleZ - edges[4 * edge + 1];
      const inset = Math.min(1, INSET / Math.sqrt(inX * inX + inZ * inZ));
      wanted.x = entry < 0 ? rootX : edges[entry] + this.habit * (edges[entry + 2] - edges[entry]);
      wanted.z = entry < 0 ? rootZ : edges[entry + 1] + this.habit * (edges[entry + 3] - edges[entry + 1]);
      point.x = edges[4 * edge] + inset * inX - wanted.x;
      point.z = edges[4 * edge + 1] + inset * inZ - wanted.z;
      this.runOut(1);
      copySpot(wanted, point);
      this.price(node);
    }
  }

  /** Moves `wanted` along the vector in `point`, at most `most` times, until it is as far from the threat as the goal. */
  private runOut(most: number): void {
    const { wanted, point, goal } = this;
    const x = wanted.x - this.danger.at.x;
    const z = wanted.z - this.danger.at.z;
    const short = goal * goal - x * x - z * z;
    const squared = point.x * point.x + point.z * point.z;
    if (short <= 0 || squared < 1e-12) return;
    const along = x * point.x + z * point.z;
    const times = Math.min(most, (Math.sqrt(along * along + squared * short) - along) / squared);
    wanted.x += times * point.x;
    wanted.z += times * point.z;
  }

  /** Keeps `point`, in a node's polygon, if it is the best yet. The cheap terms come first. */
  private price(node: number): void {
    const { point, danger, flood, lead, start } = this;
    const slot = flood.search.slots[node];
    const x = point.x - danger.at.x;
    const z = point.z - danger.at.z;
    const range = Math.sqrt(x * x + z * z);
    const safe = range >= danger.distance + SAFETY_MARGIN;
    let cost = (safe ? 0 : UNSAFE) + SHORTFALL * Math.max(0, this.goal - range);
    if (cost >= this.cost) return;
    flood.measureVia(node, point);
    const run = flood.distance;
    const first = Math.sqrt(flood.firstX * flood.firstX + flood.firstZ * flood.firstZ) + 1e-9;
    const way = Math.sqrt(this.wayX * this.wayX + this.wayZ * this.wayZ);
    const turn = Math.max(0, way - (flood.firstX * this.wayX + flood.firstZ * this.wayZ) / first);
    cost += run + (safe ? TURNING * Math.sqrt(turn) : 0);
    if (cost >= this.cost) return;

    // Along a shortest route the lead over the threat only shrinks, so the lead at its end is the least.
    danger.measure(slot, point);
    const kept = danger.walk - run;
    const lost = clamp((lead - kept) / (2 * lead + LEAST_BERTH), 0, 1);
    cost += RUNNING_BY * lost * lost * lost;
    if (cost < this.cost && safe) cost += DEAD_END * (1 - Math.sqrt(Math.sqrt(danger.roomBeyond(slot))));
    if (cost >= this.cost) return;
    // Only a route that keeps so little of its lead can come within the berth.
    if (run > 0 && kept + lead < 2 * LEAST_BERTH) {
      const side = danger.side();
      danger.measure(start.poly & SLOT_MASK, start);
      if (side !== danger.side()) return;
    }
    this.cost = cost;
    this.run = run;
    copySpot(point, this.refuge);
    this.refuge.poly = this.surface.polygons.ids[slot];
  }
}
