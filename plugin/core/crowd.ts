// The public face: making a crowd, new or from a save. Its calls are in `api/`.
import { Crowd } from './api/crowd.ts';
import type { CrowdOptions } from './api/types.ts';
import { Navigation } from './navigation/navigation.ts';
import { Detours } from './orders/detours.ts';
import { LinkQueues } from './orders/links.ts';
import { Marches } from './orders/together/marches.ts';
import { readSave, restoreWhole } from './saving/save-crowd.ts';
import { checkSettings, mergeSettings, SETTING_KEYS } from './simulation/settings.ts';
import { createSimulation } from './simulation/state.ts';
import { advance } from './step.ts';
import { checkBoolean, checkKeys, checkNumber } from './support/checks.ts';
import { addExtension } from './world/extensions.ts';

export function createCrowd(options: CrowdOptions): Crowd {
  checkKeys(options, 'createCrowd: options', ['navigation', 'seed', 'rightHanded', 'defaults', 'features']);
  const { navigation, seed = 1, rightHanded = false, defaults = {}, features = {} } = options;
  if (!(navigation instanceof Navigation) || navigation.disposed) {
    throw new TypeError(
      'createCrowd: options.navigation must be a navigation that is not disposed. Pass the result of `await bakeNavigation(…)`.',
    );
  }
  checkNumber(seed, 'createCrowd: options.seed', -Infinity, Infinity);
  checkBoolean(rightHanded, 'createCrowd: options.rightHanded');
  checkKeys(defaults, 'createCrowd: options.defaults', SETTING_KEYS);
  checkSettings(defaults, 'createCrowd: options.defaults');
  checkKeys(features, 'createCrowd: options.features', ['memory', 'paceByDensity', 'perceptionRange']);
  const { memory = true, paceByDensity = true, perceptionRange = true } = features;
  const switches = { memory, paceByDensity, perceptionRange };
  for (const [name, on] of Object.entries(switches)) checkBoolean(on, `createCrowd: options.features.${name}`);

  const sim = createSimulation({
    navigation,
    seed,
    rightHanded,
    defaults: mergeSettings({}, defaults),
    features: switches,
  });
  addExtension(sim, new LinkQueues(sim));
  addExtension(sim, new Detours(sim));
  addExtension(sim, new Marches(sim));
  return new Crowd(sim, advance);
}

/**
 * A new crowd that goes on exactly as the saved one does, with the same handles. Event handlers are not saved. If
 * obstacles, doors or links are not as they were, NPCs take that as a change, and plan again.
 */
export function restoreCrowd(bytes: Uint8Array | ArrayBuffer, options: { navigation: Navigation }): Crowd {
  const saved = readSave(bytes);
  checkKeys(options, 'restoreCrowd: options', ['navigation']);
  return restoreWhole(createCrowd(options), saved);
}
