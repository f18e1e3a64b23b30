// Keeps the polygons in step with the obstacles, doors, areas and links. Only the patches that a change touches are cut again.
import type { Change, Feature, Link } from './features.ts';
import { type Cut, SOLID } from './mesh/carve.ts';
import { ChangeLog } from './mesh/change-log.ts';
import { type Bounds, boundsOf, clipped, united } from './mesh/convex.ts';
import { AREA_COUNT, Filter } from './mesh/filter.ts';
import { Layer } from './mesh/layer.ts';
import type { Patch, PatchData } from './mesh/patches.ts';
import { SLOT_MASK } from './mesh/polygons.ts';
import { Spot } from './spot.ts';
import { Surface } from './surface.ts';
import { Zones } from './zones.ts';

/** What a mesh was baked for, m. */
export interface Dimensions {
  agentRadius: number;
  agentHeight: number;
  /** Edges that meet from above are joined if their heights differ by less. */
  joinHeight: number;
}

/** How far from the mesh the end of a link may be, beyond the body's radius, m. */
export const LINK_REACH = 0.6;
/** The work of one call of `maintain`, counted in polygons written. */
export const MAINTENANCE_BUDGET = 120;
const PATCHES_PER_SLICE = 200;

export class NavMesh {
  readonly surface: Surface;
  readonly areaNames: string[];
  readonly features = new Map<number, Feature>();
  /** The patches of each tile of a followed Detour navmesh. */
  readonly tiles = new Map<number, Patch[]>();
  readonly changeLog = new ChangeLog();
  nextId = 1;
  private readonly layers: Layer[] = [];
  private readonly zones: Zones;
  private readonly filterIds = new Map<string, number>();
  /** For each layer, the filter that may go anywhere. */
  private readonly plainFilters: number[] = [];
  private readonly dirty = new Map<Patch, { bounds: Bounds; opens: boolean }>();
  readonly links = new Map<number, Link>();
  private changedLinks: Link[] = [];

  constructor(
    readonly dimensions: Dimensions,
    areaNames: readonly string[],
  ) {
    this.areaNames = [...areaNames];
    this.surface = new Surface(dimensions.agentHeight, dimensions.joinHeight);
    this.zones = new Zones(dimensions.agentHeight);
  }

  get pending(): boolean {
    return this.dirty.size > 0 || this.changedLinks.length > 0;
  }

  /** Takes in the baked patches, and yields now and then with the share that is done. */
  *fill(patches: readonly PatchData[]): Generator<number> {
    for (const [i, data] of patches.entries()) {
      this.surface.patches.add(data);
      if (i % PATCHES_PER_SLICE === 0) yield i / patches.length / 2;
    }
    for (const done of this.addLayer(0)) yield (1 + done) / 2;
    this.surface.islandsOf(this.surface.filters[0]);
  }

  /** The id of the filter for bodies `margin` wider than the bake, with these costs by area. A new margin builds a layer. */
  filter(margin: number, costs: Float64Array): number {
    if (!this.layers.some((layer) => layer.margin === margin)) Array.from(this.addLayer(margin));
    const key = `${margin} ${costs.join()}`;
    if (!this.filterIds.has(key)) {
      this.filterIds.set(key, this.surface.filters.length);
      const layer = this.layers.find((layer) => layer.margin === margin)!;
      this.surface.filters.push(new Filter(layer, costs));
    }
    return this.filterIds.get(key)!;
  }

  apply(change: Change): void {
    if ('areaName' in change) this.areaNames.push(change.areaName);
    else if ('tile' in change) this.replaceTile(change.tile, change.patches);
    else if ('remove' in change) this.replaceFeature(change.remove, undefined);
    else this.replaceFeature(change.put.id, change.put);
  }

  /** Cuts changed patches again until `budget` is spent. */
  maintain(budget: number): void {
    if (!this.pending) return;
    let changed = this.changedLinks.length > 0;
    for (const [patch, { bounds, opens }] of this.dirty) {
      if (budget <= 0) break;
      this.dirty.delete(patch);
      let differs = false;
      for (const layer of this.layers) {
        const recut = layer.cut(patch, this.cutsFor(patch, layer));
        budget -= 1 + layer.pieces[patch.index].length;
        if (!recut) continue;
        layer.joinAround(patch);
        layer.invalidateWalls(patch);
        budget -= patch.neighbours.length;
        differs = true;
      }
      if (differs) this.changeLog.add(bounds, opens);
      changed ||= differs;
    }
    if (changed) this.publish();
  }

  /** Runs `use` on a mesh from which `cuts` are taken too, and then puts every polygon back with its id. */
  withTemporaryCuts<T>(layer: Layer, cuts: readonly Cut[], use: () => T): T {
    const { polygons, patches } = this.surface;
    const touched = [...new Set(cuts.flatMap((cut) => patches.grid.near(cut)))];
    const kept = touched.map(({ index }) => layer.pieces[index]);
    const rejoin = () => {
      for (const patch of touched) layer.joinAround(patch);
      this.placeLinks(layer);
      this.surface.edgeVersion++;
    };
    for (const patch of touched) {
      layer.pieces[patch.index] = layer.carve(patch, [...this.cutsFor(patch, layer), ...cuts]);
      for (const piece of layer.pieces[patch.index]) polygons.add(piece, layer.index);
    }
    rejoin();
    try {
      return use();
    } finally {
      for (const [i, patch] of touched.entries()) {
        layer.clear(patch);
        layer.pieces[patch.index] = kept[i];
      }
      rejoin();
    }
  }

