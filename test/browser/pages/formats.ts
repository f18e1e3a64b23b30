// Loads files of any format, stands them in a row, and says what colours are drawn.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { DracoDecoder } from '@babylonjs/core/Meshes/Compression/dracoDecoder.js';
import { MeshoptCompression } from '@babylonjs/core/Meshes/Compression/meshoptCompression.js';
import { KhronosTextureContainer2 } from '@babylonjs/core/Misc/khronosTextureContainer2.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd } from 'babylon-footfall';

const engine = new Engine(document.getElementById('canvas'), false, { preserveDrawingBuffer: true });
const scene = new Scene(engine);
scene.clearColor = new Color4(0.5, 0.5, 0.5, 1);
const camera = new FreeCamera('camera', new Vector3(0, 1, 12), scene);
camera.setTarget(new Vector3(0, 1, 0));
camera.fov = 0.22;
new HemisphericLight('sky', new Vector3(0, 1, 1), scene).groundColor = Color3.Gray();
const ground = CreateGround('ground', { width: 20, height: 4 }, scene);
ground.isVisible = false;
const ready = addCrowd(scene, { walkable: ground, autoUpdate: false });

export function setDecoders(folder) {
  DracoDecoder.DefaultConfiguration = {
    wasmUrl: `${folder}/Draco/draco_wasm_wrapper_gltf.js`,
    wasmBinaryUrl: `${folder}/Draco/draco_decoder_gltf.wasm`,
  };
  MeshoptCompression.Configuration.decoder.url = `${folder}/meshopt/meshopt_decoder.js`;
  KhronosTextureContainer2.URLConfig.jsDecoderModule = `${folder}/no-such-decoder.js`;
}

/** The character's height, or the error. */
export async function stand(url, x) {
  const crowd = await ready;
  try {
    const character = await crowd.loadCharacter(url);
    crowd.spawn({ character, position: { x, y: 0, z: 0 }, height: 1.75 });
    return character.height;
  } catch (error) {
    return error.message;
  }
}

/** How many pixels are green, and how many red. */
export async function draw() {
  const crowd = await ready;
  for (let frame = 0; frame < 2; frame++) {
    crowd.update(0.1);
    scene.render();
    await scene.whenReadyAsync();
  }
  scene.render();
  const pixels = await engine.readPixels(0, 0, engine.getRenderWidth(), engine.getRenderHeight());
  const count = (own, other) =>
    pixels.filter((value, at) => at % 4 === own && value > 3 * pixels[at + other] + 60).length;
  return { green: count(1, -1), red: count(0, 1) };
}
