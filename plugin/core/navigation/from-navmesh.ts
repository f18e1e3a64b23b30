// Reads a Detour navmesh that the game has built itself.
import type * as Detour from 'recast-navigation';
import { checkKeys } from '../support/checks.ts';
import { numberIn, objectOf } from './arguments.ts';
import { facetOf, fitGround } from './baking/fit-ground.ts';
import { NavigationError } from './errors.ts';
import type { Link } from './features.ts';
import { areaOf, hullOf } from './mesh/convex.ts';
import { areaNumber } from './mesh/filter.ts';
import type { PatchData } from './mesh/patches.ts';
import { NavMesh } from './nav-mesh.ts';
import { Navigation } from './navigation.ts';

export interface NavMeshOptions {
  /** 100 for a navmesh in centimetres. The navigation is in metres. */
  unitsPerMetre?: number;
  /** The body that the navmesh was baked for, m. The radius is read from it by default. */
  agentRadius?: number;
  agentHeight?: number;
  /** Names for Detour's area ids. Every other id is plain ground. */
  areas?: Readonly<Record<string, number>>;
}

/** The most tiles that one tick checks for a rebuild. */
const TILES_PER_TICK = 256;
const OFF_MESH_POLYGON = 1;
const BOTH_WAYS = 1;
/** "DNAV", which opens every tile. */
const TILE_MAGIC = 0x444e4156;

/**
 * A navigation on a `recast-navigation` `NavMesh`, with its off-mesh connections as links. It follows tiles that are
 * rebuilt later, as by a tile cache. The navmesh stays the game's: dispose the navigation before destroying it.
 */
export function navigationFromNavMesh(
  navMesh: Pick<Detour.NavMesh, 'getMaxTiles' | 'getTile'>,
  options: NavMeshOptions = {},
): Navigation {
  if (typeof navMesh?.getMaxTiles !== 'function')
    throw new TypeError("navigationFromNavMesh takes a NavMesh of recast-navigation, such as a generator's `navMesh`.");
  checkKeys(options, 'navigationFromNavMesh: options', ['unitsPerMetre', 'agentRadius', 'agentHeight', 'areas']);
  const scale = 1 / numberIn('unitsPerMetre', options.unitsPerMetre ?? 1, 1e-6, 1e6, '');
  const tiles = Array.from({ length: navMesh.getMaxTiles() }, (_, i) => navMesh.getTile(i));
  const header = tiles.find((tile) => tile.header()?.polyCount())?.header();
  if (!header)
    throw new NavigationError(
      'nothing-walkable',
      'Nothing in the navmesh is walkable: it has no polygons. Check that its bake succeeded.',
    );
  const names: string[] = [],
    areas = new Uint8Array(64);
  for (const [name, id] of Object.entries(objectOf('areas', options.areas ?? {}))) {
    areas[numberIn(`areas.${name}`, id, 0, 63, '')] = areaNumber(names, name);
    names.push(name);
  }
  const hint = 'metres: is unitsPerMetre right?';
  const bakedRadius = +(header.walkableRadius() * scale).toFixed(4);
  const agentRadius = numberIn('agentRadius', options.agentRadius ?? bakedRadius, 0, 10, hint);
  const agentHeight = numberIn('agentHeight', options.agentHeight ?? 1.8, 0.05, 50);
  const joinHeight = Math.min(0.6 * agentHeight, Math.max(0.3, 2 * header.walkableClimb() * scale));
  const reader = new TileReader(scale, areas, [header.bmin(0), header.bmin(2)], 1 / header.bvQuantFactor());

  const mesh = new NavMesh({ agentRadius, agentHeight, joinHeight }, names);
  const patches = tiles.map((tile) => reader.patches(tile));
  Array.from(mesh.fill(patches.flat()));
  let first = 0;
  for (const [i, { length }] of patches.entries())
    if (length) mesh.tiles.set(i, mesh.surface.patches.all.slice(first, (first += length)) as never);
  const navigation = new Navigation(mesh);

  // A tile cache gives a rebuilt tile the same connections again, so links are known by their values and keep their handles.
  const links = tiles.map(() => new Map<string, number>());
  const takeLinks = (i: number) => {
    const found = new Map(reader.links(tiles[i]).map((link) => [JSON.stringify(link), link]));
    for (const [key, id] of links[i]) {
      if (found.has(key)) continue;
      navigation.apply({ remove: id });
      links[i].delete(key);
    }
    for (const [key, link] of found) {
      if (links[i].has(key)) continue;
      links[i].set(key, mesh.nextId);
      navigation.apply({ put: { ...link, id: mesh.nextId } });
    }
  };
  for (const i of tiles.keys()) takeLinks(i);

  const stampOf = (tile: Detour.DetourMeshTile) => (tile.header() ? tile.salt() : -1);
  const stamps = tiles.map(stampOf);
  let next = 0;
  navigation.follow = () => {
    for (let left = Math.min(TILES_PER_TICK, tiles.length); left > 0; left--, next = (next + 1) % tiles.length) {
      // Detour raises a tile's salt when it is removed.
      if (stamps[next] < 0 ? !tiles[next].header() : tiles[next].salt() === stamps[next]) continue;
      stamps[next] = stampOf(tiles[next]);
      navigation.apply({ tile: next, patches: reader.patches(tiles[next]) });
      takeLinks(next);
    }
  };
  navigation.settled();
  return navigation;
}

