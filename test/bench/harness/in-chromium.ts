// The page in which one workload runs.
import * as core from 'babylon-footfall/core';
import { workloads, type Kit } from './workloads.ts';

const kit: Kit = {
  core,
  now: () => performance.now(),
  // With precise memory information on, this counts buffers too.
  memory: () => (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize,
  async collectGarbage() {
    gc!();
    await new Promise((resolve) => setTimeout(resolve, 50));
  },
};

export const run = (name: keyof typeof workloads, options: never) => workloads[name](kit, options);
