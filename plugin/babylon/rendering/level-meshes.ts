// Thin instances of one level of detail. Each names its row of a pose texture, and reads it through Babylon's own baked
// vertex animation, so shadows, depth and every other pass of the engine see the pose with no help from us.
import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { Bounds } from '../characters/detail/bounds.ts';
import { Row } from '../animation/instance.ts';
import { FADE_FRAMES } from './level-fades.ts';

const SETTINGS = 'bakedVertexAnimationSettingsInstanced';
const LEAST_CAPACITY = 32;

export const capacityFor = (count: number) => Math.max(LEAST_CAPACITY, 2 ** Math.ceil(Math.log2(count)));

const [least, most] = [new Vector3(), new Vector3()];

export class LevelMeshes {
  readonly meshes: Mesh[];
  private readonly body: Bounds;
  private readonly unitsPerMetre: number;
  private count = 0;
  private matrices = new Float32Array(0);
  private settings = new Float32Array(0);
  private settingsChanged = false;
  /** The least and the greatest corner of the instances' centres, then their greatest size and reach. */
  private readonly bounds = new Float64Array(8);

  constructor(meshes: Mesh[], body: Bounds, unitsPerMetre: number) {
    this.meshes = meshes;
    this.body = body;
    this.unitsPerMetre = unitsPerMetre;
    for (const mesh of meshes) mesh.setBoundingInfo(new BoundingInfo(Vector3.Zero(), Vector3.Zero()));
    this.reserve(1);
    this.flush(false);
  }

  /** Makes room for so many instances, and leaves it with none. */
  reserve(count: number): void {
    this.count = 0;
    this.bounds.fill(Infinity, 0, 3).fill(-Infinity, 3);
    if (16 * count <= this.matrices.length) return;
    this.matrices = new Float32Array(16 * capacityFor(count));
    for (let at = 15; at < this.matrices.length; at += 16) this.matrices[at] = 1;
    this.settings = new Float32Array(4 * capacityFor(count));
    for (const mesh of this.meshes) {
      mesh.thinInstanceSetBuffer('matrix', this.matrices, 16, false);
      mesh.thinInstanceSetBuffer(SETTINGS, this.settings, 4, false);
    }
  }

  /** `morphRow` is 1 + its row of morph weights, or 0. `faded` is the frames since it began to come in, `FADE_FRAMES` more if it is leaving. */
  add(rows: Float64Array, row: number, poseRow: number, morphRow: number, faded: number): void {
    const { matrices, settings, bounds, unitsPerMetre } = this;
    const to = 4 * this.count;
    if (settings[to] !== poseRow || settings[to + 2] !== faded / FADE_FRAMES || settings[to + 3] !== morphRow) {
      // An animation of one frame, from the instance's own row to the same.
      settings[to] = settings[to + 1] = poseRow;
      settings[to + 2] = faded / FADE_FRAMES;
      settings[to + 3] = morphRow;
      this.settingsChanged = true;
    }
    const at = 16 * this.count++;
    const size = rows[row + Row.scale] * unitsPerMetre;
    matrices[at] = matrices[at + 10] = rows[row + Row.cos] * size;
    matrices[at + 2] = -rows[row + Row.sin] * size;
    matrices[at + 8] = rows[row + Row.sin] * size;
    matrices[at + 5] = size;
    for (let axis = 0; axis < 3; axis++) {
      const place = (matrices[at + 12 + axis] = rows[row + Row.x + axis] * unitsPerMetre);
      const centre = axis === 1 ? place + this.body.y * size : place;
      if (centre < bounds[axis]) bounds[axis] = centre;
      if (centre > bounds[axis + 3]) bounds[axis + 3] = centre;
    }
    if (size > bounds[6]) bounds[6] = size;
    if (rows[row + Row.reach] > bounds[7]) bounds[7] = rows[row + Row.reach];
  }

  /** Sends the instances to the GPU. `playing` is whether any may be in one of the game's clips. */
  flush(ready: boolean, playing = false): void {
    const { count, bounds, body } = this;
    // Shadow generators fit their maps to these bounds.
    const reach = bounds[6] * Math.max(bounds[7], playing ? body.clipRadius : body.radius);
    least.set(bounds[0] - reach, bounds[1] - reach, bounds[2] - reach);
    most.set(bounds[3] + reach, bounds[4] + reach, bounds[5] + reach);
    for (const mesh of this.meshes) {
      mesh.isVisible = ready && count > 0;
      // With none at all, Babylon would compile the material again, for a mesh that has no instances.
      mesh.thinInstanceCount = Math.max(1, count);
      if (this.settingsChanged) mesh.thinInstanceBufferUpdated(SETTINGS);
      if (!mesh.isVisible) continue;
      mesh.thinInstanceBufferUpdated('matrix');
      mesh.getBoundingInfo().reConstruct(least, most);
    }
    this.settingsChanged = false;
  }
}
