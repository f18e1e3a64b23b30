// Finds where someone should go who is no longer on the mesh, as when an obstacle has landed on them.
import { length } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import { boundsOf, nearestIn } from './mesh/convex.ts';
import type { Patch } from './mesh/patches.ts';
import { copySpot, Spot } from './spot.ts';
import type { Surface } from './surface.ts';

/** How far it looks, in turn, m. */
const REACHES = [1, 3, 9, 27];
/** The step at which a way is checked against the baked ground, m. Erosion makes every wall thicker than this. */
const STRIDE = 0.1;

/**
 * Moves `spot` to the nearest open ground that a straight walk over the baked mesh leads to, so never through a
 * wall or off a ledge. False when there is none.
 */
export function moveToOpenGround(surface: Surface, spot: Spot, filter: number): boolean {
  const { layer, open } = surface.filters[filter];
  const { patches, polygons } = surface;
  const { headroom } = patches;
  const here = boundsOf([spot.x, spot.z]);
  const under = patches
    .near(here, STRIDE)
    .find((patch) => covers(patch, spot.x, spot.z) && isOn(patch, spot, headroom));
  // The baked ground itself has gone, as under an obstacle of the game's own tile cache.
  if (!under) return surface.locate(spot, REACHES[2], filter);
  for (const reach of REACHES) {
    const pieces = patches.near(here, reach).flatMap(({ index }) => layer.pieces[index]);
    const exits = pieces
      .filter(({ area }) => open[area])
      .map(({ outline, slot, patch }) => {
        const [x, z] = nearestIn(outline, spot.x, spot.z);
        const exit = Object.assign(new Spot(), { poly: polygons.ids[slot], x, y: patch.ground.heightAt(x, z), z });
        return { exit, distance: length(x - spot.x, z - spot.z) };
      });
    const best = exits
      .filter(({ distance }) => distance <= reach)
      .sort((a, b) => a.distance - b.distance)
      .find(({ exit, distance }) => leadsTo(under, spot, exit, Math.ceil(distance / STRIDE), headroom));
    if (!best) continue;
    copySpot(best.exit, spot);
    return true;
  }
  return false;
}

const isOn = ({ ground }: Patch, { x, y, z }: Point, headroom: number) =>
  Math.abs(ground.heightAt(x, z) - y) < headroom / 2;

function covers({ outline }: Patch, x: number, z: number): boolean {
  const [px, pz] = nearestIn(outline, x, z);
  return Math.abs(px - x) + Math.abs(pz - z) < 0.01;
}

function leadsTo(start: Patch, from: Point, to: Point, steps: number, headroom: number): boolean {
  let patch: Patch | undefined = start;
  for (let step = 1; step <= steps && patch; step++) {
    const x = from.x + ((to.x - from.x) * step) / steps,
      z = from.z + ((to.z - from.z) * step) / steps;
    if (covers(patch, x, z)) continue;
    patch = [...patch.neighbours, ...patch.neighbours.flatMap(({ neighbours }) => neighbours)].find((next) =>
      covers(next, x, z),
    );
  }
  return !!patch && isOn(patch, to, headroom);
}
