// A motion graph of recorded steps. People change their plans as a foot lands, so that is where clips are joined.

/** Points kept along each step's path, after its start. */
export const PATH_POINTS = 8;

/** One recorded step, from a landing of one foot to the next landing of the other. */
export interface Step {
  /** The foot whose landing begins it: 0 is the left. */
  foot: number;
  duration: number;
  /** x, z and yaw from its start, in the body's axes there, at `PATH_POINTS + 1` even times. */
  path: readonly number[];
  /** The legs' pose and the body's velocity at each end, weighted so that a distance of 1 is just visible in a blend. */
  begins: readonly number[];
  ends: readonly number[];
}

export function poseDistance(a: readonly number[], b: readonly number[]): number {
  return Math.sqrt(a.reduce((total, value, each) => total + (value - b[each]) * (value - b[each]), 0));
}

/** For each step, those that can follow it. */
export function joinSteps(steps: readonly Step[]): number[][] {
  return steps.map((from) =>
    steps.flatMap((to, index) => (to.foot !== from.foot && poseDistance(from.ends, to.begins) <= 1 ? [index] : [])),
  );
}

/** The largest set of steps that can all reach each other, so that there is no dead end. Tarjan's algorithm. */
export function largestComponent(successors: readonly (readonly number[])[]): number[] {
  const found = successors.map(() => -1);
  const lowest = [...found];
  const stack: number[] = [];
  let count = 0;
  let largest: number[] = [];
  const visit = (step: number) => {
    lowest[step] = found[step] = count++;
    stack.push(step);
    for (const next of successors[step]) {
      if (found[next] < 0) visit(next);
      lowest[step] = Math.min(lowest[step], lowest[next]);
    }
    if (lowest[step] !== found[step]) return;
    const component = stack.splice(stack.indexOf(step));
    for (const member of component) lowest[member] = Infinity;
    if (component.length > Math.max(1, largest.length)) largest = component;
  };
  successors.forEach((_, step) => found[step] < 0 && visit(step));
  return largest.sort((a, b) => a - b);
}

/** Groups steps that end alike. The step with most others within `radius` founds a cluster, and so on with the rest. */
export function clusterEnds(steps: readonly Step[], members: readonly number[], radius: number): number[][] {
  const clusters: number[][] = [];
  for (let left = members; left.length > 0;) {
    const rest = left;
    const around = rest.map((centre) =>
      rest.filter(
        (each) =>
          steps[each].foot === steps[centre].foot && poseDistance(steps[each].ends, steps[centre].ends) <= radius,
      ),
    );
    const cluster = around.reduce((most, each) => (each.length > most.length ? each : most));
    clusters.push(cluster);
    left = rest.filter((each) => !cluster.includes(each));
  }
  return clusters;
}
