// Finds which of the level's triangles are the ground of a baked polygon.
import { areaOf, type Bounds, boundsOf, intersect, middleOf, type Outline, overlaps } from '../mesh/convex.ts';
import type { GroundData } from '../mesh/ground.ts';

/** Ground that keeps this near to one plane is stored as that plane, m. */
const PLANE_TOLERANCE = 0.01;
/** The most probes along each side of the part that a triangle shares with a polygon. */
const PROBES_ACROSS = 12;
const NO_TRIANGLES = /* @__PURE__ */ new Float32Array(0);

/** A walkable triangle. */
export interface Facet extends Bounds {
  outline: Outline;
  /** x, y, z of its three corners. */
  corners: number[];
  riseX: number;
  riseZ: number;
}

export function facetOf(corners: number[]): Facet {
  const [ax, ay, az, bx, by, bz, cx, cy, cz] = corners;
  const area = (bx - ax) * (cz - az) - (bz - az) * (cx - ax);
  const outline = area > 0 ? [ax, az, bx, bz, cx, cz] : [ax, az, cx, cz, bx, bz];
  const { minX, minZ, maxX, maxZ } = boundsOf(outline);
  const riseX = ((by - ay) * (cz - az) - (cy - ay) * (bz - az)) / area + 0;
  const riseZ = ((cy - ay) * (bx - ax) - (by - ay) * (cx - ax)) / area + 0;
  return { minX, minZ, maxX, maxZ, outline, corners, riseX, riseZ };
}

const heightOf = ({ corners, riseX, riseZ }: Facet, x: number, z: number) =>
  corners[1] + riseX * (x - corners[0]) + riseZ * (z - corners[2]);

/**
 * The ground of `outline`. `isSurface` says whether a point lies on the polygon's own storey, and `fallback` is the
 * height to use if no triangle does.
 */
export function fitGround(
  outline: Outline,
  facets: readonly Facet[],
  isSurface: (x: number, y: number, z: number) => boolean,
  fallback: number,
): GroundData {
  const bounds = boundsOf(outline);
  const under: { facet: Facet; shared: Outline }[] = [];
  for (const facet of facets) {
    if (!overlaps(facet, bounds)) continue;
    const shared = intersect(facet.outline, outline);
    if (shared.length && probe(shared, (x, z) => isSurface(x, heightOf(facet, x, z), z))) under.push({ facet, shared });
  }
  if (!under.length) return { plane: [fallback, 0, 0], triangles: NO_TRIANGLES };

  const main = under.reduce((a, b) => (areaOf(b.shared) > areaOf(a.shared) ? b : a)).facet;
  const [x, z] = outline;
  const y = heightOf(main, x, z);
  const gap = (facet: Facet, x: number, z: number) => Math.abs(heightOf(facet, x, z) - heightOf(main, x, z));
  const fits = ({ facet, shared }: (typeof under)[number]) =>
    shared.every((v, i) => i % 2 === 1 || gap(facet, v, shared[i + 1]) < PLANE_TOLERANCE);
  if (under.every(fits)) return { plane: [y, main.riseX, main.riseZ], triangles: NO_TRIANGLES };
  const origin = [x, y, z];
  const triangles = Float32Array.from(under.flatMap(({ facet }) => facet.corners.map((v, i) => v - origin[i % 3])));
  return { plane: [y, main.riseX, main.riseZ], triangles };
}

/** Whether `test` holds at the middle of an outline, or anywhere on a fan of points out to its edges. */
function probe(outline: Outline, test: (x: number, z: number) => boolean): boolean {
  const [x, z] = middleOf(outline);
  if (test(x, z)) return true;
  for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
    const size =
      Math.abs(outline[i] - x) + Math.abs(outline[i + 1] - z) + Math.abs(outline[j] - x) + Math.abs(outline[j + 1] - z);
    const steps = Math.min(PROBES_ACROSS, Math.ceil(size * 4));
    for (let a = 0; a <= steps; a++) {
      for (let b = 0; a + b <= steps; b++) {
        const u = (0.98 * a) / steps,
          v = (0.98 * b) / steps;
        const px = x + u * (outline[i] - x) + v * (outline[j] - x);
        const pz = z + u * (outline[i + 1] - z) + v * (outline[j + 1] - z);
        if (test(px, pz)) return true;
      }
    }
  }
  return false;
}
