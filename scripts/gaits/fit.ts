// FOOTFALL_OUTSIDE=… npx tsx scripts/gaits/fit.ts: rewrites the measured curves of the built-in clips.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { CHANNELS, HARMONICS, type Channel, type Gait } from '../../plugin/babylon/characters/built-in/curves.ts';
import { mean, range } from '../../plugin/babylon/characters/maths.ts';
import { readCapture } from './capture.ts';
import { BINS, measureCycle } from './measure.ts';

/** What is changed in a curve: degrees that are added, and factors for its mean and for its waves. */
type Changes = Partial<Record<Channel, { add?: number; level?: number; waves?: number }>>;

const DROPPED = { level: 0, waves: 0 };
const FOR_ALL: Changes = {
  // These means are only where the track lay, and where the subject happened to look.
  sway: { level: 0 },
  rise: { level: 0 },
  surge: { level: 0 },
  headPitch: { level: 0 },
  // The markers show knees bent by 21° and a chest tipped by 8° in someone who stands.
  knee: { add: -9 },
  chestPitch: { add: -2 },
  // A game's characters have bigger shoes and hips than the subject, and need room for them.
  legSpread: { level: 0.65, waves: 0.5 },
  armSpread: { add: 6, waves: 0.6 },
  // He swings his arms less than most, and holds them a little forward.
  armSwing: { add: -3, waves: 1.4 },
};
/** He runs with his hands high, his toes well out, and a head that follows his shoulders. */
const RUNNING: Changes = {
  elbow: { add: -13, waves: 0.8 },
  armSwing: { add: 0, waves: 1.3 },
  armSpread: { add: 8 },
  knee: { add: -6, waves: 1.05 },
  footYaw: { level: 0.6, waves: 0.6 },
  headYaw: { waves: 0.4 },
};
/** He is more upright in his run than in his jog, which would carry on into a sprint that leans back. */
const FAST: Changes = {
  ...RUNNING,
  chestPitch: { add: 3 },
  pelvisPitch: { add: 2 },
  legSpread: { level: 0.65, waves: 0.3 },
};
/** The one who walks backward looks over a shoulder, which a symmetric cycle would turn into a shake. */
const BACKWARD: Changes = {
  headYaw: DROPPED,
  headRoll: DROPPED,
  chestYaw: { waves: 0.3 },
  chestRoll: { waves: 0.3 },
  pelvisPitch: { level: 0 },
  armSwing: { add: -3 },
  armSpread: { add: 3 },
};

const FITTED: Record<string, [capture: string, changes?: Changes]> = {
  slow: ['16_15_walk_slow'],
  walk: ['16_47_walk_a'],
  brisk: ['16_21_walk_brisk'],
  jog: ['16_35_jog', RUNNING],
  run: ['16_45_run', FAST],
  backward: ['09_12_walk_backward', BACKWARD],
};

const round = (value: number, digits: number) => Number(value.toFixed(digits));

/** After a step the trunk is as it was, but mirrored. So it has odd harmonics to the side, and even ones otherwise. */
function hasHarmonic(channel: Channel, harmonic: number): boolean {
  return /^(leg|knee|foot|arm|elbow)/.test(channel) || harmonic % 2 === Number(/sway|Yaw|Roll/.test(channel));
}

function seriesOf(channel: Channel, values: number[], changes: Changes): number[] {
  const { add = 0, level = 1, waves = 1 } = changes[channel] ?? {};
  const share = (wave: (angle: number) => number, harmonic: number) =>
    2 * waves * mean(values.map((value, bin) => value * wave((2 * Math.PI * harmonic * bin) / BINS)));
  const shares = range(HARMONICS[channel]).flatMap((at) => [share(Math.cos, at + 1), share(Math.sin, at + 1)]);
  const series = [level * mean(values) + add, ...shares];
  return series.map((value, at) => (hasHarmonic(channel, Math.ceil(at / 2)) ? round(value, 1) : 0));
}

function fit(capture: string, changes?: Changes): Gait {
  const { samples, ...timing } = measureCycle(readCapture(capture), changes === BACKWARD);
  const curves: Gait['curves'] = {};
  for (const channel of CHANNELS) {
    const values = samples.map((sample) => sample[channel]);
    curves[channel] = seriesOf(channel, values, { ...FOR_ALL, ...changes });
  }
  return { speed: round(timing.speed, 2), cadence: round(timing.cadence, 2), duty: round(timing.duty, 2), curves };
}

const target = new URL('../../plugin/babylon/characters/built-in/measured.ts', import.meta.url);
const gaits = Object.entries(FITTED).map(
  ([name, from]) => `export const ${name}: Gait = ${JSON.stringify(fit(...from))};`,
);
const source = `// The mean cycles of people who walk and run, as scripts/gaits/fit.ts measured and adjusted them. Do not edit.
// The data used in this project was obtained from mocap.cs.cmu.edu. The database was created with funding from NSF
// EIA-0196217.
import type { Gait } from './curves.ts';

${gaits.join('\n\n')}`;
writeFileSync(target, await format(source, { ...(await resolveConfig(target)), parser: 'typescript' }));
