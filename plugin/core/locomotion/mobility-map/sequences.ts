// The clustered mobility map of a set of motion capture (Casburn 2006): from each cluster of poses, the places that
// can be reached in about 1.5 s, facing which way, and by which steps.
import { cos, sin } from '../../support/maths.ts';
import { clusterEnds, joinSteps, largestComponent, PATH_POINTS, poseDistance, type Step } from './motion-graph.ts';
import { MAP_TIME } from './reach.ts';

/** Poses this near, in units of a just visible join, share their options. */
const CLUSTER_RADIUS = 0.35;
/** Options that begin with the same step and end within this many metres and radians count as one: the smoothest. */
const SAME_PLACE = 0.4;
const SAME_FACING = 0.5;
/** After its first step an option follows only this many of the smoothest joins. */
const BRANCHES = 5;

/** A mobility point, in the body's axes, and the steps that lead there. */
export interface Sequence {
  steps: number[];
  duration: number;
  x: number;
  z: number;
  yaw: number;
  /** The sum of its joins' distances. */
  roughness: number;
}

export interface MobilityMap {
  steps: readonly Step[];
  /** For each step its cluster, or -1 for one outside the graph's largest strongly connected part. */
  clusterOf: number[];
  /** For each cluster, what can come next. */
  options: Sequence[][];
  /** For each foot, every option that begins as it lands. */
  entries: Sequence[][];
}

function extend(steps: readonly Step[], from: Sequence, next: number): Sequence {
  const { path, duration, begins } = steps[next];
  const [x, z, yaw] = path.slice(3 * PATH_POINTS);
  return {
    steps: [...from.steps, next],
    duration: from.duration + duration,
    x: from.x + x * cos(from.yaw) + z * sin(from.yaw),
    z: from.z + z * cos(from.yaw) - x * sin(from.yaw),
    yaw: from.yaw + yaw,
    roughness: from.roughness + (from.steps.length > 0 ? poseDistance(steps[from.steps.at(-1)!].ends, begins) : 0),
  };
}

function sequencesFrom(steps: readonly Step[], smoothest: readonly number[][], first: number): Sequence[] {
  const isWhole = ({ duration, steps: taken }: Sequence) => duration + steps[taken.at(-1)!].duration / 2 > MAP_TIME;
  let sequences = [extend(steps, { steps: [], duration: 0, x: 0, z: 0, yaw: 0, roughness: 0 }, first)];
  while (!sequences.every(isWhole)) {
    const longer = sequences.flatMap((each) =>
      isWhole(each) ? [each] : smoothest[each.steps.at(-1)!].map((next) => extend(steps, each, next)),
    );
    const distinct = new Map<string, Sequence>();
    for (const each of longer.sort((a, b) => b.roughness - a.roughness)) {
      distinct.set([each.x / SAME_PLACE, each.z / SAME_PLACE, each.yaw / SAME_FACING].map(Math.round).join(), each);
    }
    sequences = [...distinct.values()];
  }
  return sequences;
}

export function buildMobilityMap(steps: readonly Step[]): MobilityMap {
  const joins = joinSteps(steps);
  const kept = largestComponent(joins);
  const successors = joins.map((list) => list.filter((next) => kept.includes(next)));
  const smoothest = successors.map((list, from) => {
    const distanceTo = (next: number) => poseDistance(steps[from].ends, steps[next].begins);
    return list.toSorted((a, b) => distanceTo(a) - distanceTo(b)).slice(0, BRANCHES);
  });
  const sequences = new Map(kept.map((first) => [first, sequencesFrom(steps, smoothest, first)]));
  const beginningWith = (firsts: number[]) => [...new Set(firsts)].flatMap((first) => sequences.get(first)!);
  const clusters = clusterEnds(steps, kept, CLUSTER_RADIUS);
  return {
    steps,
    clusterOf: steps.map((_, step) => clusters.findIndex((cluster) => cluster.includes(step))),
    options: clusters.map((cluster) => beginningWith(cluster.flatMap((step) => successors[step]))),
    entries: [0, 1].map((foot) => beginningWith(kept.filter((step) => steps[step].foot === foot))),
  };
}
