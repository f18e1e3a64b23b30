// Points spread evenly over a surface, and how far they lie from another surface.
import { breathe, forInSlices } from '../breathe.ts';
import { quantile, sum } from '../maths.ts';
import { areaOf, faceNormal, Vertex, VERTEX_SIZE, type Triangles } from './vertices.ts';

/** Steps of the R2 sequence (Roberts 2018), which fills a square evenly. */
const R2 = [0.7548776662, 0.569840291];
/** The gap between two surfaces is the distance within which this share of the points lie. */
const GAP_SHARE = 0.95;

export interface Sample {
  mesh: number;
  /** Laid out as a vertex. What cannot be blended is that of the nearest corner. */
  values: number[];
  /** The joint that has the most of it. */
  joint: number;
  /** 1 if its triangle winds anticlockwise about its normal, otherwise -1. */
  winding: number;
}

function sampleTriangle({ vertices, indices }: Triangles, at: number, serial: number): number[] {
  let [u, v] = R2.map((step) => (0.5 + serial * step) % 1);
  if (u + v > 1) [u, v] = [1 - u, 1 - v];
  const [a, b, c] = [0, 1, 2].map((corner) => indices[at + corner] * VERTEX_SIZE);
  const nearest = 1 - u - v > Math.max(u, v) ? a : u > v ? b : c;
  const values = [];
  for (let i = 0; i < VERTEX_SIZE; i++) {
    const blends = i < Vertex.column;
    values[i] = blends
      ? vertices[a + i] * (1 - u - v) + vertices[b + i] * u + vertices[c + i] * v
      : vertices[nearest + i];
  }
  return values;
}

export async function sampleSurface(meshes: readonly Triangles[], count: number): Promise<Sample[]> {
  const spacing = sum(meshes.map(areaOf)) / count;
  const samples: Sample[] = [];
  if (!(spacing > 0)) return samples;
  const face = new Float64Array(3);
  let area = spacing / 2;
  for (const [mesh, triangles] of meshes.entries()) {
    await forInSlices(triangles.indices.length / 3, (triangle) => {
      for (area += faceNormal(triangles, 3 * triangle, face); area >= spacing; area -= spacing) {
        const values = sampleTriangle(triangles, 3 * triangle, samples.length);
        let slot = 0;
        for (let other = 1; other < 4; other++)
          if (values[Vertex.weights + other] > values[Vertex.weights + slot]) slot = other;
        const along =
          face[0] * values[Vertex.normal] + face[1] * values[Vertex.normal + 1] + face[2] * values[Vertex.normal + 2];
        samples.push({ mesh, values, joint: values[Vertex.joints + slot], winding: along < 0 ? -1 : 1 });
      }
    });
  }
  return samples;
}

const face = new Float64Array(3);

/** The squared distance from `point` to a triangle, or any greater number if that is over `limit`. */
function squaredDistance(mesh: Triangles, at: number, point: readonly number[], limit: number): number {
  const { vertices, indices } = mesh;
  for (let axis = 0; axis < 3; axis++) {
    const a = vertices[indices[at] * VERTEX_SIZE + axis] - point[axis];
    const b = vertices[indices[at + 1] * VERTEX_SIZE + axis] - point[axis];
    const c = vertices[indices[at + 2] * VERTEX_SIZE + axis] - point[axis];
    if (a * b > 0 && a * c > 0 && a * a > limit && b * b > limit && c * c > limit) return Infinity;
  }
  const area = faceNormal(mesh, at, face);
  let [nearest, inside, height] = [Infinity, area > 0, 0];
  for (let side = 0; side < 3; side++) {
    const from = indices[at + side] * VERTEX_SIZE;
    const to = indices[at + ((side + 1) % 3)] * VERTEX_SIZE;
    const [x, y, z] = [
      vertices[to] - vertices[from],
      vertices[to + 1] - vertices[from + 1],
      vertices[to + 2] - vertices[from + 2],
    ];
    const [px, py, pz] = [point[0] - vertices[from], point[1] - vertices[from + 1], point[2] - vertices[from + 2]];
    const share = Math.max(0, Math.min(1, (px * x + py * y + pz * z) / (x * x + y * y + z * z || 1)));
    nearest = Math.min(nearest, (px - share * x) ** 2 + (py - share * y) ** 2 + (pz - share * z) ** 2);
    inside &&= face[0] * (y * pz - z * py) + face[1] * (z * px - x * pz) + face[2] * (x * py - y * px) >= 0;
    height = (px * face[0] + py * face[1] + pz * face[2]) / (2 * area);
  }
  return inside ? height * height : nearest;
}

/** Metres from `samples` to the nearest of `meshes`, but for the few that are furthest. */
export async function measureGap(samples: readonly Sample[], meshes: readonly Triangles[]): Promise<number> {
  const gaps = [];
  for (const { values } of samples) {
    await breathe();
    let nearest = Infinity;
    for (const mesh of meshes) {
      for (let at = 0; at < mesh.indices.length; at += 3)
        nearest = Math.min(nearest, squaredDistance(mesh, at, values, nearest));
    }
    gaps.push(Math.sqrt(nearest));
  }
  return quantile(gaps, GAP_SHARE);
}
