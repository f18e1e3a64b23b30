// A skin's levels of detail: the file's own, then the simplifier's, each with the metres by which it is off.
import { mapInSlices } from '../breathe.ts';
import { sum } from '../maths.ts';
import type { Rig } from '../rig.ts';
import type { Morphs } from './morphs.ts';
import { measureGap, sampleSurface } from './samples.ts';
import { Simplifier } from './simplify.ts';
import { indicesAt, type MergedMesh } from './vertices.ts';

/** The errors that are tried, as shares of the impostor's. */
const RUNGS = [1 / 48, 1 / 20, 1 / 10, 1 / 5, 1 / 2.8, 1 / 1.7];
/** A level is worth its draw calls if it has at most this share of the triangles of the one before. */
const WORTHWHILE = 0.72;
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

/** Adds to `errors` and to each mesh's `coarser`, up to the error and down to the triangles at which `last` takes over. */
export async function addLevels(
  meshes: readonly MergedMesh[],
  errors: number[],
  rig: Rig,
  morphs: Morphs,
  last: { error: number; triangles: number },
): Promise<void> {
  const { MeshoptSimplifier: library } = await import('meshoptimizer/simplifier');
  if (!library.supported) return;
  await library.ready;
  const start = errors.length - 1;
  const simplifiers = await mapInSlices(meshes, (mesh) =>
    Simplifier.for(library, mesh, indicesAt(mesh, start), rig, morphs),
  );
  for (const simplifier of simplifiers) simplifier.error = errors[start];
  for (const rung of RUNGS) {
    const before = countTriangles(meshes, errors.length - 1);
    if (WORTHWHILE * before < last.triangles) break;
    if (rung * last.error <= errors[start]) continue;
    for (const simplifier of simplifiers) await simplifier.reduce(rung * last.error);
    const triangles = sum(simplifiers.map(({ indices }) => indices.length / 3));
    if (triangles < last.triangles) break;
    if (triangles > WORTHWHILE * before) continue;
    errors.push(rung * last.error);
    for (const [index, simplifier] of simplifiers.entries())
      meshes[index].coarser.push(await simplifier.finish(simplifier.indices));
  }
  simplifiers.forEach(({ copies }, index) => (meshes[index].vertices = copies.finish()));
}
