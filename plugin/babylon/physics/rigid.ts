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
  /** From there to the middles of three of the box's faces. */
  readonly sides = [new Vector3(), new Vector3(), new Vector3()];
  readonly velocity = new Vector3();
  /** In rad/s. */
  readonly spin = new Vector3();

  constructor(
    readonly body: PhysicsBody,
    readonly index: number,
    readonly unitsPerMetre: number,
  ) {}

  /** How far its box reaches above and below `centre`. */
  get rise(): number {
    const { sides } = this;
    return Math.abs(sides[0].y) + Math.abs(sides[1].y) + Math.abs(sides[2].y);
  }

  read(): void {
    const { body, index, unitsPerMetre, velocity, half, sides } = this;
    if (body.shape !== this.shape) this.#measure(body.shape!);
    const motion: number = body.getMotionType(index);
    if (motion === Motion.dynamic && this.motion !== motion) this.readMass();
    this.motion = motion;
    this.#readPose();
    Vector3.TransformCoordinatesToRef(this.middle, this.toWorld, this.centre);
    Vector3.TransformNormalFromFloatsToRef(half.x, 0, 0, this.toWorld, sides[0]);
    Vector3.TransformNormalFromFloatsToRef(0, half.y, 0, this.toWorld, sides[1]);
    Vector3.TransformNormalFromFloatsToRef(0, 0, half.z, this.toWorld, sides[2]);
    body.getLinearVelocityToRef(velocity, index);
    velocity.scaleInPlace(1 / unitsPerMetre);
    body.getAngularVelocityToRef(this.spin, index);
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
