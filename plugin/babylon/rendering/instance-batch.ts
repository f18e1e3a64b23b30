// Thin instances of one character. Instance n reads row n of a pose texture through Babylon's own baked vertex
// animation, so shadows, depth and every other pass of the engine see the pose with no help from us.
import { BakedVertexAnimationManager } from '@babylonjs/core/BakedVertexAnimation/bakedVertexAnimationManager.js';
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import type { Character } from '../characters/character.ts';
import { VERTEX_LAYOUT, VERTEX_SIZE, type MergedMesh } from '../characters/skin.ts';
import { Row, type InstanceTable } from '../animation/instance.ts';
import { Mix } from '../animation/mix.ts';
import { FloatTexture, poseTexture, type BlendInputs, type BlendPass } from './blend-pass.ts';

/** Every device that has WebGL2 takes a texture this tall. More NPCs of one character go into another batch. */
export const BATCH_SIZE = 2048;
const LEAST_CAPACITY = 32;

function makeMesh({ name, baked: { scene } }: Character, merged: MergedMesh, skeleton: Skeleton): Mesh {
  const mesh = new Mesh(`footfall ${name}`, scene);
  const buffer = new Buffer(scene.getEngine(), merged.vertices, false, VERTEX_SIZE);
  let offset = 0;
  for (const [kind, size] of Object.entries(VERTEX_LAYOUT)) {
    mesh.setVerticesBuffer(buffer.createVertexBuffer(kind, offset, size), true, merged.vertices.length / VERTEX_SIZE);
    offset += size;
  }
  mesh.setIndices(merged.indices);
  mesh.onDisposeObservable.add(() => buffer.dispose());
  mesh.material = merged.material;
  mesh.sideOrientation = merged.sideOrientation;
  mesh.skeleton = skeleton;
  mesh.metadata = { footfall: 'figure' };
  mesh.isPickable = mesh.isVisible = false;
  mesh.alwaysSelectAsActiveMesh = mesh.doNotSyncBoundingInfo = mesh.doNotSerialize = mesh.receiveShadows = true;
  return mesh;
}

export class InstanceBatch {
  readonly meshes: Mesh[];
  count = 0;
  private solvedCount = 0;
  private capacity = 0;
  private matrices = new Float32Array(0);
  private readonly character: Character;
  private readonly unitsPerMetre: number;
  private readonly manager: BakedVertexAnimationManager;
  private readonly inputs: BlendInputs;
  private poses: RenderTargetTexture | undefined;
  /** The least and the greatest corner of the instances' feet. */
  private readonly bounds = new Float64Array(6);
  private readonly corners = [new Vector3(), new Vector3()];
  private tallest = 0;

  /** `skeleton` is only there because Babylon skins no mesh without one. */
  constructor(character: Character, baked: FloatTexture, skeleton: Skeleton, unitsPerMetre: number) {
    const { scene, skin } = character.baked;
    this.character = character;
    this.unitsPerMetre = unitsPerMetre;
    this.inputs = { baked, mixes: new FloatTexture(scene, 0), solved: new FloatTexture(scene, 0) };
    this.manager = new BakedVertexAnimationManager(scene);
    this.meshes = skin.meshes.map((merged) => makeMesh(character, merged, skeleton));
    for (const mesh of this.meshes) {
      mesh.bakedVertexAnimationManager = this.manager;
      mesh.setBoundingInfo(new BoundingInfo(Vector3.Zero(), Vector3.Zero()));
    }
    this.reserve(1);
  }

