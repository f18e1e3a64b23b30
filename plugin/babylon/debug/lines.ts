import { LinesMesh } from '@babylonjs/core/Meshes/linesMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Pen } from './drawings.ts';

/** Metres above the ground, so that the lines do not fight with it. */
const LIFT = 0.04;

/** Any number of coloured segments in one mesh, which is redrawn in place. */
export class Lines {
  readonly mesh: LinesMesh;
  private positions = new Float32Array(0);
  private colours = new Float32Array(0);

  constructor(name: string, scene: Scene, unitsPerMetre: number) {
    const mesh = (this.mesh = new LinesMesh(name, scene, null, null, false, true, false));
    mesh.metadata = { footfall: 'overlay' };
    mesh.scaling.setAll(unitsPerMetre);
    mesh.position.y = LIFT * unitsPerMetre;
    mesh.isPickable = mesh.isVisible = false;
    mesh.alwaysSelectAsActiveMesh = mesh.doNotSerialize = mesh.isUnIndexed = true;
  }

  draw(drawing: (pen: Pen) => void): void {
    const positions: number[] = [];
    const colours: number[] = [];
    drawing((from, to, colour) => {
      positions.push(from.x, from.y, from.z, to.x, to.y, to.z);
      colours.push(...colour, 1, ...colour, 1);
    });
    const { mesh } = this;
    mesh.isVisible = positions.length > 0;
    if (!mesh.isVisible) return;
    if (positions.length > this.positions.length) {
      mesh.setVerticesData('position', (this.positions = new Float32Array(2 * positions.length)), true);
      mesh.setVerticesData('color', (this.colours = new Float32Array(2 * colours.length)), true);
    }
    this.positions.fill(0).set(positions);
    this.colours.set(colours);
    mesh.updateVerticesData('position', this.positions);
    mesh.updateVerticesData('color', this.colours);
    mesh.subMeshes[0].verticesCount = positions.length / 3;
  }
}
