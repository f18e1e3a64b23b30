// A small Babylon crowd, on this thread or in a worker, and its overlays.
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd, addGroup, addRoad, CrowdOverlay, getParts, saveCrowd } from 'babylon-footfall';
import { saveNavigation } from 'babylon-footfall/core';
import { watchWorkers } from '../../support/browser-workers.ts';

const { workers, answer } = watchWorkers();

/** The first crowd's bake, which the later ones load. */
let navigation;

async function open(engine, worker) {
  const scene = new Scene(engine);
  const crowd = await addCrowd(scene, {
    walkable: CreateGround('floor', { width: 16, height: 10 }, scene),
    navigation,
    worker,
    autoUpdate: false,
  });
  navigation ??= saveNavigation(crowd.navigation);
  const crate = CreateBox('crate', { size: 1.5 }, scene);
  crate.position.set(1, 0.75, 2);
  crowd.addObstacle(crate);
  const nodes = Array.from({ length: 12 }, (_, i) => {
    const node = CreateBox('person', { width: 0.4, height: 1.7, depth: 0.25 }, scene);
    const side = i % 2 ? 1 : -1;
    crowd.goTo(
      crowd.spawn({ node, position: new Vector3(6 * side, 0, 0.6 * i - 3) }),
      new Vector3(-6 * side, 0, 0.6 * i - 3),
    );
    return node;
  });
  return { scene, crowd, nodes };
}

export async function walk(worker) {
  const { scene, crowd, nodes } = await open(new NullEngine(), worker);
  let [arrivals, shared] = [0, false];
  crowd.onArrivedObservable.add(() => arrivals++);
  for (let frame = 0; frame <= 200; frame++) {
    crowd.update(frame < 200 ? 0.1 : 0);
    if (worker) shared = !((await answer()).data.snapshot instanceof ArrayBuffer);
  }
  const places = nodes.map(({ position, rotation }) => [...position.asArray(), rotation.y]);
  scene.dispose();
  return { places, arrivals, shared };
}

/** A pair crosses a road. Halfway, the crowd is saved and opened again. Returns where the two end up. */
export async function crossAndRestore(worker) {
  const scene = new Scene(new NullEngine());
  const first = await addCrowd(scene, { navigation, worker, autoUpdate: false });
  addRoad(first, { from: new Vector3(-8, 0, -1), to: new Vector3(8, 0, -1), lanes: [1] });
  // A spawn in the worker mode takes the road's area in at once. So does a question, on one thread too.
  first.findNearestPoint(Vector3.Zero());
  const members = [-5, -4].map((x) => first.spawn({ position: new Vector3(x, 0, -4) }));
  addGroup(first, { members });
  first.goTo(members[0], new Vector3(-3, 0, 4));
  const play = async (crowd, frames) => {
    for (let frame = 0; frame <= frames; frame++) {
      crowd.update(frame < frames ? 0.05 : 0);
      if (worker) await answer();
    }
  };
  await play(first, 60);
  const [saved, level] = [await saveCrowd(first), saveNavigation(first.navigation)];
  const second = await addCrowd(scene, { navigation: level, saved, worker, autoUpdate: false });
  await play(second, 160);
  const places = getParts(second, 'group')[0].members.map((npc) => second.getPosition(npc).asArray());
  scene.dispose();
  return places;
}

/** Makes the real worker throw, by a message that is no request. */
export async function crash() {
  const { crowd } = await open(new NullEngine(), true);
  workers.at(-1).postMessage(null);
  return new Promise((resolve) => crowd.onErrorObservable.add(({ message }) => resolve(message)));
}

export function startMissingWorker() {
  return open(new NullEngine(), () => new Worker('/missing.js')).catch(({ message }) => message);
}

/** How many coloured pixels each overlay puts on a grey scene. All of them are left showing. */
export async function overlays(webgpu) {
  const canvas = document.querySelector('canvas');
  const engine = webgpu ? new WebGPUEngine(canvas) : new Engine(canvas, false, { preserveDrawingBuffer: true });
  await engine.initAsync?.();
  const { scene, crowd } = await open(engine, false);
  scene.clearColor.set(0, 0, 0, 1);
  new ArcRotateCamera('camera', -Math.PI / 2, 0.5, 15, Vector3.Zero(), scene);
  new HemisphericLight('light', Vector3.Up(), scene).intensity = 0.25;
  for (let frame = 0; frame < 30; frame++) crowd.update(0.1);
  const overlay = new CrowdOverlay(crowd, {});
  const parts = { navmesh: true, routes: true, velocities: true, npc: crowd.getNpcs()[4] };
  const paper = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  const count = async (options) => {
    Object.assign(overlay, { navmesh: false, routes: false, velocities: false, npc: undefined }, options);
    for (let pass = 0; pass < 2; pass++) {
      await scene.whenReadyAsync();
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    }
    paper.drawImage(canvas, 0, 0);
    const { data } = paper.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && Math.abs(red - data[i + 1]) + Math.abs(red - data[i + 2]) > 60)
      .length;
  };
  const counts = { none: await count({}) };
  for (const [part, value] of Object.entries(parts)) counts[part] = await count({ [part]: value });
  await count(parts);
  return counts;
}
