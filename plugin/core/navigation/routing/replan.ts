import { CHANGE_SIZE, type ChangeLog, CHANGES_KEPT } from '../mesh/change-log.ts';
import type { Spot } from '../spot.ts';
import { NEXT, PINNED, REST, X, Z } from './corners.ts';
import { CHANGES_SEEN, END, HEAD, INTEGERS, POINTS, type Routes, RouteStatus, STATUS } from './routes.ts';

/** Whether any change since the route was last checked lies across it, or may offer a better one. */
export function needsReplan(
  routes: Routes,
  slot: number,
  spot: Spot,
  changeLog: ChangeLog,
  weighted: boolean,
): boolean {
  const { integers } = routes;
  const { numbers: n, integers: links } = routes.corners;
  const i = slot * INTEGERS,
    head = integers[i + HEAD];
  if (changeLog.count - integers[i + CHANGES_SEEN] > CHANGES_KEPT) return true;
  const endX = routes.points[slot * POINTS + END],
    endZ = routes.points[slot * POINTS + END + 2];
  const length =
    n[head + REST] +
    Math.sqrt((n[head + X] - spot.x) * (n[head + X] - spot.x) + (n[head + Z] - spot.z) * (n[head + Z] - spot.z));
  const partial = integers[i + STATUS] === RouteStatus.partial;
  // A straight route cannot be bettered, and a detour is long on purpose.
  const improvable = links[head + NEXT] !== 0 && !links[head + PINNED];
  for (let item = integers[i + CHANGES_SEEN]; item < changeLog.count; item++) {
    const at = (item % CHANGES_KEPT) * CHANGE_SIZE;
    const x = changeLog.items[at],
      z = changeLog.items[at + 1],
      radius = changeLog.items[at + 2],
      opens = changeLog.items[at + 3] !== 0;
    if (opens && (partial || weighted)) return true;
    const via =
      Math.sqrt((x - spot.x) * (x - spot.x) + (z - spot.z) * (z - spot.z)) +
      Math.sqrt((x - endX) * (x - endX) + (z - endZ) * (z - endZ));
    if (via - 2 * radius > length) continue;
    if (opens && improvable) return true;
    for (let corner = head, ax = spot.x, az = spot.z; corner; corner = links[corner + NEXT]) {
      const dx = n[corner + X] - ax,
        dz = n[corner + Z] - az;
      const t = Math.max(0, Math.min(1, ((x - ax) * dx + (z - az) * dz) / (dx * dx + dz * dz + 1e-12)));
      if ((ax + t * dx - x) * (ax + t * dx - x) + (az + t * dz - z) * (az + t * dz - z) <= radius * radius) return true;
      ax += dx;
      az += dz;
    }
  }
  return false;
}
