// Strands of hair, scales and leaves are each too thin to keep, but together cover much. Where the simplifier has taken
// many away, a few larger triangles cover as much (after the stochastic pruning of Cook, Halstead, Planck and Ryu 2007).
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { forInSlices } from '../breathe.ts';
import { sampleSurface, type Sample } from './samples.ts';
import type { Sets } from './seams.ts';
import { areaOf, Vertex, VERTEX_SIZE, type Triangles, type VertexCopies } from './vertices.ts';

/** There is a stand-in for each side of each cell of a grid. A cell is so many times the level's error. */
const CELL = 2.8;
const SAMPLES_PER_CELL = 4;
const MOST_SAMPLES = 12000;
/** In faces of a cell: less than this is a lone button and is dropped, and more than that is hidden by the rest. */
const LEAST_COVER = 0.4;
const MOST_COVER = 1.6;
/** The area of an equilateral triangle whose corners are 1 from its centre. */
const UNIT_AREA = 1.299;

/** The triangles of the connected `pieces` of which nothing is `left`. */
async function findLost({ vertices, indices }: Triangles, left: Uint32Array, pieces: Sets): Promise<Triangles> {
  const kept = new Uint8Array(vertices.length / VERTEX_SIZE);
  await forInSlices(left.length, (at) => void (kept[pieces.find(left[at])] = 1));
  const lost: number[] = [];
  await forInSlices(indices.length, (at) => void (kept[pieces.find(indices[at])] || lost.push(indices[at])));
  return { vertices, indices: new Uint32Array(lost) };
}

function addTriangle({ values, winding }: Sample, area: number, copies: VertexCopies): number[] {
  const normal = Vector3.FromArray(values, Vertex.normal).normalize();
  const across = normal.cross(Math.abs(normal.y) < 0.9 ? Vector3.Up() : Vector3.Right()).normalize();
  across.scaleInPlace(Math.sqrt(area / UNIT_AREA));
  const along = normal.cross(across);
  return [0, 1, 2].map((corner) => {
    const angle = (winding * corner * 2 * Math.PI) / 3;
    const vertex = copies.copy(0);
    copies.vertices.set(values, vertex * VERTEX_SIZE);
    const place = across.scale(Math.cos(angle)).addInPlace(along.scale(Math.sin(angle)));
    place.addInPlace(Vector3.FromArray(values)).toArray(copies.vertices, vertex * VERTEX_SIZE);
    return vertex;
  });
}

/** Returns their indices. */
export async function makeStandIns(
  whole: Triangles,
  left: Uint32Array,
  pieces: Sets,
  error: number,
  copies: VertexCopies,
) {
  const lost = await findLost(whole, left, pieces);
  const area = areaOf(lost);
  const cell = Math.max(CELL * error, Math.sqrt((SAMPLES_PER_CELL * area) / MOST_SAMPLES));
  const count = Math.round((SAMPLES_PER_CELL * area) / cell ** 2);
  const samples = count > 0 ? await sampleSurface([lost], count) : [];
  const cells = new Map<string, Sample[]>();
  await forInSlices(samples.length, (index) => {
    const { values } = samples[index];
    const normal = values.slice(Vertex.normal, Vertex.uv);
    const axis = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
    const key = `${values.slice(0, 3).map((value) => Math.floor(value / cell))} ${axis} ${normal[axis] > 0}`;
    if (!cells.get(key)?.push(samples[index])) cells.set(key, [samples[index]]);
  });
  const full = [...cells.values()].filter(({ length }) => length >= LEAST_COVER * SAMPLES_PER_CELL);
  const indices = new Uint32Array(3 * full.length);
  await forInSlices(full.length, (index) => {
    const cover = Math.min(MOST_COVER, full[index].length / SAMPLES_PER_CELL);
    indices.set(addTriangle(full[index][full[index].length >> 1], cover * cell ** 2, copies), 3 * index);
  });
  return indices;
}
