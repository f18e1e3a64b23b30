// A file may rest with its hips pitched. Its bind pose must not lean with them.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE, maxBy, range, sum } from '../maths.ts';

/** Two turns that differ by less are the same. */
const SAME_TURN = DEGREE;

const axesOf = ({ m }: Matrix) => range(3).map((row) => Vector3.FromArray(m, 4 * row));

function cosines(a: Matrix, b: Matrix): number[] {
  const others = axesOf(b);
  return axesOf(a).map((axis, row) => axis.normalize().dot(others[row].normalize()));
}

export const isAligned = (a: Matrix, b: Matrix) => cosines(a, b).every((cosine) => cosine > Math.cos(SAME_TURN));

/** The nearest matrix whose axes lie along those of `frame`. */
function snap(matrix: Matrix, frame: Matrix): Matrix {
  const [axes, guides] = [axesOf(matrix), axesOf(frame).map((guide) => guide.normalize())];
  const orders = range(3).flatMap((first) => [1, 2].map((step) => range(3).map((row) => (first + row * step) % 3)));
  const order = maxBy(orders, (each) => sum(axes.map((axis, row) => Math.abs(axis.dot(guides[each[row]])))))!;
  const [x, y, z] = axes.map((axis, row) =>
    guides[order[row]].scale(Math.sign(axis.dot(guides[order[row]])) * axis.length()),
  );
  const snapped = new Matrix();
  Matrix.FromXYZAxesToRef(x, y, z, snapped);
  return snapped;
}

/** Turns `placement` about its point `pivot` until it is square with the world or with `parent`, whichever is nearer. */
export function straighten(placement: Matrix, pivot: Vector3, parent: Matrix): Matrix {
  const snapped = [Matrix.Identity(), parent].map((frame) => snap(placement, frame));
  const nearest = maxBy(snapped, (each) => sum(cosines(each, placement)))!;
  const shift = Vector3.TransformCoordinates(pivot, placement).subtract(Vector3.TransformNormal(pivot, nearest));
  return nearest.setTranslation(shift);
}
