// The entry of the worker that bakes. Nothing imports it.
import type { Job } from './job.ts';
import { runJob } from './run-job.ts';

self.addEventListener('message', async ({ data }: MessageEvent<Job>) => {
  let told = 0;
  try {
    const patches = await runJob(data, (fraction) => {
      if (fraction - told >= 0.01) self.postMessage({ fraction: (told = fraction) });
    });
    self.postMessage({ patches });
  } catch {
    self.postMessage({});
  }
});
