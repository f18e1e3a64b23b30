import { describe, expect, it } from 'vitest';
import { apart, at, drawing, room, runFor } from '../behaviour/support.ts';

describe('corners', () => {
  it.each([0.7, 0.9, 1.5])('a runner who comes along a wall takes a door of %f m at the first try', async (width) => {
    const between = drawing(1);
    const crowd = await room([
      [20, 0, 20, 10 - width / 2],
      [20, 10 + width / 2, 20, 20],
    ]);
    for (let run = 0; run < 40; run++) {
      const position = at(20 - between(0.4, 4), 10 + (run % 2 ? 1 : -1) * between(1, 8));
      const npc = crowd.spawn({ position, speed: between(2.4, 4) });
      crowd.goTo(npc, at(20 + between(0.5, 9), between(2, 18)));
      runFor(crowd, 0.1);
      let spare = crowd.getDistanceLeft(npc) + 3.5;
      for (let last = position, i = 0; i < 150; i++) {
        runFor(crowd, 0.1);
        const now = crowd.getPosition(npc);
        spare -= apart(now, last);
        last = now;
      }
      expect([crowd.getState(npc), spare > 0], `run ${run}`).toEqual(['idle', true]);
      crowd.remove(npc);
    }
  });

  it('nobody circles a corner of a costly area', async () => {
    for (let seed = 1; seed <= 16; seed++) {
      const between = drawing(seed);
      const somewhere = () => at(between(1, 39), between(1, 19));
      const crowd = await room([], seed);
      for (let i = 0; i < 8; i++) {
        const size = { x: between(1, 10), y: 1, z: between(1, 6) };
        crowd.navigation.addArea('grass', { position: somewhere(), size, rotation: between(0, 3) });
        crowd.navigation.addObstacle({ position: somewhere(), radius: between(0.1, 1), height: 1 });
      }
      /** How far each has turned, one way less the other, since its order. */
      const walkers = new Map();
      const send = (npc) => {
        crowd.goTo(npc, somewhere());
        walkers.set(npc, { facing: crowd.getFacing(npc), turned: 0 });
      };
      for (let i = 0; i < 40; i++) send(crowd.spawn({ position: somewhere(), areaCosts: { grass: 3 } }));
      crowd.on('arrived', ({ npc }) => send(npc));
      crowd.on('unreachable', ({ npc }) => send(npc));
      let most = 0;
      runFor(crowd, 240, () => {
        for (const [npc, walker] of walkers) {
          const turn = crowd.getFacing(npc) - walker.facing;
          walker.facing += turn;
          walker.turned += Math.atan2(Math.sin(turn), Math.cos(turn));
          most = Math.max(most, Math.abs(walker.turned));
        }
      });
      expect(most / (2 * Math.PI), `circles, seed ${seed}`).toBeLessThan(2);
    }
  });
});
