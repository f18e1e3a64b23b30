import type { Access, Layer } from './layer.ts';

/** Plain ground and the named areas. Recast has six bits for an area, and keeps one value for itself. */
export const AREA_COUNT = 63;

/** The number that an area has, or would get as the next name. */
export function areaNumber(names: readonly string[], name: string): number {
  if (typeof name !== 'string' || !name) throw new TypeError("An area's name must be text that is not empty.");
  const area = names.indexOf(name) + 1 || names.length + 1;
  if (area >= AREA_COUNT)
    throw new RangeError(`The limit is ${AREA_COUNT - 1} area names. Give areas of one kind one name.`);
  return area;
}

/** Where one kind of NPC may walk, and at what cost. */
export class Filter {
  readonly access: Access;
  readonly open: Uint8Array;
  readonly leastCost: number;
  /** Whether open areas differ in cost, so that the straight way may not be the best. */
  readonly weighted: boolean;

  constructor(
    readonly layer: Layer,
    /** The cost of a metre in each area; `Infinity` where it may not go. */
    readonly costs: Float64Array,
  ) {
    const open = Uint8Array.from(costs, (cost) => Number(cost < Infinity));
    this.access = layer.accesses.get(open.join('')) ?? { open, walls: [] };
    layer.accesses.set(open.join(''), this.access);
    this.open = this.access.open;
    this.leastCost = Math.min(...costs);
    this.weighted = costs.some((cost) => cost !== this.leastCost && cost < Infinity);
  }
}
