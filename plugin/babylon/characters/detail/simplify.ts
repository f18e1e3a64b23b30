// Makes one mesh coarser, step by step, with meshoptimizer. Seams are not locked: crossing one is an error like any
// other, so a mesh that is all seams still reduces.
import type { MeshoptSimplifier, SimplifierFlags } from 'meshoptimizer/simplifier';
import { breathe, forInSlices } from '../breathe.ts';
import { JOINT, X } from '../posture.ts';
import type { Rig } from '../rig.ts';
import { MORPH_ENTRY, type Morphs } from './morphs.ts';
import { agree, mendCharts, weld, type Sets } from './seams.ts';
import { cutIntoSlabs } from './slabs.ts';
import { makeStandIns } from './stand-ins.ts';
import { areaOf, isTextured, joinIndices, Vertex, VERTEX_SIZE, VertexCopies, type MergedMesh } from './vertices.ts';

export type Library = typeof MeshoptSimplifier;

/** A change of 1 in one of these, across a triangle, counts as a move of so many times the triangle's size. */
const WEIGHTS = { normal: 0.12, color: 0.5, uv: 1, patch: 0.12, motion: 1.5 };
const ATTRIBUTE_WEIGHTS = [
  ...Array<number>(3).fill(WEIGHTS.normal),
  ...Array<number>(2).fill(WEIGHTS.uv),
  ...Array<number>(3).fill(WEIGHTS.color),
  ...Array<number>(2).fill(WEIGHTS.patch),
  ...Array<number>(3).fill(WEIGHTS.motion),
];
const ATTRIBUTES = ATTRIBUTE_WEIGHTS.length;
const [PATCH, MOTION] = [8, 10];
/** The library's mark for a vertex that may move only along its seam. */
const PROTECT = 2;
const FLAGS: SimplifierFlags[] = ['Permissive', 'ErrorAbsolute', 'Prune'];
/** Radians. Successive multiples of it are all far apart. */
const GOLDEN_ANGLE = 2.39996323;
/** A morph target's move counts this many times as much as the same distance between joints. */
const MORPH_EMPHASIS = 10;
/** The picture runs on over most seams. Round a plain part, or one colour of a palette, it changes. */
const SWATCH_EMPHASIS = 3;

/** Vertices that move differently, by their joints or their morph targets, get values that differ. */
function writeMotion(vertices: Float32Array, at: number, rig: Rig, { entries }: Morphs, out: Float32Array, to: number) {
  for (let slot = 0; slot < 4; slot++) {
    const joint = vertices[at + Vertex.joints + slot] * JOINT + X;
    const weight = vertices[at + Vertex.weights + slot] / rig.height;
    for (let axis = 0; axis < 3; axis++) out[to + axis] += weight * rig.bind[joint + axis];
  }
  for (let entry = vertices[at + Vertex.morphs] * MORPH_ENTRY, more = entry > 0; more; entry += MORPH_ENTRY) {
    for (let axis = 0; axis < 3; axis++) out[to + axis] += (MORPH_EMPHASIS * entries[entry + axis]) / rig.height;
    more = entries[entry + MORPH_ENTRY - 1] > 0;
  }
}

export class Simplifier {
  /** Metres by which the last step differs from the mesh. */
  error = 0;
  indices: Uint32Array;
  readonly copies: VertexCopies;
  private readonly library: Library;
  private readonly vertices: Float32Array;
  /** By place: `PROTECT` where two plain colours meet. */
  private outlines!: Uint8Array;
  private whole!: Uint32Array;
  private pieces!: Sets;
  private places!: Uint32Array;
  private attributes!: Float32Array;
  /** Of a textured mesh. */
  private charts: Sets | undefined;
  /** For each vertex, its number within the slab that is being simplified, or -1. */
  private local!: Int32Array;

  static async for(library: Library, mesh: MergedMesh, indices: Uint32Array, rig: Rig, morphs: Morphs) {
    const simplifier = new Simplifier(library, mesh.vertices, indices);
    await simplifier.prepare(isTextured(mesh.material), rig, morphs);
    return simplifier;
  }

  private constructor(library: Library, vertices: Float32Array, indices: Uint32Array) {
    this.library = library;
    this.vertices = vertices;
    this.indices = indices;
    this.copies = new VertexCopies(vertices);
  }

  /**
   * Takes away all it can while it stays within `error` metres of the mesh.
   * The library does not see the outline of a plain colour move over a flat surface, unless it `keepsOutlines`.
   */
  async reduce(error: number, keepsOutlines: boolean): Promise<void> {
    // The errors of the steps are independent, and so add as squares.
    const step = Math.sqrt(Math.max(0, error ** 2 - this.error ** 2));
    const { slabs, shared } = await cutIntoSlabs({ vertices: this.vertices, indices: this.indices }, this.places);
    if (keepsOutlines) for (let place = 0; place < shared.length; place++) shared[place] ||= this.outlines[place];
    const reduced = [];
    let worst = 0;
    for (const slab of slabs) {
      await breathe();
      const result = this.reduceSlab(slab, shared, step);
      reduced.push(result.indices);
      worst = Math.max(worst, result.error);
    }
    this.indices = joinIndices(reduced);
    this.error = Math.hypot(this.error, worst);
  }

