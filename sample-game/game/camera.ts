import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { CreatePickingRay } from '@babylonjs/core/Culling/ray.core.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from 'babylon-footfall/core';
import { ease } from '../shared/ease.ts';
import type { LitScene } from '../shared/stage.ts';
import { at, bridge, canal, contains } from '../town/layout.ts';

/** Metres from what is looked at, and radians above the horizon. */
export interface Framing {
  distance: number;
  pitch: number;
  /** Left out, the camera follows the player. */
  subject?: Point;
}

export const FRAMINGS = {
  title: { distance: 27, pitch: 0.52, subject: at(-13, 0.5) },
  play: { distance: 18, pitch: 0.68 },
};
/** The camera looks at where the player will be in this many seconds. */
const LOOK_AHEAD = 0.7;
/** Seconds in which it gets halfway to where it should be. */
const LAG = 0.3;

/** Always looks north, so that up on the stick is up on the screen and on the map. */
export class FollowCamera {
  framing: Framing = FRAMINGS.title;
  readonly focus: Vector3;
  private readonly camera: TargetCamera;
  private readonly shown = { ...FRAMINGS.title };

  constructor(private readonly lit: LitScene) {
    const { x, z } = FRAMINGS.title.subject;
    this.focus = new Vector3(x, 1, z);
    this.camera = Object.assign(new TargetCamera('camera', Vector3.Zero(), lit.scene), {
      fov: 0.66,
      minZ: 2,
      maxZ: 260,
    });
  }

  follow(position: Point, velocity: Point, dt: number): void {
    const { focus, shown, camera } = this;
    const ahead = at(position.x + velocity.x * LOOK_AHEAD, position.z + velocity.z * LOOK_AHEAD, position.y);
    const { x, y, z } = this.framing.subject ?? ahead;
    focus.set(ease(focus.x, x, LAG, dt), ease(focus.y, y + 1, LAG, dt), ease(focus.z, z, LAG, dt));
    // An upright phone sees less to each side, so the camera stands further back.
    const narrowness = Math.max(1, 1 / Math.sqrt(camera.getEngine().getAspectRatio(camera)));
    shown.distance = ease(shown.distance, this.framing.distance * narrowness, LAG, dt);
    shown.pitch = ease(shown.pitch, this.framing.pitch, LAG, dt);
    camera.position
      .set(0, Math.sin(shown.pitch), -Math.cos(shown.pitch))
      .scaleInPlace(shown.distance)
      .addInPlace(focus);
    camera.rotation.x = shown.pitch;
    this.lit.shadeAround(focus.add(new Vector3(0, 0, shown.distance * 0.3)), 8 * Math.ceil(shown.distance * 0.36));
  }

  /** The point of the ground, or of the bridge, under these canvas pixels. */
  groundAt(x: number, y: number): Point {
    const { origin, direction } = CreatePickingRay(this.lit.scene, x, y, null, this.camera);
    const atHeight = (height: number) => origin.add(direction.scale((height - origin.y) / direction.y));
    const deck = atHeight(bridge.steps * bridge.rise);
    return contains([canal.west - 2, bridge.south, canal.east + 2, bridge.north], deck) ? deck : atHeight(0);
  }
}
