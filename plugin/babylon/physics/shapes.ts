// The colliders' shapes, each with its origin at the feet. NPCs of one size share one.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import {
  type PhysicsShape,
  PhysicsShapeCapsule,
  PhysicsShapeConvexHull,
  PhysicsShapeSphere,
} from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Reads } from '../../core/simulation/state.ts';

/** Sizes are rounded to this, m. */
const GRAIN = 0.01;
/** More than any size has of those. */
const GRAINS = 2 ** 13;
/** A hull has this many sides to a quarter circle. */
const SIDES = 4;

/** Points on the solid that the crowd's own queries meet. */
function outlineOf(radius: number, height: number, spine: number): number[] {
  const rounding = Math.min(radius, height / 2);
  const step = Math.PI / 2 / SIDES;
  const points: number[] = [];
  for (let tilt = 0; tilt <= SIDES; tilt++) {
    const out = radius - rounding * (1 - Math.cos(tilt * step));
    const y = rounding * (1 - Math.sin(tilt * step));
    for (let turn = -SIDES; turn <= SIDES; turn++) {
      const [x, z] = [out * Math.sin(turn * step), spine + out * Math.cos(turn * step)];
      points.push(x, y, z, x, y, -z, x, height - y, z, x, height - y, -z);
    }
  }
  return points;
}

export class Shapes {
  /** For a collider that is not in use: nothing meets it. */
  readonly none: PhysicsShape;
  readonly #made = new Map<number, PhysicsShape>();

  constructor(
    private readonly scene: Scene,
    private readonly unitsPerMetre: number,
    private readonly masks: { membershipMask: number; collideMask: number },
  ) {
    this.none = new PhysicsShapeSphere(Vector3.Zero(), GRAIN * unitsPerMetre, scene);
    this.none.filterMembershipMask = this.none.filterCollideMask = 0;
  }

  get({ shape }: Reads<'shape'>, entity: number): PhysicsShape {
    const radius = Math.round(shape.radius[entity] / GRAIN);
    const height = Math.round(shape.height[entity] / GRAIN);
    const spine = Math.round(shape.spine[entity] / GRAIN);
    const key = (spine * GRAINS + radius) * GRAINS + height;
    let made = this.#made.get(key);
    if (made) return made;
    const unit = GRAIN * this.unitsPerMetre;
    made = this.#make(radius * unit, height * unit, spine * unit);
    // With no friction, nothing rides on a head or clings to a chest.
    made.material = { friction: 0, restitution: 0 };
    made.filterMembershipMask = this.masks.membershipMask;
    made.filterCollideMask = this.masks.collideMask;
    this.#made.set(key, made);
    return made;
  }

  dispose(): void {
    for (const shape of [this.none, ...this.#made.values()]) shape.dispose();
    this.#made.clear();
  }

  #make(radius: number, height: number, spine: number): PhysicsShape {
    if (spine === 0 && height > 2 * radius)
      return new PhysicsShapeCapsule(new Vector3(0, radius, 0), new Vector3(0, height - radius, 0), radius, this.scene);
    // One hull, since a container of capsules would enter a trigger once for each of them.
    const mesh = new Mesh('footfall hull', this.scene);
    mesh.setVerticesData('position', outlineOf(radius, height, spine));
    const hull = new PhysicsShapeConvexHull(mesh, this.scene);
    mesh.dispose();
    return hull;
  }
}
