// The constraint between a part and its parent.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { PhysicsConstraintAxis as Axis } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Physics6DoFConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { DEGREE, mean, spread, wrapAngle } from '../../characters/maths.ts';
import type { Part } from './anatomy.ts';
import { PARTS, type Range } from './parts.ts';

const [ACROSS, ALONG, AHEAD] = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
const LINEAR = [Axis.LINEAR_X, Axis.LINEAR_Y, Axis.LINEAR_Z];
const ANGULAR = [Axis.ANGULAR_X, Axis.ANGULAR_Y, Axis.ANGULAR_Z];

/** The constraint's axes in the parent's and in the child's, and how far it turns either way about each. */
interface Freedom {
  inParent: Quaternion;
  inChild: Quaternion;
  /** The constraint's x and y, before those turns. */
  axes: [Vector3, Vector3];
  limits: number[];
}

const middleOf = (range: Range) => mean(range) * DEGREE;
const halfOf = (range: Range) => (spread(range) / 2) * DEGREE;
const twistAbout = (axis: 'x' | 'y', turn: Quaternion) => wrapAngle(2 * Math.atan2(turn[axis], turn.w));

/** A knee or an elbow. What the pose has of any other turn, as a forearm's twist, is kept as it is. */
function hinge(pitch: Range, turn: Quaternion): Freedom {
  const now = twistAbout('x', turn);
  const widened = [Math.min(pitch[0], now / DEGREE), Math.max(pitch[1], now / DEGREE)] as const;
  return {
    inParent: Quaternion.RotationAxis(ACROSS, middleOf(widened)),
    inChild: turn.conjugate().multiply(Quaternion.RotationAxis(ACROSS, now)),
    axes: [ACROSS, ALONG],
    limits: [halfOf(widened), 0, 0],
  };
}

/** A twist about the bone, and a swing each way from the middle of its range. */
function ball(pitch: Range, roll: Range, twist: number, side: number, turn: Quaternion): Freedom {
  const inParent = Quaternion.RotationAxis(ACROSS, middleOf(pitch)).multiply(
    Quaternion.RotationAxis(AHEAD, side * middleOf(roll)),
  );
  const off = inParent.conjugate().multiply(turn);
  const bone = ALONG.applyRotationQuaternion(off);
  const now = [twistAbout('y', off), Math.atan2(bone.z, bone.y), Math.atan2(bone.x, bone.y)];
  const limits = [twist * DEGREE, halfOf(pitch), halfOf(roll)].map((most, at) => Math.max(most, Math.abs(now[at])));
  return { inParent, inChild: Quaternion.Identity(), axes: [ALONG, ACROSS], limits };
}

/**
 * Joins two bodies as they lie, at the child's origin. The limits are widened to take in the present pose, which would
 * otherwise snap. `friction` is the torque that the joint holds.
 */
export function join(parent: PhysicsBody, child: PhysicsBody, part: Part, friction: number): Physics6DoFConstraint {
  const [above, below] = [parent.transformNode, child.transformNode];
  const toParent = above.rotationQuaternion!.conjugate();
  const turn = toParent.multiply(below.rotationQuaternion!);
  const { pitch, roll, twist = 0 } = PARTS[part.kind];
  const { inParent, inChild, axes, limits } = roll ? ball(pitch, roll, twist, part.side, turn) : hinge(pitch, turn);
  const constraint = new Physics6DoFConstraint(
    {
      pivotA: below.position.subtract(above.position).applyRotationQuaternion(toParent),
      pivotB: Vector3.Zero(),
      axisA: axes[0].applyRotationQuaternion(inParent),
      axisB: axes[0].applyRotationQuaternion(inChild),
      perpAxisA: axes[1].applyRotationQuaternion(inParent),
      perpAxisB: axes[1].applyRotationQuaternion(inChild),
    },
    [
      ...LINEAR.map((axis) => ({ axis, minLimit: 0, maxLimit: 0 })),
      ...ANGULAR.map((axis, at) => ({ axis, minLimit: -limits[at], maxLimit: limits[at] })),
    ],
    above.getScene(),
  );
  parent.addConstraint(child, constraint);
  ANGULAR.forEach((axis, at) => limits[at] > 0 && constraint.setAxisFriction(axis, friction));
  return constraint;
}

/** A constraint that holds nothing. While it lasts, the two bodies pass through each other. */
export function excuse(one: PhysicsBody, other: PhysicsBody): Physics6DoFConstraint {
  const constraint = new Physics6DoFConstraint({}, [], one.transformNode.getScene());
  one.addConstraint(other, constraint);
  return constraint;
}