  private publish(): void {
    for (const layer of this.layers) this.placeLinks(layer);
    for (const { from, to, active } of this.changedLinks) {
      for (const { x, z } of [from, to]) this.changeLog.add(boundsOf([x, z], this.reach + LINK_REACH), active);
    }
    this.changedLinks = [];
    this.surface.version++;
    this.surface.edgeVersion++;
  }

  private *addLayer(margin: number): Generator<number> {
    const { patches, polygons } = this.surface;
    const layer = new Layer(this.layers.length, margin, patches, polygons);
    for (const joining of [0, 1]) {
      for (const [i, patch] of patches.all.entries()) {
        if (!patch) layer.pieces[i] = [];
        else if (joining) layer.join(patch);
        else layer.cut(patch, this.cutsFor(patch, layer));
        if (i % PATCHES_PER_SLICE === 0) yield (joining + i / patches.all.length) / 2;
      }
    }
    this.layers.push(layer);
    this.plainFilters.push(this.filter(margin, new Float64Array(AREA_COUNT).fill(1)));
    this.placeLinks(layer);
    this.surface.edgeVersion++;
  }

  private cutsFor(patch: Patch, layer: Layer): Cut[] {
    return this.zones.cutsNear(patch, this.dimensions.agentRadius + layer.margin);
  }

  private replaceFeature(id: number, feature: Feature | undefined): void {
    const before = this.features.get(id);
    if (feature) this.features.set(id, feature);
    else this.features.delete(id);
    this.nextId = Math.max(this.nextId, id + 1);
    const link = feature?.kind === 'link' ? feature : before?.kind === 'link' ? before : undefined;
    if (link) {
      if (feature) this.links.set(id, link);
      else this.links.delete(id);
      this.changedLinks.push({ ...link, active: !!feature?.active });
      return;
    }
    const vacated = this.zones.remove(id);
    if (vacated) this.markDirty(vacated, true);
    if (feature?.active && feature.kind !== 'link')
      this.markDirty(this.zones.add(feature, this.surface.patches.bounds), feature.area !== SOLID);
  }

  /** How far from a change the widest layer is affected. */
  private get reach(): number {
    return Zones.reach(this.dimensions.agentRadius + Math.max(...this.layers.map(({ margin }) => margin)));
  }

  private markDirty(changed: Bounds, opens: boolean): void {
    const { reach } = this;
    const affected = boundsOf([changed.minX, changed.minZ, changed.maxX, changed.maxZ], reach);
    for (const patch of this.surface.patches.grid.near(affected)) {
      const known = this.dirty.get(patch),
        bounds = clipped(affected, patch);
      this.dirty.set(patch, { bounds: known ? united(known.bounds, bounds) : bounds, opens: known?.opens || opens });
    }
  }

  /** Takes effect at once, because a patch without pieces would be a hole. */
  private replaceTile(tile: number, data: readonly PatchData[]): void {
    const { patches } = this.surface;
    const gone = this.tiles.get(tile) ?? [];
    for (const patch of gone) {
      for (const layer of this.layers) layer.clear(patch);
      patches.remove(patch);
      this.dirty.delete(patch);
    }
    const added = data.map((patch) => patches.add(patch));
    this.tiles.set(tile, added);
    if (!gone.length && !added.length) return;
    const bounds = [...gone, ...added].reduce<Bounds>(united, added[0] ?? gone[0]);
    const near = patches.grid.near(bounds, this.reach);
    for (const layer of this.layers) {
      for (const patch of near) layer.cut(patch, this.cutsFor(patch, layer));
      for (const patch of new Set(near.flatMap((patch) => [patch, ...patch.neighbours]))) layer.join(patch);
      for (const patch of near) layer.invalidateWalls(patch);
    }
    this.changeLog.add(bounds, true);
    this.publish();
  }

  /** A link whose end has no ground near it, as under an obstacle or in a gap too narrow for the layer, is left out. */
  private placeLinks(layer: Layer): void {
    const { connections } = layer;
    const reach = LINK_REACH + this.dimensions.agentRadius + layer.margin;
    connections.clear();
    for (const { id, from, to, oneWay, cost, area, active } of this.links.values()) {
      const ends = [from, to].map((point) => Object.assign(new Spot(), point));
      if (!active || !ends.every((end) => this.surface.locate(end, reach, this.plainFilters[layer.index]))) continue;
      for (const wrongWay of [false, oneWay]) {
        const [a, b] = ends;
        const [startSlot, endSlot] = [a.poly & SLOT_MASK, b.poly & SLOT_MASK];
        const connection = { link: id, ends: [a.x, a.y, a.z, b.x, b.y, b.z], endSlot, cost, area, wrongWay };
        connections.set(startSlot, [...(connections.get(startSlot) ?? []), connection]);
        ends.reverse();
      }
    }
  }
}
