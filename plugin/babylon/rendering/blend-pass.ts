// Runs the blend pass, and makes the textures that it reads and writes.
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { ThinEngine } from '@babylonjs/core/Engines/thinEngine.js';
import { EffectRenderer, EffectWrapper } from '@babylonjs/core/Materials/effectRenderer.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { ClipSet } from '../characters/gait/clip-set.ts';
import { getPosition, JOINT } from '../characters/posture.ts';
import type { Rig } from '../characters/rig.ts';
import { MOST_PARTS } from '../characters/skin.ts';
import { BLEND_GLSL, BLEND_WGSL, TEXTURE_WIDTH } from './blend-shaders.ts';

const { TEXTURE_NEAREST_SAMPLINGMODE, TEXTURETYPE_FLOAT, TEXTURETYPE_HALF_FLOAT } = Constants;

/** Floats on the CPU, and the texture that they are sent to. */
export class FloatTexture {
  readonly data: Float32Array;
  readonly texture: RawTexture;
  private readonly width: number;

  /** With room for at least `floats`. */
  constructor(scene: Scene, floats: number, width = TEXTURE_WIDTH, fill?: (data: Float32Array) => void) {
    const height = Math.max(1, Math.ceil(floats / (4 * width)));
    this.width = width;
    this.data = new Float32Array(4 * width * height);
    fill?.(this.data);
    this.texture = RawTexture.CreateRGBATexture(
      this.data,
      width,
      height,
      scene,
      false,
      false,
      TEXTURE_NEAREST_SAMPLINGMODE,
      TEXTURETYPE_FLOAT,
    );
  }

  /** Sends the first `floats`. */
  upload(floats: number): void {
    const height = Math.ceil(floats / (4 * this.width));
    const texture = this.texture.getInternalTexture()!;
    const data = this.data.subarray(0, 4 * this.width * height);
    if (height > 0) (texture.getEngine() as ThinEngine).updateTextureData(texture, data, 0, 0, this.width, height);
  }
}

export type BlendInputs = Record<'mixes' | 'baked' | 'solved', FloatTexture>;

/** The clip set, after a row that describes the joints. */
export function bakedTexture(scene: Scene, { rig, rows }: ClipSet): FloatTexture {
  // The row after the last is read too, though with no weight.
  return new FloatTexture(scene, rows.length + 2 * rig.bind.length, TEXTURE_WIDTH, (data) => {
    for (const joint of rig.order) getPosition(rig.bind, joint).toArray(data, joint * JOINT + 5);
    for (const joint of rig.branches[rig.spine]) data[joint * JOINT + 4] = 1;
    for (const { joint, axis, radius } of rig.wheels) {
      data.set([...axis.scale(1 / radius).asArray(), getPosition(rig.bind, joint).x], joint * JOINT);
    }
    data.set(rows, rig.bind.length);
  });
}

export function poseTexture(scene: Scene, rig: Rig, capacity: number): RenderTargetTexture {
  const size = { width: 4 * rig.names.length + MOST_PARTS, height: capacity };
  const texture = new RenderTargetTexture('footfall poses', size, scene, {
    type: scene.getEngine().getCaps().textureFloatRender ? TEXTURETYPE_FLOAT : TEXTURETYPE_HALF_FLOAT,
    samplingMode: TEXTURE_NEAREST_SAMPLINGMODE,
    generateDepthBuffer: false,
  });
  texture.gammaSpace = false;
  return texture;
}

export class BlendPass {
  private readonly renderer: EffectRenderer;
  private readonly wrapper: EffectWrapper;

  /** There is none on a server, where nothing is drawn. */
  static for(engine: AbstractEngine): BlendPass | undefined {
    if (!engine.getRenderingCanvas()) return undefined;
    const { texelFetch, textureFloatRender, textureHalfFloatRender } = engine.getCaps();
    if (!texelFetch || !(textureFloatRender || textureHalfFloatRender)) {
      throw new Error(
        'Characters need WebGPU, or WebGL2 with floating-point render targets. Move plain nodes instead.',
      );
    }
    return new BlendPass(engine);
  }

  private constructor(engine: AbstractEngine) {
    const { vertex, fragment } = engine.isWebGPU ? BLEND_WGSL : BLEND_GLSL;
    this.renderer = new EffectRenderer(engine);
    this.wrapper = new EffectWrapper({
      engine,
      name: 'footfallBlend',
      vertexShader: vertex,
      fragmentShader: fragment,
      uniformNames: ['counts'],
      samplerNames: ['mixes', 'baked', 'solved'],
      shaderLanguage: engine.isWebGPU ? ShaderLanguage.WGSL : ShaderLanguage.GLSL,
    });
  }

  isReady(): boolean {
    return this.wrapper.isReady();
  }

  run(rig: Rig, count: number, inputs: BlendInputs, poses: RenderTargetTexture): void {
    const { renderer, wrapper } = this;
    const { engine } = renderer;
    renderer.saveStates();
    // The whole of it, whatever part of the screen the last camera had.
    engine.bindFramebuffer(poses.renderTarget!, 0, undefined, undefined, true);
    engine.setAlphaMode(Constants.ALPHA_DISABLE);
    renderer.applyEffectWrapper(wrapper);
    engine.setState(false);
    wrapper.effect.setFloat4('counts', rig.names.length, rig.spine, count, 0);
    wrapper.effect.setTexture('mixes', inputs.mixes.texture);
    wrapper.effect.setTexture('baked', inputs.baked.texture);
    wrapper.effect.setTexture('solved', inputs.solved.texture);
    renderer.draw();
    engine.unBindFramebuffer(poses.renderTarget!);
    renderer.restoreStates();
  }

  dispose(): void {
    this.wrapper.dispose();
    this.renderer.dispose();
  }
}
