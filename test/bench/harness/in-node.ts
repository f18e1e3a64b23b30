// The process in which one workload runs. Its arguments: the built core's URL, a name, and options as JSON.
import { setTimeout } from 'node:timers/promises';
import { getHeapCodeStatistics } from 'node:v8';
import { workloads, type Kit } from './workloads.ts';

const [core, name, options] = process.argv.slice(2);
const kit: Kit = {
  core: await import(core),
  // Processor time, which other programs disturb far less than the clock.
  now() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },
  memory() {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  },
  code: () => getHeapCodeStatistics().code_and_metadata_size,
  async collectGarbage() {
    gc!();
    // Buffers are freed by another thread.
    await setTimeout(50);
  },
};
console.log(JSON.stringify(await workloads[name as keyof typeof workloads](kit, JSON.parse(options))));
