// All the NPCs of one crowd who share a character, and the batches that draw them.
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Character } from '../animation/character.ts';
import type { Figure } from '../animation/figure.ts';
import { Workbench } from '../animation/mix.ts';
import { farPosture } from '../animation/near-body.ts';
import type { Posture } from '../animation/posture.ts';
import { Batch, BATCH_SIZE } from './batch.ts';
import { bakedSheet, type Blender, type Sheet } from './blender.ts';
import type { View } from './view.ts';

export class Troupe {
  readonly character: Character;
  readonly figures: Figure[] = [];
  readonly bench: Workbench;
  private readonly batches: Batch[] = [];
  private readonly baked: Sheet;
  private readonly skeleton: Skeleton;
  private readonly unitsPerMetre: number;
  private readonly onMesh: (mesh: Mesh) => void;

  constructor(character: Character, unitsPerMetre: number, onMesh: (mesh: Mesh) => void) {
    const { scene, repertoire } = character.baked;
    this.character = character;
    this.unitsPerMetre = unitsPerMetre;
    this.onMesh = onMesh;
    this.bench = new Workbench(repertoire);
    this.baked = bakedSheet(scene, repertoire);
    this.skeleton = new Skeleton(`footfall ${character.name}`, '', scene);
    this.skeleton.useTextureToStoreBoneMatrices = false;
    new Bone('root', this.skeleton);
  }

  add(figure: Figure): void {
    if (this.figures.push(figure) <= this.batches.length * BATCH_SIZE) return;
    const batch = new Batch(this.character, this.baked, this.skeleton, this.unitsPerMetre);
    this.batches.push(batch);
    batch.meshes.forEach(this.onMesh);
  }

  remove(figure: Figure): void {
    const { figures } = this;
    figures[figures.indexOf(figure)] = figures.at(-1)!;
    figures.pop();
  }

  /** A figure's posture as it is drawn. That of a far one holds only until the next call. */
  postureOf(figure: Figure): Posture {
    return figure.near?.posture ?? farPosture(figure, this.bench, this.bench.plain);
  }

  /** Returns how many were drawn. */
  draw(view: View, blender: Blender | undefined): number {
    const { batches, figures } = this;
    let drawn = 0;
    batches.forEach((batch, index) => batch.reserve(figures.length - index * BATCH_SIZE));
    for (const figure of figures) {
      if (figure.visible && view.shows(figure)) batches[Math.floor(drawn++ / BATCH_SIZE)].add(figure);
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
