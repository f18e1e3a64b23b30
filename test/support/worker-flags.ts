// V8's defaults suit a program that runs for long and has cores to spare. A test worker has neither.
import { execFileSync } from 'node:child_process';

const FLAGS = [
  // Much of its time would go on optimising code that runs only briefly: do that later, and with less inlining.
  '--interrupt-budget=400000',
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=300',
  '--no-flush-bytecode',
  // Recast is always hot.
  '--no-wasm-dynamic-tiering',
  // Every core has a worker, so a collector with threads of its own only gets in their way.
  '--single-threaded-gc',
  '--min-semi-space-size=32',
  '--max-semi-space-size=64',
  '--initial-old-space-size=1024',
];

/** Those that this Node knows, since it would not start with another. */
export function workerFlags(): string[] {
  const known = execFileSync(process.execPath, ['--v8-options'], { encoding: 'utf8' });
  return FLAGS.filter((flag) => known.includes(` ${flag.replace('--no-', '--').split('=')[0]} `));
}
