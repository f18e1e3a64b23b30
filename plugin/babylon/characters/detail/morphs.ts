// A skin's morph targets, listed by vertex: a vertex that none of them moves takes no room and no time.
import type { Surface } from '../read-model.ts';
import { forInSlices } from '../breathe.ts';
import { Vertex, VERTEX_SIZE } from './vertices.ts';

/** Floats in an entry: a move and its target's index, then a change of normal and 1 if the vertex has more entries. */
export const MORPH_ENTRY = 8;
/** A move under this many metres is an exporter's rounding. */
const LEAST_MOVE = 2e-5;

export interface Morphs {
  names: string[];
  /** The weights that the vertices have already. */
  defaults: number[];
  /** The first is blank, so that 0 can stand for none. */
  entries: Float32Array;
}

export class MorphList {
  private readonly names: string[] = [];
  private readonly defaults: number[] = [];
  private entries = new Float32Array(MORPH_ENTRY);
  private end = MORPH_ENTRY;

  /** Points the surface's `vertices` at their entries, and returns whether there are any. Like names move as one. */
  async add({ morphs = [], positions }: Surface, vertices: Float32Array): Promise<boolean> {
    const { names, defaults, end } = this;
    if (morphs.length === 0) return false;
    const targets = morphs.map(({ name, weight }) => {
      if (!names.includes(name)) defaults[names.push(name) - 1] = weight;
      return names.indexOf(name);
    });
    const next = new Uint32Array(morphs.length);
    await forInSlices(positions.length / 3, (vertex) => {
      const first = this.end;
      for (let index = 0; index < morphs.length; index++) {
        const { vertices: moved, positions: moves, normals } = morphs[index];
        if (next[index] === moved.length || moved[next[index]] !== vertex) continue;
        const at = 3 * next[index]++;
        if (!(Math.abs(moves[at]) + Math.abs(moves[at + 1]) + Math.abs(moves[at + 2]) > LEAST_MOVE)) continue;
        const entry = this.append();
        for (let axis = 0; axis < 3; axis++) {
          this.entries[entry + axis] = moves[at + axis];
          this.entries[entry + 4 + axis] = normals ? normals[at + axis] : 0;
        }
        this.entries[entry + 3] = targets[index];
        if (entry > first) this.entries[entry - 1] = 1;
      }
      if (this.end > first) vertices[vertex * VERTEX_SIZE + Vertex.morphs] = first / MORPH_ENTRY;
    });
    return this.end > end;
  }

  finish(): Morphs {
    return { names: this.names, defaults: this.defaults, entries: this.entries.slice(0, this.end) };
  }

  private append(): number {
    const { entries } = this;
    if (this.end === entries.length) (this.entries = new Float32Array(2 * entries.length)).set(entries);
    return (this.end += MORPH_ENTRY) - MORPH_ENTRY;
  }
}
