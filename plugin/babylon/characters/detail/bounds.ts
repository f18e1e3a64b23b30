// The ball that holds a character in every pose, be it tall, long or in the air.
import type { ClipSet } from '../gait/clip-set.ts';
import { JOINT, SCALE, X, Y, Z } from '../posture.ts';
import { forInSlices } from '../breathe.ts';
import { Vertex, VERTEX_SIZE, type Triangles } from './vertices.ts';

/** A joint with less than this share of a vertex does not count as carrying it. */
const LEAST_WEIGHT = 0.2;
/** For what is added to the baked poses: side steps, leaning, feet on stairs and morph targets. */
const MARGIN = 1.1;

/** In metres, at the character's own size. */
export interface Bounds {
  /** The height of the centre over the NPC's position. */
  y: number;
  /** While it stands, walks and runs. */
  radius: number;
  /** While it plays any of its clips. */
  clipRadius: number;
}

/** How far each joint's skin reaches from it, or -1 if it has none. */
async function measureReach(meshes: readonly Triangles[], bind: Float32Array): Promise<Float64Array> {
  const reach = new Float64Array(bind.length / JOINT).fill(-1);
  for (const { vertices } of meshes) {
    await forInSlices(vertices.length / VERTEX_SIZE, (vertex) => {
      for (let slot = 0, at = vertex * VERTEX_SIZE; slot < 4; slot++) {
        if (vertices[at + Vertex.weights + slot] < LEAST_WEIGHT) continue;
        const joint = vertices[at + Vertex.joints + slot];
        let squared = 0;
        for (let axis = 0; axis < 3; axis++) squared += (vertices[at + axis] - bind[joint * JOINT + X + axis]) ** 2;
        reach[joint] = Math.max(reach[joint], Math.sqrt(squared));
      }
    });
  }
  return reach;
}

export async function measureBounds(meshes: readonly Triangles[], { rig, rows, idle }: ClipSet): Promise<Bounds> {
  const reach = await measureReach(meshes, rig.bind);
  const size = rig.bind.length;
  const heights = [...reach.keys()]
    .filter((joint) => reach[joint] >= 0)
    .map((joint) => rows[idle.row * size + joint * JOINT + Y]);
  const y = (Math.min(...heights) + Math.max(...heights)) / 2;
  const bounds = { y, radius: 0, clipRadius: 0 };
  await forInSlices(rows.length / size, (row) => {
    for (let joint = 0, at = row * size; joint < reach.length; joint++, at += JOINT) {
      // The rows of side steps hold differences, and so have a scale of about 0.
      if (reach[joint] < 0 || rows[at + SCALE] < 0.01) continue;
      const away = Math.sqrt(rows[at + X] ** 2 + (rows[at + Y] - y) ** 2 + rows[at + Z] ** 2);
      const radius = MARGIN * (away + reach[joint] * rows[at + SCALE]);
      if (radius > bounds.clipRadius) bounds.clipRadius = radius;
      if (radius > bounds.radius && row <= idle.row + idle.steps) bounds.radius = radius;
    }
  });
  return bounds;
}
