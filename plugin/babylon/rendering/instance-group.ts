// All the NPCs of one crowd who share a character, and the batches that draw them.
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Npc } from '../../core/api/types.ts';
import type { Character } from '../characters/character.ts';
import { InstanceTable, Row, type Instance } from '../animation/instance.ts';
import { bakedTexture, type BlendPass, type FloatTexture } from './blend-pass.ts';
import type { CameraView } from './culling.ts';
import { BATCH_SIZE, InstanceBatch } from './instance-batch.ts';

export class InstanceGroup {
  readonly table: InstanceTable;
  private readonly batches: InstanceBatch[] = [];
  private readonly baked: FloatTexture;
  private readonly skeleton: Skeleton;
  private readonly unitsPerMetre: number;
  private readonly onMesh: (mesh: Mesh) => void;

  constructor(character: Character, unitsPerMetre: number, onMesh: (mesh: Mesh) => void) {
    const { scene, clipSet } = character.baked;
    this.unitsPerMetre = unitsPerMetre;
    this.onMesh = onMesh;
    this.table = new InstanceTable(character);
    this.baked = bakedTexture(scene, clipSet);
    this.skeleton = new Skeleton(`footfall ${character.name}`, '', scene);
    this.skeleton.useTextureToStoreBoneMatrices = false;
    new Bone('root', this.skeleton);
  }

  add(npc: Npc): Instance {
    if (this.table.npcs.length === this.batches.length * BATCH_SIZE) {
      const batch = new InstanceBatch(this.table.character, this.baked, this.skeleton, this.unitsPerMetre);
      this.batches.push(batch);
      batch.meshes.forEach(this.onMesh);
    }
    return this.table.add(npc);
  }

  /** Returns how many were drawn. */
  draw(view: CameraView, blendPass: BlendPass | undefined): number {
    const { batches, table } = this;
    const { rows, npcs, clipSet } = table;
    let drawn = 0;
    batches.forEach((batch, index) => batch.reserve(npcs.length - index * BATCH_SIZE));
    for (let slot = 0; slot < npcs.length; slot++) {
      if (view.isVisible(rows, slot * Row.size, clipSet.rig)) batches[(drawn++ / BATCH_SIZE) | 0].add(table, slot);
    }
    for (const batch of batches) batch.flush(blendPass);
    return drawn;
  }

  dispose(): void {
    for (const batch of this.batches) batch.dispose();
    this.baked.texture.dispose();
    this.skeleton.dispose();
  }
}
