// The impostor: a tapered box for each segment of the body, which the same pose moves as moves the mesh (after the
// per-joint impostors of Beacco, Andújar, Pelechano and Spanlang 2012). Unlike pictures of the whole body, it is right
// from every side, in every clip, and in every pass of the engine.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mapInSlices } from '../breathe.ts';
import type { ClipSet } from '../gait/clip-set.ts';
import { centroid, lerp, maxBy, mean, quantile, range, smoothstep, sum } from '../maths.ts';
import { principalAxes } from './principal-axes.ts';
import { measureGap, sampleSurface, type Sample } from './samples.ts';
import { findSegments } from './segments.ts';
import { areaOf, Vertex, VERTEX_SIZE, type Triangles } from './vertices.ts';

const BOXES = 14;
const SAMPLES = 3000;
const GAP_SAMPLES = 100;
/** A box is seen through a grid of so many cells each way. The first point in a cell hides the rest. */
const CELLS = 6;
/** A box of this share of a round limb's width covers as much as the limb, on average. */
const ROUND_SHARE = 0.76;
/** A box's sides have at most this many times the area of the skin in it. */
const MOST_SURFACE = 1.1;
/** The share of a segment's points, from each end, that shape that end. */
const END_SHARE = 0.45;
/** A box shows less than its gap says, since it has only eight colours. Its error is at least this share of the size. */
const LEAST_ERROR = 1 / 15;
/** The boxes stand out from the skin about as far as the skin does from them. */
const GAP_FACTOR = 2;
/** The corners of each side, anticlockwise from outside. Bit n of a corner is set at the far end of axis n. */
const SIDES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** Where each value lies in a swatch: a point of the skin that lends its colour to a corner. */
export const Swatch = { corner: 0, mesh: 1, uv: 2, color: 4, column: 7, size: 8 } as const;

export interface Impostor extends Triangles {
  /** The mesh that shows most, whose shading and winding it takes. */
  like: number;
  /** Its vertices get their colours from these when it is first drawn, since textures can be read only then. */
  swatches: Float32Array;
  /** Metres. */
  error: number;
}

/** A sample, and where it is along the axes of its box. */
interface Placed {
  sample: Sample;
  at: number[];
}

/** Leaves out what lies under other things, such as a body under its clothes. */
function outermost(points: readonly Placed[]): Placed[] {
  const least = range(3).map((axis) => Math.min(...points.map(({ at }) => at[axis])));
  const sides = range(3).map((axis) => Math.max(...points.map(({ at }) => at[axis])) - least[axis] + 1e-9);
  const fronts: Placed[] = [];
  for (const point of points) {
    const cells = point.at.map((value, axis) => Math.floor((CELLS * (value - least[axis])) / sides[axis]));
    // The ends of a limb are hidden by its neighbours, so it is looked at only from its four sides.
    for (let side = 0; side < 4; side++) {
      const axis = 1 + (side >> 1);
      const key = (side * CELLS + cells[0]) * CELLS + cells[3 - axis];
      if (!fronts[key] || (point.at[axis] - fronts[key].at[axis]) * (side & 1 ? 1 : -1) > 0) fronts[key] = point;
    }
  }
  return fronts.filter(Boolean);
}

/** The joints that most of the points follow, and their weights. */
function shareJoints(points: readonly Placed[]): number[] {
  const counts = new Map<number, number>();
  for (const { sample } of points) counts.set(sample.joint, (counts.get(sample.joint) ?? 0) + 1);
  const most = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 4);
  const total = sum(most.map(([, count]) => count));
  return [...range(4).map((slot) => most[slot]?.[0] ?? 0), ...range(4).map((slot) => (most[slot]?.[1] ?? 0) / total)];
}

/** Where the skin is open, it meets the next segment, and so must the box. Where it closes, it is taken to be round. */
function measureSpan(points: readonly Placed[], axis: number, direction: Vector3) {
  const along = points.map(({ at }) => at[axis]);
  const [least, most] = [quantile(along, 0.01), quantile(along, 0.99)];
  const facing = mean(points.map(({ sample }) => Vector3.FromArray(sample.values, Vertex.normal).dot(direction) ** 2));
  return {
    middle: (least + most) / 2,
    half: ((most - least) / 2) * lerp(1, ROUND_SHARE, smoothstep(0.1, 0.3, facing)),
  };
}

