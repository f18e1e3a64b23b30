// Brings a file into model space: metres, standing on the origin, facing +z.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { isNamed, type BoneHint } from './bone-names.ts';
import { breathe } from '../breathe.ts';
import { branchOf, measureShape, samplePostures, type Shape } from './limbs.ts';
import { centroid, DEGREE, maxBy, mean, median, nearestRightAngle, range, wrapAngle } from '../maths.ts';
import type { Axis, CharacterOptions } from '../options.ts';
import { getPosition, getRotation, JOINT, UP, X, yawRotation, type Marker } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { allSurfaces } from '../formats/surfaces.ts';

/** In metres. A file whose height is not plausible in any common unit is drawn `DEFAULT_HEIGHT` tall. */
const PLAUSIBLE_HEIGHT = { least: 0.6, most: 3.5 };
const DEFAULT_HEIGHT = 1.75;
const COMMON_UNITS = [1, 0.01, 0.001, 100];
export const AXES: Record<Axis, number> = { '+z': 0, '+x': 90 * DEGREE, '-z': 180 * DEGREE, '-x': -90 * DEGREE };

/** Redefines the bind pose as `rotation` applied to it. With `clipsToo`, the clips turn and scale along with it. */
export async function transformFile(
  file: ModelFile,
  origin: Vector3,
  rotation: Quaternion,
  scale: number,
  clipsToo: boolean,
): Promise<void> {
  const [point, turn, back] = [new Vector3(), new Quaternion(), rotation.conjugate()];
  const move = (values: Float32Array, at: number) => {
    point.fromArray(values, at).subtractInPlace(origin).applyRotationQuaternionInPlace(rotation);
    point.scaleInPlace(scale).toArray(values, at);
  };
  const rotate = (values: Float32Array, by: number) => {
    for (let at = 0; at < values.length; at += 3)
      point.fromArray(values, at).applyRotationQuaternionInPlace(rotation).scaleInPlace(by).toArray(values, at);
  };
  for (const { positions, normals, morphs = [] } of allSurfaces(file)) {
    for (let at = 0; at < positions.length; at += 3) {
      if (at % 30_000 === 0) await breathe();
      move(positions, at);
      point.fromArray(normals, at).applyRotationQuaternionInPlace(rotation).toArray(normals, at);
    }
    for (const morph of morphs) {
      await breathe();
      rotate(morph.positions, scale);
      if (morph.normals) rotate(morph.normals, 1);
    }
  }
  for (let at = X; at < file.bind.length; at += JOINT) move(file.bind, at);
  for (const frame of file.clips.flatMap((clip) => clip.frames)) {
    await breathe();
    for (let joint = 0; joint < file.names.length; joint++) {
      getRotation(frame, joint, turn).multiplyInPlace(back);
      if (clipsToo) {
        rotation.multiplyToRef(turn, turn);
        move(frame, joint * JOINT + X);
      }
      turn.toArray(frame, joint * JOINT);
    }
  }
}

/** Moves `file` into model space. `found` is the yaw that it seems to face. */
export async function placeBody(
  file: ModelFile,
  left: number,
  options: CharacterOptions,
  { origin, found, scale }: { origin: Vector3; found: number; scale: number },
) {
  const square = nearestRightAngle(found);
  const tidied = Math.abs(found - square) < 12 * DEGREE ? square : found;
  // Babylon mirrors a glTF file's x in a left-handed scene, and axes are named as the file has them.
  const yaw = options.forward ? left * AXES[options.forward] : tidied;
  await transformFile(file, origin, yawRotation(-yaw), scale, true);
  return { yaw, forward: maxBy(Object.keys(AXES) as Axis[], (axis) => -Math.abs(wrapAngle(left * AXES[axis] - yaw)))! };
}

