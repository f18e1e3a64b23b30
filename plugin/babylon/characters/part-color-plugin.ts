// Multiplies each vertex's colour by that of its part, which lies after the bones in the NPC's row of the pose texture.
import type { Material } from '@babylonjs/core/Materials/material.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';

const GUARD = '#if defined(BAKED_VERTEX_ANIMATION_TEXTURE) && defined(INSTANCES) && defined(VERTEXCOLOR)';

const GLSL = `${GUARD}
if (color.a >= 0.0) {
  vColor.rgb *= texelFetch(bakedVertexAnimationTexture, ivec2(color.a, bakedVertexAnimationSettingsInstanced.x), 0).rgb;
}
#endif`;

const WGSL = `${GUARD}
if (vertexInputs.color.a >= 0.0) {
  let partTexel = vec2i(vec2f(vertexInputs.color.a, vertexInputs.bakedVertexAnimationSettingsInstanced.x));
  vertexOutputs.vColor *= textureLoad(bakedVertexAnimationTexture, partTexel, 0);
}
#endif`;

export class PartColorPlugin extends MaterialPluginBase {
  static readonly NAME = 'FootfallPartColor';

  constructor(material: Material) {
    // Babylon tells effects apart by their defines, so a material with this code needs one of its own.
    super(material, PartColorPlugin.NAME, 200, { FOOTFALL_PART_COLOR: true }, true, true);
    this.doNotSerialize = true;
  }

  override getClassName(): string {
    return 'PartColorPlugin';
  }

  override isCompatible(): boolean {
    return true;
  }

  override getCustomCode(shaderType: string, language?: ShaderLanguage): Record<string, string> | null {
    return shaderType === 'vertex' ? { CUSTOM_VERTEX_MAIN_END: language === ShaderLanguage.WGSL ? WGSL : GLSL } : null;
  }
}
