import type { SceneCrowd } from 'babylon-footfall';
import type { Point } from 'babylon-footfall/core';
import type { LitScene } from '../shared/stage.ts';
import { loadCast } from '../shared/cast.ts';
import type { Rect } from '../town/layout.ts';

/** Something that the lab plays: a scene of the catalogue, or a level of the user's. */
export interface Trial {
  /** The crowd system that runs it. */
  system: string;
  /** Draws the people. With `thinks`, it also moves them, and the keys of `people` are its NPCs. */
  crowd: SceneCrowd;
  thinks: boolean;
  area: Rect;
  floorHeight: number;
  readonly time: number;
  readonly done: boolean;
  /** Advances a sixtieth of a second. */
  step(): void;
  people(): Map<number, Point>;
  /** Figures so far, by name. */
  figures(): Record<string, string>;
  dispose(): void;
}

const ADULTS = ['citizen', 'shopper', 'student', 'tourist', 'executive'] as const;

/** Gives a crowd its cast: the user's own character if there is one, and otherwise our adults. */
export async function castCrowd(crowd: SceneCrowd, lit: LitScene, own?: Uint8Array) {
  const cast = own ? [await crowd.loadCharacter(own)] : Object.values(await loadCast(crowd, ADULTS));
  crowd.addShadows(lit.shadows);
  return cast;
}

/** The mean of the last second's frames. */
export function formatCost(frameCosts: number[]): string {
  const recent = frameCosts.slice(-60);
  return `${(recent.reduce((sum, cost) => sum + cost, 0) / (recent.length || 1)).toFixed(2)} ms`;
}
