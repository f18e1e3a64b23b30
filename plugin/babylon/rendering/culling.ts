// What the cameras can see, in the crowd's metres: who must be drawn, and how far away they are.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { IShadowLight } from '@babylonjs/core/Lights/shadowLight.js';
import { Frustum } from '@babylonjs/core/Maths/math.frustum.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Rig } from '../characters/rig.ts';
import { Row } from '../animation/instance.ts';

/** The radius of a ball that holds a body in any pose, in heights. */
const BODY_REACH = 0.8;
/** A shadow is looked for up to this many heights from its owner. */
const LONGEST_SHADOW = 6;

const PLANE_SIZE = 5;
const CAMERA_SIZE = 3 + 6 * PLANE_SIZE;
const DIRECTIONAL_LIGHT = 1;
const matrix = new Matrix();
const planes = Frustum.GetPlanes(Matrix.Identity());
const ray = new Vector3();

export class CameraView {
  /** The squared distance, m², from the nearest camera to the instance last measured. */
  distanceSquared = NaN;
  private readonly scene: Scene;
  private readonly unitsPerMetre: number;
  private cameras = 0;
  private cull = true;
  /** For each camera its place, then six planes, each a normal, a distance in metres and a margin in heights. */
  private readonly values: number[] = [];

  constructor(scene: Scene, unitsPerMetre: number) {
    this.scene = scene;
    this.unitsPerMetre = unitsPerMetre;
  }

  /** Reads the cameras as they are now. Someone out of sight is still shown if `lights` may throw their shadow in. */
  update(chosen: Camera | undefined, cull: boolean, lights: readonly IShadowLight[]): void {
    const { scene, unitsPerMetre } = this;
    const active = chosen ? [chosen] : scene.activeCameras?.length ? scene.activeCameras : [scene.activeCamera];
    const cameras = active.flatMap((camera) =>
      !camera ? [] : camera.rigCameras.length > 0 ? camera.rigCameras : [camera],
    );
    this.cameras = cameras.length;
    this.cull = cull && cameras.length > 0;
    cameras.forEach((camera, index) => {
      Frustum.GetPlanesToRef(camera.getViewMatrix().multiplyToRef(camera.getProjectionMatrix(), matrix), planes);
      camera.globalPosition.scaleToRef(1 / unitsPerMetre, ray).toArray(this.values, CAMERA_SIZE * index);
      planes.forEach(({ normal, d }, side) => {
        const at = CAMERA_SIZE * index + 3 + PLANE_SIZE * side;
        normal.toArray(this.values, at);
        this.values[at + 3] = d / unitsPerMetre;
        const shadow = lights.reduce((most, light) => Math.max(most, shadowReach(light, normal)), 0);
        this.values[at + 4] = BODY_REACH + shadow;
      });
    });
  }

  /** Whether the instance in the row at `row` is to be drawn. */
  isVisible(rows: Float64Array, row: number, rig: Rig): boolean {
    if (rows[row + Row.visible] === 0) return false;
    if (!this.cull) return true;
    const { values } = this;
    const height = rows[row + Row.scale] * rig.height;
    const x = rows[row + Row.x];
    const y = rows[row + Row.y] + height / 2;
    const z = rows[row + Row.z];
    for (let camera = 0; camera < this.cameras; camera++) {
      const end = CAMERA_SIZE * (camera + 1);
      let at = end - 6 * PLANE_SIZE;
      while (
        at < end &&
        values[at] * x + values[at + 1] * y + values[at + 2] * z + values[at + 3] > -values[at + 4] * height
      )
        at += PLANE_SIZE;
      if (at === end) return true;
    }
    return false;
  }

  /** Sets `distanceSquared`, which is 0 when there is no camera. */
  measure(rows: Float64Array, row: number): void {
    const { values } = this;
    let nearest = this.cameras > 0 ? Infinity : 0;
    for (let at = 0; at < CAMERA_SIZE * this.cameras; at += CAMERA_SIZE) {
      const x = rows[row + Row.x] - values[at];
      const y = rows[row + Row.y] - values[at + 1];
      const z = rows[row + Row.z] - values[at + 2];
      nearest = Math.min(nearest, x * x + y * y + z * z);
    }
    this.distanceSquared = nearest;
  }
}

/** How far along `normal` a shadow can reach, in heights. A lamp's shadows go every way. */
function shadowReach(light: IShadowLight, normal: Vector3): number {
  if (light.getTypeID() !== DIRECTIONAL_LIGHT) return LONGEST_SHADOW;
  (light.transformedDirection ?? light.direction).normalizeToRef(ray);
  return ray.dot(normal) * Math.min(LONGEST_SHADOW, 1 / Math.abs(ray.y));
}
