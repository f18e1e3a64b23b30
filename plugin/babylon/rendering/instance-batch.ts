// As many NPCs of one character as one pose texture holds, and the meshes that draw them at each level of detail.
import { BakedVertexAnimationManager } from '@babylonjs/core/BakedVertexAnimation/bakedVertexAnimationManager.js';
import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Character } from '../characters/character.ts';
import { Row, type InstanceTable } from '../animation/instance.ts';
import { Mix } from '../animation/mix.ts';
import { FloatTexture, poseTexture, type BlendInputs, type BlendPass } from './blend-pass.ts';
import type { LevelChoice } from './level-choice.ts';
import { FADE_FRAMES, type LevelFades } from './level-fades.ts';
import { capacityFor, LevelMeshes } from './level-meshes.ts';

/** Every device that has WebGL2 takes a texture this tall. More NPCs of one character go into another batch. */
export const BATCH_SIZE = 2048;

export class InstanceBatch {
  readonly levels: LevelMeshes[];
  count = 0;
  private solvedCount = 0;
  private capacity = 0;
  private playing = false;
  private readonly character: Character;
  private readonly manager: BakedVertexAnimationManager;
  private readonly inputs: BlendInputs;
  private poses: RenderTargetTexture | undefined;

  constructor(character: Character, baked: FloatTexture, meshes: Mesh[][], unitsPerMetre: number) {
    const { scene, skin } = character.baked;
    this.character = character;
    this.inputs = { baked, mixes: new FloatTexture(scene, 0), solved: new FloatTexture(scene, 0) };
    this.manager = new BakedVertexAnimationManager(scene);
    for (const mesh of meshes.flat()) mesh.bakedVertexAnimationManager = this.manager;
    this.levels = meshes.map((level) => new LevelMeshes(level, skin.bounds, unitsPerMetre));
    this.reserve(1);
  }

  /** Makes room for so many instances, up to `BATCH_SIZE`, and empties the batch. */
  reserve(count: number, choice?: LevelChoice): void {
    this.count = this.solvedCount = 0;
    this.playing = false;
    for (let level = 0; choice && level < this.levels.length; level++)
      this.levels[level].reserve(Math.min(BATCH_SIZE, choice.counts[level] + choice.fades.counts[level]));
    if (Math.min(count, BATCH_SIZE) <= this.capacity) return;
    const { scene, clipSet } = this.character.baked;
    const capacity = (this.capacity = Math.min(BATCH_SIZE, capacityFor(count)));
    this.inputs.mixes.texture.dispose();
    this.inputs.mixes = new FloatTexture(scene, capacity * Mix.size, Mix.size / 4);
    this.poses?.dispose();
    this.manager.texture = this.poses = poseTexture(scene, clipSet.rig, capacity);
  }

  /** Adds all that it is to draw at one level. `morphRows` is by slot. */
  add(
    { rows, mixes, instances }: InstanceTable,
    level: number,
    slots: Uint32Array,
    morphRows: Uint16Array,
    fades: LevelFades,
  ): void {
    const meshes = this.levels[level];
    const { data } = this.inputs.mixes;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const row = slot * Row.size;
      const to = this.count * Mix.size;
      for (let from = slot * Mix.size, i = 0; i < Mix.size; i++) data[to + i] = mixes[from + i];
      data[to + Mix.solvedRow] = rows[row + Row.near] ? this.addSolved(instances[slot].solved!) : -1;
      if (data[to + Mix.layers + 1] !== 0) this.playing = true;
      const faded = fades.left[slot] && FADE_FRAMES - fades.left[slot];
      if (faded > 0) this.levels[fades.from[slot]].add(rows, row, this.count, morphRows[slot], FADE_FRAMES + faded);
      meshes.add(rows, row, this.count++, morphRows[slot], faded);
    }
  }

  /** Sends the instances to the GPU and poses them. */
  flush(blendPass: BlendPass | undefined): void {
    const { count, inputs } = this;
    const { rig } = this.character.baked.clipSet;
    const ready = count > 0 && (blendPass?.isReady() ?? true);
    for (const level of this.levels) level.flush(ready, this.playing);
    if (!ready || !blendPass) return;
    inputs.mixes.upload(count * Mix.size);
    inputs.solved.upload(this.solvedCount * rig.bind.length);
    blendPass.run(rig, count, inputs, this.poses!);
  }

  dispose(): void {
    for (const { meshes } of this.levels) for (const mesh of meshes) mesh.dispose();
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
