// What a crowd leaves on the floor: trails, and a map of density. Both need only positions, so they suit any system.
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Point } from 'babylon-footfall/core';
import { matte } from '../scenery/paint.ts';
import type { Rect } from '../town/layout.ts';
import { GroundLines } from './lines.ts';

/** Seconds between samples. */
export const TRACE_INTERVAL = 0.2;
/** All trails together hold at most this many points, so a small crowd's are long and a large one's short. */
const TRAIL_POINTS = 20_000;
/** The density map's finest cell, the most cells along a side, and the spread of each person over it (one σ), m. */
const CELL = 0.25;
const MOST_CELLS = 256;
const SPREAD = 0.6;
/** The density at the hot end of the scale, people/m². */
const DENSEST = 3;

export class Trails {
  private readonly trails = new Map<number, Point[]>();
  private readonly lines: GroundLines;

  constructor(scene: Scene) {
    this.lines = new GroundLines(scene);
  }

  record(people: Map<number, Point>): void {
    const longest = TRAIL_POINTS / Math.max(this.trails.size, 50);
    for (const [id, { x, y, z }] of people) {
      const trail = this.trails.get(id) ?? [];
      this.trails.set(id, trail);
      trail.splice(0, Math.max(0, trail.push({ x, y, z }) - longest));
    }
  }

  /** Coloured by the way that each leads, which is what makes lanes show. */
  draw(visible: boolean): void {
    const line = (points: Point[]) => {
      const [first, last] = [points[0], points.at(-1)!];
      const hue = (Math.atan2(last.z - first.z, last.x - first.x) * 180) / Math.PI + 375;
      return { points, colour: Color3.FromHSV(hue % 360, 0.9, 0.75).toColor4(0.8) };
    };
    this.lines.draw(visible ? [...this.trails.values()].map(line) : []);
  }
}

export class DensityMap {
  private readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly texture: RawTexture;
  private readonly mesh: Mesh;

  constructor(
    scene: Scene,
    private readonly area: Rect,
    height: number,
  ) {
    const [x0, z0, x1, z1] = area;
    this.cell = Math.max(CELL, Math.max(x1 - x0, z1 - z0) / MOST_CELLS);
    [this.columns, this.rows] = [x1 - x0, z1 - z0].map((length) => Math.ceil(length / this.cell));
    this.texture = RawTexture.CreateRGBATexture(
      null,
      this.columns,
      this.rows,
      scene,
      false,
      false,
      Constants.TEXTURE_BILINEAR_SAMPLINGMODE,
    );
    this.texture.hasAlpha = true;
    const [width, depth] = [this.columns * this.cell, this.rows * this.cell];
    this.mesh = CreateGround('density', { width, height: depth }, scene);
    this.mesh.position.set(x0 + width / 2, height + 0.02, z0 + depth / 2);
    const look = { unlit: true, albedoTexture: this.texture, useAlphaFromAlbedoTexture: true };
    Object.assign(this.mesh, {
      material: Object.assign(matte(scene, 'density'), look),
      isPickable: false,
      isVisible: false,
    });
  }

  draw(people: Map<number, Point>, visible: boolean): void {
    this.mesh.isVisible = visible;
    if (!visible) return;
    const { cell, columns, rows, area } = this;
    const density = new Float32Array(columns * rows);
    const spread = Math.max(SPREAD, cell);
    const span = (middle: number, count: number) => [
      Math.max(0, Math.floor(middle - (3 * spread) / cell)),
      Math.min(count - 1, Math.ceil(middle + (3 * spread) / cell)),
    ];
    for (const { x, z } of people.values()) {
      const [u, v] = [(x - area[0]) / cell - 0.5, (z - area[1]) / cell - 0.5];
      const [[left, right], [near, far]] = [span(u, columns), span(v, rows)];
      for (let row = near; row <= far; row++) {
        for (let column = left; column <= right; column++) {
          const squared = ((column - u) ** 2 + (row - v) ** 2) * (cell / spread) ** 2;
          density[row * columns + column] += Math.exp(-squared / 2) / (2 * Math.PI * spread ** 2);
        }
      }
    }
    const pixels = new Uint8Array(density.length * 4);
    density.forEach((value, index) => {
      const heat = Math.min(1, value / DENSEST);
      pixels.set([255 - 70 * heat ** 2, 215 * (1 - heat), 40, 235 * Math.min(1, 4 * heat)], index * 4);
    });
    this.texture.update(pixels);
  }
}