class TileReader {
  constructor(
    private readonly scale: number,
    private readonly areas: Uint8Array,
    private readonly origin: number[],
    private readonly cellSize: number,
  ) {}

  /** The polygons that have any flag set, as Detour's default filter has it. */
  patches(tile: Detour.DetourMeshTile): PatchData[] {
    const header = tile.header();
    const patches: PatchData[] = [];
    for (let i = 0; header?.magic() === TILE_MAGIC && i < header.polyCount(); i++) {
      const polygon = tile.polys(i);
      if (polygon.getType() === OFF_MESH_POLYGON || !polygon.flags()) continue;
      const corners = Array.from({ length: polygon.vertCount() }, (_, k) =>
        [0, 1, 2].map((axis) => tile.verts(3 * polygon.verts(k) + axis)),
      );
      const outline = hullOf(corners.flatMap(([x, , z]) => [this.snap(x, 0), this.snap(z, 1)]));
      if (!(areaOf(outline) > 1e-9)) continue;
      const detail = tile.detailMeshes(i);
      const vertex = (k: number) =>
        k < corners.length
          ? corners[k]
          : [0, 1, 2].map((axis) => tile.detailVerts(3 * (detail.vertBase() + k - corners.length) + axis));
      const facets = Array.from({ length: detail.triCount() }, (_, t) =>
        facetOf(
          [0, 1, 2].flatMap((k) => vertex(tile.detailTris(4 * (detail.triBase() + t) + k))).map((v) => v * this.scale),
        ),
      );
      const usable = facets.filter((facet) => areaOf(facet.outline) > 1e-6);
      const ground = fitGround(outline, usable, () => true, corners[0][1] * this.scale);
      patches.push({ outline, area: this.areas[polygon.areaAndType() & 0x3f], ...ground });
    }
    return patches;
  }

  links(tile: Detour.DetourMeshTile): Omit<Link, 'id'>[] {
    const header = tile.header();
    return Array.from({ length: header?.magic() === TILE_MAGIC ? header.offMeshConCount() : 0 }, (_, i) => {
      const connection = tile.offMeshCons(i),
        polygon = tile.polys(connection.poly());
      const [from, to] = [0, 3].map((at) => {
        const [x, y, z] = [0, 1, 2].map((axis) => connection.pos(at + axis) * this.scale);
        return { x, y, z };
      });
      const area = this.areas[polygon.areaAndType() & 0x3f];
      const oneWay = !(connection.flags() & BOTH_WAYS);
      return { kind: 'link', active: polygon.flags() !== 0, from, to, oneWay, cost: 1, area };
    });
  }

  /** Puts a vertex back on its voxel grid: 32-bit rounding leaves neighbouring tiles a hair apart. */
  private snap(value: number, axis: number): number {
    const cells = (value - this.origin[axis]) / this.cellSize;
    const onGrid = Math.abs(cells - Math.round(cells)) < 0.1;
    return this.scale * (onGrid ? this.origin[axis] + Math.round(cells) * this.cellSize : value);
  }
}
