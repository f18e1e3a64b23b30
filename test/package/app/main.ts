// A user's first game: one crowd on this thread and one in a worker, each with one of the cast, who must arrive.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd, type CastMember } from 'babylon-footfall';

const engine = new Engine(document.querySelector('canvas'));

async function walk(worker: boolean, member?: CastMember): Promise<void> {
  const scene = new Scene(engine);
  scene.activeCamera = new FreeCamera('camera', new Vector3(0, 1, -6), scene);
  const crowd = await addCrowd(scene, { walkable: CreateGround('ground', { width: 10, height: 10 }, scene), worker });
  const character = await crowd.loadCharacter(member);
  // It has no clips and is compressed, so it needs the parts and the decoders that are fetched on demand.
  if (!worker) crowd.spawn({ character: await crowd.loadCharacter('draco.glb'), position: new Vector3(0, 0, 3) });
  const npc = crowd.spawn({ character, position: new Vector3(-1, 0, 0) });
  crowd.goTo(npc, new Vector3(1, 0, 0));
  engine.runRenderLoop(() => scene.render());
  await new Promise((resolve) => crowd.on('arrived', resolve));
  engine.stopRenderLoop();
}

await walk(false);
await walk(true, 'child');
document.title = 'Arrived';
