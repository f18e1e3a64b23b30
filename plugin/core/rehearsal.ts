// Code runs many times slower until the engine has compiled it, and is thrown back to that each time it first takes a
// branch. A rehearsal at the end of a bake moves those waits out of a crowd's first seconds. It changes nothing that a
// crowd can see.
import { createCrowd } from './crowd.ts';
import { middleOf } from './navigation/mesh/convex.ts';
import type { Navigation } from './navigation/navigation.ts';
import type { Point } from './types.ts';

/** A smaller level holds too few people, on routes too short, for the wait to show. */
const LEAST_PATCHES = 100;
/** People who cross the level, and people who crowd to and fro between neighbouring places. */
const TRAVELLERS = 120;
const JOSTLERS = 60;
const FRAMES = 160;
const FRAME = 0.045;

let rehearsed = false;

function* play(navigation: Navigation, share: number): Generator<void> {
  const patches = navigation.surface.patches.live();
  const placeOf = (i: number): Point => {
    const { outline, ground } = patches[i % patches.length];
    const [x, z] = middleOf(outline);
    return { x, y: ground.heightAt(x, z), z };
  };
  const crowd = createCrowd({ navigation });
  const send = (from: number, to: number) => crowd.goTo(crowd.spawn({ position: placeOf(from) }), placeOf(to));
  const middle = patches.length >> 1;
  for (let i = 0; i < share * TRAVELLERS; i++) send(i * 7919, (i + 1) * 7919);
  for (let i = 0; i < share * JOSTLERS; i++) send(middle + (i % 10), middle + ((i + 5) % 10));
  crowd.on('footstep', () => {});
  crowd.on('arrived', ({ npc }) => npc % 2 === 0 && crowd.goTo(npc, placeOf(middle + (npc % 10))));
  for (let frame = 0; frame < share * FRAMES; frame++) {
    crowd.update(FRAME);
    yield;
  }
  crowd.dispose();
}

/** Yields after each frame's worth of work. */
export function* rehearse(navigation: Navigation): Generator<void> {
  if (rehearsed || navigation.surface.patches.live().length < LEAST_PATCHES) return;
  rehearsed = true;
  // V8 settles the shapes of a crowd's objects only as the second is made, and then drops all that it had compiled.
  yield* play(navigation, 0.05);
  yield* play(navigation, 1);
}
