// One number for how far a set of constants is from every scene's targets and every experiment's ranges.
import type { Navigation } from '../../../plugin/core/index.ts';
import { buildScene, createRandom, footfall, judge, play, plaza, turned, type SceneName } from '../../scenes/index.ts';
import { SLANT, SLANTED, targets } from '../../scenes/targets.ts';
import type { Figure } from '../experiment.ts';
import crossingGroups from '../experiments/crossing-groups.ts';
import doorFlow from '../experiments/door-flow.ts';
import feurtey from '../experiments/feurtey.ts';
import flowPeak from '../experiments/flow-peak.ts';
import lanes from '../experiments/lanes.ts';
import pairs from '../experiments/pairs.ts';
import recordings from '../experiments/recordings.ts';
import singleFile from '../experiments/single-file.ts';
import weidmann from '../experiments/weidmann.ts';

const EXPERIMENTS = { recordings, singleFile, doorFlow, weidmann, flowPeak, lanes, pairs, feurtey, crossingGroups };
/** For a figure that must be exact, the miss that counts as one unit. */
const EXACT_UNIT = 0.1;

/** People who cross a square every which way are what games show most, and must look calm. In m/s². */
const PLAZA_ACCELERATION = 0.2;

const levels = new Map<string, Navigation>();

/** How far past its comfortable part a figure lies, where about 1 is the edge of its range. */
function strain({ name, range: [least, most] }: Figure, value: number): number {
  if (least === most) return Math.abs(value - most) / EXACT_UNIT;
  if (least > 0 && most < Infinity) return (Math.abs(2 * value - least - most) / (most - least) - 0.35) / 0.65;
  if (most === Infinity) return (1.15 * least - value) / (0.15 * least);
  if (least < 0 && least > -Infinity) return Math.max(least - value, value - most);
  const comfortable = /seconds|time/.test(name)
    ? most < 15
      ? 0.96
      : 0.88
    : /contacts|jolts|restless|error/.test(name)
      ? 0.4
      : 0.8;
  return (value / most - comfortable) / (1 - comfortable);
}

/** A figure starts to cost before it is out of range, so that the fit leaves a margin for other seeds. */
export function price(figure: Figure, value = figure.value): number {
  const miss = Math.max(0, strain(figure, value));
  return (/error/.test(figure.name) ? 3 : 1) * (miss < 1 ? miss * miss : 2 * miss - 1);
}

/** A figure's value, with a wild one drawn in, so that one jam does not outweigh all else. */
export function tamed({ value, range: [least, most] }: Figure): number {
  if (least === most) return Math.max(least - 3 * EXACT_UNIT, Math.min(most + 3 * EXACT_UNIT, value || 0));
  if (most === Infinity) return Math.min(value || 0, 2 * least);
  const width = least === -Infinity ? most : most - least;
  return Math.max(most - 2 * width, Math.min(most + 0.7 * width, value || 0));
}

export async function measureAll(seed: number): Promise<Figure[]> {
  const figures: Figure[] = [];
  const plays = [
    ...Object.keys(targets).map((scene) => [scene, 0] as const),
    ...SLANTED.map((scene) => [scene, SLANT] as const),
  ];
  for (const [scene, degrees] of plays) {
    const layout = turned(buildScene(scene as SceneName, { seed: seed + degrees }), degrees);
    const ranges = targets[scene];
    for (const [name, value] of Object.entries(judge(await play(layout, footfall({ levels, seed }))))) {
      if (name in ranges) figures.push({ name: `${scene} at ${degrees}°: ${name}`, value, range: ranges[name] });
    }
  }
  const square = judge(await play(plaza(400, createRandom(seed)), footfall({ levels, seed })));
  figures.push({ name: 'plaza: acceleration', value: square.acceleration, range: [0, PLAZA_ACCELERATION] });
  for (const [title, experiment] of Object.entries(EXPERIMENTS)) {
    if ('skip' in experiment && experiment.skip()) continue;
    const outcome = await experiment.run({ seed, footfall: (own) => footfall({ levels, seed, ...own }) });
    figures.push(...outcome.figures.map((figure: Figure) => ({ ...figure, name: `${title}: ${figure.name}` })));
  }
  return figures;
}