  /** The indices to draw for the last step, which was to `error`. They may use `copies`. */
  async finish(error: number): Promise<Uint32Array> {
    const { vertices, indices, charts, copies } = this;
    const standIns = await makeStandIns({ vertices, indices: this.whole }, indices, this.pieces, error, copies);
    return joinIndices([charts ? await mendCharts(indices, charts, copies) : indices, standIns]);
  }

  private async prepare(textured: boolean, rig: Rig, morphs: Morphs): Promise<void> {
    const { vertices } = this;
    await breathe();
    this.places = this.library.generatePositionRemap(vertices, VERTEX_SIZE);
    this.local = new Int32Array(this.places.length).fill(-1);
    const { indices, charts, pieces } = await weld(vertices, this.indices, this.places);
    this.indices = this.whole = indices;
    this.pieces = pieces;
    this.charts = textured ? charts : undefined;
    // Which charts cover more than one point of the texture.
    const spread = new Uint8Array(this.places.length);
    await forInSlices(textured ? spread.length : 0, (vertex) => {
      if (!agree(vertices, vertex, charts.find(vertex), Vertex.uv, Vertex.color)) spread[charts.find(vertex)] = 1;
    });
    this.outlines = new Uint8Array(this.places.length);
    const attributes = (this.attributes = new Float32Array(this.places.length * ATTRIBUTES));
    await forInSlices(this.places.length, (vertex) => {
      const at = vertex * VERTEX_SIZE;
      const to = vertex * ATTRIBUTES;
      for (let i = 0; i < PATCH; i++) attributes[to + i] = vertices[at + Vertex.normal + i];
      // Parts and charts have no order, so each is a point on a circle.
      const isSwatch = !spread[charts.find(vertex)];
      const chart = isSwatch
        ? Math.round(4093 * vertices[at + Vertex.uv] + 1021 * vertices[at + Vertex.uv + 1])
        : charts.find(vertex);
      const patch = GOLDEN_ANGLE * (vertices[at + Vertex.column] + (textured ? chart : 0));
      attributes[to + PATCH] = (isSwatch ? SWATCH_EMPHASIS : 1) * Math.cos(patch);
      attributes[to + PATCH + 1] = (isSwatch ? SWATCH_EMPHASIS : 1) * Math.sin(patch);
      const place = this.places[vertex];
      if (isSwatch && attributes[to + PATCH] !== attributes[place * ATTRIBUTES + PATCH]) this.outlines[place] = PROTECT;
      writeMotion(vertices, at, rig, morphs, attributes, to + MOTION);
    });
  }

  /** The library copies all that it is given, so it is given only the slab's own vertices. */
  private reduceSlab(slab: Uint32Array, shared: Uint8Array, limit: number): { indices: Uint32Array; error: number } {
    const { library, local, vertices } = this;
    if (slab.length === 0) return { indices: slab, error: 0 };
    const used: number[] = [];
    const indices = slab.map((vertex) => (local[vertex] < 0 ? (local[vertex] = used.push(vertex) - 1) : local[vertex]));
    const positions = new Float32Array(3 * used.length);
    const attributes = new Float32Array(ATTRIBUTES * used.length);
    const locks = new Uint8Array(used.length);
    used.forEach((vertex, to) => {
      for (let i = 0; i < 3; i++) positions[3 * to + i] = vertices[vertex * VERTEX_SIZE + i];
      for (let i = 0; i < ATTRIBUTES; i++) attributes[ATTRIBUTES * to + i] = this.attributes[ATTRIBUTES * vertex + i];
      locks[to] = shared[this.places[vertex]];
      local[vertex] = -1;
    });
    // prettier-ignore
    let [reduced, error] = library.simplifyWithAttributes(
      indices, positions, 3, attributes, ATTRIBUTES, ATTRIBUTE_WEIGHTS, locks, 0, limit, FLAGS,
    );
    // Where edges meet in threes the simplifier is stuck. Merging all within a cell of a grid is crude, but never is.
    const cell = 2 * limit;
    if (reduced.length / 3 > (4 * areaOf({ vertices, indices: slab })) / cell ** 2) {
      const [merged] = library.simplifySloppy(
        reduced,
        positions,
        3,
        locks,
        0,
        Math.min(1, cell / library.getScale(positions, 3)),
      );
      if (merged.length < reduced.length / 2) [reduced, error] = [merged, limit];
    }
    return { indices: reduced.map((index) => used[index]), error };
  }
}