/** Writes the box's eight corners, and returns the samples that show, each with its corner. */
function fitBox(samples: readonly Sample[], area: number, out: Float32Array): [Sample, number][] {
  const positions = samples.map(({ values }) => Vector3.FromArray(values));
  const { centre, axes } = principalAxes(positions);
  const all = positions.map((position, index) => {
    position.subtractInPlace(centre);
    return { sample: samples[index], at: axes.map((axis) => axis.dot(position)) };
  });
  const points = outermost(all).sort((a, b) => a.at[0] - b.at[0]);
  const count = Math.ceil(END_SHARE * points.length);
  return [points.slice(0, count), points.slice(-count)].flatMap((near, end) => {
    const spans = axes.map((direction, axis) => measureSpan(axis === 0 ? all : near, axis, direction));
    const [middle, half] = [spans.map((span) => span.middle), spans.map((span) => span.half)];
    // Something that is mostly air, such as a wheel or a bow, must not turn into a slab.
    const solid = Math.min(1, (MOST_SURFACE * area) / (8 * half[0] * (half[1] + half[2]) + 1e-9));
    [half[1], half[2]] = [solid * half[1], solid * half[2]];
    const joints = shareJoints(near);
    return [0, 2, 4, 6].flatMap((side) => {
      const corner = side + end;
      const signs = range(3).map((axis) => ((corner >> axis) & 1 ? 1 : -1));
      const position = centre.clone();
      axes.forEach((direction, axis) => direction.scaleAndAddToRef(middle[axis] + signs[axis] * half[axis], position));
      const quarter = near.filter(({ at }) => [1, 2].every((axis) => (at[axis] - middle[axis]) * signs[axis] >= 0));
      const own = (quarter.length > 0 ? quarter : near).map(({ sample }) => sample);
      // It is lit as the skin there is, which is as something round.
      const normal = centroid(own.map(({ values }) => Vector3.FromArray(values, Vertex.normal)));
      normal.addInPlace(position.subtract(centre).normalize().scaleInPlace(0.1)).normalize();
      out.set([...position.asArray(), ...normal.asArray()], corner * VERTEX_SIZE);
      out.set(joints, corner * VERTEX_SIZE + Vertex.joints);
      return own.map((sample): [Sample, number] => [sample, corner]);
    });
  });
}

/** `size` is the body's, in metres. A skin with no area has no impostor. */
export async function makeImpostor(meshes: readonly Triangles[], clipSet: ClipSet, size: number) {
  const samples = await sampleSurface(meshes, SAMPLES);
  if (samples.length === 0) return undefined;
  const area = sum(meshes.map(areaOf));
  const segments = await findSegments(samples, clipSet, BOXES);
  const vertices = new Float32Array(8 * segments.length * VERTEX_SIZE);
  const fitted = await mapInSlices(segments, (segment, box) =>
    fitBox(segment, (area * segment.length) / samples.length, vertices.subarray(8 * box * VERTEX_SIZE)),
  );
  const swatches = fitted.flatMap((shown, box) =>
    shown.flatMap(([{ mesh, values }, corner]) => [8 * box + corner, mesh, ...values.slice(Vertex.uv, Vertex.joints)]),
  );
  const shown = fitted.flat().map(([sample]) => sample);
  const byMesh = meshes.map((_, mesh) => shown.filter((sample) => sample.mesh === mesh));
  const like = byMesh.indexOf(maxBy(byMesh, (own) => own.length)!);
  const indices = Uint32Array.from(
    segments.flatMap((_, box) => SIDES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map((corner) => 8 * box + corner))),
  );
  if (sum(byMesh[like].map(({ winding }) => winding)) < 0) indices.reverse();
  const some = shown.filter((_, index) => index % Math.ceil(shown.length / GAP_SAMPLES) === 0);
  const error = Math.max(LEAST_ERROR * size, GAP_FACTOR * (await measureGap(some, [{ vertices, indices }])));
  return { vertices, indices, like, swatches: Float32Array.from(swatches), error } satisfies Impostor;
}
