import type { Layer } from './layer.ts';

/** Plain ground and the named areas. Recast has six bits for an area, and keeps one value for itself. */
export const AREA_COUNT = 63;

/** Where one kind of NPC may walk, and at what cost. */
export class Filter {
  readonly layer: Layer;
  /** The cost of a metre in each area; `Infinity` where it may not go. */
  readonly costs: Float64Array;
  /** 1 for each area that it may enter. */
  readonly open: Uint8Array;
  readonly leastCost: number;
  /** Whether open areas differ in cost, so that the straight way may not be the best. */
  readonly weighted: boolean;
  /** The walls near each polygon, by slot, kept once asked for. */
  readonly walls: (Float64Array | undefined)[] = [];
  /** Which island each slot is on, as of `islandsVersion`. */
  islands = new Int32Array(0);
  islandsVersion = -1;

  constructor(layer: Layer, costs: Float64Array) {
    this.layer = layer;
    this.costs = costs;
    this.open = Uint8Array.from(costs, (cost) => Number(cost < Infinity));
    this.leastCost = Math.min(...costs);
    this.weighted = costs.some((cost) => cost !== this.leastCost && cost < Infinity);
  }
}
