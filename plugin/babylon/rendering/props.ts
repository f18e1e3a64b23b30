// The game's nodes that ride on NPCs' bones.
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Instance } from '../animation/instance.ts';
import { boneMatrix } from './bones.ts';

interface Prop {
  instance: Instance;
  joint: number;
  /** The node's parent while it is attached. */
  socket: TransformNode;
}

export class Props {
  private readonly props = new Map<TransformNode, Prop>();
  private readonly unitsPerMetre: number;

  constructor(unitsPerMetre: number) {
    this.unitsPerMetre = unitsPerMetre;
  }

  attach(node: TransformNode, instance: Instance, joint: number): void {
    if (typeof node?.setParent !== 'function' || node.isDisposed())
      throw new TypeError('A prop must be a live mesh or TransformNode.');
    const socket = this.props.get(node)?.socket ?? new TransformNode('footfall socket', node.getScene());
    socket.rotationQuaternion = new Quaternion();
    socket.doNotSerialize = true;
    node.parent = socket;
    this.props.set(node, { instance, joint, socket });
    this.followBone(this.props.get(node)!);
  }

  /** Leaves the node where it is in the scene. */
  detach(node: TransformNode): void {
    const socket = this.props.get(node)?.socket;
    if (!socket) return;
    if (node.parent === socket && !node.isDisposed()) node.setParent(null);
    socket.dispose(true);
    this.props.delete(node);
  }

  /** From one instance, or from all. */
  drop(instance?: Instance): void {
    for (const [node, prop] of this.props) if (!instance || prop.instance === instance) this.detach(node);
  }

  /** For one instance, or for all. */
  update(instance?: Instance): void {
    for (const [node, prop] of this.props) {
      if (instance && prop.instance !== instance) continue;
      if (node.parent === prop.socket && !node.isDisposed()) this.followBone(prop);
      else this.detach(node);
    }
  }

  private followBone({ instance, joint, socket }: Prop): void {
    instance.read();
    if (socket.isEnabled(false) !== instance.visible) socket.setEnabled(instance.visible);
    const matrix = boneMatrix(instance, instance.getPosture(), joint, this.unitsPerMetre);
    matrix.decompose(socket.scaling, socket.rotationQuaternion!, socket.position);
  }
}
