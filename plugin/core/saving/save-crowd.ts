import { checkKeys } from '../support/checks.ts';
import { createCrowd, Crowd } from '../api/crowd.ts';
import type { Navigation } from '../navigation/navigation.ts';
import {
  describeFilter,
  describePolygons,
  findFilter,
  findPolygons,
  type PortableFilter,
} from '../navigation/portable.ts';
import { restoreRouter, type RouterState, saveRouter } from '../navigation/routing/router-state.ts';
import { fingerprintOf } from '../navigation/saving.ts';
import { pack, unpack } from '../support/container.ts';
import { INSTALLERS } from './parts.ts';
import { restoreState, type SavedState, saveState } from './state.ts';

const FORMAT_VERSION = 1;

interface SavedCrowd {
  fingerprint: ReturnType<typeof fingerprintOf>;
  state: SavedState;
  filters: Map<number, PortableFilter>;
  polygons: Int32Array;
  /** Whether the mesh has changed since everyone's polygon was checked. */
  unchecked: boolean;
  router: RouterState;
  influences: { name?: string; state?: unknown }[];
}

/** The whole crowd as bytes. Its navigation is saved apart, with `saveNavigation`. */
export function saveCrowd(crowd: Crowd): Uint8Array {
  if (!(crowd instanceof Crowd) || 'remote' in crowd)
    throw new TypeError(
      'saveCrowd takes a crowd that createCrowd or restoreCrowd returned. One that runs in a worker cannot be saved.',
    );
  const sim = crowd.simulation;
  const { navigation, motion } = sim;
  navigation.settled();
  const router = saveRouter(sim.router);
  const filters = new Set([0, ...motion.filter, ...router.scheduler.landmarks.map(([filter]) => filter)]);
  return pack('crowd', FORMAT_VERSION, {
    fingerprint: fingerprintOf(navigation),
    state: saveState(sim),
    filters: new Map(Array.from(filters, (filter) => [filter, describeFilter(navigation, filter)])),
    polygons: describePolygons(navigation, motion.poly, motion.filter),
    unchecked: sim.surfaceVersion !== navigation.surface.version,
    router,
    influences: sim.influences.map((influence) => ({ name: influence.name, state: influence.save?.() })),
  } satisfies SavedCrowd);
}

/**
 * A new crowd that goes on exactly as the saved one does, with the same handles. Event handlers are not saved. If
 * obstacles, doors or links are not as they were, NPCs take that as a change, and plan again.
 */
export function restoreCrowd(bytes: Uint8Array | ArrayBuffer, options: { navigation: Navigation }): Crowd {
  const saved = unpack<SavedCrowd>('crowd', FORMAT_VERSION, bytes);
  checkKeys(options, 'restoreCrowd: options', ['navigation']);
  const crowd = createCrowd({ navigation: options.navigation });
  const sim = crowd.simulation;
  const { navigation, motion } = sim;
  navigation.settled();
  const { ground, features } = fingerprintOf(navigation);
  if (ground !== saved.fingerprint.ground) {
    throw new Error(
      'restoreCrowd: this crowd was saved on another navigation. Load the one that was saved with it, or bake the same level with the same options.',
    );
  }
  const changed = features !== saved.fingerprint.features;
  const filters = new Map(Array.from(saved.filters, ([id, filter]) => [id, findFilter(navigation, filter)]));
  const filterOf = (id: number) => filters.get(id) ?? 0;

  restoreState(sim, saved.state);
  motion.filter.set(motion.filter.map(filterOf));
  if (changed) motion.poly.fill(0);
  else motion.poly.set(findPolygons(navigation, saved.polygons, motion.filter));
  sim.surfaceVersion = changed || saved.unchecked ? -1 : navigation.surface.version;
  restoreRouter(sim.router, saved.router, filterOf, changed);
  restoreInfluences(crowd, saved.influences);
  return crowd;
}

/** An NPC's influences are bits by place in the list, so each goes back to its place. One that cannot be saved leaves a blank. */
function restoreInfluences(crowd: Crowd, saved: SavedCrowd['influences']): void {
  const sim = crowd.simulation;
  const named = (name: string | undefined) =>
    name ? sim.influences.find((influence) => influence.name === name) : undefined;
  for (const { name } of saved) if (name && !named(name)) INSTALLERS[name]?.(sim, crowd);
  const placed = saved.map(({ name }) => named(name) ?? {});
  sim.influences.splice(0, Infinity, ...new Set([...placed, ...sim.influences]));
  for (const { name, state } of saved) named(name)?.restore?.(state);
}
