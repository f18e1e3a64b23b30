// Puts a node where an NPC is, whatever its parents do to it.
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Point, Pose } from '../core/api/types.ts';
import { checkBoolean, checkNumber, describe } from '../core/support/checks.ts';
import { meshesUnder } from './geometry.ts';

/** How a node follows its NPC. */
export interface NodeOptions {
  /** The crowd moves the node but leaves its rotation to the game, which may aim it. */
  ownFacing?: boolean;
  /** Radians about y from the node's +z axis to the model's front: `Math.PI` for one that looks along -z. */
  facingOffset?: number;
  /** Metres from the ground up to the node's origin. Left out, the lowest point of its meshes rests on the ground. */
  baseOffset?: number;
}

export function isNode(value: unknown): value is TransformNode {
  return typeof (value as TransformNode | undefined)?.computeWorldMatrix === 'function';
}

/** Throws unless `node` is a live transform node or mesh of `scene`. */
export function checkNode(node: unknown, scene: Scene, name: string): asserts node is TransformNode {
  if (!isNode(node) || !node.scaling)
    throw new TypeError(`${name} must be a mesh or a transform node, but got ${describe(node)}.`);
  if (node.isDisposed()) throw new Error(`${name}, "${node.name}", has been disposed. Give a live node.`);
  if (node.getScene() !== scene) throw new Error(`${name}, "${node.name}", is in another scene than the crowd.`);
}

export function checkNodeOptions({ ownFacing, facingOffset, baseOffset }: NodeOptions, name: string): void {
  if (ownFacing !== undefined) checkBoolean(ownFacing, `${name}.ownFacing`);
  if (facingOffset !== undefined) checkNumber(facingOffset, `${name}.facingOffset`, -7, 7, 'radians');
  if (baseOffset !== undefined) checkNumber(baseOffset, `${name}.baseOffset`, -100, 100, 'metres');
}

/** The way that a node's +z axis points, as radians about y. One that points straight up counts as facing +z. */
export function headingOf(node: TransformNode): number {
  const { m } = node.computeWorldMatrix(true);
  return Math.hypot(m[8], m[10]) > 1e-3 * Math.abs(m[9]) ? Math.atan2(m[8], m[10]) : 0;
}

/** Scene units from the lowest point of a node's meshes up to its origin. A rig's origin is taken to be at its feet. */
export function measureBaseOffset(node: TransformNode): number {
  const origin = node.computeWorldMatrix(true).m[13];
  let lowest = origin;
  for (const mesh of meshesUnder([node])) {
    if (mesh.skeleton) return 0;
    mesh.computeWorldMatrix(true);
    lowest = Math.min(lowest, mesh.getBoundingInfo().boundingBox.minimumWorld.y);
  }
  return origin - lowest;
}

/** The point under a node that stands `lift` scene units above the ground. */
export function baseOf(node: TransformNode, lift = measureBaseOffset(node), out = new Vector3()): Vector3 {
  const { m } = node.computeWorldMatrix(true);
  return out.set(m[12], m[13] - lift, m[14]);
}

/** A world matrix rounds by less than this, in metres or radians. */
const UNMOVED = 1e-3;

const base = /* @__PURE__ */ new Vector3();
const toParent = /* @__PURE__ */ new Matrix();
const up = /* @__PURE__ */ new Vector3();
const turn = /* @__PURE__ */ new Quaternion();

export class NodeMover {
  readonly node: TransformNode;
  /** Scene units from the ground to the node's origin. */
  private readonly lift: number;
  ownFacing: boolean;
  /** The game is moving the node over an off-mesh link. */
  lent = false;
  /** The point under the node, and its facing, when the crowd last put it somewhere or asked if it had moved. */
  private readonly known = new Vector3();
  private knownFacing = 0;
  private readonly unitsPerMetre: number;
  private readonly facingOffset: number;
  // The node's rotation when it looked along `restFacing`. Turning from there keeps its tilt, scale and mirroring.
  private readonly rest = new Quaternion();
  private restFacing = 0;
  private restParent: unknown;
  private readonly restAngles = new Vector3();

  constructor(node: TransformNode, options: NodeOptions, unitsPerMetre: number) {
    this.node = node;
    this.unitsPerMetre = unitsPerMetre;
    this.ownFacing = options.ownFacing ?? false;
    this.facingOffset = options.facingOffset ?? 0;
    this.lift = options.baseOffset === undefined ? measureBaseOffset(node) : options.baseOffset * unitsPerMetre;
    this.noteRest();
  }

  /** The point under the node. */
  getBase(out?: Vector3): Vector3 {
    return baseOf(this.node, this.lift, out);
  }

  /** The way that the model looks now. */
  getFacing(): number {
    return headingOf(this.node) + this.facingOffset;
  }

  /** Stands the node on a point in metres, and leaves its rotation alone. */
  standOn(point: Point): void {
    const { node, unitsPerMetre } = this;
    this.known.set(point.x * unitsPerMetre, point.y * unitsPerMetre, point.z * unitsPerMetre);
    node.position.set(this.known.x, this.known.y + this.lift, this.known.z);
    if (node.parent) {
      node.parent.computeWorldMatrix().invertToRef(toParent);
      Vector3.TransformCoordinatesToRef(node.position, toParent, node.position);
    }
  }

  place(pose: Pose): void {
    const { node } = this;
    if (this.lent) return;
    if (node.parent !== this.restParent) this.noteRest();
    this.knownFacing = pose.facing;
    this.standOn(pose);
    if (this.ownFacing) return;
    const angle = pose.facing - this.restFacing;
    if (!node.parent && !node.rotationQuaternion) {
      node.rotation.y = this.restAngles.y + angle;
      return;
    }
    up.set(0, 1, 0);
    if (node.parent) Vector3.TransformNormalToRef(up, toParent, up);
    const mirrored = node.parent !== null && toParent.determinant() < 0;
    Quaternion.RotationAxisToRef(up.normalize(), mirrored ? -angle : angle, turn).multiplyInPlace(this.rest);
    if (node.rotationQuaternion) node.rotationQuaternion.copyFrom(turn);
    else turn.toEulerAnglesToRef(node.rotation);
  }

  /** Whether the game has moved or turned the node since the last call, or since it was placed. */
  hasMoved(): boolean {
    const facing = this.ownFacing ? this.knownFacing : this.getFacing();
    const shift = Vector3.Distance(this.getBase(base), this.known) / this.unitsPerMetre;
    if (shift < UNMOVED && Math.abs(Math.sin((facing - this.knownFacing) / 2)) < UNMOVED) return false;
    this.known.copyFrom(base);
    this.knownFacing = facing;
    return true;
  }

  /** Undoes any tilt that the game gave the node while it had it. `place` does as much for a quaternion. */
  standUp(): void {
    if (!this.ownFacing) this.node.rotation.copyFrom(this.restAngles);
  }

  private noteRest(): void {
    const { node } = this;
    if (node.rotationQuaternion) this.rest.copyFrom(node.rotationQuaternion);
    else Quaternion.FromEulerVectorToRef(node.rotation, this.rest);
    this.restFacing = this.getFacing();
    this.restAngles.copyFrom(node.rotation);
    this.restParent = node.parent;
  }
}
