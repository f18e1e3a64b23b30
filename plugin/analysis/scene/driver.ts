import type { Point } from '../../core/api/types.ts';
import type { Geometry } from './scene.ts';

/** The least that a crowd system must do to play a scene. Agents are numbers of its own choosing. */
export interface Simulation {
  add(position: Point, speed: number): number;
  goTo(agent: number, target: Point): void;
  remove(agent: number): void;
  update(dt: number): void;
  read(agent: number, out: Point): void;
  dispose(): void;
}

export interface Stage {
  geometry: Geometry;
  radius: number;
  cellSize: number;
  /** The most agents that will be present at once. */
  capacity: number;
}

/** One crowd system, set up and ready to play any scene. */
export interface Driver<S extends Simulation = Simulation> {
  name: string;
  open(stage: Stage): Promise<S>;
}
