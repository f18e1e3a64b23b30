// A skin's levels of detail: the file's own, then the simplifier's, each with the metres by which it is off.
import { mapInSlices } from '../breathe.ts';
import { sum } from '../maths.ts';
import type { Rig } from '../rig.ts';
import type { Morphs } from './morphs.ts';
import { measureGap, sampleSurface } from './samples.ts';
import { Simplifier } from './simplify.ts';
import { indicesAt, type MergedMesh } from './vertices.ts';

/** The errors that are tried, as shares of the body's size. Past the last, limbs would wither. */
const RUNGS = [1 / 1200, 1 / 500, 1 / 250, 1 / 125, 1 / 70, 1 / 42];
/** A level is worth its draw calls if it has at most this share of the triangles of the one before. */
const WORTHWHILE = 0.72;
/** Under this error, as a share of the size, a face or a print that is drawn in plain colours can be made out. */
const OUTLINES_UNDER = 1 / 100;
const GAP_SAMPLES = 200;

export const countTriangles = (meshes: readonly MergedMesh[], level: number) =>
  sum(meshes.map((mesh) => indicesAt(mesh, level).length / 3));

/** The errors of the levels that `meshes` have already. */
export async function measureLevels(meshes: readonly MergedMesh[]): Promise<number[]> {
  const errors = [0];
  const samples = meshes[0].coarser.length > 0 ? await sampleSurface(meshes, GAP_SAMPLES) : [];
  for (const level of meshes[0].coarser.keys()) {
    const coarser = meshes.map(({ vertices, coarser }) => ({ vertices, indices: coarser[level] }));
    // Never 0, since a level may differ in more than its shape.
    errors.push(Math.max(await measureGap(samples, coarser), 1.2 * errors[level], 1e-3));
  }
  return errors;
}

/** Adds to `errors` and to each mesh's `coarser`, for a body of `size` metres, down to the `fewest` triangles. */
export async function addLevels(
  meshes: readonly MergedMesh[],
  errors: number[],
  rig: Rig,
  morphs: Morphs,
  { size, fewest }: { size: number; fewest: number },
): Promise<void> {
  const { MeshoptSimplifier: library } = await import('meshoptimizer/simplifier');
  if (!library.supported) return;
  await library.ready;
  const start = errors.length - 1;
  const simplifiers = await mapInSlices(meshes, (mesh) =>
    Simplifier.for(library, mesh, indicesAt(mesh, start), rig, morphs),
  );
  for (const simplifier of simplifiers) simplifier.error = errors[start];
  for (const error of RUNGS.map((rung) => rung * size).filter((tried) => tried > errors[start])) {
    const most = WORTHWHILE * countTriangles(meshes, errors.length - 1);
    if (most < fewest) break;
    for (const simplifier of simplifiers) await simplifier.reduce(error, error < OUTLINES_UNDER * size);
    if (sum(simplifiers.map(({ indices }) => indices.length / 3)) > most) continue;
    const counts = simplifiers.map(({ copies }) => copies.count);
    const level = await mapInSlices(simplifiers, (simplifier) => simplifier.finish(error));
    const triangles = sum(level.map(({ length }) => length / 3));
    if (triangles >= fewest && triangles <= most) {
      errors.push(error);
      level.forEach((indices, index) => meshes[index].coarser.push(indices));
    } else simplifiers.forEach(({ copies }, index) => (copies.count = counts[index]));
  }
  simplifiers.forEach(({ copies }, index) => (meshes[index].vertices = copies.finish()));
}
