// Puts a scene's crowd together.
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from '../core/api/crowd.ts';
import { createCrowd } from '../core/crowd.ts';
import { checkBoolean, checkKeys, checkNumber, describe } from '../core/support/checks.ts';
import { type LevelHints, prepareLevel } from './level.ts';
import { SceneCrowd } from './scene-crowd.ts';
import type { AddCrowdOptions } from './types.ts';

const LEVEL_KEYS = ['walkable', 'areas', 'bake', 'navigation', 'saved', 'unitsPerMetre', 'tags'];
const CROWD_KEYS = ['seed', 'defaults', 'features', 'worker', 'autoUpdate', 'simulationDetail', 'drawingDetail'];

function checkScene(scene: Scene): void {
  if (!scene?.onBeforeAnimationsObservable) {
    throw new TypeError(`addCrowd: the first argument must be a Babylon scene, but got ${describe(scene)}.`);
  }
  if (scene.isDisposed) throw new Error('addCrowd: the scene was disposed before its crowd could start.');
}

export function checkStart(scene: Scene, options: AddCrowdOptions): void {
  checkScene(scene);
  checkKeys(options, 'addCrowd: options', [...LEVEL_KEYS, ...CROWD_KEYS]);
  const { unitsPerMetre = 1, autoUpdate = true, tags = true, worker = false } = options;
  checkNumber(unitsPerMetre, 'addCrowd: options.unitsPerMetre', 0.001, 100_000);
  checkBoolean(autoUpdate, 'addCrowd: options.autoUpdate');
  checkBoolean(tags, 'addCrowd: options.tags');
  if (typeof worker !== 'function') checkBoolean(worker, 'addCrowd: options.worker');
}

export async function startCrowd(scene: Scene, options: AddCrowdOptions, hints: LevelHints = {}): Promise<SceneCrowd> {
  const { seed, defaults, features, saved, worker, unitsPerMetre = 1, drawingDetail, simulationDetail } = options;
  const { navigation, ground } = await prepareLevel(scene, options, hints);
  const release = () => void (navigation === options.navigation || navigation.dispose());
  let core: Crowd | undefined;
  let crowd: SceneCrowd | undefined;
  const onError = (error: Error) => {
    if (crowd?.onErrorObservable.hasObservers()) crowd.onErrorObservable.notifyObservers(error);
    else Logger.Error(error.message);
  };
  try {
    const settings = { seed, defaults, features, rightHanded: scene.useRightHandedSystem };
    core = createCrowd({ ...settings, navigation });
    if (saved !== undefined) {
      const { readSave, restoreWhole } = await import('../core/saving/save-crowd.ts');
      restoreWhole(core, readSave(saved));
    }
    if (worker) {
      const { moveToWorker } = await import('../core/worker/worker-crowd.ts');
      core = await moveToWorker(core, { ...settings, saved }, onError, worker === true ? undefined : worker);
    }
    checkScene(scene);
    crowd = new SceneCrowd({ scene, core, unitsPerMetre, ground, drawingDetail }, release);
    crowd.autoUpdate = options.autoUpdate ?? true;
    if (simulationDetail) crowd.setDetail(simulationDetail === true ? {} : simulationDetail);
    return crowd;
  } catch (error) {
    (crowd ?? core)?.dispose();
    release();
    throw error;
  }
}
