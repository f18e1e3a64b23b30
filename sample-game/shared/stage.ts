// The engine, the light and the frame loop that every page shares.
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';

const SKY = '#cfe6ee';
const SHADOW_MAP_SIZE = 2048;
/** A frame that took longer than this, s, is played as if it had not: the game slows down, and nothing jumps. */
const LONGEST_FRAME = 0.1;

export interface LitScene {
  scene: Scene;
  shadows: ShadowGenerator;
  /** Spends the shadow map on a square of this width about a point. */
  shadeAround(centre: Vector3, width: number): void;
}

export function createEngine(canvas: HTMLCanvasElement): Engine {
  const engine = new Engine(canvas, true, { adaptToDeviceRatio: true, limitDeviceRatio: 2 });
  new ResizeObserver(() => engine.resize()).observe(canvas);
  return engine;
}

/** A scene in warm afternoon sun, with cool shadows. */
export function createLitScene(engine: Engine): LitScene {
  const scene = new Scene(engine);
  scene.clearColor = Color3.FromHexString(SKY).toColor4();
  scene.skipPointerMovePicking = true;

  const sky = new HemisphericLight('sky', Vector3.Up(), scene);
  sky.diffuse = new Color3(0.5, 0.55, 0.68);
  sky.groundColor = new Color3(0.42, 0.36, 0.32);
  sky.specular = Color3.Black();

  const sun = new DirectionalLight('sun', new Vector3(0.55, -0.75, 0.42).normalize(), scene);
  sun.diffuse = new Color3(1, 0.87, 0.66);
  sun.intensity = 2.5;
  sun.shadowMinZ = 0;

  const shadows = new ShadowGenerator(SHADOW_MAP_SIZE, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
  shadows.bias = 0.0006;
  shadows.normalBias = 0.03;

  const across = Vector3.Up().cross(sun.direction).normalize();
  const axes = [across, sun.direction.cross(across)];
  const shadeAround = (centre: Vector3, width: number) => {
    sun.shadowFrustumSize = width;
    sun.shadowMaxZ = 2 * width;
    sun.position = centre.subtract(sun.direction.scale(width));
    // Moving by whole texels keeps the edges of shadows from crawling.
    const texel = width / SHADOW_MAP_SIZE;
    for (const axis of axes) sun.position.subtractInPlace(axis.scale(sun.position.dot(axis) % texel));
  };
  return { scene, shadows, shadeAround };
}

export interface Loop {
  update(dt: number): void;
  scenes(): Scene[];
}

/**
 * Runs a page, frame by frame. With `?manual` in its address nothing runs by itself, and `window.footfall` has `step`,
 * `draw` and whatever is in `handles`. That is how the tests play, and how the README's pictures are made.
 */
export function run(engine: Engine, { update, scenes }: Loop, handles: object): void {
  const render = () => scenes().forEach((scene) => scene.render());
  if (!new URLSearchParams(location.search).has('manual')) {
    engine.runRenderLoop(() => {
      update(Math.min(engine.getDeltaTime() / 1000, LONGEST_FRAME));
      render();
    });
    return;
  }
  const step = (seconds: number) => {
    const frames = Math.ceil(seconds * 30 - 1e-6);
    for (let frame = 0; frame < frames; frame++) update(seconds / frames);
  };
  const draw = async () => {
    await Promise.all(scenes().map((scene) => scene.whenReadyAsync(true)));
    engine.beginFrame();
    render();
    engine.endFrame();
  };
  Object.assign(window, { footfall: Object.assign(handles, { step, draw }) });
}
