import type { PatchData } from '../mesh/patches.ts';
import { bakeTile } from './bake-tile.ts';
import type { Job } from './job.ts';
import { closedTriangles, isEnclosed } from './solids.ts';

let loading: Promise<typeof import('recast-navigation')> | undefined;

/** Two calls of `init` at once would start two copies of Recast. */
function loadRecast() {
  loading ??= import('recast-navigation').then(async (recast) => {
    await recast.init();
    return recast;
  });
  loading.catch(() => (loading = undefined));
  return loading;
}

/** Bakes every tile, and waits for `afterTile` in between. */
export async function runJob(job: Job, afterTile: (fraction: number) => Promise<void> | void): Promise<PatchData[]> {
  const { level, settings, tiles } = job;
  const recast = await loadRecast();
  const closed = closedTriangles(level);
  const open: PatchData[] = [],
    enclosed: PatchData[] = [];
  for (const [i, tile] of tiles.entries()) {
    const shells = tile.triangles.filter((triangle) => closed[triangle]);
    for (const patch of bakeTile(recast.Raw, job, tile)) {
      (isEnclosed(patch, level, shells, settings.agentHeight) ? enclosed : open).push(patch);
    }
    await afterTile((i + 1) / tiles.length);
  }
  return open.length ? open : enclosed;
}
