import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Point } from 'babylon-footfall/core';
import { matte, meshOf } from '../scenery/paint.ts';
import { palette } from '../scenery/palette.ts';
import { easeAngle } from '../shared/ease.ts';
import { DELIVERY_REACH } from './round.ts';

const YELLOW = '#ffc21a';
const ORANGE = '#f4502e';

/** The ring under the courier, the arrow that shows the way, and the parcel that floats over its address. */
export class Markers {
  private readonly player: Mesh;
  private readonly arrow: Mesh;
  private readonly address: Mesh;
  private readonly parcel: Mesh;
  private time = 0;

  constructor(scene: Scene) {
    const flat = Object.assign(matte(scene, 'marker'), { unlit: true });
    this.player = meshOf('player ring', flat, (shapes) => shapes.ring(YELLOW, 0.05, 0.42, 0.54));
    this.address = meshOf('address', flat, (shapes) =>
      shapes.ring(ORANGE, 0.05, DELIVERY_REACH - 0.18, DELIVERY_REACH),
    );
    this.arrow = meshOf('arrow', flat, (shapes) =>
      shapes.face(ORANGE, [0, 0.2, 0.95], [-0.3, 0.2, 0.8], [0, 0.2, 1.4], [0.3, 0.2, 0.8]),
    );
    const glowing = Object.assign(matte(scene, 'parcel'), { emissiveColor: new Color3(0.2, 0.06, 0) });
    this.parcel = meshOf('parcel', glowing, (shapes) => {
      shapes.box(ORANGE, [0, 0, 0], [0.7, 0.6, 0.7]);
      shapes.box(palette.trim, [0, 0, 0], [0.14, 0.61, 0.72]);
      shapes.box(palette.trim, [0, 0, 0], [0.72, 0.61, 0.14]);
      shapes.lathe(
        YELLOW,
        [0, -0.7, 0],
        [
          [0, 0],
          [0.25, 0.5],
        ],
        4,
      );
    });
  }

  /** `route` leads from the courier to the address, and is empty when there is none. */
  update(courier: Point, route: Point[], dt: number): void {
    this.time += dt;
    for (const mesh of [this.player, this.arrow]) mesh.position.set(courier.x, courier.y, courier.z);
    for (const mesh of [this.arrow, this.address, this.parcel]) mesh.isVisible = route.length > 0;
    const end = route.at(-1);
    if (!end) return;
    const next = route.find(({ x, z }) => Math.hypot(x - courier.x, z - courier.z) > 1) ?? end;
    this.arrow.rotation.y = easeAngle(
      this.arrow.rotation.y,
      Math.atan2(next.x - courier.x, next.z - courier.z),
      0.08,
      dt,
    );
    this.address.position.set(end.x, end.y, end.z);
    this.parcel.position.set(end.x, end.y + 2.9 + 0.15 * Math.sin(3 * this.time), end.z);
    this.parcel.rotation.y = 1.5 * this.time;
  }
}
