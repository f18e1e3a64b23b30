#!/usr/bin/env node
import { run } from './run.ts';

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(`footfall: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
