import type { Point } from '../world/types.ts';

/** A route of several points. `index` is the one being walked to. */
export interface RoutePlan {
  kind: 'route';
  points: Point[];
  index: number;
  loop: boolean;
  within: number;
}

/** Keeping up with a handle, or with a point that the game moves. */
export interface FollowPlan {
  kind: 'follow';
  target: number | Point;
}

export type Plan = RoutePlan | FollowPlan;
