// One number for how far a set of constants is from every scene's targets and every experiment's ranges.
import type { Navigation } from '../../plugin/core/index.ts';
import { buildScene, footfall, judge, play, type SceneName } from '../../scenes/index.ts';
import { targets } from '../../scenes/targets.ts';
import type { Figure } from '../experiment.ts';
import crossingGroups from '../experiments/crossing-groups.ts';
import doorFlow from '../experiments/door-flow.ts';
import feurtey from '../experiments/feurtey.ts';
import flowPeak from '../experiments/flow-peak.ts';
import pairs from '../experiments/pairs.ts';
import recordings from '../experiments/recordings.ts';
import singleFile from '../experiments/single-file.ts';
import weidmann from '../experiments/weidmann.ts';

const EXPERIMENTS = { recordings, singleFile, doorFlow, weidmann, flowPeak, pairs, feurtey, crossingGroups };
/** For a figure that must be exact, the miss that counts as one unit. */
const EXACT_UNIT = 0.1;

const levels = new Map<string, Navigation>();

/** A figure starts to cost before it is out of range, so that the fit leaves a margin for other seeds. */
function price({ name, value, range: [least, most] }: Figure): number {
  if (Number.isNaN(value)) return 5;
  let miss;
  if (least === most) miss = Math.abs(value - most) / EXACT_UNIT;
  else if (least > 0 && most < Infinity) miss = Math.abs(2 * value - least - most) / (most - least) - 0.4;
  else if (most === Infinity) miss = (1.1 * least - value) / (0.2 * least);
  else if (least < 0 && least > -Infinity) miss = Math.max(least - value, value - most);
  else if (/seconds|time/.test(name)) miss = (value / most - (most < 15 ? 0.96 : 0.9)) / 0.12;
  else
    miss =
      (value / most - (/contacts|jolts|restless/.test(name) ? 0.4 : 0.8)) /
      (/contacts|jolts|restless/.test(name) ? 1 : 0.4);
  // Squared near the range, and growing ever more slowly far from it, so that one jam does not outweigh all else.
  return miss <= 0 ? 0 : Math.log1p(2 * Math.min(miss, 20) ** 2);
}

export async function measureAll(seed: number): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [scene, ranges] of Object.entries(targets)) {
    const layout = buildScene(scene as SceneName, { seed });
    for (const [name, value] of Object.entries(judge(await play(layout, footfall({ levels, seed }))))) {
      if (name in ranges) figures.push({ name: `${scene}: ${name}`, value, range: ranges[name] });
    }
  }
  for (const [title, experiment] of Object.entries(EXPERIMENTS)) {
    if ('skip' in experiment && experiment.skip()) continue;
    const outcome = await experiment.run({ seed, footfall: (own) => footfall({ levels, seed, ...own }) });
    figures.push(...outcome.figures.map((figure: Figure) => ({ ...figure, name: `${title}: ${figure.name}` })));
  }
  return figures;
}

export const costOf = (figures: Figure[]): number => figures.reduce((sum, figure) => sum + price(figure), 0);
export const isCostly = (figure: Figure): boolean => price(figure) > 0.15;
