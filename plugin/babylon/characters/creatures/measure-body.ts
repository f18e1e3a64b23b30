// What all creatures' rigs share: the scale, and the measures of the body.
import { branchOf, orderOf } from '../rigging/limbs.ts';
import { quantile } from '../maths.ts';
import type { CharacterOptions } from '../options.ts';
import type { ModelFile } from '../read-model.ts';
import { boundsOf, poseAll, type Cloud } from './cloud.ts';

/** Metres in a unit, and the heights in metres for which it is believed. A file that fits none is `DEFAULT_HEIGHT` tall. */
const UNITS = [
  { unit: 1, least: 0.05, most: 3.5 },
  { unit: 0.01, least: 0.2, most: 3.5 },
  { unit: 0.001, least: 0.35, most: 3.5 },
  { unit: 100, least: 0.2, most: 3.5 },
];
const DEFAULT_HEIGHT = 1.5;

/** `size` is what is judged for being plausible, where that is not its height. */
export function chooseScale(options: CharacterOptions, height: number, size = height): number {
  if (options.height !== undefined) return options.height / height;
  const fitting = UNITS.find(({ unit, least, most }) => size * unit >= least && size * unit <= most);
  return options.scale ?? fitting?.unit ?? DEFAULT_HEIGHT / size;
}

/** The parts of a rig that need no more than the skeleton and the skin, once they are in model space. */
export function describeBody({ names, parents, bind }: ModelFile, cloud: Cloud, posture = bind) {
  const points = poseAll(cloud.flat(), posture);
  const { least, most } = boundsOf(points);
  const halfWidth = quantile(
    points.map(({ x }) => Math.abs(x)),
    0.95,
  );
  return {
    names,
    parents,
    order: orderOf(parents),
    branches: names.map((_, joint) => branchOf(parents, joint)),
    bind,
    height: most.y,
    stiff: false,
    wheels: [],
    hands: [],
    // The body is centred on the NPC, and others may brush the end of a long tail.
    length: 2 * Math.max(most.z, Math.min(-least.z, 1.2 * most.z), -0.5 * least.z),
    halfWidth,
  };
}
