// The entry "./worker": the script of the worker that runs a crowd. Nothing imports it.
import { serve } from './host.ts';
import type { Port } from './protocol.ts';

serve(self as unknown as Port);
