// What holds a mesh together: its vertices that are one, its connected pieces, and its charts in the texture.
import { forInSlices } from '../breathe.ts';
import { Vertex, VERTEX_SIZE, type VertexCopies } from './vertices.ts';

/** A vertex is compared with no more than so many others at its place. */
const MOST_WEDGES = 12;

/** A union-find over vertices. */
export class Sets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = new Uint32Array(count);
    for (let item = 0; item < count; item++) this.parents[item] = item;
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(one: number, other: number): void {
    this.parents[this.find(one)] = this.find(other);
  }
}

export function agree(vertices: Float32Array, a: number, b: number, from: number, to: number): boolean {
  for (let i = from; i < to; i++) {
    if (Math.abs(vertices[a * VERTEX_SIZE + i] - vertices[b * VERTEX_SIZE + i]) > 1e-4) return false;
  }
  return true;
}

/**
 * `places` gives the first vertex at each vertex's place. Returns the indices with equal vertices made one, as a file
 * with no indices needs; the connected pieces; and the charts: the patches over which texture coordinates run unbroken.
 */
export async function weld(vertices: Float32Array, indices: Uint32Array, places: Uint32Array) {
  const same = new Uint32Array(places.length);
  const nextWedge = new Int32Array(places.length).fill(-1);
  const charts = new Sets(places.length);
  await forInSlices(places.length, (vertex) => {
    const first = places[vertex];
    same[vertex] = vertex;
    if (first === vertex) return;
    for (let other = first, tried = 0; other >= 0 && tried < MOST_WEDGES; other = nextWedge[other], tried++) {
      if (!agree(vertices, vertex, other, Vertex.uv, Vertex.color)) continue;
      charts.join(vertex, other);
      if (!agree(vertices, vertex, other, Vertex.normal, Vertex.morphs)) continue;
      if (vertices[vertex * VERTEX_SIZE + Vertex.morphs] + vertices[other * VERTEX_SIZE + Vertex.morphs] > 0) continue;
      same[vertex] = other;
      return;
    }
    nextWedge[vertex] = nextWedge[first];
    nextWedge[first] = vertex;
  });
  const pieces = new Sets(places.length);
  const welded = new Uint32Array(indices.length);
  await forInSlices(indices.length, (at) => {
    welded[at] = same[indices[at]];
    charts.join(indices[at], indices[at - (at % 3)]);
    pieces.join(indices[at], indices[at - (at % 3)]);
    pieces.join(indices[at], places[indices[at]]);
  });
  return { indices: welded, charts, pieces };
}

/** A triangle with corners in two charts would show all the texture between them. It is moved into one. */
export async function mendCharts(indices: Uint32Array, charts: Sets, copies: VertexCopies): Promise<Uint32Array> {
  const mended = indices.slice();
  await forInSlices(indices.length / 3, (triangle) => {
    const at = 3 * triangle;
    const keeper = indices[charts.find(indices[at + 1]) === charts.find(indices[at + 2]) ? at + 1 : at];
    for (let corner = at; corner < at + 3; corner++) {
      if (charts.find(indices[corner]) === charts.find(keeper)) continue;
      mended[corner] = copies.copy(indices[corner]);
      const from = keeper * VERTEX_SIZE;
      copies.vertices.copyWithin(mended[corner] * VERTEX_SIZE + Vertex.uv, from + Vertex.uv, from + Vertex.joints);
    }
  });
  return mended;
}
