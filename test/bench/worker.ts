import { atMost, type Figure } from '../validation/experiment.ts';
import { withPage } from '../support/browser.ts';
import { reading, type Benchmark, type Context } from './harness/benchmark.ts';

const COUNT = 10_000;
const WARM_FRAMES = 120;
const FRAMES = 240;

/** The main thread's processor time for a frame, in ms: without and with a read of every pose. */
function measure({ vite }: Context, worker: boolean, isolated: boolean) {
  return withPage('test/bench/pages/worker.ts', { vite, isolated }, async ({ page, call }) => {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable');
    const threadTime = async () =>
      (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')!.value;
    const cost = async (readPoses: boolean) => {
      const before = await threadTime();
      await call('play', FRAMES, readPoses);
      return (1000 * ((await threadTime()) - before)) / FRAMES;
    };
    await call('open', COUNT, worker);
    await call('play', WARM_FRAMES, true);
    return { update: await cost(false), whole: await cost(true), speed: await call<number>('play', 0, false) };
  });
}

export default {
  title: 'Worker mode',
  method: `10,000 people cross the square with pillars under \`addCrowd\`, with a footstep observer. The cost is the main thread's
whole processor time, messages included, and every frame waits for the worker's reply.`,
  async run(context) {
    if (!context.hosts.includes('Chromium')) return {};
    const single = await measure(context, false, false);
    const figures: Figure[] = [
      reading('one thread: ms a frame', single.update),
      reading('one thread, reading every pose: ms a frame', single.whole),
    ];
    for (const [name, isolated] of [
      ['shared memory', true],
      ['transferred buffers', false],
    ] as const) {
      const { update, whole, speed } = await measure(context, true, isolated);
      figures.push(
        reading(`${name}: ms a frame`, update),
        { name: `${name}: as a share of one thread`, value: update / single.update, range: atMost(1 / 3) },
        reading(`${name}, reading every pose: as a share of one thread`, whole / single.whole),
        { name: `${name}: mean speed as a share of one thread's`, value: speed / single.speed, range: [0.99, 1.01] },
      );
    }
    return { Chromium: figures };
  },
} satisfies Benchmark;
