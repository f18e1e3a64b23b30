// Convex outlines on the x-z plane, for building the mesh. Nothing here runs in a steady frame.

/** x, z pairs, wound so that the inside is where (bx-ax)*(z-az) - (bz-az)*(x-ax) >= 0. That side is called left. */
export type Outline = number[];

export interface Bounds {
  minX: number;
  minZ: number;
  maxX: number;
  maxZ: number;
}

/** A cut that passes this near a vertex goes through it, so that no sliver is thinner, m. */
const SNAP = 1e-4;
/** Edges this near each other are one edge, m. */
export const TOUCH = 1e-6;

export function boundsOf(outline: Outline, margin = 0): Bounds {
  let [minX, minZ, maxX, maxZ] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < outline.length; i += 2) {
    minX = Math.min(minX, outline[i]);
    maxX = Math.max(maxX, outline[i]);
    minZ = Math.min(minZ, outline[i + 1]);
    maxZ = Math.max(maxZ, outline[i + 1]);
  }
  return { minX: minX - margin, minZ: minZ - margin, maxX: maxX + margin, maxZ: maxZ + margin };
}

export function overlaps(a: Bounds, b: Bounds, margin = 0): boolean {
  return (
    a.minX <= b.maxX + margin && b.minX <= a.maxX + margin && a.minZ <= b.maxZ + margin && b.minZ <= a.maxZ + margin
  );
}

/** The part of `a` within `margin` of `b`. Where there is none, its least passes its most. */
export function clipped(a: Bounds, b: Bounds, margin = 0): Bounds {
  return {
    minX: Math.max(a.minX, b.minX - margin),
    minZ: Math.max(a.minZ, b.minZ - margin),
    maxX: Math.min(a.maxX, b.maxX + margin),
    maxZ: Math.min(a.maxZ, b.maxZ + margin),
  };
}

export function united(a: Bounds, b: Bounds): Bounds {
  return boundsOf([a.minX, a.minZ, a.maxX, a.maxZ, b.minX, b.minZ, b.maxX, b.maxZ]);
}

/** Negative for an outline that is wound the wrong way. */
export function areaOf(outline: Outline): number {
  const x = outline[0],
    z = outline[1];
  let twice = 0;
  for (let i = 2; i + 2 < outline.length; i += 2) {
    twice += (outline[i] - x) * (outline[i + 3] - z) - (outline[i + 1] - z) * (outline[i + 2] - x);
  }
  return twice / 2;
}

/** The mean of the vertices, which lies inside. */
export function middleOf(outline: Outline): [x: number, z: number] {
  let x = 0,
    z = 0;
  for (let i = 0; i < outline.length; i += 2) {
    x += outline[i];
    z += outline[i + 1];
  }
  return [(2 * x) / outline.length, (2 * z) / outline.length];
}

/** How far each vertex lies to the left of the line along `cutter`'s edge `edge`. */
function sidesOf(outline: Outline, cutter: Outline, edge: number): number[] {
  const next = (edge + 2) % cutter.length;
  const ax = cutter[edge],
    az = cutter[edge + 1],
    dx = cutter[next] - ax,
    dz = cutter[next + 1] - az;
  const length = Math.sqrt(dx * dx + dz * dz);
  const sides: number[] = [];
  for (let i = 0; i < outline.length; i += 2) {
    const side = (dx * (outline[i + 1] - az) - dz * (outline[i] - ax)) / length;
    sides.push(Math.abs(side) < SNAP ? 0 : side);
  }
  return sides;
}

/** The part of `outline` where `sign * sides` is positive; empty when there is none. */
function partOf(outline: Outline, sides: number[], sign: number): Outline {
  if (!sides.some((side) => side * sign > 0)) return [];
  if (!sides.some((side) => side * sign < 0)) return outline;
  const part: Outline = [];
  for (let i = 0; i < sides.length; i++) {
    const j = (i + 1) % sides.length;
    const x = outline[2 * i],
      z = outline[2 * i + 1];
    if (sides[i] * sign >= 0) part.push(x, z);
    if (sides[i] * sides[j] >= 0) continue;
    const t = sides[i] / (sides[i] - sides[j]);
    part.push(x + t * (outline[2 * j] - x), z + t * (outline[2 * j + 1] - z));
  }
  return part;
}

/** What two outlines share; empty when they only touch or are apart. */
export function intersect(outline: Outline, cutter: Outline): Outline {
  let rest = outline;
  for (let edge = 0; edge < cutter.length && rest.length; edge += 2)
    rest = partOf(rest, sidesOf(rest, cutter, edge), 1);
  return rest;
}

/** Splits `outline` into convex parts outside `cutter`, and the one inside. Taking the largest part first makes the fewest slivers. */
export function divide(outline: Outline, cutter: Outline): { outside: Outline[]; inside: Outline } {
  const outside: Outline[] = [];
  let inside = outline;
  for (let cuts = 0; cuts < cutter.length / 2 && inside.length; cuts++) {
    let best: number[] | undefined;
    let largest = 0;
    for (let edge = 0; edge < cutter.length; edge += 2) {
      const sides = sidesOf(inside, cutter, edge);
      const area = areaOf(partOf(inside, sides, -1));
      if (area > largest) [best, largest] = [sides, area];
    }
    if (!best) break;
    outside.push(partOf(inside, best, -1));
    inside = partOf(inside, best, 1);
  }
  return { outside, inside };
}

