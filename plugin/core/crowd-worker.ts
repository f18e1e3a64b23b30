// The entry "./worker": the script of the worker that runs a crowd. Nothing imports it.
import { createCrowd } from './crowd.ts';
import { serve } from './worker/host.ts';
import type { Port } from './worker/protocol.ts';

serve(self as unknown as Port, createCrowd);
