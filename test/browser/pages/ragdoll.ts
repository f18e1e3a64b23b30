// A crate is thrown at someone who walks by, with real Havok. The scene's own frames drive all of it.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import { Scene } from '@babylonjs/core/scene.js';
import HavokPhysics from '@babylonjs/havok';
import { addCrowd, addPhysics, knockDownOnHit } from 'babylon-footfall';
import { watchWorkers } from '../../support/browser-workers.ts';

const { answer } = watchWorkers();
const canvas = document.getElementById('canvas');
const FRAME = 1 / 60;
const GOAL = new Vector3(2.5, 0, 0);
/** Frames between pictures, and the pictures in a row of the strip. */
const [EVERY, COLUMNS] = [20, 8];

function addBox(scene, size, position, color, mass) {
  const box = CreateBox('box', { width: size[0], height: size[1], depth: size[2] }, scene);
  box.position.fromArray(position);
  box.receiveShadows = true;
  box.material = new StandardMaterial('paint', scene);
  Object.assign(box.material, { diffuseColor: Color3.FromHexString(color), specularColor: Color3.Black() });
  return new PhysicsAggregate(box, PhysicsShapeType.BOX, { mass, friction: 0.6 }, scene);
}

/** Only the top is red. Returns how many of its pixels show, and how far their middle is from the chest's bone. */
function findTop(paper, scene, chest) {
  const { width, height } = canvas;
  const { data } = paper.getImageData(0, 0, width, height);
  const middle = new Vector3();
  let pixels = 0;
  for (let at = 0; at < width * height; at++) {
    if (data[4 * at] < 60 + 2 * data[4 * at + 1]) continue;
    middle.addInPlaceFromFloats(at % width, Math.floor(at / width), 0);
    pixels++;
  }
  const view = scene.activeCamera.viewport.toGlobal(width, height);
  const { x, y } = Vector3.Project(chest, Matrix.IdentityReadOnly, scene.getTransformMatrix(), view);
  return { pixels, off: Math.hypot(middle.x / pixels - x, middle.y / pixels - y) };
}

/** Returns what happened in order, what each picture showed, and a strip of them all as a data URL. */
export async function throwCrate({ worker, nearCount }) {
  const engine = new Engine(canvas, false, { preserveDrawingBuffer: true });
  engine.getDeltaTime = () => 1000 * FRAME;
  const scene = new Scene(engine);
  scene.enablePhysics(new Vector3(0, -9.81, 0), new HavokPlugin(true, await HavokPhysics()));
  const camera = Object.assign(new FreeCamera('camera', Vector3.Zero(), scene), { fov: 0.55 });
  new HemisphericLight('sky', Vector3.Up(), scene).groundColor = Color3.Gray();
  const sun = Object.assign(new DirectionalLight('sun', new Vector3(-0.5, -1, 0.3), scene), { intensity: 0.5 });
  sun.autoCalcShadowZBounds = true;
  const walkable = addBox(scene, [20, 1, 20], [0, -0.5, 0], '#777777', 0).transformNode;
  const crowd = await addCrowd(scene, { walkable, worker, drawingDetail: { nearCount } });
  const character = await crowd.loadCharacter('/assets/cast/citizen.glb');
  crowd.addShadows(Object.assign(new ShadowGenerator(256, sun), { bias: 0.005 }));
  const npc = crowd.spawn({ character, position: new Vector3(-1.5, 0, 0), facing: Math.PI / 2, color: '#ff0000' });
  const story = [];
  knockDownOnHit(addPhysics(crowd), {
    getUpAfter: 0.3,
    onFall(fallen) {
      story.push(crowd.getState(npc));
      fallen.onStateObservable.add((state) => story.push(state));
    },
  });
  crowd.on('arrived', () => story.push('arrived'));
  crowd.goTo(npc, GOAL);

  const paper = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  const [shots, pictures] = [[], []];
  for (let frame = 0; frame < 20 / FRAME && story.at(-1) !== 'arrived'; frame++) {
    const place = crowd.getPosition(npc);
    if (frame === 45) {
      const crate = addBox(scene, [0.5, 0.5, 0.5], [place.x + 3, 1.5, -0.1], '#b09050', 25);
      crate.body.setLinearVelocity(new Vector3(-9, 0.5, 0));
    }
    camera.position = place.add(new Vector3(0.5, 2.2, -4.5));
    camera.setTarget(place.add(new Vector3(0, 0.8, 0)));
    const answered = worker && answer();
    // A software GPU is slow, so the frames between pictures are run and not drawn.
    const isDrawn = frame % EVERY === 0;
    if (isDrawn) scene.render();
    else {
      scene.onBeforeAnimationsObservable.notifyObservers(scene);
      scene.animate();
    }
    await answered;
    if (frame === 0) await scene.whenReadyAsync(true);
    else if (isDrawn) {
      paper.drawImage(canvas, 0, 0);
      const chest = crowd.getBonePosition(npc, 'chest');
      shots.push({ state: story.at(-1), height: chest.y, ...findTop(paper, scene, chest) });
      pictures.push(await createImageBitmap(paper.canvas));
    }
  }
  const bodies = scene.transformNodes.filter(({ name }) => character.bones.includes(name)).length;
  const gap = Vector3.Distance(crowd.getPosition(npc), GOAL);
  engine.dispose();
  return { story, shots, gap, bodies, strip: layOut(pictures) };
}

function layOut(pictures) {
  const { width, height } = pictures[0];
  const sheet = document.createElement('canvas');
  Object.assign(sheet, { width: COLUMNS * width, height: Math.ceil(pictures.length / COLUMNS) * height });
  const pen = sheet.getContext('2d');
  pictures.forEach((picture, i) => pen.drawImage(picture, (i % COLUMNS) * width, Math.floor(i / COLUMNS) * height));
  return sheet.toDataURL();
}
