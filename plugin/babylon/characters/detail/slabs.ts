// Cuts a mesh that is too large to simplify within a frame into slabs that are not.
import { forInSlices } from '../breathe.ts';
import { VERTEX_SIZE, type Triangles } from './vertices.ts';

/** Triangles that the simplifier gets through in about 10 ms. */
const SLAB_SIZE = 6000;
const BINS = 4096;

/** Triangles in order along the mesh's longest side. */
async function sortAlong({ vertices, indices }: Triangles): Promise<Uint32Array> {
  const count = indices.length / 3;
  const [least, most] = [Infinity, -Infinity].map((value) => new Float64Array(3).fill(value));
  const coordinate = (triangle: number, axis: number) => vertices[indices[3 * triangle] * VERTEX_SIZE + axis];
  await forInSlices(count, (triangle) => {
    for (let axis = 0; axis < 3; axis++) {
      least[axis] = Math.min(least[axis], coordinate(triangle, axis));
      most[axis] = Math.max(most[axis], coordinate(triangle, axis));
    }
  });
  const sides = most.map((value, axis) => value - least[axis]);
  const longest = Math.max(0, sides.indexOf(Math.max(...sides)));
  const binOf = (triangle: number) =>
    (((BINS - 1) * (coordinate(triangle, longest) - least[longest])) / sides[longest]) | 0;
  const starts = new Uint32Array(BINS + 1);
  await forInSlices(count, (triangle) => void starts[binOf(triangle) + 1]++);
  for (let bin = 1; bin < BINS; bin++) starts[bin] += starts[bin - 1];
  const sorted = new Uint32Array(indices.length);
  await forInSlices(count, (triangle) => {
    const to = 3 * starts[binOf(triangle)]++;
    for (let corner = 0; corner < 3; corner++) sorted[to + corner] = indices[3 * triangle + corner];
  });
  return sorted;
}

/** `shared` is 1 for each place on a cut, which must stay where it is. The next level is cut elsewhere. */
export async function cutIntoSlabs(mesh: Triangles, places: Uint32Array) {
  const shared = new Uint8Array(places.length);
  const count = Math.ceil(mesh.indices.length / 3 / SLAB_SIZE);
  if (count <= 1) return { slabs: [mesh.indices], shared };
  const sorted = await sortAlong(mesh);
  const size = 3 * Math.ceil(sorted.length / 3 / count);
  const owners = new Int32Array(places.length).fill(-1);
  await forInSlices(sorted.length, (at) => {
    const place = places[sorted[at]];
    const slab = Math.floor(at / size);
    if (owners[place] >= 0 && owners[place] !== slab) shared[place] = 1;
    owners[place] = slab;
  });
  return { slabs: Array.from({ length: count }, (_, slab) => sorted.subarray(slab * size, (slab + 1) * size)), shared };
}
