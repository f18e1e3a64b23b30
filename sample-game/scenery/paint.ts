// Turns shapes into Babylon meshes, and makes the town's few textures on a canvas.
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Shapes } from '../town/shapes.ts';

/** Metres that one copy of the paving's texture covers. */
const PAVING_SPAN = 4.8;

export function matte(scene: Scene, name: string): PBRMaterial {
  return Object.assign(new PBRMaterial(name, scene), { metallic: 0, roughness: 1, specularIntensity: 0 });
}

/** One mesh of whatever `draw` adds. Textures lie on it as seen from above. */
export function meshOf(name: string, material: PBRMaterial, draw: (shapes: Shapes) => void): Mesh {
  const shapes = new Shapes();
  draw(shapes);
  const { positions, normals, colours, indices } = shapes;
  const linear = new Map(
    [...new Set(colours)].map((hex) => [hex, Color3.FromHexString(hex).toLinearSpace().toColor4().asArray()]),
  );
  const mesh = new Mesh(name, material.getScene());
  Object.assign(new VertexData(), {
    positions,
    normals,
    colors: colours.flatMap((hex) => linear.get(hex)!),
    uvs: positions.filter((_, index) => index % 3 !== 1).map((value) => value / PAVING_SPAN),
    // Babylon's front faces wind the other way.
    indices: indices.toReversed(),
  }).applyToMesh(mesh);
  return Object.assign(mesh, { material, receiveShadows: true, isPickable: false });
}

export function pavingMaterial(scene: Scene): PBRMaterial {
  const [size, rows, columns] = [512, 8, 6];
  const texture = new DynamicTexture('paving', size, scene, true);
  const context = texture.getContext();
  context.fillStyle = '#e0dcd8';
  context.fillRect(0, 0, size, size);
  for (let row = 0; row < rows; row++) {
    for (let column = -1; column < columns; column++) {
      const stone = row * columns + ((column + columns) % columns);
      context.fillStyle = `hsl(35 20% ${94.5 + 5.5 * ((stone * stone * 0.618) % 1)}%)`;
      const x = ((column + (row % 2) / 2) * size) / columns;
      context.fillRect(x + 1.5, (row * size) / rows + 1.5, size / columns - 3, size / rows - 3);
    }
  }
  texture.update();
  texture.wrapU = texture.wrapV = Texture.WRAP_ADDRESSMODE;
  return Object.assign(matte(scene, 'paving'), { albedoTexture: texture });
}

export function signMaterial(scene: Scene, text: string): PBRMaterial {
  const texture = new DynamicTexture(text, { width: 384, height: 64 }, scene, true);
  texture.drawText(text, null, 48, 'bold 46px Georgia, serif', '#fbf3e2', '#33474d');
  return Object.assign(matte(scene, text), { albedoTexture: texture });
}
