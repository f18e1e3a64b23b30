import { NEWS_KEPT, NEWS_SIZE, type News } from '../mesh/news.ts';
import type { Spot } from '../spot.ts';
import { NEXT, PINNED, REST, X, Z } from './corners.ts';
import { END, HEAD, HEARD, INTEGERS, POINTS, type Routes, RouteStatus, STATUS } from './routes.ts';

/** Whether any change that a route has not heard of lies across it, or may offer a better one. */
export function isInDoubt(routes: Routes, slot: number, spot: Spot, news: News, weighted: boolean): boolean {
  const {
    integers,
    corners: { numbers: n, integers: links },
  } = routes;
  const i = slot * INTEGERS,
    head = integers[i + HEAD];
  if (news.count - integers[i + HEARD] > NEWS_KEPT) return true;
  const endX = routes.points[slot * POINTS + END],
    endZ = routes.points[slot * POINTS + END + 2];
  const length =
    n[head + REST] +
    Math.sqrt((n[head + X] - spot.x) * (n[head + X] - spot.x) + (n[head + Z] - spot.z) * (n[head + Z] - spot.z));
  const partial = integers[i + STATUS] === RouteStatus.partial;
  // A straight route cannot be bettered, and a detour is long on purpose.
  const improvable = links[head + NEXT] !== 0 && !links[head + PINNED];
  for (let item = integers[i + HEARD]; item < news.count; item++) {
    const at = (item % NEWS_KEPT) * NEWS_SIZE;
    const x = news.items[at],
      z = news.items[at + 1],
      radius = news.items[at + 2],
      opens = news.items[at + 3] !== 0;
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
