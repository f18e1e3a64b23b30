// npm run test:package [-- --git]: installs the package outside the checkout, and uses it as a newcomer would.
// It comes from `npm pack` or, with --git, from the last commit by a git URL.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type * as Vite from 'vite';
import { CAST } from '../../plugin/babylon/characters/built-in/cast.ts';
import { PROJECT } from '../../scripts/compile.ts';
import { noBrowser, withPage, type PageOptions } from '../support/browser.ts';
import { withDraco, withKtx2, withMeshopt } from '../support/formats.ts';
import { altered, castFile, withClips } from '../support/rigs.ts';

const app = mkdtempSync(join(tmpdir(), 'footfall-app-'));
const installed = join(app, 'node_modules/babylon-footfall');
const fromProject = (path: string) => join(PROJECT, path);
const versionOf = (name: string) =>
  JSON.parse(readFileSync(fromProject(`node_modules/${name}/package.json`), 'utf8')).version;

function run(command: string, args: string[], cwd = app): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`"${[command, ...args].join(' ')}" failed:\n${stdout}${stderr}`);
  return stdout;
}

const install = (...packages: string[]) =>
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', ...packages]);

async function step(name: string, check: () => unknown): Promise<void> {
  const start = performance.now();
  await check();
  console.log(`ok  ${name} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
}

function pack(): string {
  run('npm', ['pack', '--loglevel=error', '--pack-destination', app], PROJECT);
  const tarball = join(
    app,
    readdirSync(app).find((file) => file.endsWith('.tgz'))!,
  );
  run('npx', ['publint', 'run', '--strict', tarball], PROJECT);
  return tarball;
}

/** Checks a user's file, and our declarations with it. Faults in other packages' declarations are not ours to mend. */
function typeCheck(file: string, ...options: string[]): void {
  const args = [fromProject('node_modules/typescript/bin/tsc'), '--noEmit', '--strict', ...options, file];
  const { stdout } = spawnSync(process.execPath, args, { cwd: app, encoding: 'utf8' });
  const faults = stdout
    .split('\n')
    .filter((line) => /error TS/.test(line) && !/^node_modules\/(?!babylon-footfall)/.test(line));
  assert.deepEqual(faults, []);
}

/**
 * Waits for the page at `address` (a URL, or a path on the test's own server) to report an arrival in its title.
 * Of the cast, it must have fetched these members and no others.
 */
function expectArrival(address: string, members: string[], options: PageOptions = {}): Promise<void> {
  // The app's own server is on another port, which the harness would take for the network.
  const expectedErrors = /reach the network: http:\/\/127\.0\.0\.1:/;
  return withPage('test/package/blank.html', { ...options, expectedErrors }, async ({ page, origin, errors }) => {
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(new URL(address, origin).href);
    const title = () => page.title().catch(() => '');
    for (let waited = 0; waited < 600 && errors.length === 0 && (await title()) !== 'Arrived'; waited++)
      await setTimeout(100);
    assert.equal(await title(), 'Arrived');
    const fetched = CAST.filter((name) => requests.some((url) => new RegExp(`/${name}(-[\\w-]{8})?\\.js`).test(url)));
    assert.deepEqual(fetched, members);
  });
}

async function inPlainNode(): Promise<void> {
  await step('it brings only what users need', () => {
    const extra = readdirSync(installed).filter((name) => !/^(dist|LICENSE|README.md|package.json)$/.test(name));
    assert.deepEqual(extra, []);
    assert(!existsSync(join(app, 'node_modules/@babylonjs/core')), 'Babylon was installed, but is optional');
  });
  await step('./core and ./analysis run in Node without Babylon, and their types hold', () => {
    cpSync(join(app, 'server.ts'), join(app, 'server.js'));
    assert.equal(run(process.execPath, ['server.js']).trim(), '2 arrived, with 0 contacts');
    typeCheck('server.ts', '--module', 'preserve');
    // Recast's own declarations do not resolve as Node would have them.
    typeCheck('server.ts', '--module', 'nodenext', '--skipLibCheck');
  });
  await step('the footfall command runs', () => {
    writeFileSync(join(app, 'walk.csv'), 'id,time,x,y\n1,0,0,0\n1,1,1.25,0\n');
    assert.match(run('npx', ['--no', 'footfall', 'measure', 'walk.csv']), /mean speed, m\/s +1.25/);
  });
}

async function withBabylon(): Promise<void> {
  await step('a Vite app installs, and its types hold', () => {
    install(...['@babylonjs/core', '@babylonjs/loaders', 'vite'].map((name) => `${name}@${versionOf(name)}`));
    typeCheck('main.ts', '--module', 'preserve');
  });
  await step('the cast, and a compressed avatar with no clips, walk in Node', async () => {
    const avatar = await altered(castFile('tourist'), withClips());
    mkdirSync(join(app, 'public'));
    writeFileSync(join(app, 'public/draco.glb'), await withDraco(await withKtx2(avatar, [0, 255, 0])));
    writeFileSync(join(app, 'public/meshopt.glb'), await withMeshopt(avatar));
    for (const source of ['elder', 'public/draco.glb'])
      assert(JSON.parse(run('npx', ['--no', 'footfall', 'inspect', source, '--json'])).footSlide < 0.02);
  });
}

async function inBrowser(): Promise<void> {
  const vite: typeof Vite = await import(pathToFileURL(createRequire(join(app, 'main.ts')).resolve('vite')).href);
  const address = { host: '127.0.0.1', port: 0 };
  const settings = { root: app, logLevel: 'error', server: address, preview: address } as const;
  const visit = (server: Vite.ViteDevServer | Vite.PreviewServer) =>
    expectArrival(server.resolvedUrls!.local[0], ['citizen', 'child']).finally(() => server.close());

  await step("it runs on Vite's development server", async () =>
    visit(await (await vite.createServer(settings)).listen()),
  );
  await step("it runs from Vite's build", async () => {
    await vite.build(settings);
    await visit(await vite.preview(settings));
  });
  await step('it runs from script tags', async () => {
    const page = readFileSync(fromProject('docs/examples/script-tag.html'), 'utf8');
    const withAvatar = page.replace('const npc', "await crowd.loadCharacter('meshopt.glb');\nconst npc");
    writeFileSync(join(app, 'public/script-tag.html'), withAvatar);
    const folders = {
      '/app/node_modules/babylon-footfall/': installed,
      '/app/node_modules/': 'node_modules',
      '/app/': join(app, 'public'),
    };
    await expectArrival('/app/script-tag.html', ['citizen'], { folders });
  });
}

try {
  cpSync(fromProject('test/package/app'), app, { recursive: true });
  writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  if (process.argv.includes('--git'))
    await step('it installs from a git URL', () => install(`git+${pathToFileURL(PROJECT).href}`));
  else await step('it packs, publint is clean, and it installs', () => install(pack()));
  await inPlainNode();
  await withBabylon();
  if (!noBrowser()) await inBrowser();
} finally {
  rmSync(app, { recursive: true, force: true });
}