/** Some exports bind lying down, with z up, and only their clips stand them on their feet. */
export async function standUp(file: ModelFile): Promise<void> {
  const { vertices } = measureShape(file);
  const skinned = range(vertices.length).filter((joint) => vertices[joint].length > 0);
  const trunk = maxBy(skinned, (joint) => branchOf(file.parents, joint).length)!;
  const ups = samplePostures(file).map((posture) =>
    UP.applyRotationQuaternion(getRotation(posture, trunk).conjugate()),
  );
  const axes = [UP, Vector3.Forward(), Vector3.Backward(), Vector3.Left(), Vector3.Right()];
  const up = maxBy(axes, (axis) => ups.filter((each) => each.dot(axis) > 0.8).length * (axis === UP ? 8 : 1))!;
  if (up !== UP)
    await transformFile(file, Vector3.Zero(), Quaternion.FromUnitVectorsToRef(up, UP, new Quaternion()), 1, false);
}

/**
 * A person who lies in the clips too, or has none, has only the names of the head and the feet to show which way is up.
 * Returns whether they settle it, as they also do for someone who is bound standing and breakdances.
 */
export async function standUpByName(file: ModelFile): Promise<boolean> {
  const named = (hint: BoneHint) => range(file.names.length).filter((joint) => isNamed(file.names[joint], hint));
  const [[head], feet] = [named('head'), named('foot')];
  if (head === undefined || feet.length !== 2) return false;
  const rises = [file.bind, ...samplePostures(file)].map((posture) =>
    getPosition(posture, head)
      .subtract(centroid(feet.map((foot) => getPosition(posture, foot))))
      .normalize(),
  );
  if (rises[0].y > 0.95) return true;
  const axes = [Vector3.Forward(), Vector3.Backward(), Vector3.Left(), Vector3.Right(), Vector3.Down()];
  const up = axes.find((axis) => rises[0].dot(axis) > 0.95 && median(rises.map((rise) => rise.dot(axis))) > 0.7);
  if (up) await transformFile(file, Vector3.Zero(), Quaternion.FromUnitVectorsToRef(up, UP, new Quaternion()), 1, true);
  return up !== undefined;
}

export function findSole(shape: Shape, ankle: number): Marker[] {
  const joints = branchOf(shape.parents, ankle);
  const origin = getPosition(shape.bind, ankle);
  const points = joints.flatMap((joint) => shape.vertices[joint].map((position) => ({ joint, position })));
  if (points.length === 0) {
    for (const along of [-0.03, 0.09])
      points.push({ joint: ankle, position: new Vector3(origin.x, 0, origin.z + along * shape.height) });
  }
  const bottom = maxBy(points, ({ position }) => -position.y)!.position.y;
  const marker = (joint: number, x: number, y: number, z: number) => ({
    joint,
    offset: new Vector3(x, y, z).subtract(getPosition(shape.bind, joint)),
  });
  // The corner that would touch first with the foot pitched by about 25°.
  const corner = (sign: number) => maxBy(points, ({ position }) => sign * position.z - 2 * position.y)!;
  const [heel, tip] = [corner(-1), corner(1)];
  const under = points.filter(({ position }) => position.y < bottom + 0.015 * shape.height);
  const x = mean(under.map(({ position }) => position.x));
  const toe = tip.joint === ankle ? undefined : getPosition(shape.bind, tip.joint).z;
  const ball = toe ?? 0.3 * heel.position.z + 0.7 * tip.position.z;
  return [
    marker(ankle, x, heel.position.y, heel.position.z),
    marker(ankle, x, bottom, ball),
    marker(tip.joint, x, tip.position.y, tip.position.z),
  ];
}

export function chooseScale(height: number, options: CharacterOptions): number {
  if (options.height !== undefined) return options.height / height;
  const plausible = (unit: number) => height * unit >= PLAUSIBLE_HEIGHT.least && height * unit <= PLAUSIBLE_HEIGHT.most;
  return options.scale ?? COMMON_UNITS.find(plausible) ?? DEFAULT_HEIGHT / height;
}
