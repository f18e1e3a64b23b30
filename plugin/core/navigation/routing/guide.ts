/** Where to head next. Reused. */
export class Guide {
  /** The next corner, or the route's end. */
  x = 0.5;
  z = 0.5;
  /** 0 at the route's end or a link's start. Else the sign of dx*(pz-z0) - dz*(px-x0) on the obstacle's side. */
  turn = 0;
  /** The corner after that, or the same point again. */
  nextX = 0.5;
  nextZ = 0.5;
  nextTurn = 0;
  /** Whether (x, z) is the route's end. */
  last = false;
  /** The off-mesh link that starts at (x, z), or 0. */
  link = 0;
  /** The target on the mesh, or the nearest point that can be reached. */
  endX = 0.5;
  endY = 0.5;
  endZ = 0.5;
  distanceLeft = 0.5;
}
