// npm run build: ES modules with types, the footfall command, and the script-tag build, all in dist/.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { compile, PROJECT } from './compile.ts';
import { buildScripts } from './script-tag.ts';

const dist = join(PROJECT, 'dist');
compile(dist);
chmodSync(join(dist, 'cli/footfall.js'), 0o755);
await buildScripts(dist);
