import { inTurn } from '../../validation/experiment.ts';
import { reading, type RunWorkload } from './benchmark.ts';

const SYSTEMS = ['Footfall', 'DetourCrowd', 'navcat'] as const;

/** Times one scene in all three systems. `readings` holds each one's mean frame. */
export async function race(run: RunWorkload, label: string, scene: { count: number; packed?: boolean }) {
  const results = await inTurn(SYSTEMS, (system) => run('frames', { system, ...scene }));
  const readings = SYSTEMS.map((system, i) => reading(`${label}: ${system}, ms a frame`, results[i].mean));
  return { ours: results[0], detour: results[1], readings };
}
