// The shapes of a character's parts. Making them is most of a ragdoll's cost, so those of about one size share them.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { PhysicsShapeConvexHull } from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { getPosition, locate } from '../../characters/posture.ts';
import { turnOf, type Anatomy } from './anatomy.ts';

/** Sizes are rounded to powers of this. */
const SIZE_STEP = 1.04;
/** Cloth on the ground. */
const MATERIAL = { friction: 0.7, restitution: 0 };

const inUse = new WeakMap<Anatomy, Map<number, Hulls>>();

export class Hulls {
  /** For each part, in its own axes and in scene units. */
  readonly points: Vector3[][];
  readonly shapes: PhysicsShapeConvexHull[];
  private readonly forget: () => void;
  private users = 0;

  /** `size` is the scene units in one metre of the model. Each `take` needs a `release`. */
  static take(scene: Scene, anatomy: Anatomy, size: number): Hulls {
    const bySize = inUse.get(anatomy) ?? new Map<number, Hulls>();
    const step = Math.round(Math.log(size) / Math.log(SIZE_STEP));
    const hulls = bySize.get(step) ?? new Hulls(scene, anatomy, SIZE_STEP ** step, () => bySize.delete(step));
    inUse.set(anatomy, bySize.set(step, hulls));
    hulls.users++;
    return hulls;
  }

  private constructor(scene: Scene, { parts, standing }: Anatomy, size: number, forget: () => void) {
    this.forget = forget;
    this.points = parts.map((part) => {
      const [pivot, toPart] = [getPosition(standing, part.joint), turnOf(standing, part).conjugate()];
      return part.hull.map((marker) =>
        locate(standing, marker).subtract(pivot).scale(size).applyRotationQuaternion(toPart),
      );
    });
    const mould = new Mesh('footfall hull', scene);
    this.shapes = this.points.map((points) => {
      mould.setVerticesData(
        'position',
        points.flatMap((point) => point.asArray()),
      );
      return Object.assign(new PhysicsShapeConvexHull(mould, scene), { material: MATERIAL });
    });
    mould.dispose();
  }

  release(): void {
    if (--this.users > 0) return;
    for (const shape of this.shapes) shape.dispose();
    this.forget();
  }
}
