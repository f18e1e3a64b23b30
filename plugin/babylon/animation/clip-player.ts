// The game's own clips on one NPC: the one that is playing, over the one that it replaced.
import { Mix } from './mix.ts';
import { smoothstep } from '../characters/maths.ts';
import { checkEachKey, checkPositive } from '../characters/options.ts';
import type { Reel } from '../characters/clip-set.ts';

/** Seconds. */
const USUAL_FADE = 0.25;

export interface PlayOptions {
  /** Repeats until it is stopped or replaced. */
  loop?: boolean;
  /** Keeps the last frame until it is stopped or replaced, as for a fall. */
  hold?: boolean;
  /** Plays from the spine up, while the legs go on walking. */
  upperBody?: boolean;
  /** 1 is as it was made. */
  speed?: number;
  /** Seconds to blend in, and out again. */
  fade?: number;
  /** Called when it has played to its end; not when it is stopped or replaced. */
  onEnd?: () => void;
}

interface Layer extends PlayOptions {
  reel: Reel;
  time: number;
  /** From 0 to 1 through its fade. */
  presence: number;
  leaving: boolean;
}

export function checkPlayOptions(options: PlayOptions): void {
  checkEachKey('An option', options, ['loop', 'hold', 'upperBody', 'speed', 'fade', 'onEnd']);
  checkPositive('speed', options.speed);
  if (options.fade !== 0) checkPositive('fade', options.fade);
  if (options.onEnd !== undefined && typeof options.onEnd !== 'function')
    throw new TypeError('onEnd must be a function.');
}

export class Playback {
  private layers: Layer[] = [];

  get finished(): boolean {
    return this.layers.length === 0;
  }

  play(reel: Reel, options: PlayOptions): void {
    // There is room for one under the new clip: the one that shows most.
    const under = this.layers.findLast((layer) => layer.presence >= 0.5) ?? this.layers.at(-1);
    this.stop();
    this.layers = [...(under ? [under] : []), { ...options, reel, time: 0, presence: 0, leaving: false }];
  }

  stop(): void {
    for (const layer of this.layers) Object.assign(layer, { leaving: true, onEnd: undefined });
  }

  /** Writes the layers into `mix`, and adds to `ended` what must be called. */
  advance(dt: number, mix: Float32Array, ended: (() => void)[]): void {
    const { layers } = this;
    mix.fill(0, Mix.layers, Mix.layers + 4);
    for (let index = layers.length - 1; index >= 0; index--) {
      const layer = layers[index];
      const { reel, fade = USUAL_FADE, speed = 1 } = layer;
      layer.time += dt * speed;
      if (layer.loop) layer.time %= reel.duration;
      else if (layer.time >= reel.duration) {
        layer.time = reel.duration;
        layer.leaving ||= !layer.hold;
        if (layer.onEnd) ended.push(layer.onEnd);
        layer.onEnd = undefined;
      }
      // Were it to fade while its successor does, the walk would show through both.
      const over = layers[index + 1];
      const covered = over && !over.leaving && over.presence < 1 && (layer.upperBody || !over.upperBody);
      if (!covered)
        layer.presence = Math.min(1, layer.presence + (layer.leaving ? -1 : 1) * (fade > 0 ? dt / fade : 1));
      if (layer.leaving && layer.presence <= 0) layers.splice(index, 1);
    }
    for (let index = 0; index < layers.length; index++) {
      const { reel, time, presence, upperBody } = layers[index];
      mix[Mix.layers + 2 * index] = reel.row + (reel.steps * time) / reel.duration;
      mix[Mix.layers + 2 * index + 1] = smoothstep(0, 1, presence) * (upperBody ? -1 : 1);
    }
  }
}
