// Where an instance's bones are in the scene: for props, and for picking.
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { getPosition, getRotation, JOINT, SCALE, yawRotation, type Posture } from '../characters/posture.ts';
import { findJoint, type Rig } from '../characters/rig.ts';
import { VERTEX_SIZE } from '../characters/skin.ts';
import { Row, type Instance } from '../animation/instance.ts';

const [turn, facing] = [new Quaternion(), new Quaternion()];
const [size, place] = [new Vector3(), new Vector3()];
const matrix = new Matrix();

/** A bone by its name in the file, or by what it is. */
export function findBone(rig: Rig, name: string): number {
  const { head, chest, hands, legs, parents, spine } = rig;
  const known = new Map([
    ['head', head],
    ['chest', chest],
    ['hips', Math.max(0, parents[spine])],
    ['leftHand', hands[0]],
    ['rightHand', hands[1]],
    ['leftFoot', legs[0]?.ankle],
    ['rightFoot', legs[1]?.ankle],
  ]);
  return (rig.names.includes(name) ? undefined : known.get(name)) ?? findJoint(rig.names, name);
}

/**
 * From the joint's own space to the scene's. That space has the scene's units, and the body's axes in the bind pose.
 * The next call overwrites the result.
 */
export function boneMatrix(instance: Instance, posture: Posture, joint: number, unitsPerMetre: number): Matrix {
  const { pose, scale } = instance;
  yawRotation(pose.facing, facing).multiplyToRef(getRotation(posture, joint, turn), turn);
  getPosition(posture, joint, place).applyRotationQuaternionInPlace(facing).scaleInPlace(scale);
  place.addInPlaceFromFloats(pose.x, pose.y, pose.z).scaleInPlace(unitsPerMetre);
  return Matrix.ComposeToRef(size.setAll(scale * posture[joint * JOINT + SCALE]), turn, place, matrix);
}

/** The distance along `ray` to the ball that holds the instance, or `Infinity`. */
export function roughDistance({ pose, scale, table, slot }: Instance, ray: Ray, unitsPerMetre: number): number {
  const { y, clipRadius } = table.character.baked.skin.bounds;
  place.set(pose.x, pose.y + scale * y, pose.z);
  place.scaleInPlace(unitsPerMetre).subtractInPlace(ray.origin);
  const along = place.dot(ray.direction) / ray.direction.length();
  const radius = scale * Math.max(clipRadius, table.rows[slot * Row.size + Row.reach]) * unitsPerMetre;
  return along > -radius && place.lengthSquared() - along * along < radius * radius ? along - radius : Infinity;
}

/** The distance along `ray` to the instance's skin as it is posed, or `Infinity`. */
export function skinDistance(instance: Instance, ray: Ray, unitsPerMetre: number): number {
  const { rig } = instance;
  const posture = instance.getPosture();
  const matrices = rig.names.map((_, joint) => {
    const { x, y, z } = getPosition(rig.bind, joint).scale(-unitsPerMetre);
    return Matrix.Translation(x, y, z).multiply(boneMatrix(instance, posture, joint, unitsPerMetre));
  });
  let nearest = Infinity;
  for (const { vertices, indices } of instance.table.character.baked.skin.meshes) {
    const points = Array.from({ length: vertices.length / VERTEX_SIZE }, (_, vertex) => {
      const at = vertex * VERTEX_SIZE;
      const point = new Vector3();
      for (let slot = 0; slot < 4; slot++) {
        place.fromArray(vertices, at).scaleInPlace(unitsPerMetre);
        Vector3.TransformCoordinatesToRef(place, matrices[vertices[at + 12 + slot]], place);
        place.scaleAndAddToRef(vertices[at + 16 + slot], point);
      }
      return point;
    });
    for (let at = 0; at < indices.length; at += 3) {
      const hit = ray.intersectsTriangle(points[indices[at]], points[indices[at + 1]], points[indices[at + 2]]);
      if (hit && hit.distance >= 0) nearest = Math.min(nearest, hit.distance * ray.direction.length());
    }
  }
  return nearest;
}
