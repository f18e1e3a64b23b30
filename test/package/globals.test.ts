import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';

it('imports from Babylon only what the global BABYLON has too, as the script-tag build needs', () => {
  const global = createRequire(import.meta.url)('babylonjs');
  const names = readdirSync('plugin', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [...readFileSync(`plugin/${file}`, 'utf8').matchAll(/^import \{([^}]*)\} from '@babylonjs\//gm)])
    .flatMap(([, list]) => list.split(',').map((name) => name.trim().split(' ')[0]))
    .filter((name) => name && name !== 'type');
  expect(names).toContain('Vector3');
  expect(names.filter((name) => !(name in global))).toEqual([]);
});
