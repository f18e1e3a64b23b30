// Points in metres that stay with something that the game moves in its scene.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from '../core/api/crowd.ts';
import { checkKeys } from '../core/support/checks.ts';
import type { Point } from '../core/support/maths.ts';
import { baseOf, isNode, measureBaseOffset } from './node-mover.ts';
import type { SimulationDetail } from './types.ts';

/** A point in metres that stays with a vector of the scene, or with the base of a node. */
export function track(target: Point | TransformNode, unitsPerMetre: number): Point {
  let read = () => target as Point;
  if (isNode(target)) {
    const lift = measureBaseOffset(target);
    const base = new Vector3();
    // A target that is not finite counts as gone.
    read = () => (target.isDisposed() ? base.setAll(NaN) : baseOf(target, lift, base));
  } else if (unitsPerMetre === 1 || !Number.isFinite(target?.x + target?.y + target?.z)) return target;
  return {
    get x() {
      return read().x / unitsPerMetre;
    },
    get y() {
      return read().y / unitsPerMetre;
    },
    get z() {
      return read().z / unitsPerMetre;
    },
  };
}

/** Levels of simulation detail round nodes and vectors of a scene, or else round its active cameras. */
export class Viewers {
  private readonly core: Crowd;
  private readonly unitsPerMetre: number;
  /** Set while the cameras are the viewers. */
  private options: SimulationDetail | undefined;
  private cameras: Vector3[] = [];

  constructor(core: Crowd, unitsPerMetre: number) {
    this.core = core;
    this.unitsPerMetre = unitsPerMetre;
  }

  set(options: SimulationDetail | null): void {
    if (options !== null) checkKeys(options, 'setDetail: options', ['viewers', 'near', 'far', 'budget']);
    const { viewers = [] } = options ?? {};
    const tracked = Array.isArray(viewers) ? viewers.map((viewer) => track(viewer, this.unitsPerMetre)) : viewers;
    this.core.setDetail(options && { ...options, viewers: tracked as Point[] });
    this.options = options && !options.viewers ? { ...options } : undefined;
    this.cameras = [];
  }

  readCameras({ activeCameras, activeCamera }: Scene): void {
    if (!this.options) return;
    const count = activeCameras?.length || (activeCamera ? 1 : 0);
    if (count !== this.cameras.length) {
      this.cameras = Array.from({ length: count }, () => new Vector3());
      this.core.setDetail({ ...this.options, viewers: this.cameras });
    }
    for (let i = 0; i < count; i++)
      (activeCameras?.[i] ?? activeCamera!).globalPosition.scaleToRef(1 / this.unitsPerMetre, this.cameras[i]);
  }
}
