// Levels for carts, and a watcher that measures their turns from positions and facings alone.
import { apart, at, block, fence, floor, partition } from './levels.ts';

export const cart = (turnRadius, speed, backSpeed = 0, more = {}) => ({
  speed,
  mobility: { turnRadius, sideSpeed: 0, backSpeed },
  ...more,
});

/** A fenced square of `size` metres with sheds in it, and a wall down the middle that has two gates. */
export function yard(size, random) {
  const half = size / 2;
  const gate = (z) => [z * size * (0.15 + 0.15 * random()), 2.4 + 2 * random()];
  const sheds = Array.from({ length: 6 }, (_, i) => {
    const [x, z] = [(i % 2 ? 1 : -1) * size * (0.22 + 0.1 * random()), size * 0.7 * (random() - 0.5)];
    const [wide, deep] = [size * 0.05 * (0.3 + random()), size * 0.05 * (0.3 + random())];
    return block(x - wide, z - deep, x + wide, z + deep);
  });
  const ground = [floor(-half, -half, half, half), fence(-half, -half, half, half)];
  return [...ground, partition(0, -half, half, gate(-1), gate(1)), ...sheds].flat();
}

/** Three by three blocks, with streets about `width` metres wide between and round them. */
export function streets(width, random) {
  const pitch = 3.5 * width;
  const half = 1.5 * pitch + width / 2;
  const side = () => (pitch - width * (0.8 + 0.4 * random())) / 2;
  const blocks = [-pitch, 0, pitch].flatMap((x) =>
    [-pitch, 0, pitch].map((z) => block(x - side(), z - side(), x + side(), z + side())),
  );
  return [floor(-half, -half, half, half), fence(-half, -half, half, half), ...blocks].flat();
}

/** Call `look` after every tick. `tight` counts the ticks in which the facing, or the track, bent tighter than the circle. */
export function watchTurns(crowd, npc) {
  const { turnRadius } = crowd.getSettings(npc).mobility;
  const read = () => ({ ...crowd.getPosition(npc), facing: crowd.getFacing(npc) });
  const seen = { tight: 0, driven: 0, reversed: 0, track: [read()], look };
  let last;
  function look() {
    const [before, now] = [seen.track.at(-1), read()];
    const step = at(now.x - before.x, now.z - before.z);
    const run = apart(now, before);
    const turn = Math.abs(Math.asin(Math.sin(now.facing - before.facing)));
    const bend = last ? Math.abs(step.x * last.step.z - step.z * last.step.x) / (run * last.run) : 0;
    const kinked = last && Math.min(run, last.run) > 1e-3 && turnRadius * bend > Math.max(run, last.run) + 2e-3;
    if (turnRadius * turn > run + 1e-3 || kinked) seen.tight++;
    seen.driven += run;
    if (step.x * Math.sin(now.facing) + step.z * Math.cos(now.facing) < 0) seen.reversed += run;
    seen.track.push(now);
    last = { step, run };
  }
  return seen;
}

/** Runs until the orders of all `npcs` have ended. Gives each one's turns, with the event and its time. */
export function driveAll(crowd, npcs, seconds, eachTick = () => {}) {
  const trips = npcs.map((npc) => Object.assign(watchTurns(crowd, npc), { npc, ended: '', time: Infinity }));
  const began = crowd.time;
  const offs = ['arrived', 'unreachable'].map((ended) =>
    crowd.on(ended, ({ npc }) => Object.assign(trips[npcs.indexOf(npc)] ?? {}, { ended, time: crowd.time - began })),
  );
  for (let tick = 0; tick < 20 * seconds && trips.some(({ ended }) => !ended); tick++) {
    crowd.update(0.05);
    for (const trip of trips) if (trip.time + began > crowd.time - 0.06) trip.look();
    eachTick();
  }
  for (const off of offs) off();
  return trips;
}
