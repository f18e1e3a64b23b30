// `npm run fit`: searches the walking model's constants, and prints the best after each round.
// Paste them into each layer's tuning.ts once `npm run validate` agrees on seeds that the search did not use.
import { parseArgs } from 'node:util';
import { createRandom } from '../../../plugin/analysis/random.ts';
import { holds } from '../experiment.ts';
import { bounds, layers, type Constant } from './bounds.ts';
import { measureAll, price } from './objective.ts';
import { improve, type Sample } from './surrogate.ts';

/** Runs in a round, and how far each strays from the centre in every constant, as a share of its bounds. */
const ROUND = 20;
const STRAY = 0.08;

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '10' } } });
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1)
  throw new Error(`--rounds must be a whole number, but got "${values.rounds}".`);

const names = Object.keys(bounds) as Constant[];
const layerOf = (name: Constant) => Object.values(layers).find((layer) => name in layer) as Record<Constant, number>;
const random = createRandom(1);
const samples: Sample[] = [];
const inBounds = (x: number) => Math.max(0, Math.min(1, x));
let centre = names.map((name) =>
  inBounds((layerOf(name)[name] - bounds[name][0]) / (bounds[name][1] - bounds[name][0])),
);

async function measure(point: number[]): Promise<Sample> {
  names.forEach((name, i) => {
    const [least, most] = bounds[name];
    layerOf(name)[name] = Number((least + point[i] * (most - least)).toPrecision(3));
  });
  // Every run has a seed of its own, so that the fit cannot learn one crowd's luck.
  return { point, figures: await measureAll(1000 + samples.length) };
}

for (let round = 1; round <= rounds; round++) {
  // The models need more runs than there are constants before they mean anything.
  do {
    const stray = () => STRAY * (random() < 0.5 ? -1 : 1) * (0.6 + 0.7 * random());
    samples.push(await measure(centre.map((x) => inBounds(x + stray()))));
  } while (samples.length < names.length || samples.length % ROUND !== 0);
  centre = await improve(samples, centre);
  const { figures } = await measure(centre);
  const cost = figures.reduce((sum, figure) => sum + price(figure), 0);
  const out = figures.filter((figure) => !holds(figure)).map(({ name }) => name);
  console.log(`Round ${round}: cost ${cost.toFixed(2)}; out of range: ${out.join('; ') || 'nothing'}`);
  console.log(JSON.stringify(layers));
}
