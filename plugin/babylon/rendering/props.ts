// The game's nodes that ride on NPCs' bones.
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Figure } from '../animation/instance.ts';
import { boneMatrix } from './bones.ts';

interface Prop {
  figure: Figure;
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

  attach(node: TransformNode, figure: Figure, joint: number): void {
    if (typeof node?.setParent !== 'function' || node.isDisposed())
      throw new TypeError('A prop must be a live mesh or TransformNode.');
    const socket = this.props.get(node)?.socket ?? new TransformNode('footfall socket', node.getScene());
    socket.rotationQuaternion = new Quaternion();
    socket.doNotSerialize = true;
    node.parent = socket;
    this.props.set(node, { figure, joint, socket });
    this.carry(this.props.get(node)!);
  }

  /** Leaves the node where it is in the scene. */
  detach(node: TransformNode): void {
    const socket = this.props.get(node)?.socket;
    if (!socket) return;
    if (node.parent === socket && !node.isDisposed()) node.setParent(null);
    socket.dispose(true);
    this.props.delete(node);
  }

  /** From one figure, or from all. */
  drop(figure?: Figure): void {
    for (const [node, prop] of this.props) if (!figure || prop.figure === figure) this.detach(node);
  }

  update(): void {
    for (const [node, prop] of this.props) {
      if (node.parent === prop.socket && !node.isDisposed()) this.carry(prop);
      else this.detach(node);
    }
  }

  private carry({ figure, joint, socket }: Prop): void {
    figure.read();
    if (socket.isEnabled(false) !== figure.visible) socket.setEnabled(figure.visible);
    const matrix = boneMatrix(figure, joint, this.unitsPerMetre);
    matrix.decompose(socket.scaling, socket.rotationQuaternion!, socket.position);
  }
}
