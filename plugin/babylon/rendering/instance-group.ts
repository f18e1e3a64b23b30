// All the NPCs of one crowd who share a character, and the batches that draw them.
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Npc } from '../../core/world/types.ts';
import type { Character } from '../characters/character.ts';
import { FigureTable, Row, type Figure } from '../animation/instance.ts';
import { Batch, BATCH_SIZE } from './instance-batch.ts';
import { bakedSheet, type Blender, type Sheet } from './blend-pass.ts';
import type { View } from './culling.ts';

export class Troupe {
  readonly table: FigureTable;
  private readonly batches: Batch[] = [];
  private readonly baked: Sheet;
  private readonly skeleton: Skeleton;
  private readonly unitsPerMetre: number;
  private readonly onMesh: (mesh: Mesh) => void;

  constructor(character: Character, unitsPerMetre: number, onMesh: (mesh: Mesh) => void) {
    const { scene, repertoire } = character.baked;
    this.unitsPerMetre = unitsPerMetre;
    this.onMesh = onMesh;
    this.table = new FigureTable(character);
    this.baked = bakedSheet(scene, repertoire);
    this.skeleton = new Skeleton(`footfall ${character.name}`, '', scene);
    this.skeleton.useTextureToStoreBoneMatrices = false;
    new Bone('root', this.skeleton);
  }

  add(npc: Npc): Figure {
    if (this.table.npcs.length === this.batches.length * BATCH_SIZE) {
      const batch = new Batch(this.table.character, this.baked, this.skeleton, this.unitsPerMetre);
      this.batches.push(batch);
      batch.meshes.forEach(this.onMesh);
    }
    return this.table.add(npc);
  }

  /** Returns how many were drawn. */
  draw(view: View, blender: Blender | undefined): number {
    const { batches, table } = this;
    const { rows, npcs, repertoire } = table;
    let drawn = 0;
    batches.forEach((batch, index) => batch.reserve(npcs.length - index * BATCH_SIZE));
    for (let slot = 0; slot < npcs.length; slot++) {
      if (view.shows(rows, slot * Row.size, repertoire.rig)) batches[(drawn++ / BATCH_SIZE) | 0].add(table, slot);
    }
    for (const batch of batches) batch.flush(blender);
    return drawn;
  }

  dispose(): void {
    for (const batch of this.batches) batch.dispose();
    this.baked.texture.dispose();
    this.skeleton.dispose();
  }
}
