// Every sound is synthesised, so there is nothing to download.
import type { Point } from 'babylon-footfall/core';

/** Footsteps further off than this are not heard, m. */
const EARSHOT = 9;
/** However thick the crowd, no more steps than this sound at once. */
const MOST_VOICES = 12;

/** Notes as frequency in Hz, start and length in seconds. */
const TUNES = {
  delivered: {
    wave: 'triangle',
    notes: [
      [659, 0, 0.2],
      [784, 0.09, 0.2],
      [1047, 0.18, 0.5],
    ],
  },
  won: {
    wave: 'triangle',
    notes: [
      [523, 0, 0.2],
      [659, 0.13, 0.2],
      [784, 0.26, 0.2],
      [1047, 0.39, 0.9],
    ],
  },
  late: {
    wave: 'triangle',
    notes: [
      [392, 0, 0.3],
      [330, 0.22, 0.3],
      [262, 0.44, 0.8],
    ],
  },
  bump: {
    wave: 'sine',
    notes: [
      [150, 0, 0.12],
      [95, 0.04, 0.2],
    ],
  },
  car: {
    wave: 'sawtooth',
    notes: [
      [400, 0, 0.5],
      [500, 0, 0.5],
    ],
  },
  train: {
    wave: 'triangle',
    notes: [
      [311, 0, 1.2],
      [370, 0, 1.2],
      [466, 0, 1.2],
    ],
  },
  alarm: {
    wave: 'triangle',
    notes: [
      [880, 0, 0.45],
      [660, 0.4, 0.45],
    ],
  },
  tick: { wave: 'sine', notes: [[1200, 0, 0.06]] },
} satisfies Record<string, { wave: OscillatorType; notes: number[][] }>;

export class Sound {
  muted = false;
  private audio?: { context: AudioContext; tap: AudioBuffer };
  private voices = 0;

  /** Browsers allow sound only after a click or a key, so call this from one. */
  wake(): void {
    if (!this.audio) {
      const context = new AudioContext();
      const tap = context.createBuffer(1, context.sampleRate * 0.12, context.sampleRate);
      // A heel, and the sole a moment later: two bursts of noise that die away.
      const burst = (time: number) => (time < 0 ? 0 : Math.exp(-time * 110));
      tap.getChannelData(0).forEach((_, index, samples) => {
        const time = index / context.sampleRate;
        samples[index] = (Math.random() * 2 - 1) * (burst(time) + 0.4 * burst(time - 0.045));
      });
      this.audio = { context, tap };
    }
    void this.audio.context.resume();
  }

  /** A foot lands at `position`. Faster feet are louder, and each walker's shoes have their own pitch. */
  footstep(position: Point, listener: Point, speed: number, walker: number): void {
    const [dx, dz] = [position.x - listener.x, position.z - listener.z];
    const nearness = 1 - Math.hypot(dx, dz) / EARSHOT;
    if (!this.audio || this.muted || nearness <= 0 || this.voices >= MOST_VOICES) return;
    const { context, tap } = this.audio;
    const source = new AudioBufferSourceNode(context, { buffer: tap, playbackRate: 0.9 + 0.2 * Math.random() });
    source
      .connect(new BiquadFilterNode(context, { type: 'bandpass', frequency: 500 + 170 * (walker % 7), Q: 1.4 }))
      .connect(new GainNode(context, { gain: nearness ** 2 * Math.min(1, 0.15 + 0.2 * speed) }))
      .connect(new StereoPannerNode(context, { pan: dx / EARSHOT }))
      .connect(context.destination);
    this.voices++;
    source.addEventListener('ended', () => this.voices--);
    source.start();
  }

  play(name: keyof typeof TUNES): void {
    if (!this.audio || this.muted) return;
    const { context } = this.audio;
    const { wave, notes } = TUNES[name];
    for (const [frequency, delay, length] of notes) {
      const start = context.currentTime + delay;
      const oscillator = new OscillatorNode(context, { type: wave, frequency });
      const volume = new GainNode(context, { gain: 0 });
      volume.gain
        .setValueAtTime(wave === 'sine' ? 0.35 : 0.1, start)
        .exponentialRampToValueAtTime(0.002, start + length);
      oscillator.connect(volume).connect(context.destination);
      oscillator.start(start);
      oscillator.stop(start + length);
    }
  }
}
