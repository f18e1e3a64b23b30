// FOOTFALL_OUTSIDE=… npx tsx scripts/gaits/fit.ts: rewrites the measured curves of the built-in clips.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { CHANNELS, HARMONICS, type Channel, type Gait } from '../../plugin/babylon/characters/built-in/curves.ts';
import { mean, range } from '../../plugin/babylon/characters/maths.ts';
import { readCapture } from './capture.ts';
import { BINS, measureCycle } from './measure.ts';

const FITTED = {
  slow: '16_15_walk_slow',
  walk: '16_47_walk_a',
  brisk: '16_21_walk_brisk',
  jog: '16_35_jog',
  run: '16_45_run',
  backward: '09_12_walk_backward',
};

/** Degrees added for the fit of the markers: they show knees bent by 21° in one who stands, and arms inside the hips. */
const BIAS: Partial<Record<Channel, number>> = { knee: -9, armSpread: 4, chestPitch: -2 };
/** Real feet land nearly on one line, where a game character's bigger shoes would meet. */
const GAIN: Partial<Record<Channel, number>> = { legSpread: 0.65 };
/** Means that are only where the track lay, or where the subject happened to look. */
const CENTRED: Channel[] = ['sway', 'rise', 'surge', 'headPitch'];
/** The one who walks backward looks over a shoulder, which a symmetric cycle would turn into a shake. */
const UNUSED_BACKWARD: Channel[] = ['headYaw', 'headRoll', 'chestYaw', 'chestRoll', 'pelvisPitch', 'armTwist'];

const round = (value: number, digits: number) => Number(value.toFixed(digits));

function seriesOf(channel: Channel, values: number[]): number[] {
  const share = (wave: (angle: number) => number, harmonic: number) =>
    2 * mean(values.map((value, bin) => value * wave((2 * Math.PI * harmonic * bin) / BINS)));
  const level = CENTRED.includes(channel) ? 0 : mean(values) + (BIAS[channel] ?? 0);
  const waves = range(HARMONICS[channel]).flatMap((at) => [share(Math.cos, at + 1), share(Math.sin, at + 1)]);
  // After a step the trunk is as it was, but mirrored. So it has even harmonics ahead, and odd ones to the side.
  const parity = /^(leg|knee|foot|arm|elbow)/.test(channel) ? undefined : Number(/sway|Yaw|Roll/.test(channel));
  return [level, ...waves].map((value, at) =>
    Math.ceil(at / 2) % 2 === (parity ?? NaN) || parity === undefined ? round(value, 1) : 0,
  );
}

function fit(name: string, capture: string): Gait {
  const backward = name === 'backward';
  const { speed, cadence, duty, samples } = measureCycle(readCapture(capture), backward);
  const channels = CHANNELS.filter((channel) => !backward || !UNUSED_BACKWARD.includes(channel));
  const curves = channels.map((channel) => [
    channel,
    seriesOf(
      channel,
      samples.map((sample) => sample[channel] * (GAIN[channel] ?? 1)),
    ),
  ]);
  return {
    speed: round(speed, 2),
    cadence: round(cadence, 2),
    duty: round(duty, 2),
    curves: Object.fromEntries(curves),
  };
}

const target = new URL('../../plugin/babylon/characters/built-in/measured.ts', import.meta.url);
const source = `// The mean cycles of people who walk and run, as scripts/gaits/fit.ts measured them. Do not edit.
// The data used in this project was obtained from mocap.cs.cmu.edu. The database was created with funding from NSF
// EIA-0196217.
import type { Gait } from './curves.ts';

${Object.entries(FITTED)
  .map(([name, capture]) => `export const ${name}: Gait = ${JSON.stringify(fit(name, capture))};`)
  .join('\n\n')}`;
writeFileSync(target, await format(source, { ...(await resolveConfig(target)), parser: 'typescript' }));
