// Runs tests on the oldest Babylon and Recast that the peer ranges admit: `npm run test:oldest [-- VITEST ARGUMENTS]`.
// It works in a copy of the project, so the checkout's own node_modules stay as they are.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Unless told otherwise: the tests, without a browser, of the code that touches a peer. */
const QUICK = ['test/babylon', 'test/editor', 'test/core/navigation', 'test/core/worker'];

const run = (command: string, args: string[], cwd: string) =>
  execFileSync(command, args, { cwd, stdio: 'inherit', shell: process.platform === 'win32' });

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const oldestOf = (peer: string) => /\d+\.\d+\.\d+/.exec(manifest.peerDependencies[peer])![0];
const babylon = oldestOf('@babylonjs/core');
const recast = oldestOf('recast-navigation');

// Babylon's packages come out together, and must all be of one version. Havok has numbers of its own.
for (const name of Object.keys(manifest.devDependencies)) {
  if (name.startsWith('@babylonjs/'))
    manifest.devDependencies[name] = name.endsWith('/havok') ? oldestOf(name) : babylon;
}
manifest.devDependencies['recast-navigation'] = recast;

// Outside the checkout, where a missing package cannot be found in a parent folder. It is kept, to spare the next install.
const copy = join(tmpdir(), `footfall-oldest-${babylon}-${recast}`);
mkdirSync(copy, { recursive: true });
const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
  encoding: 'utf8',
});
const files = listed.split('\0').filter((file) => existsSync(file) && file !== 'package-lock.json');
for (const top of new Set(files.map((file) => file.split('/')[0])))
  rmSync(join(copy, top), { recursive: true, force: true });
for (const file of files) cpSync(file, join(copy, file));
writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest, null, 2));
run('npm', ['install', '--no-audit', '--no-fund', '--ignore-scripts', '--loglevel=error'], copy);

for (const [name, wanted] of Object.entries({ '@babylonjs/core': babylon, 'recast-navigation': recast })) {
  const { version } = JSON.parse(readFileSync(join(copy, 'node_modules', name, 'package.json'), 'utf8'));
  if (version !== wanted) throw new Error(`${name} ${version} was installed instead of ${wanted}.`);
  console.log(`Testing on ${name} ${version}`);
}
// Isolated, so that a part of Babylon which one test file imports cannot hide that the plugin forgot to.
run('npx', ['vitest', 'run', '--isolate', ...(process.argv.length > 2 ? process.argv.slice(2) : QUICK)], copy);
