import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateLineSystem } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import type { LinesMesh } from '@babylonjs/core/Meshes/linesMesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Point } from 'babylon-footfall/core';

export interface Line {
  colour: Color4;
  points: readonly Point[];
}

/** Lines lie this far above the points that they join, m. */
const LIFT = 0.03;

/** One mesh of coloured lines on the ground, which can be drawn afresh. */
export class GroundLines {
  private readonly mesh: LinesMesh;

  constructor(scene: Scene) {
    const seed = { lines: [[Vector3.Zero(), Vector3.Zero()]], colors: [[new Color4(), new Color4()]] };
    this.mesh = Object.assign(CreateLineSystem('lines', seed, scene), { isPickable: false, isVisible: false });
  }

  draw(lines: Line[]): void {
    const data = { positions: [] as number[], colors: [] as number[], indices: [] as number[] };
    for (const { colour, points } of lines) {
      points.forEach(({ x, y, z }, index) => {
        const vertex = data.positions.length / 3;
        data.positions.push(x, y + LIFT, z);
        data.colors.push(colour.r, colour.g, colour.b, colour.a);
        if (index > 0) data.indices.push(vertex - 1, vertex);
      });
    }
    this.mesh.isVisible = data.indices.length > 0;
    if (this.mesh.isVisible) Object.assign(new VertexData(), data).applyToMesh(this.mesh);
  }
}