  /** Makes room for so many instances, up to `BATCH_SIZE`, and empties the batch. */
  reserve(count: number): void {
    this.count = this.solvedCount = this.tallest = 0;
    this.bounds.fill(Infinity, 0, 3).fill(-Infinity, 3);
    if (Math.min(count, BATCH_SIZE) <= this.capacity) return;
    const { scene, clipSet } = this.character.baked;
    const capacity = (this.capacity = Math.min(BATCH_SIZE, Math.max(LEAST_CAPACITY, 2 ** Math.ceil(Math.log2(count)))));
    this.inputs.mixes.texture.dispose();
    this.inputs.mixes = new FloatTexture(scene, capacity * Mix.size, Mix.size / 4);
    this.poses?.dispose();
    this.manager.texture = this.poses = poseTexture(scene, clipSet.rig, capacity);
    this.matrices = new Float32Array(16 * capacity).map((_, at) => (at % 16 === 15 ? 1 : 0));
    // An animation of one frame, standing still: the instance's own row.
    const rows = new Float32Array(4 * capacity).map((_, at) => (at % 4 < 2 ? Math.floor(at / 4) : 0));
    for (const mesh of this.meshes) {
      mesh.thinInstanceSetBuffer('matrix', this.matrices, 16, false);
      mesh.thinInstanceSetBuffer('bakedVertexAnimationSettingsInstanced', rows, 4, true);
    }
  }

  add({ rows, mixes, instances }: InstanceTable, slot: number): void {
    const { matrices, unitsPerMetre, bounds } = this;
    const { data } = this.inputs.mixes;
    const row = slot * Row.size;
    const to = this.count * Mix.size;
    for (let from = slot * Mix.size, i = 0; i < Mix.size; i++) data[to + i] = mixes[from + i];
    data[to + Mix.solvedRow] = rows[row + Row.near] ? this.addSolved(instances[slot].solved!) : -1;

    const at = 16 * this.count++;
    const size = rows[row + Row.scale] * unitsPerMetre;
    matrices[at] = matrices[at + 10] = rows[row + Row.cos] * size;
    matrices[at + 2] = -rows[row + Row.sin] * size;
    matrices[at + 8] = rows[row + Row.sin] * size;
    matrices[at + 5] = size;
    for (let axis = 0; axis < 3; axis++) {
      const value = (matrices[at + 12 + axis] = rows[row + Row.x + axis] * unitsPerMetre);
      if (value < bounds[axis]) bounds[axis] = value;
      if (value > bounds[axis + 3]) bounds[axis + 3] = value;
    }
    if (size > this.tallest) this.tallest = size;
  }

  /** Sends the instances to the GPU and poses them. */
  flush(blendPass: BlendPass | undefined): void {
    const { count, inputs, bounds } = this;
    const { rig } = this.character.baked.clipSet;
    const ready = count > 0 && (blendPass?.isReady() ?? true);
    // Shadow generators fit their maps to these bounds.
    const reach = 1.2 * this.tallest * rig.height;
    const least = this.corners[0].set(bounds[0] - reach / 2, bounds[1] - reach / 4, bounds[2] - reach / 2);
    const most = this.corners[1].set(bounds[3] + reach / 2, bounds[4] + reach, bounds[5] + reach / 2);
    for (const mesh of this.meshes) {
      mesh.isVisible = ready;
      if (!ready) continue;
      mesh.thinInstanceCount = count;
      mesh.thinInstanceBufferUpdated('matrix');
      mesh.getBoundingInfo().reConstruct(least, most);
    }
    if (!ready || !blendPass) return;
    inputs.mixes.upload(count * Mix.size);
    inputs.solved.upload(this.solvedCount * rig.bind.length);
    blendPass.run(rig, count, inputs, this.poses!);
  }

  dispose(): void {
    for (const mesh of this.meshes) mesh.dispose();
    this.inputs.mixes.texture.dispose();
    this.inputs.solved.texture.dispose();
    this.poses?.dispose();
  }

  private addSolved(posture: Float32Array): number {
    const { inputs } = this;
    const end = (this.solvedCount + 1) * posture.length;
    if (end > inputs.solved.data.length) {
      const { data, texture } = inputs.solved;
      texture.dispose();
      inputs.solved = new FloatTexture(this.character.baked.scene, 2 * end);
      inputs.solved.data.set(data);
    }
    inputs.solved.data.set(posture, end - posture.length);
    return this.solvedCount++;
  }
}
