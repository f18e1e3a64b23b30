// Reads a small copy of a texture back from the GPU, whatever format it has there.
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { EffectRenderer, EffectWrapper } from '@babylonjs/core/Materials/effectRenderer.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { clamp, fraction } from '../characters/maths.ts';
import { BLEND_GLSL, BLEND_WGSL } from './blend-shaders.ts';

/** Texels each way. A texture no larger, such as a palette, is read as it is. */
const MOST_SIZE = 256;

// Roots are stored, so that dark colours survive eight bits.
const GLSL = `uniform sampler2D picture;
uniform vec2 size;
void main() { gl_FragColor = sqrt(texture2D(picture, gl_FragCoord.xy / size)); }`;
const WGSL = `var picture: texture_2d<f32>;
var pictureSampler: sampler;
uniform size: vec2f;
@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  fragmentOutputs.color = sqrt(textureSample(picture, pictureSampler, fragmentInputs.position.xy / uniforms.size));
}`;

/** Red, green, blue and alpha as a shader would read them at these coordinates of a mesh. */
export type Thumbnail = (u: number, v: number) => number[];

function wrap(value: number, mode: number): number {
  if (mode === Texture.CLAMP_ADDRESSMODE) return value;
  return mode === Texture.MIRROR_ADDRESSMODE ? 1 - Math.abs(2 * fraction(value / 2) - 1) : fraction(value);
}

export class ThumbnailReader {
  private readonly scene: Scene;
  private readonly renderer: EffectRenderer;
  private readonly wrapper: EffectWrapper;

  constructor(scene: Scene) {
    const engine = scene.getEngine();
    this.scene = scene;
    this.renderer = new EffectRenderer(engine);
    this.wrapper = new EffectWrapper({
      engine,
      name: 'footfallThumbnail',
      vertexShader: (engine.isWebGPU ? BLEND_WGSL : BLEND_GLSL).vertex,
      fragmentShader: engine.isWebGPU ? WGSL : GLSL,
      uniformNames: ['size'],
      samplerNames: ['picture'],
      shaderLanguage: engine.isWebGPU ? ShaderLanguage.WGSL : ShaderLanguage.GLSL,
    });
  }

  isReady(): boolean {
    return this.wrapper.isReady();
  }

  /** It draws at once, and so must not be called in the middle of a pass. */
  async read(texture: BaseTexture): Promise<Thumbnail> {
    const { renderer, wrapper } = this;
    const { engine } = renderer;
    const size = texture.getSize();
    const [width, height] = [size.width, size.height].map((side) => clamp(side, 1, MOST_SIZE));
    const target = new RenderTargetTexture('footfall thumbnail', { width, height }, this.scene, {
      generateDepthBuffer: false,
    });
    renderer.saveStates();
    engine.bindFramebuffer(target.renderTarget!, 0, undefined, undefined, true);
    engine.setAlphaMode(Constants.ALPHA_DISABLE);
    renderer.applyEffectWrapper(wrapper);
    engine.setState(false);
    wrapper.effect.setTexture('picture', texture);
    wrapper.effect.setFloat2('size', width, height);
    renderer.draw();
    engine.unBindFramebuffer(target.renderTarget!);
    renderer.restoreStates();
    const pixels = (await target.readPixels()!.finally(() => target.dispose())) as Uint8Array;
    const m = [...texture.getTextureMatrix().m];
    const cell = (value: number, mode: number, side: number) =>
      clamp(Math.floor(side * wrap(value, mode)), 0, side - 1);
    return (u, v) => {
      const x = cell(m[0] * u + m[4] * v + m[8], texture.wrapU, width);
      const y = cell(m[1] * u + m[5] * v + m[9], texture.wrapV, height);
      return [0, 1, 2, 3].map((channel) => (pixels[4 * (y * width + x) + channel] / 255) ** 2);
    };
  }

  dispose(): void {
    this.wrapper.dispose();
    this.renderer.dispose();
  }
}
