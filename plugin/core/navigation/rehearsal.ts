// Search code runs many times slower until the engine has compiled it. A rehearsal at the end of a bake moves that
// wait out of the frame in which a crowd first gets its orders. It changes nothing that a crowd can see.
import { middleOf } from './mesh/convex.ts';
import type { Navigation } from './navigation.ts';
import { Guide, Router } from './router.ts';
import { Spot } from './spot.ts';

/** Smaller levels have searches too short to matter. */
const LEAST_PATCHES = 150;
const WALKERS = 250,
  FRAMES = 45;

let rehearsed = false;

/** Yields after each frame's worth of work. */
export function* rehearse(navigation: Navigation): Generator<void> {
  const patches = navigation.surface.patches.live();
  if (rehearsed || patches.length < LEAST_PATCHES) return;
  rehearsed = true;
  const spots = Array.from({ length: WALKERS }, (_, i) => {
    const { outline, ground } = patches[(i * 7919) % patches.length];
    const [x, z] = middleOf(outline);
    const spot = Object.assign(new Spot(), { x, y: ground.heightAt(x, z), z });
    navigation.surface.locate(spot, 1, 0);
    return spot;
  });
  const router = new Router(navigation),
    guide = new Guide();
  for (const [slot, spot] of spots.entries()) router.request(slot, spot, spots[(slot + 1) % WALKERS], 0);
  for (let frame = 0; frame < FRAMES; frame++) {
    router.work();
    for (let slot = frame % 5; slot < WALKERS; slot += 5) router.guide(slot, spots[slot], guide);
    yield;
  }
}
