import { areaOf, boundsOf, intersect, type Outline } from './mesh/convex.ts';
import type { Filter } from './mesh/filter.ts';
import type { Access } from './mesh/layer.ts';
import { type Piece, SLOT_MASK } from './mesh/polygons.ts';
import { Spot } from './spot.ts';
import type { Surface } from './surface.ts';

/** The ground that can be reached from some start. */
interface Reachable {
  access: Access;
  /** By slot: `WALKED` where the same ground can be reached, `LINKED` past a link, else 0. */
  marks: Uint8Array;
  candidates: Candidates;
}

/** Outlines to choose from, and the running total of their areas. */
interface Candidates {
  parts: { piece: Piece; outline: Outline }[];
  totals: number[];
}

const WALKED = 2,
  LINKED = 1;
const REGIONS_KEPT = 16;
const TRIES = 32;

/** Draws points evenly from the ground that can be reached. */
export class Sampler {
  /** How many points were drawn without a seed. */
  drawn = 0;
  private regions: Reachable[] = [];
  private version = -1;

  constructor(private readonly surface: Surface) {}

  /** Numbers from 0 to 1 for a seed: a counter through the finaliser of MurmurHash3. */
  series(seed = 0.5 + this.drawn++): () => number {
    const mix = (h: number) => {
      h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
      h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
      return h ^ (h >>> 16);
    };
    let state = mix(mix(seed | 0) ^ ((seed % 1) * 0x7fffffff) ^ (seed / 0x100000000));
    return () => (mix((state = (state + 0x9e3779b9) | 0)) >>> 0) / 0x100000000;
  }

  sample(start: Spot, within: number, filter: number, draw: () => number): Spot {
    const { surface } = this;
    const rules = surface.filters[filter];
    const reach = this.reachableFrom(start.poly & SLOT_MASK, rules);
    const { minX, minZ, maxX, maxZ } = surface.patches.bounds;
    let { candidates } = reach;
    if (within < maxX - minX + maxZ - minZ) {
      const [x0, z0, x1, z1] = [start.x - within, start.z - within, start.x + within, start.z + within];
      const square = [x0, z0, x1, z0, x1, z1, x0, z1];
      const near = surface.patches.near(boundsOf(square)).flatMap(({ index }) => rules.layer.pieces[index]);
      candidates = candidatesOf(near, reach.marks, (outline) => intersect(outline, square));
    }
    const spot = new Spot();
    for (let tries = 0; tries < TRIES && candidates.totals.at(-1)! > 0; tries++) {
      const { piece, outline } = candidates.parts[pick(candidates.totals, draw())];
      samplePolygon(outline, draw, spot);
      surface.settle(spot, piece.slot);
      const dx = spot.x - start.x,
        dy = spot.y - start.y,
        dz = spot.z - start.z;
      if (dx * dx + dy * dy + dz * dz <= within * within) return spot;
    }
    return start;
  }

  private reachableFrom(start: number, { access, layer, open }: Filter): Reachable {
    const { across, firstEdge, endEdge, area, count } = this.surface.polygons;
    if (this.version !== this.surface.version) this.regions = [];
    this.version = this.surface.version;
    const known = this.regions.find((reach) => reach.access === access && reach.marks[start] === WALKED);
    if (known) return known;
    const marks = new Uint8Array(count);
    const waiting: Record<number, number[]> = { [WALKED]: [start], [LINKED]: [] };
    for (const mark of [WALKED, LINKED]) {
      for (const slot of waiting[mark]) {
        if (!slot || marks[slot] || !open[area[slot]]) continue;
        marks[slot] = mark;
        for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) waiting[mark].push(across[edge]);
        for (const link of layer.connections.get(slot) ?? [])
          if (!link.wrongWay && open[link.area]) waiting[LINKED].push(link.endSlot);
      }
    }
    const reach = { access, marks, candidates: candidatesOf(layer.pieces.flat(), marks) };
    this.regions = [reach, ...this.regions.slice(0, REGIONS_KEPT - 1)];
    return reach;
  }
}

function candidatesOf(pieces: Piece[], marks: Uint8Array, clip = (outline: Outline) => outline): Candidates {
  const marked = pieces.filter(({ slot }) => marks[slot]);
  const parts = marked
    .map((piece) => ({ piece, outline: clip(piece.outline) }))
    .filter(({ outline }) => outline.length);
  let total = 0;
  return { parts, totals: parts.map(({ outline }) => (total += areaOf(outline))) };
}

/** The first of the running totals that passes a share of the last. */
function pick(totals: number[], share: number): number {
  let low = 0,
    high = totals.length - 1;
  const wanted = share * totals[high];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (totals[middle] > wanted) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A point in a convex outline: a triangle of its fan by area, then a point in that. */
function samplePolygon(outline: Outline, draw: () => number, out: Spot): void {
  const totals = Array.from({ length: outline.length / 2 - 2 }, (_, i) => areaOf(outline.slice(0, 2 * i + 6)));
  const b = 2 * pick(totals, draw()) + 2;
  const outward = Math.sqrt(draw()),
    along = draw();
  const between = (axis: number) => outline[b + axis] + along * (outline[b + 2 + axis] - outline[b + axis]);
  out.x = outline[0] + outward * (between(0) - outline[0]);
  out.z = outline[1] + outward * (between(1) - outline[1]);
}
