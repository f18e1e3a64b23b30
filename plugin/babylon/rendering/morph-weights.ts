// The weights of each NPC's morph targets: the game's own, under those of the clips that it is in.
import type { Character } from '../characters/character.ts';
import type { BakedClip } from '../characters/gait/clip-set.ts';
import { lerp, smoothstep } from '../characters/maths.ts';
import { MORPH_TEXTURE_WIDTH, type MorphTextures } from '../characters/skin-plugin.ts';
import { Row, type Instance } from '../animation/instance.ts';
import { Mix } from '../animation/mix.ts';
import { FloatTexture } from './blend-pass.ts';

/** A weight this near its default changes nothing that can be seen. */
const LEAST_CHANGE = 1e-3;

interface Track {
  target: number;
  weights: Float32Array;
}

/** `time` runs from 0 to 1. */
function sampleTrack({ weights }: Track, time: number): number {
  const at = time * (weights.length - 1);
  return lerp(weights[Math.floor(at)], weights[Math.min(weights.length - 1, Math.ceil(at))], at % 1);
}

export class MorphWeights implements MorphTextures {
  /** Blank until a weight is first changed, since a face's targets can take megabytes. */
  entries: FloatTexture;
  weights: FloatTexture;
  private readonly character: Character;
  /** What the game has set, by target. NaN leaves a target to the idle and its default. */
  private readonly chosen = new Map<Instance, Float32Array>();
  private readonly tracks = new Map<BakedClip, Track[]>();
  private readonly idleTracks: Track[];
  private readonly idleLoops: boolean;
  /** Those who have a row of weights in this frame, in the order of the rows. */
  readonly shown: Instance[] = [];
  /** Floats in a row. */
  private readonly size: number;
  private loaded = false;

  constructor(character: Character) {
    const { scene, skin, clips, clipSet } = character.baked;
    const { names } = skin.morphs;
    this.character = character;
    this.size = 4 * Math.ceil(names.length / 4);
    this.entries = new FloatTexture(scene, 0, 1);
    this.weights = new FloatTexture(scene, 0, this.size / 4);
    const tracksOf = (morphs: Record<string, Float32Array> = {}) =>
      Object.entries(morphs)
        .map(([name, weights]) => ({ target: names.indexOf(name), weights }))
        .filter(({ target }) => target >= 0);
    for (const { name, morphs } of clips) this.tracks.set(clipSet.clips.get(name)!, tracksOf(morphs));
    const idle = clips.find((clip) => clip.used && clip.role === 'idle');
    this.idleTracks = tracksOf(idle?.morphs);
    this.idleLoops = idle?.loops ?? true;
  }

  set(instance: Instance, morphs: Readonly<Record<string, number>>): void {
    const { names } = this.character.baked.skin.morphs;
    const chosen = this.chosen.get(instance) ?? new Float32Array(names.length).fill(NaN);
    for (const [name, weight] of Object.entries(morphs)) chosen[names.indexOf(name)] = weight;
    this.chosen.set(instance, chosen);
  }

  forget(instance: Instance): void {
    this.chosen.delete(instance);
  }

  /** Gives a row to a near instance, if it has changed any weight. `near` is how far it has faded in. */
  add(instance: Instance, near: number): void {
    const chosen = this.chosen.get(instance);
    if (!chosen && !instance.player && this.idleTracks.length === 0) return;
    const { defaults } = this.character.baked.skin.morphs;
    const row = this.shown.length * this.size;
    const { data } = this.reserve(row + this.size);
    for (let target = 0; target < defaults.length; target++) data[row + target] = defaults[target];
    const idleTime = instance.table.rows[instance.slot * Row.size + Row.idleTime];
    // An idle that does not loop is played there and back.
    this.layer(
      row,
      this.idleTracks,
      this.idleLoops ? idleTime : 1 - Math.abs(2 * idleTime - 1),
      1 - instance.mix[Mix.moving],
    );
    for (let target = 0; chosen && target < chosen.length; target++) {
      if (!Number.isNaN(chosen[target])) data[row + target] = chosen[target];
    }
    for (const { clip, time, weight } of instance.player?.layers ?? []) {
      this.layer(row, this.tracks.get(clip) ?? [], time / clip.duration, smoothstep(0, 1, weight));
    }
    let changed = false;
    for (let target = 0; target < defaults.length; target++) {
      data[row + target] = (data[row + target] - defaults[target]) * smoothstep(0, 1, near);
      changed ||= Math.abs(data[row + target]) > LEAST_CHANGE;
    }
    if (changed) this.shown.push(instance);
  }

  upload(): void {
    if (this.shown.length === 0) return;
    this.weights.upload(this.shown.length * this.size);
    if (this.loaded) return;
    const { scene, skin } = this.character.baked;
    const { entries } = skin.morphs;
    this.entries.texture.dispose();
    this.entries = new FloatTexture(scene, entries.length, MORPH_TEXTURE_WIDTH, (data) => data.set(entries));
    this.loaded = true;
  }

  dispose(): void {
    this.entries.texture.dispose();
    this.weights.texture.dispose();
  }

  private layer(row: number, tracks: readonly Track[], time: number, share: number): void {
    const { data } = this.weights;
    for (const track of tracks)
      data[row + track.target] = lerp(data[row + track.target], sampleTrack(track, time), share);
  }

  private reserve(floats: number): FloatTexture {
    const { data, texture } = this.weights;
    if (floats <= data.length) return this.weights;
    texture.dispose();
    this.weights = new FloatTexture(this.character.baked.scene, 2 * floats, this.size / 4, (larger) =>
      larger.set(data),
    );
    return this.weights;
  }
}
