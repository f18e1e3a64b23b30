// What each NPC changes in the vertices that all share: the colours of its parts, which lie after the bones in its row
// of the pose texture, its morph targets, and its fade from one level of detail to the next.
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';

/** Texels across the texture of morph entries. */
export const MORPH_TEXTURE_WIDTH = 4096;

export interface MorphTextures {
  /** `Morphs.entries`, two texels to each. */
  entries: { texture: BaseTexture };
  /** A row for each NPC who has changed a weight, four targets to a texel. */
  weights: { texture: BaseTexture };
}

/** For each mesh that has morph targets. */
export const morphTexturesOf = new WeakMap<AbstractMesh, MorphTextures>();

/**
 * The `column` of a vertex whose colour is that of one part, mixed with a `share` of another's. Its fraction holds the
 * step from one to the other, and the share.
 */
export const mixColumns = (column: number, other: number, share: number) => column + (8 + other - column + share) / 16;

const POSED = 'defined(BAKED_VERTEX_ANIMATION_TEXTURE) && defined(INSTANCES)';
/**
 * The instance's x is its row of poses. An animation of one frame has no use for its z and its w. So z is the share of
 * pixels that a fading level has taken, or 1 + the share that it has given up, and w is 1 + its row of morph weights.
 */
const INSTANCE = 'bakedVertexAnimationSettingsInstanced';

const GLSL = {
  CUSTOM_VERTEX_DEFINITIONS: `#if ${POSED}
varying float vFootfallFade;
#endif
#ifdef FOOTFALL_MORPHS
attribute float footfallMorphs;
uniform highp sampler2D footfallMorphEntries;
uniform highp sampler2D footfallMorphWeights;
#endif`,
  CUSTOM_VERTEX_UPDATE_POSITION: `#if ${POSED} && defined(FOOTFALL_MORPHS)
if (${INSTANCE}.w > 0.0) {
  for (int entry = 2 * int(footfallMorphs); entry > 0; entry += 2) {
    ivec2 texel = ivec2(entry % ${MORPH_TEXTURE_WIDTH}, entry / ${MORPH_TEXTURE_WIDTH});
    vec4 moved = texelFetch(footfallMorphEntries, texel, 0);
    vec4 turned = texelFetch(footfallMorphEntries, texel + ivec2(1, 0), 0);
    float weight = texelFetch(footfallMorphWeights, ivec2(int(moved.w) / 4, ${INSTANCE}.w - 1.0), 0)[int(moved.w) % 4];
    positionUpdated += weight * moved.xyz;
#ifdef NORMAL
    normalUpdated += weight * turned.xyz;
#endif
    if (turned.w == 0.0) { break; }
  }
}
#endif`,
  CUSTOM_VERTEX_MAIN_END: `#if ${POSED}
vFootfallFade = ${INSTANCE}.z;
#endif
#if ${POSED} && defined(VERTEXCOLOR)
if (color.a >= 0.0) {
  ivec2 partTexel = ivec2(color.a, ${INSTANCE}.x);
  vec3 partColor = texelFetch(bakedVertexAnimationTexture, partTexel, 0).rgb;
  float otherPart = 16.0 * fract(color.a);
  if (otherPart > 0.0) {
    partTexel.x += int(otherPart) - 8;
    partColor = mix(partColor, texelFetch(bakedVertexAnimationTexture, partTexel, 0).rgb, fract(otherPart));
  }
#ifdef FOOTFALL_SRGB
  partColor = mix(12.92 * partColor, 1.055 * pow(partColor, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, partColor));
#endif
  vColor.rgb *= partColor;
}
#endif`,
};