/** The convex hull of x, z pairs, without vertices that lie along an edge (Andrew's monotone chain). */
export function hullOf(points: number[]): Outline {
  const order = Array.from({ length: points.length / 2 }, (_, i) => 2 * i);
  order.sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  const hull: Outline = [];
  for (let half = 0; half < 2; half++, order.reverse()) {
    const base = hull.length;
    for (const i of order) {
      const x = points[i],
        z = points[i + 1];
      for (let n = hull.length; n >= base + 4; n = hull.length -= 2) {
        if ((hull[n - 2] - hull[n - 4]) * (z - hull[n - 3]) - (hull[n - 1] - hull[n - 3]) * (x - hull[n - 4]) > 0)
          break;
      }
      hull.push(x, z);
    }
    hull.length -= 2;
  }
  return withoutStraightVertices(hull);
}

function withoutStraightVertices(outline: Outline): Outline {
  for (let i = outline.length - 2; i >= 0 && outline.length > 6; i -= 2) {
    const before = (i + outline.length - 2) % outline.length,
      after = (i + 2) % outline.length;
    const dx = outline[after] - outline[before],
      dz = outline[after + 1] - outline[before + 1];
    const bulge = dz * (outline[i] - outline[before]) - dx * (outline[i + 1] - outline[before + 1]);
    if (bulge <= (TOUCH / 100) * Math.sqrt(dx * dx + dz * dz)) outline.splice(i, 2);
  }
  return outline;
}

/** The two outlines as one, if that is convex. */
export function unite(a: Outline, b: Outline): Outline | undefined {
  const hull = hullOf([...a, ...b]);
  return areaOf(hull) - areaOf(a) - areaOf(b) < TOUCH * SNAP ? hull : undefined;
}

/** Calls `found` for each stretch of `a`'s edge `edge` that runs along an edge of `b`, in metres from the edge's start. */
export function sharedStretches(a: Outline, edge: number, b: Outline, found: (from: number, to: number) => void): void {
  const next = (edge + 2) % a.length;
  const ax = a[edge],
    az = a[edge + 1],
    dx = a[next] - ax,
    dz = a[next + 1] - az;
  const length = Math.sqrt(dx * dx + dz * dz);
  for (let i = 0, j = b.length - 2; i < b.length; j = i, i += 2) {
    // The neighbour's edge runs from j to i, against ours.
    const from = ((b[i] - ax) * dx + (b[i + 1] - az) * dz) / length;
    const to = ((b[j] - ax) * dx + (b[j + 1] - az) * dz) / length;
    const start = Math.max(from, 0),
      end = Math.min(to, length);
    if (!(end - start > TOUCH)) continue;
    const offFrom = (dx * (b[i + 1] - az) - dz * (b[i] - ax)) / length;
    const slope = ((dx * (b[j + 1] - az) - dz * (b[j] - ax)) / length - offFrom) / (to - from);
    const apart = Math.max(Math.abs(offFrom + slope * (start - from)), Math.abs(offFrom + slope * (end - from)));
    if (apart < TOUCH) found(start, end);
  }
}

/** tan(22.5°): half the side of an octagon round a unit circle. */
const OCTAGON_SIDE = Math.SQRT2 - 1;

/** A polygon, or a segment, grown by `margin` all round. Its corners are cut as an octagon's, lined up with its first edge. */
export function inflate(points: number[], margin: number): Outline {
  const dx = points[2] - points[0],
    dz = points[3] - points[1];
  const scale = margin / Math.sqrt(dx * dx + dz * dz);
  const swept: number[] = [];
  let ux = dx * scale,
    uz = dz * scale;
  for (let quarter = 0; quarter < 4; quarter++, [ux, uz] = [-uz, ux]) {
    for (let i = 0; i < points.length; i += 2) {
      for (const side of [-OCTAGON_SIDE, OCTAGON_SIDE])
        swept.push(points[i] + ux - side * uz, points[i + 1] + uz + side * ux);
    }
  }
  return hullOf(swept);
}

/** The point of an outline that is nearest to (x, z). */
export function nearestIn(outline: Outline, x: number, z: number): [x: number, z: number] {
  let nearest: [number, number] = [x, z];
  let least = Infinity;
  for (let b = 0, a = outline.length - 2; b < outline.length; a = b, b += 2) {
    const dx = outline[b] - outline[a],
      dz = outline[b + 1] - outline[a + 1],
      px = x - outline[a],
      pz = z - outline[a + 1];
    if (dx * pz - dz * px >= 0) continue;
    const t = Math.max(0, Math.min(1, (px * dx + pz * dz) / (dx * dx + dz * dz)));
    const squared = (px - t * dx) * (px - t * dx) + (pz - t * dz) * (pz - t * dz);
    if (squared < least) [least, nearest] = [squared, [outline[a] + t * dx, outline[a + 1] + t * dz]];
  }
  return nearest;
}
