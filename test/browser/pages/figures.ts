// A stage for characters, stepped by hand, whose pictures can be measured.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import '@babylonjs/core/Culling/ray.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/index.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd } from 'babylon-footfall';

const canvas = document.getElementById('canvas');
const copy = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
const FRAME = 1 / 60;
const BACKDROP = [0, 255, 255];
let engine, scene, camera, crowd, characters, units, level;

const point = ([x, y, z]) => new Vector3(x, y, z).scale(units);

/** Returns whether the engine is WebGPU's. */
export async function open({ webgpu, files, rightHanded, unitsPerMetre }) {
  engine = webgpu ? new WebGPUEngine(canvas, { antialias: false }) : new Engine(canvas, false);
  await engine.initAsync?.();
  units = unitsPerMetre;
  scene = new Scene(engine);
  scene.useRightHandedSystem = Boolean(rightHanded);
  scene.clearColor = Color4.FromInts(...BACKDROP, 255);
  camera = new FreeCamera('camera', Vector3.Zero(), scene);
  [camera.minZ, camera.maxZ, camera.fov] = [0.1 * units, 300 * units, 0.5];
  new HemisphericLight('sky', Vector3.Up(), scene).groundColor = Color3.Gray();
  const sun = new DirectionalLight('sun', new Vector3(-0.5, -1, 0.6), scene);
  sun.autoCalcShadowZBounds = true;
  const paving = new StandardMaterial('paving', scene);
  paving.diffuseColor = new Color3(0.4, 0.4, 0.4);
  paving.specularColor = Color3.Black();
  level = CreateGround('level', { width: 40 * units, height: 40 * units }, scene);
  Object.assign(level, { material: paving, receiveShadows: true });
  crowd = await addCrowd(scene, { walkable: level, autoUpdate: false, unitsPerMetre });
  characters = await Promise.all(files.map((file) => crowd.loadCharacter(file)));
  crowd.addShadows(Object.assign(new ShadowGenerator(512, sun), { bias: 0.005 }));
  return engine.isWebGPU;
}

/** Loads a file with materials such as an FBX file gives, and returns its number. */
export async function loadWithStandardMaterials(bytes) {
  const container = await LoadAssetContainerAsync(Uint8Array.from(bytes), scene, { pluginExtension: '.glb' });
  for (const mesh of container.meshes.filter(({ material }) => material)) {
    const { name, albedoColor } = mesh.material;
    mesh.material = new StandardMaterial(name, scene);
    Object.assign(mesh.material, { diffuseColor: albedoColor.toGammaSpace(), specularColor: Color3.Black() });
  }
  return characters.push(await crowd.loadCharacter(container)) - 1;
}

export function spawn(character, position, options, target) {
  const npc = crowd.spawn({ character: characters[character], position: point(position), facing: 0, ...options });
  if (target) crowd.goTo(npc, point(target));
  return npc;
}

export const callCrowd = (name, ...args) => crowd[name](...args);
export const showLevel = (shown) => (level.isVisible = shown);

export function step(seconds) {
  for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) crowd.update(FRAME);
}

export function aim(from, at) {
  camera.position.copyFrom(point(from));
  camera.setTarget(point(at));
}

export function follow(npc, offset, height = 0.9) {
  const at = crowd
    .getPosition(npc)
    .scale(1 / units)
    .addInPlaceFromFloats(0, height, 0);
  aim(at.add(Vector3.FromArray(offset)).asArray(), at.asArray());
}

function frame() {
  engine.beginFrame();
  scene.render();
  engine.endFrame();
}

function readCanvas() {
  Object.assign(copy.canvas, { width: canvas.width, height: canvas.height });
  copy.drawImage(canvas, 0, 0);
  return copy.getImageData(0, 0, canvas.width, canvas.height);
}

async function render() {
  do {
    frame();
    await scene.whenReadyAsync(true);
    frame();
  } while (!scene.isReady(true) || isFading());
  return readCanvas();
}

const isFading = () => crowd.appearances.renderer.choices.some(({ fades }) => fades.taken > 0);

/** Raises the tolerated error until the impostor comes in. Returns the frame before, and each of its fade. */
export async function coarsen() {
  for (let pixelError = 1; ; pixelError *= 1.3) {
    const pictures = [await picture()];
    crowd.setDrawingDetail({ pixelError });
    do {
      // WebGPU's canvas can be read once in each of the browser's frames.
      await new Promise(requestAnimationFrame);
      frame();
      pictures.push(toLetters(readCanvas()));
    } while (isFading());
    if (impostors() === 0) continue;
    return pictures;
  }
}

export const picture = async () => toLetters(await render());

/** A letter for each pixel: `.` backdrop, `r` red, `b` blue, `d` dark grey, `o` other. */
function toLetters({ data, width, height }) {
  const letters = Array.from({ length: width * height }, (_, pixel) => {
    const [r, g, b] = data.subarray(4 * pixel);
    if ([r, g, b].every((channel, each) => channel === BACKDROP[each])) return '.';
    if (r > 2.5 * Math.max(g, b, 20)) return 'r';
    if (b > 2.5 * Math.max(r, g, 20)) return 'b';
    return r === g && g === b && r < 130 ? 'd' : 'o';
  });
  return { width, height, letters: letters.join('') };
}

/** The pixel at which the CPU has a bone. */
export function pixelOf(npc, bone) {
  const viewport = camera.viewport.toGlobal(canvas.width, canvas.height);
  const { x, y } = Vector3.Project(
    crowd.getBonePosition(npc, bone),
    Matrix.Identity(),
    scene.getTransformMatrix(),
    viewport,
  );
  return [Math.floor(x), Math.floor(y)];
}

export const pickAt = (x, y) => crowd.pick(scene.createPickingRay(x + 0.5, y + 0.5, null, camera))?.npc ?? 0;
export const instancesDrawn = () =>
  scene.meshes.reduce((total, mesh) => total + (mesh.isVisible ? mesh.thinInstanceCount : 0), 0);

export const setDetail = (detail) => crowd.setDrawingDetail(detail);
export const impostors = () => crowd.appearances.characters.renderer.stats.impostors;
export const nearCount = () => crowd.appearances.characters.renderer.stats.near;
export const setViewport = (x, y, width, height) => void Object.assign(camera.viewport, { x, y, width, height });
