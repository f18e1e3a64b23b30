import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Point } from 'babylon-footfall/core';
import { ease } from '../shared/ease.ts';
import type { LitScene } from '../shared/stage.ts';
import { before, frontOf, hall, houses, SOUTH, type Building } from '../town/layout.ts';
import { addHall, addHouse, eavesOf, SIGN_HEIGHT } from './buildings.ts';
import { addFurniture } from './furniture.ts';
import { addGround, addPaving } from './ground.ts';
import { matte, meshOf, pavingMaterial, signMaterial } from './paint.ts';

/** How tall a building is left while it would hide the player, m. */
const LOWERED_HEIGHT = 0.7;
const ROOF_HEIGHT = 2.5;
/** A building is in the way while the player is behind its front, and within this many metres to either side. */
const MARGIN = 7;

/** Everything in the town that stays where it is. */
export class Scenery {
  private readonly buildings: { building: Building; mesh: Mesh }[];

  constructor({ scene, shadows }: LitScene) {
    const material = matte(scene, 'town');
    meshOf('paving', pavingMaterial(scene), addPaving);
    shadows.addShadowCaster(meshOf('ground', material, addGround));
    shadows.addShadowCaster(meshOf('furniture', material, addFurniture));
    this.buildings = [...houses, hall].map((building, index) => {
      const draw = building === hall ? addHall : addHouse;
      const mesh = meshOf(building.sign ?? 'house', material, (shapes) => draw(shapes, building, index));
      shadows.addShadowCaster(mesh);
      if (building.sign) {
        const sign = CreatePlane(building.sign, { width: 3.3, height: 0.55 }, scene);
        const { x, z } = before(frontOf(building), 0.08);
        sign.position.set(x, SIGN_HEIGHT, z);
        sign.rotation.y = building.facing + Math.PI;
        Object.assign(sign, { material: signMaterial(scene, building.sign), parent: mesh, isPickable: false });
      }
      return { building, mesh };
    });
  }

  /** Folds down, as in a pop-up book, the buildings that stand between the camera and the player. */
  reveal(player: Point, dt: number): void {
    for (const { building, mesh } of this.buildings) {
      const [x0, z0, x1] = building.plot;
      const height = eavesOf(building) + ROOF_HEIGHT;
      const hides = building.facing === SOUTH && player.z > z0 && player.x > x0 - MARGIN && player.x < x1 + MARGIN;
      mesh.scaling.y = ease(mesh.scaling.y, hides ? LOWERED_HEIGHT / height : 1, 0.08, dt);
    }
  }
}
