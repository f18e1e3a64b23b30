// One of the game's physics bodies, or one thin instance of it, as it is before a step. In metres.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { Motion } from './owners.ts';

const UNSCALED = /* @__PURE__ */ Vector3.One();
const scale = /* @__PURE__ */ new Matrix();

export class Rigid {
  shape: PhysicsShape | undefined;
  motion: number = Motion.static;
  /** In kg, as of when it became dynamic. */
  mass = 0;
  /** From its shape's own space, in scene units, to the world in metres. */
  readonly toWorld = new Matrix();
  /** The box round its shape, in that space: the middle, and half the size. */
  readonly middle = new Vector3();
  readonly half = new Vector3();
  /** That middle in the world, and how far the box reaches from it. */
  readonly centre = new Vector3();
  radius = 0;
  readonly velocity = new Vector3();
  /** Read only while it moves, rad/s. */
  readonly spin = new Vector3();

  constructor(
    readonly body: PhysicsBody,
    readonly index: number,
    readonly unitsPerMetre: number,
  ) {}

  /** How far its box reaches above and below `centre`. */
  get rise(): number {
    const { m } = this.toWorld;
    return Math.abs(m[1]) * this.half.x + Math.abs(m[5]) * this.half.y + Math.abs(m[9]) * this.half.z;
  }

  read(): void {
    const { body, index, unitsPerMetre, velocity } = this;
    if (body.shape !== this.shape) this.#measure(body.shape!);
    const motion: number = body.getMotionType(index);
    if (motion === Motion.dynamic && this.motion !== motion) this.readMass();
    this.motion = motion;
    this.#readPose();
    Vector3.TransformCoordinatesToRef(this.middle, this.toWorld, this.centre);
    body.getLinearVelocityToRef(velocity, index);
    velocity.scaleInPlace(1 / unitsPerMetre);
    if (velocity.lengthSquared() > 0) body.getAngularVelocityToRef(this.spin, index);
    else this.spin.setAll(0);
  }

  readMass(): void {
    if (!this.body.isDisposed) this.mass = this.body.getMassProperties(this.index).mass ?? 0;
  }

  #measure(shape: PhysicsShape): void {
    const { center, extendSize } = shape.getBoundingBox();
    this.shape = shape;
    this.middle.copyFrom(center);
    this.half.copyFrom(extendSize);
    this.radius = extendSize.length() / this.unitsPerMetre;
  }

  /** A shape has its node's scale built in, so only the turn and the place count. */
  #readPose(): void {
    const { body, toWorld } = this;
    const node = body.transformNode;
    const instances = body.numInstances > 0 && (node as Mesh)._thinInstanceDataStorage.matrixData;
    if (instances) Matrix.FromArrayToRef(instances, 16 * this.index, toWorld);
    else if (!node.parent && node.rotationQuaternion)
      Matrix.ComposeToRef(UNSCALED, node.rotationQuaternion, node.position, toWorld);
    else {
      node.computeWorldMatrix(true);
      Matrix.ComposeToRef(UNSCALED, node.absoluteRotationQuaternion, node.absolutePosition, toWorld);
    }
    const metres = 1 / this.unitsPerMetre;
    toWorld.multiplyToRef(Matrix.ScalingToRef(metres, metres, metres, scale), toWorld);
  }
}