const WGSL = {
  CUSTOM_VERTEX_DEFINITIONS: `#if ${POSED}
varying vFootfallFade: f32;
#endif
#ifdef FOOTFALL_MORPHS
attribute footfallMorphs: f32;
var footfallMorphEntries: texture_2d<f32>;
var footfallMorphWeights: texture_2d<f32>;
#endif`,
  CUSTOM_VERTEX_UPDATE_POSITION: `#if ${POSED} && defined(FOOTFALL_MORPHS)
if (vertexInputs.${INSTANCE}.w > 0.0) {
  for (var entry = 2 * i32(vertexInputs.footfallMorphs); entry > 0; entry += 2) {
    let texel = vec2i(entry % ${MORPH_TEXTURE_WIDTH}, entry / ${MORPH_TEXTURE_WIDTH});
    let moved = textureLoad(footfallMorphEntries, texel, 0);
    let turned = textureLoad(footfallMorphEntries, texel + vec2i(1, 0), 0);
    let weights = textureLoad(footfallMorphWeights, vec2i(i32(moved.w) / 4, i32(vertexInputs.${INSTANCE}.w) - 1), 0);
    positionUpdated += weights[i32(moved.w) % 4] * moved.xyz;
#ifdef NORMAL
    normalUpdated += weights[i32(moved.w) % 4] * turned.xyz;
#endif
    if (turned.w == 0.0) { break; }
  }
}
#endif`,
  CUSTOM_VERTEX_MAIN_END: `#if ${POSED}
vertexOutputs.vFootfallFade = vertexInputs.${INSTANCE}.z;
#endif
#if ${POSED} && defined(VERTEXCOLOR)
if (vertexInputs.color.a >= 0.0) {
  let partTexel = vec2i(vec2f(vertexInputs.color.a, vertexInputs.${INSTANCE}.x));
  var partColor = textureLoad(bakedVertexAnimationTexture, partTexel, 0).rgb;
  let otherPart = 16.0 * fract(vertexInputs.color.a);
  if (otherPart > 0.0) {
    let otherColor = textureLoad(bakedVertexAnimationTexture, partTexel + vec2i(i32(otherPart) - 8, 0), 0).rgb;
    partColor = mix(partColor, otherColor, fract(otherPart));
  }
#ifdef FOOTFALL_SRGB
  partColor = mix(12.92 * partColor, 1.055 * pow(partColor, vec3f(1.0 / 2.4)) - 0.055, step(vec3f(0.0031308), partColor));
#endif
  vertexOutputs.vColor *= vec4f(partColor, 1.0);
}
#endif`,
};

// The dither is Jimenez's interleaved gradient noise (Next Generation Post Processing in Call of Duty, 2014).
const GLSL_FRAGMENT = {
  CUSTOM_FRAGMENT_DEFINITIONS: `#if ${POSED}
varying float vFootfallFade;
#endif`,
  CUSTOM_FRAGMENT_MAIN_BEGIN: `#if ${POSED}
float footfallDither = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
if (vFootfallFade != 0.0 && (footfallDither < fract(vFootfallFade)) == (vFootfallFade > 1.0)) { discard; }
#endif`,
};

const WGSL_FRAGMENT = {
  CUSTOM_FRAGMENT_DEFINITIONS: `#if ${POSED}
varying vFootfallFade: f32;
#endif`,
  CUSTOM_FRAGMENT_MAIN_BEGIN: `#if ${POSED}
let footfallFade = fragmentInputs.vFootfallFade;
let footfallDither = fract(52.9829189 * fract(dot(fragmentInputs.position.xy, vec2f(0.06711056, 0.00583715))));
if (footfallFade != 0.0 && (footfallDither < fract(footfallFade)) == (footfallFade > 1.0)) { discard; }
#endif`,
};

export class SkinPlugin extends MaterialPluginBase {
  static readonly NAME = 'FootfallSkin';

  constructor(material: Material) {
    // Babylon tells effects apart by their defines, so a material with this code needs one of its own.
    super(material, SkinPlugin.NAME, 200, { FOOTFALL_SKIN: true, FOOTFALL_MORPHS: false, FOOTFALL_SRGB: false });
    this.registerForExtraEvents = this.doNotSerialize = true;
    this._enable(true);
  }

  override getClassName(): string {
    return 'FootfallSkinPlugin';
  }

  override isCompatible(): boolean {
    return true;
  }

  override prepareDefines(defines: MaterialDefines, _scene: unknown, mesh: AbstractMesh): void {
    defines.FOOTFALL_MORPHS = morphTexturesOf.has(mesh);
    defines.FOOTFALL_SRGB = this._material.getClassName() === 'StandardMaterial';
  }

  override getAttributes(attributes: string[], _scene: unknown, mesh: AbstractMesh): void {
    if (morphTexturesOf.has(mesh)) attributes.push('footfallMorphs');
  }

  override getSamplers(samplers: string[]): void {
    samplers.push('footfallMorphEntries', 'footfallMorphWeights');
  }

  /** Called for every mesh, unlike `bindForSubMesh`: two crowds share a character's materials, but not their weights. */
  override hardBindForSubMesh(_uniforms: unknown, _scene: unknown, _engine: unknown, subMesh: SubMesh): void {
    const textures = morphTexturesOf.get(subMesh.getMesh());
    if (!textures) return;
    subMesh.effect?.setTexture('footfallMorphEntries', textures.entries.texture);
    subMesh.effect?.setTexture('footfallMorphWeights', textures.weights.texture);
  }

  override getCustomCode(shaderType: string, language?: ShaderLanguage): Record<string, string> | null {
    const [vertex, fragment] = language === ShaderLanguage.WGSL ? [WGSL, WGSL_FRAGMENT] : [GLSL, GLSL_FRAGMENT];
    return shaderType === 'vertex' ? vertex : fragment;
  }
}
