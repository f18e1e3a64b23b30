// The square with pillars behind the Babylon API, on this thread or in a worker.
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd, type Pose, type SceneCrowd } from 'babylon-footfall';
import { bakeNavigation } from 'babylon-footfall/core';
import { createRandom, FRAME, geometryOf, plaza } from '../../scenes/index.ts';
import { watchWorkers } from '../../support/browser-workers.ts';

const { answer } = watchWorkers();
const point = ([x, z]: readonly number[]) => ({ x, y: 0, z });
const pose = {} as Pose;
let crowd: SceneCrowd;
let npcs: number[];
let inWorker: boolean;

export async function open(count: number, worker: boolean) {
  const square = plaza(count, createRandom(1));
  const navigation = await bakeNavigation(geometryOf(square), { cellSize: square.cellSize });
  crowd = await addCrowd(new Scene(new NullEngine()), { navigation, worker });
  inWorker = worker;
  npcs = square.people.map(({ from, to, speed }) => {
    const npc = crowd.spawn({ position: point(from), speed });
    crowd.goTo(npc, point(to!));
    return npc;
  });
  crowd.onFootstepObservable.add(() => {});
}

/** Each frame waits for the worker, so that none is spared its reply. Returns the mean speed, m/s. */
export async function play(frames: number, readPoses: boolean) {
  for (let frame = 0; frame < frames; frame++) {
    crowd.update(FRAME);
    if (readPoses) for (let i = 0; i < npcs.length; i++) crowd.core.getPose(npcs[i], pose);
    if (inWorker) await answer();
  }
  return npcs.reduce((sum, npc) => sum + crowd.getVelocity(npc).length(), 0) / npcs.length;
}
