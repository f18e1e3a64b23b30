import { NODE_SIZE, ROOT_X, ROOT_Z } from './node.ts';
import type { Search } from './search.ts';

/** The least length of a quick path, m. */
const SHORTEST_QUICK_PATH = 2.5;

/** Ends a search at its most promising node that is far enough to be worth walking to, as if the goal were where that node enters its polygon. */
export function endAtBestNode(search: Search): void {
  const { start, goal, numbers } = search;
  const { edges, ids, pieces } = search.polygons;
  for (
    let farthest = -1;
    farthest < SHORTEST_QUICK_PATH * SHORTEST_QUICK_PATH && (search.heap.size || search.found < 0);
  ) {
    const node = search.heap.size ? search.heap.pop() : 0,
      edge = 4 * search.entries[node];
    const x = edge < 0 ? numbers[node * NODE_SIZE + ROOT_X] : (edges[edge] + edges[edge + 2]) / 2;
    const z = edge < 0 ? numbers[node * NODE_SIZE + ROOT_Z] : (edges[edge + 1] + edges[edge + 3]) / 2;
    const squared = (x - start.x) * (x - start.x) + (z - start.z) * (z - start.z);
    if (squared <= farthest) continue;
    farthest = squared;
    search.found = node;
    goal.x = x;
    goal.z = z;
  }
  goal.poly = ids[search.slots[search.found]];
  pieces[search.slots[search.found]]!.patch.ground.setHeight(goal);
}
