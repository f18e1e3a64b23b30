// For experiments that drive a crowd themselves, rather than play a scene.
import { bakeNavigation, type Crowd, type Navigation, type Point } from 'babylon-footfall/core';
import type { Segment } from 'babylon-footfall/analysis';
import { plotChart } from './chart.ts';
import { geometryOf } from '../../plugin/analysis/scene/scene.ts';

/** Seconds in each update. */
export const FRAME = 0.1;

export const at = (x: number, z: number): Point => ({ x, y: 0, z });

/** A flat floor under some walls. */
export function bakeWalls(walls: Segment[], cellSize = 0.1): Promise<Navigation> {
  return bakeNavigation(geometryOf({ walls, people: [], limit: 0 }), { agentRadius: 0.2, cellSize });
}

/** Runs a crowd for some seconds, or until `watch`, which is called after each update, returns true. */
export function runFor(crowd: Crowd, seconds: number, watch?: () => boolean | void): void {
  for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) {
    crowd.update(FRAME);
    if (watch?.()) return;
  }
}

/** How many are still inside as time goes on, from the times at which they left. */
export function plotLeaving(title: string, runs: Record<string, number[]>): string {
  const series = Object.entries(runs).map(([name, times]) => ({
    name,
    style: 'line' as const,
    points: times.map((time, i) => [time, times.length - 1 - i] as const).filter(([, left]) => left % 10 === 0),
  }));
  return plotChart(series, { title, x: 'time, s', y: 'people inside' });
}
