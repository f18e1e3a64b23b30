import type { PatchData } from '../mesh/patches.ts';
import type { Job } from './job.ts';

/**
 * Runs a job in a worker. Resolves to nothing where the worker cannot start or fails, as under a strict content
 * policy or a bundler that leaves its file out: the job then runs on this thread, which reports any real fault.
 */
export async function runInWorker(
  job: Job,
  report: (fraction: number) => void,
  signal?: AbortSignal,
): Promise<PatchData[] | undefined> {
  let worker: Worker;
  try {
    // Bundlers recognise this exact form.
    worker = new Worker(new URL('./bake-worker.js', import.meta.url), { type: 'module' });
  } catch {
    return undefined;
  }
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      worker.addEventListener('message', ({ data }: MessageEvent<{ fraction?: number; patches?: PatchData[] }>) => {
        if (data.fraction === undefined) return resolve(data.patches);
        try {
          report(data.fraction);
        } catch (error) {
          reject(error);
        }
      });
      for (const failure of ['error', 'messageerror']) {
        worker.addEventListener(failure, (event) => {
          event.preventDefault();
          resolve(undefined);
        });
      }
      worker.postMessage(job);
    });
  } finally {
    finished.abort();
    worker.terminate();
  }
}
