import { checkKeys } from '../support/checks.ts';
import { booleanOf } from './arguments.ts';
import { checkUnits, nothingWalkable } from './baking/diagnose.ts';
import { runInWorker } from './baking/in-worker.ts';
import { jobFor } from './baking/job.ts';
import { type Geometry, levelOf } from './baking/level.ts';
import { type BakeOptions, settingsOf } from './baking/settings.ts';
import { Navigation } from './navigation.ts';
import { NavMesh } from './nav-mesh.ts';

export type { BakeOptions, Geometry };

const OPTION_KEYS = [
  'agentRadius',
  'agentHeight',
  'stepHeight',
  'maxSlope',
  'cellSize',
  'onProgress',
  'signal',
  'worker',
  'checkUnits',
];
/** The longest that a bake keeps this thread before it lets others run, ms. */
const SLICE = 12;
/** The share of the progress that is Recast's. The rest is joining the tiles. */
const BAKING_SHARE = 0.9;

/** `finish` gets the number of polygons. Its work is done in slices, as the bake's is, before the bake resolves. */
export async function bake(geometry: Geometry, options: BakeOptions, finish: (count: number) => Iterable<void>) {
  checkKeys(options, 'bakeNavigation: options', OPTION_KEYS);
  const { onProgress, signal, worker = true } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new TypeError('onProgress must be a function.');
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw new TypeError("signal must be an AbortSignal: pass the controller's `signal`.");
  }
  signal?.throwIfAborted();
  const settings = settingsOf(options);
  const level = levelOf(geometry, settings);
  if (!level.groundArea) throw nothingWalkable(level, settings);
  if (booleanOf('checkUnits', options.checkUnits ?? true)) checkUnits(level, settings);
  const job = jobFor(level, settings);

  let reported = -1;
  const report = (fraction: number) => {
    if (fraction > reported) onProgress?.((reported = fraction));
    signal?.throwIfAborted();
  };
  let sliceEnd = performance.now() + SLICE;
  const breathe = async (fraction: number) => {
    report(fraction);
    if (performance.now() < sliceEnd) return;
    await nextTask();
    signal?.throwIfAborted();
    sliceEnd = performance.now() + SLICE;
  };
  report(0);
  const offThread = booleanOf('worker', worker) && typeof Worker === 'function' && typeof document === 'object';
  const patches =
    (offThread && (await runInWorker(job, (done) => report(BAKING_SHARE * done), signal))) ||
    // Loaded only here, so that a page whose worker bakes does not download it twice.
    (await (await import('./baking/run-job.ts')).runJob(job, (done) => breathe(BAKING_SHARE * done)));
  if (!patches.length) throw nothingWalkable(level, settings);

  const mesh = new NavMesh(
    { agentRadius: settings.agentRadius, agentHeight: settings.agentHeight, joinHeight: 0.6 * settings.agentHeight },
    level.areaNames,
  );
  for (const done of mesh.fill(patches)) await breathe(BAKING_SHARE + (1 - BAKING_SHARE) * done);
  const navigation = new Navigation(mesh);
  for (const _ of finish(patches.length)) await breathe(reported);
  report(1);
  return navigation;
}

/** A message, because a timer is held back by 4 ms, and by a second in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(0);
  });
}
