// A router as plain data, for a saved crowd. Routes name no polygon, so they fit any copy of the navigation.
import { NEWS_KEPT } from '../mesh/news.ts';
import type { Router } from '../router.ts';
import { FILTER, INTEGERS } from './routes.ts';

export function saveRouter(router: Router) {
  const {
    routes: { points, integers, corners },
    scheduler,
  } = router;
  const { count, items } = router.catchUpOnNews();
  return { points, integers, corners: { ...corners }, news: { count, items }, scheduler: scheduler.save() };
}

export type RouterState = ReturnType<typeof saveRouter>;

/** With `changed`, the navigation is not as it was, and every route is planned again. */
export function restoreRouter(
  router: Router,
  state: RouterState,
  filterOf: (saved: number) => number,
  changed: boolean,
): void {
  const { points, integers, corners, news, scheduler } = state;
  for (let i = FILTER; i < integers.length; i += INTEGERS) integers[i] = filterOf(integers[i]);
  Object.assign(router.routes, { points, integers });
  Object.assign(router.routes.corners, corners);
  Object.assign(router.news, news);
  if (changed) router.news.count += NEWS_KEPT + 1;
  router.scheduler.restore(changed ? { ...scheduler, spent: 0, landmarks: [] } : scheduler, filterOf);
}
