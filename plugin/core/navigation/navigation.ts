import { AREA_COUNT, Filter } from './mesh/filter.ts';
import { Layer } from './mesh/layer.ts';
import type { PatchData } from './mesh/patches.ts';
import { Surface } from './surface.ts';

export class Navigation {
  readonly agentRadius: number;
  readonly agentHeight: number;
  /** @internal */
  readonly surface: Surface;
  /** @internal */
  disposed = false;

  /** @internal */
  constructor(baked: { agentRadius: number; agentHeight: number; areas: string[]; patches: PatchData[] }) {
    this.agentRadius = baked.agentRadius;
    this.agentHeight = baked.agentHeight;
    const surface = (this.surface = new Surface(baked.agentHeight));
    const patches = baked.patches.map((data) => surface.patches.add(data));
    const layer = new Layer(0, 0, surface.patches, surface.polygons);
    for (const patch of patches) layer.cut(patch, []);
    for (const patch of patches) layer.join(patch);
    surface.filters.push(new Filter(layer, new Float64Array(AREA_COUNT).fill(1)));
  }

  /** @internal */
  filterFor(_radius: number, _areaCosts?: Readonly<Record<string, number>>): number {
    return 0;
  }

  /** @internal */
  maintain(): void {}

  dispose(): void {
    this.disposed = true;
  }
}
