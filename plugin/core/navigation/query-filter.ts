import { numberIn, objectOf } from './arguments.ts';
import { AREA_COUNT } from './mesh/filter.ts';
import type { NavMesh } from './nav-mesh.ts';

/** Who is asking. Left out, it is an NPC of the baked radius who may go anywhere. */
export interface Walker {
  radius?: number;
  /** The cost of a metre in each named area, where plain ground costs 1. `Infinity` keeps it out. */
  areaCosts?: Readonly<Record<string, number>>;
}

/** A body this much wider than the bake still walks the baked mesh, and keeps the rest of its distance by steering, m. */
const SHARED_MARGIN = 0.075;
const WIDEST_BODY = 10;

/** Sizes are grouped, since each takes a layer of its own: to the nearest 0.1 m at first, and more coarsely above 1 m. */
function marginFor(extra: number): number {
  if (extra <= SHARED_MARGIN) return 0;
  const stepsPerMetre = extra < 1 ? 10 : extra < 3 ? 4 : 2;
  return Math.max(1, Math.ceil((extra - 0.05) * stepsPerMetre - 1e-9)) / stepsPerMetre;
}

export function filterFor(mesh: NavMesh, walker: Walker): number {
  const { agentRadius } = mesh.dimensions;
  const { radius = agentRadius, areaCosts } = objectOf('The options', walker);
  const margin = marginFor(numberIn('radius', radius, 0, WIDEST_BODY) - agentRadius);
  return !margin && areaCosts === undefined ? 0 : filterOfMargin(mesh, margin, areaCosts);
}

export function filterOfMargin(mesh: NavMesh, margin: number, areaCosts: Walker['areaCosts']): number {
  const costs = new Float64Array(AREA_COUNT).fill(1);
  for (const [name, cost] of Object.entries(objectOf('areaCosts', areaCosts ?? {}))) {
    const area = mesh.areaNames.indexOf(name) + 1;
    if (!area) {
      const known = mesh.areaNames.length
        ? `The areas are ${mesh.areaNames.join(', ')}.`
        : 'There are none: add it first.';
      throw new RangeError(`areaCosts names "${name}", which is no area of this navigation. ${known}`);
    }
    costs[area] = numberIn(`areaCosts.${name}`, cost, 0.01, Infinity, '');
  }
  return mesh.filter(margin, costs);
}
