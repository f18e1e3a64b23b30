// What the cameras can see, in the crowd's metres: who must be drawn, how far away they are, and how large.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { IShadowLight } from '@babylonjs/core/Lights/shadowLight.js';
import { Frustum } from '@babylonjs/core/Maths/math.frustum.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Bounds } from '../characters/detail/bounds.ts';
import { Row, type InstanceTable } from '../animation/instance.ts';
import { Mix } from '../animation/mix.ts';

/** A shadow is looked for up to this many heights from its owner. */
const LONGEST_SHADOW = 6;

/** Nothing counts as nearer than this many metres, so that a budget can coarsen anyone. */
const NEAREST = 0.2;

const PLANE_SIZE = 5;
const LENS_SIZE = 5;
const CAMERA_SIZE = LENS_SIZE + 6 * PLANE_SIZE;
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
  /**
   * For each camera its place; the metres that a pixel covers, and how many more for each metre of distance; then six
   * planes, each a normal, a distance in metres and a margin for shadows, in heights.
   */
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
      const { m } = camera.getProjectionMatrix();
      const height = camera.outputRenderTarget?.getRenderHeight() ?? scene.getEngine().getRenderHeight(true);
      const pixel = 2 / Math.abs(m[5] * height * camera.viewport.height);
      const isOrthographic = m[11] === 0;
      this.values[CAMERA_SIZE * index + 3] = isOrthographic ? pixel / unitsPerMetre : 0;
      this.values[CAMERA_SIZE * index + 4] = isOrthographic ? 0 : pixel;
      planes.forEach(({ normal, d }, side) => {
        const at = CAMERA_SIZE * index + LENS_SIZE + PLANE_SIZE * side;
        normal.toArray(this.values, at);
        this.values[at + 3] = d / unitsPerMetre;
        const shadow = lights.reduce((most, light) => Math.max(most, shadowReach(light, normal)), 0);
        this.values[at + 4] = shadow;
      });
    });
  }

  /** Whether the instance is to be drawn. */
  isVisible({ rows, mixes, character }: InstanceTable, slot: number): boolean {
    const row = slot * Row.size;
    if (rows[row + Row.visible] === 0) return false;
    if (!this.cull) return true;
    const { values } = this;
    const { bounds } = character.baked.skin;
    const scale = rows[row + Row.scale];
    const usual = mixes[slot * Mix.size + Mix.layers + 1] === 0 ? bounds.radius : bounds.clipRadius;
    const radius = scale * Math.max(usual, rows[row + Row.reach]);
    const top = scale * bounds.y + radius;
    const x = rows[row + Row.x];
    const y = rows[row + Row.y] + scale * bounds.y;
    const z = rows[row + Row.z];
    for (let camera = 0; camera < this.cameras; camera++) {
      const end = CAMERA_SIZE * (camera + 1);
      let at = end - 6 * PLANE_SIZE;
      while (
        at < end &&
        values[at] * x + values[at + 1] * y + values[at + 2] * z + values[at + 3] > -radius - values[at + 4] * top
      )
        at += PLANE_SIZE;
      if (at === end) return true;
    }
    return false;
  }

  /** Writes how much of the character a pixel covers at the instance, in its own metres. With no camera that is 0. */
  measurePixel(rows: Float64Array, row: number, bounds: Bounds, out: Float32Array, to: number): void {
    const { values } = this;
    const scale = rows[row + Row.scale];
    let least = this.cameras > 0 ? Infinity : 0;
    for (let at = 0; at < CAMERA_SIZE * this.cameras; at += CAMERA_SIZE) {
      const x = rows[row + Row.x] - values[at];
      const y = rows[row + Row.y] + scale * bounds.y - values[at + 1];
      const z = rows[row + Row.z] - values[at + 2];
      const distance = Math.max(NEAREST, Math.sqrt(x * x + y * y + z * z) - scale * bounds.radius);
      least = Math.min(least, values[at + 3] + values[at + 4] * distance);
    }
    out[to] = least / scale;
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
