// A router as plain data, for a saved crowd. Routes name no polygon, so they fit any copy of the navigation.
// The keys are part of the file format.
import { CHANGES_KEPT } from '../mesh/change-log.ts';
import type { Router } from '../router.ts';
import { FILTER, INTEGERS } from './routes.ts';

export function saveRouter(router: Router) {
  const { points, integers, corners } = router.routes;
  const { count, items } = router.syncChangeLog();
  return { points, integers, corners: { ...corners }, news: { count, items }, scheduler: router.pathQueue.save() };
}

export type RouterState = ReturnType<typeof saveRouter>;

/** With `changed`, the navigation is not as it was, and every route is planned again. */
export function restoreRouter(
  router: Router,
  state: RouterState,
  filterOf: (saved: number) => number,
  changed: boolean,
): void {
  const { points, integers, corners, news: changeLog, scheduler: pathQueue } = state;
  for (let i = FILTER; i < integers.length; i += INTEGERS) integers[i] = filterOf(integers[i]);
  Object.assign(router.routes, { points, integers });
  Object.assign(router.routes.corners, corners);
  Object.assign(router.changeLog, changeLog);
  if (changed) router.changeLog.count += CHANGES_KEPT + 1;
  router.pathQueue.restore(changed ? { ...pathQueue, spent: 0, landmarks: [] } : pathQueue, filterOf);
}
