import { bakeNavigation, saveNavigation } from 'babylon-footfall/core';
import { block, floor, geometryOf } from '../../support/levels.ts';

const level = geometryOf(floor(0, 0, 60, 60), block(20, 20, 30, 25));

/** Bakes, and says what became of each worker that was started. */
export async function bake({ worker = true, broken = false, cancelAt = Infinity }) {
  const { Worker: RealWorker } = window;
  const workers = [];
  window.Worker = class extends RealWorker {
    seen = { answered: false, ended: false };
    constructor(url, options) {
      super(
        broken ? URL.createObjectURL(new Blob(['throw new Error("broken")'], { type: 'text/javascript' })) : url,
        options,
      );
      this.addEventListener('message', ({ data }) => (this.seen.answered ||= !!data.patches));
      workers.push(this.seen);
    }
    terminate() {
      this.seen.ended = true;
      super.terminate();
    }
  };
  const stop = new AbortController();
  let progress = 0;
  const onProgress = (fraction) => (progress = fraction) > cancelAt && stop.abort();
  try {
    const navigation = await bakeNavigation(level, { worker, onProgress, signal: stop.signal });
    return { workers, progress, bytes: [...saveNavigation(navigation)] };
  } catch (error) {
    return { workers, error: error.name };
  } finally {
    window.Worker = RealWorker;
  }
}
