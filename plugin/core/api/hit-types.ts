// The public types of rays and spheres.
import type { Npc, Point } from '../world/types.ts';

/** Where a ray or a sphere meets an NPC. */
export interface Hit<P extends Point = Point> {
  npc: Npc;
  /** On the NPC's surface, or where the query starts if that is inside it. */
  point: P;
  /** A unit vector out of that surface. */
  normal: P;
  /** Metres that the ray went, or from the sphere's centre to `point`. */
  distance: number;
}

export interface OverlapOptions {
  /** Whom to pass through, such as the shooter: one NPC, a list, or a function that says so of each. */
  ignore?: Npc | readonly Npc[] | ((npc: Npc) => boolean);
}

export interface RaycastOptions extends OverlapOptions {
  /** Sweeps a sphere of this radius, m. */
  radius?: number;
}
