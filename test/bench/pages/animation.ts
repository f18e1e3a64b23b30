// Times the animation of a large crowd beside that of ordinary Babylon skeletons.
import '@babylonjs/core/Animations/animatable.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { SceneInstrumentation } from '@babylonjs/core/Instrumentation/sceneInstrumentation.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { addCrowd } from 'babylon-footfall';

const FRAME = 1 / 60;
const WARM_UP = 60;
const FRAMES = 60;
const SIDE = 160;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function makeCrowd(engine, files, count) {
  const scene = new Scene(engine);
  new FreeCamera('camera', new Vector3(0, 2, 0), scene);
  new HemisphericLight('sky', Vector3.Up(), scene);
  const ground = CreateGround('ground', { width: SIDE + 4, height: SIDE + 4 }, scene);
  // With culling off, every NPC is packed and posed. The camera is among them, so the near level is full too.
  const crowd = await addCrowd(scene, {
    walkable: ground,
    autoUpdate: false,
    bake: { cellSize: 0.4 },
    drawingDetail: { cull: false },
  });
  ground.isVisible = false;
  const cast = await Promise.all(files.map((file) => crowd.loadCharacter(file)));
  const columns = Math.ceil(Math.sqrt(count));
  for (let i = 0; i < count; i++) {
    const [x, z] = [i % columns, Math.floor(i / columns)].map((cell) => (cell / columns - 0.5) * SIDE);
    const npc = crowd.spawn({ character: cast[i % cast.length], position: new Vector3(x, 0, z) });
    crowd.goTo(npc, new Vector3(-x, 0, z));
  }
  await scene.whenReadyAsync();
  return { scene, crowd, figures: crowd.appearances.characters.renderer };
}

async function makeSkeletons(engine, file, count) {
  const scene = new Scene(engine);
  scene.useConstantAnimationDeltaTime = true;
  const container = await LoadAssetContainerAsync(file, scene, { pluginOptions: { gltf: { animationStartMode: 0 } } });
  for (const group of container.animationGroups.filter(({ name }) => name !== 'Walk')) group.dispose();
  for (let i = 0; i < count; i++) container.instantiateModelsToScene((name) => name).animationGroups[0].play(true);
  return scene;
}

export async function measure({ files, npcs, skeletons }) {
  const engine = new Engine(document.getElementById('canvas'), false);
  const { scene, crowd, figures } = await makeCrowd(engine, files, npcs);
  const peers = await makeSkeletons(engine, files[0], skeletons);
  for (let frame = 0; frame < 120; frame++) crowd.update(FRAME);
  const [ours, theirs] = [[], []];
  for (let frame = 0; frame < WARM_UP + FRAMES; frame++) {
    crowd.core.update(FRAME);
    ours.push(timed(() => [figures.update(FRAME), figures.draw()]));
    // Here the GPU is more work for the same processor, so it is waited for outside the timing.
    await engine.readPixels(0, 0, 1, 1);
    theirs.push(
      timed(() => {
        peers.incrementRenderId();
        peers.animate();
        for (const skeleton of peers.skeletons) skeleton.prepare(true);
      }),
    );
    await engine.readPixels(0, 0, 1, 1);
  }
  await scene.whenReadyAsync();
  const instruments = new SceneInstrumentation(scene);
  scene.render();
  const [drawCalls, stats] = [instruments.drawCallsCounter.current, { ...figures.stats }];
  crowd.setDrawingDetail({ pixelError: 0 });
  scene.render();
  return {
    ours: median(ours.slice(WARM_UP)),
    theirs: median(theirs.slice(WARM_UP)),
    drawCalls,
    wholeDrawCalls: instruments.drawCallsCounter.current,
    ...stats,
  };
}
