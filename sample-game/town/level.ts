// The town as its navmesh sees it: floors, steps, and a plain block for whatever stands in the way.
import { bakeNavigation, type Navigation } from 'babylon-footfall/core';
import { addBridge } from './bridge.ts';
import * as town from './layout.ts';
import { Shapes } from './shapes.ts';

/** Too high to climb, and too low to walk under. */
const BLOCK_HEIGHT = 1.1;
const UNSEEN = '#000000';

export function addLevel(shapes: Shapes): void {
  for (const plot of Object.values(town.floors)) shapes.floor(UNSEEN, plot);
  shapes.floor(UNSEEN, town.road.plot, town.road.level);
  addBridge(shapes, UNSEEN, [UNSEEN]);

  const block = (place: town.Placed, width: number, depth: number) =>
    shapes.within(place, () => shapes.box(UNSEEN, [0, 0, 0], [width, BLOCK_HEIGHT, depth]));
  const post = ({ x, z }: { x: number; z: number }, radius: number, sides = 4) =>
    shapes.post(UNSEEN, [x, 0, z], radius, BLOCK_HEIGHT, sides);
  for (const plot of town.stationFence) shapes.block(UNSEEN, plot, 0, BLOCK_HEIGHT);
  for (const stall of town.stalls) block(stall, town.STALL_SIZE.width, town.STALL_SIZE.depth);
  // A bench is drawn in a little, so that whoever sits can stand close enough to reach the seat.
  for (const bench of town.benches) block(bench, town.BENCH_SIZE.width, town.BENCH_SIZE.depth - 0.2);
  block(town.cart, 1.8, 1);
  block(town.kiosk, 2.6, 2.2);
  post(town.fountain, town.fountain.radius, 12);
  for (const tree of town.trees) post(tree, 0.75);
  for (const table of town.tables) post(table, 0.9, 6);
  for (const lamp of town.lamps) post(lamp, 0.15);
}

export async function bakeTown(onProgress?: (share: number) => void): Promise<Navigation> {
  const shapes = new Shapes();
  addLevel(shapes);
  const { positions, indices } = shapes;
  const navigation = await bakeNavigation({ positions, indices }, { agentRadius: 0.2, cellSize: 0.1, onProgress });
  const { south, north, steps, tread } = town.bridge;
  const { west, east } = town.canal;
  const size = { x: east - west + 2 * steps * tread, y: 4, z: north - south };
  navigation.addArea('stairs', { position: town.at((west + east) / 2, (south + north) / 2, 1), size });
  return navigation;
}
