import { type AnyCrowd, coreOf, type Crowd } from '../api/crowd.ts';
import { reinstallBehaviour } from '../behaviour/kinds.ts';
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
  /** The extensions, in order. */
  influences: { name?: string; state?: unknown }[];
}

/** A scene's crowd as bytes. Await them: in the worker mode they come from the other thread. */
export function saveCrowd(crowd: Exclude<AnyCrowd, Crowd>): Uint8Array | Promise<Uint8Array>;
/** The whole crowd as bytes. Its navigation is saved apart, with `saveNavigation`. */
export function saveCrowd(crowd: Crowd): Uint8Array;
export function saveCrowd(crowd: AnyCrowd): Uint8Array | Promise<Uint8Array> {
  const sim = coreOf(crowd, 'saveCrowd').simulation;
  if (sim.remote) return sim.remote.save();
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
    influences: sim.extensions.map((extension) => ({ name: extension.name, state: extension.save?.() })),
  } satisfies SavedCrowd);
}

export const readSave = (bytes: Uint8Array | ArrayBuffer) => unpack<SavedCrowd>('crowd', FORMAT_VERSION, bytes);

export const hasBehaviour = (saved: SavedCrowd) => saved.influences.some(({ name }) => name === 'behaviour');

/** Makes a new crowd the saved one. If that had behaviours, this one must have its director by now. */
export function restoreInto(crowd: Crowd, saved: SavedCrowd): void {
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

  // An NPC's extensions are bits by place in the list, so each goes back to its place. One that was not saved leaves a blank.
  const named = (name?: string) => (name ? sim.extensions.find((extension) => extension.name === name) : undefined);
  const placed = saved.influences.map(({ name }) => named(name) ?? {});
  sim.extensions.splice(0, Infinity, ...new Set([...placed, ...sim.extensions]));
  for (const { name, state } of saved.influences) named(name)?.restore?.(state);
}

/** As `restoreInto`, behaviours and all. Only a game that calls this bundles every kind of behaviour. */
export function restoreWhole(crowd: Crowd, saved: SavedCrowd): Crowd {
  if (hasBehaviour(saved)) reinstallBehaviour(crowd);
  restoreInto(crowd, saved);
  return crowd;
}
