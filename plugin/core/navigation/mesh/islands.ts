import type { Filter } from './filter.ts';
import type { Polygons } from './polygons.ts';

/**
 * Which polygons are connected, whichever way the links run, and the bridges among them: the single ways into a room
 * or a dead end. A search crosses a bridge only toward its goal, which makes a maze as cheap as its one true path.
 */
export class Islands {
  version = -1;
  /** By slot. Equal for any two polygons with a way between them; 0 for those that the filter excludes. */
  island = new Int32Array(0);
  /** The polygon that this one and all beyond it hang from by a bridge, or 0. */
  anchor = new Int32Array(0);
  /** The polygons beyond this one are those whose `order` is from its own to its `last`. */
  order = new Int32Array(0);
  last = new Int32Array(0);
  private lowest = new Int32Array(0);
  private parent = new Int32Array(0);
  private cursor = new Int32Array(0);

  /** Tarjan's search for bridges, without recursion. */
  compute(polygons: Polygons, filter: Filter, version: number): void {
    const { count, across, firstEdge, endEdge, area, layer, ids } = polygons;
    if (this.island.length < count) {
      for (const key of ['island', 'anchor', 'order', 'last', 'lowest', 'parent', 'cursor'] as const) {
        this[key as 'island'] = new Int32Array(ids.length);
      }
    }
    const { island, anchor, order, last, lowest, parent, cursor } = this;
    const { open } = filter;
    const { index, connections } = filter.layer;
    island.fill(0);
    let visits = 0;
    for (let root = 1; root < count; root++) {
      if (island[root] || ids[root] < 0 || layer[root] !== index || !open[area[root]]) continue;
      parent[root] = 0;
      for (let slot = root; slot;) {
        if (!island[slot]) {
          island[slot] = root;
          order[slot] = lowest[slot] = ++visits;
          cursor[slot] = firstEdge[slot];
        }
        // Past a polygon's edges, the cursor runs over its links.
        const at = cursor[slot]++;
        const link = at < endEdge[slot] || !connections.size ? undefined : connections.get(slot)?.[at - endEdge[slot]];
        if (at < endEdge[slot] || link) {
          const next = link ? (open[link.area] ? link.endSlot : 0) : across[at];
          if (!next || next === parent[slot] || !open[area[next]]) continue;
          if (island[next]) lowest[slot] = Math.min(lowest[slot], order[next]);
          else {
            parent[next] = slot;
            slot = next;
          }
          continue;
        }
        const up = parent[slot];
        last[slot] = visits;
        anchor[slot] = lowest[slot] > order[up] ? up : 0;
        if (up) lowest[up] = Math.min(lowest[up], lowest[slot]);
        slot = up;
      }
    }
    this.version = version;
  }

  /** Whether the step between two polygons is a bridge with the goal behind it. */
  leadsAway(from: number, to: number, goal: number): boolean {
    const { anchor, order, last } = this;
    if (anchor[to] === from) return order[goal] < order[to] || order[goal] > last[to];
    return anchor[from] === to && order[goal] >= order[from] && order[goal] <= last[from];
  }
}
