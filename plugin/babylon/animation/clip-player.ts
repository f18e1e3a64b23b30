// The game's own clips on one NPC: the one that is playing, over the one that it replaced.
import type { RootMotion } from '../../core/orders/state.ts';
import { checkBoolean } from '../../core/support/checks.ts';
import type { BakedClip } from '../characters/gait/clip-set.ts';
import { smoothstep } from '../characters/maths.ts';
import { checkEachKey, checkPositive } from '../characters/options.ts';
import { Mix } from './mix.ts';

/** Seconds. */
const DEFAULT_FADE = 0.25;

export interface PlayOptions {
  /** Repeats until it is stopped or replaced. */
  loop?: boolean;
  /** Keeps the last frame until it is stopped or replaced, as for a fall. */
  hold?: boolean;
  /** Plays from the spine up, while the legs go on walking. */
  upperBody?: boolean;
  /** Moves and turns the NPC as the clip does, as far as walls and people allow. Its order waits until the clip ends. */
  rootMotion?: boolean;
  /** 1 is as it was made. */
  speed?: number;
  /** Seconds to blend in, and out again. */
  fade?: number;
  /** Called when it has played to its end; not when it is stopped or replaced. */
  onEnd?: () => void;
}

interface Layer extends PlayOptions {
  clip: BakedClip;
  time: number;
  /** From 0 to 1 through its fade. */
  weight: number;
  leaving: boolean;
}

export function checkPlayOptions(options: PlayOptions): void {
  checkEachKey('An option', options, ['loop', 'hold', 'upperBody', 'rootMotion', 'speed', 'fade', 'onEnd']);
  if (options.rootMotion !== undefined) checkBoolean(options.rootMotion, 'rootMotion');
  if (options.rootMotion && options.upperBody)
    throw new RangeError('rootMotion needs the legs, which upperBody leaves walking. Give one of the two.');
  checkPositive('speed', options.speed);
  if (options.fade !== 0) checkPositive('fade', options.fade);
  if (options.onEnd !== undefined && typeof options.onEnd !== 'function')
    throw new TypeError('onEnd must be a function.');
}

/** What the crowd needs to move a body `scale` times the character's size. A clip on the spot holds it there. */
export function rootMotionOf({ travel, duration }: BakedClip, options: PlayOptions, scale: number): RootMotion {
  const steps = Array.from(travel ?? [0, 0, 0], (value, at) => (at % 3 === 2 ? value : scale * value));
  return { steps, duration: duration / (options.speed ?? 1), loop: !!options.loop };
}

export class ClipPlayer {
  /** The lower first. */
  layers: Layer[] = [];

  get finished(): boolean {
    return this.layers.length === 0;
  }

  play(clip: BakedClip, options: PlayOptions): void {
    // There is room for one under the new clip: the one that shows most.
    const under = this.layers.findLast((layer) => layer.weight >= 0.5) ?? this.layers.at(-1);
    this.stop();
    this.layers = [...(under ? [under] : []), { ...options, clip, time: 0, weight: 0, leaving: false }];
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
      const { clip, fade = DEFAULT_FADE, speed = 1 } = layer;
      layer.time += dt * speed;
      if (layer.loop) layer.time %= clip.duration;
      else if (layer.time >= clip.duration) {
        layer.time = clip.duration;
        layer.leaving ||= !layer.hold;
        if (layer.onEnd) ended.push(layer.onEnd);
        layer.onEnd = undefined;
      }
      // Were it to fade while its successor does, the walk would show through both.
      const over = layers[index + 1];
      const covered = over && !over.leaving && over.weight < 1 && (layer.upperBody || !over.upperBody);
      if (!covered) layer.weight = Math.min(1, layer.weight + (layer.leaving ? -1 : 1) * (fade > 0 ? dt / fade : 1));
      if (layer.leaving && layer.weight <= 0) layers.splice(index, 1);
    }
    for (let index = 0; index < layers.length; index++) {
      const { clip, time, weight, upperBody } = layers[index];
      mix[Mix.layers + 2 * index] = clip.row + (clip.steps * time) / clip.duration;
      mix[Mix.layers + 2 * index + 1] = smoothstep(0, 1, weight) * (upperBody ? -1 : 1);
    }
  }
}
