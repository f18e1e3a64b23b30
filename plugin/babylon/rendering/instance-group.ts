// All the NPCs of one crowd who share a character, and the batches that draw them.
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Npc } from '../../core/api/types.ts';
import type { Character } from '../characters/character.ts';
import { InstanceTable, type Instance } from '../animation/instance.ts';
import type { NearAnimator } from '../animation/near-animator.ts';
import { bakedTexture, type BlendPass, type FloatTexture } from './blend-pass.ts';
import type { CameraView } from './culling.ts';
import { BATCH_SIZE, InstanceBatch } from './instance-batch.ts';
import { LevelChoice } from './level-choice.ts';
import { MorphWeights } from './morph-weights.ts';
import { SkinBuffers } from './skin-buffers.ts';

export class InstanceGroup {
  readonly table: InstanceTable;
  readonly skin: SkinBuffers;
  readonly choice: LevelChoice;
  readonly morphs: MorphWeights | undefined;
  private readonly batches: InstanceBatch[] = [];
  private readonly baked: FloatTexture;
  private readonly unitsPerMetre: number;
  private readonly onMesh: (mesh: Mesh) => void;
  /** By slot: 1 + its row of morph weights, or 0. */
  private morphRows = new Uint16Array(0);

  constructor(character: Character, unitsPerMetre: number, onMesh: (mesh: Mesh) => void) {
    const { scene, clipSet, skin } = character.baked;
    this.unitsPerMetre = unitsPerMetre;
    this.onMesh = onMesh;
    this.table = new InstanceTable(character);
    this.baked = bakedTexture(scene, clipSet);
    this.skin = new SkinBuffers(character);
    this.choice = new LevelChoice(this.skin.errors, this.skin.triangles);
    this.choice.usable = skin.errors.length;
    if (skin.morphs.names.length > 0) this.morphs = new MorphWeights(character);
  }

  add(npc: Npc): Instance {
    const { table, batches } = this;
    if (table.npcs.length === batches.length * BATCH_SIZE) {
      const meshes = this.skin.makeMeshes(this.morphs);
      batches.push(new InstanceBatch(table.character, this.baked, meshes, this.unitsPerMetre));
      meshes.flat().forEach(this.onMesh);
      this.morphRows = new Uint16Array(batches.length * BATCH_SIZE);
    }
    this.choice.add(table.npcs.length);
    return table.add(npc);
  }

  remove(instance: Instance): void {
    this.morphs?.forget(instance);
    this.choice.move(this.table.npcs.length - 1, instance.slot);
    this.table.remove(instance);
  }

  /** Finds who is in view. Until the impostor is painted and its shader compiled, the coarsest mesh stands in. */
  look(view: CameraView, onGpu: boolean): void {
    const { choice, skin, table } = this;
    if (choice.usable < skin.errors.length) {
      skin.impostor!.advance();
      const [mesh] = this.batches[0].levels.at(-1)!.meshes;
      if (skin.impostor!.painted && (!onGpu || mesh.isReady(true))) choice.usable++;
    }
    choice.look(table, view);
  }

  /** Draws those in view, at the levels that were last tried. */
  draw(near: ReadonlyMap<Instance, NearAnimator>, blendPass: BlendPass | undefined): void {
    const { batches, table, choice } = this;
    this.weighMorphs(near);
    choice.settle(table.character.baked.skin.meshes.some(({ material }) => material?.needAlphaBlending()));
    batches.forEach((batch, index) => batch.reserve(table.npcs.length - index * BATCH_SIZE, choice));
    // In the order of their levels, so that few levels are split between two batches, at a draw call more for each.
    for (let level = 0, first = 0; level < choice.counts.length; level++) {
      for (const end = first + choice.counts[level]; first < end;) {
        const index = Math.floor(first / BATCH_SIZE);
        const slots = choice.order.subarray(first, Math.min(end, (index + 1) * BATCH_SIZE));
        batches[index].add(table, level, slots, this.morphRows, choice.fades);
        first += slots.length;
      }
    }
    for (const batch of batches) batch.flush(blendPass);
    if (blendPass) this.morphs?.upload();
  }

  dispose(): void {
    for (const batch of this.batches) batch.dispose();
    this.baked.texture.dispose();
    this.skin.dispose();
    this.morphs?.dispose();
  }

  private weighMorphs(near: ReadonlyMap<Instance, NearAnimator>): void {
    const { morphs, morphRows } = this;
    if (!morphs) return;
    if (morphs.shown.length > 0) morphRows.fill((morphs.shown.length = 0));
    for (const { instance, weight } of near.values()) if (instance.table === this.table) morphs.add(instance, weight);
    morphs.shown.forEach(({ slot }, row) => (morphRows[slot] = row + 1));
  }
}
