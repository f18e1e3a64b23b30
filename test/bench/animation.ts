import { readdirSync } from 'node:fs';
import { atMost } from '../validation/experiment.ts';
import { withPage } from '../support/browser.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

const cast = readdirSync(new URL('../../assets/cast', import.meta.url)).filter((name) => name.endsWith('.glb'));
const files = [...new Set(['citizen.glb', ...cast])].map((name) => `/assets/cast/${name}`);

export default {
  title: 'Animation',
  method: `5,000 NPCs of the whole cast walk about a camera that stands among them, in WebGL2, with culling and shadows off.
Our time is all that the main thread does to animate them: reading poses, blending, solving the near level, packing
instances, uploading, and issuing the blend pass. The peer is 200 copies of one of those characters, each playing one
clip: Babylon's \`scene.animate()\` and each skeleton's \`prepare()\`. Frames of the two alternate, and medians are given.
Draw calls are counted by Babylon's \`SceneInstrumentation\`, and include the blend passes. Each of the 11 characters
takes one pass, and one call for each material at each level of detail that is in use.`,
  async run({ vite, hosts }) {
    if (!hosts.includes('Chromium')) return {};
    const { ours, theirs, drawCalls, wholeDrawCalls, near, far } = await withPage(
      'test/bench/pages/animation.ts',
      { vite, isolated: true, width: 64, height: 64 },
      ({ call }) => call<Record<string, number>>('measure', { files, npcs: 5000, skeletons: 200 }),
    );
    return {
      Chromium: [
        { name: 'NPCs drawn', value: near + far, range: [5000, 5000] },
        reading('of those, at the near level', near),
        { name: 'draw calls', value: drawCalls, range: atMost(30) },
        reading('draw calls with pixelError 0', wholeDrawCalls),
        reading('5,000 NPCs, ms a frame', ours),
        reading('200 Babylon skeletons, ms a frame', theirs),
        { name: 'our time as a share of theirs', value: ours / theirs, range: atMost(1) },
      ],
    };
  },
} satisfies Benchmark;
