// Other people's levels, read in place from the folder that FOOTFALL_OUTSIDE names.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import type { Geometry } from 'babylon-footfall/core';

export const OUTSIDE = process.env.FOOTFALL_OUTSIDE;
export const LEVELS = ['dungeon.obj', 'nav_test.obj', 'proto-level.glb'];

export async function readLevel(name: string): Promise<Geometry> {
  const path = join(OUTSIDE!, 'levels', name);
  const positions: number[] = [],
    indices: number[] = [];
  if (name.endsWith('.obj')) {
    for (const [kind, ...words] of readFileSync(path, 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/))) {
      const numbers = words.map((word) => parseFloat(word));
      if (kind === 'v') positions.push(...numbers.slice(0, 3));
      for (let i = 2; kind === 'f' && i < numbers.length; i++)
        indices.push(numbers[0] - 1, numbers[i - 1] - 1, numbers[i] - 1);
    }
    return { positions, indices };
  }
  for (const node of (await new NodeIO().read(path)).getRoot().listNodes()) {
    const m = node.getWorldMatrix();
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const local = primitive.getAttribute('POSITION')!.getArray()!,
        first = positions.length / 3;
      for (let i = 0; i < local.length; i += 3) {
        for (let k = 0; k < 3; k++)
          positions.push(m[k] * local[i] + m[4 + k] * local[i + 1] + m[8 + k] * local[i + 2] + m[12 + k]);
      }
      for (const index of primitive.getIndices()!.getArray()!) indices.push(first + index);
    }
  }
  return { positions, indices };
}
