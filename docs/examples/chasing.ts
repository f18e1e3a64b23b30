import type { Body, Crowd, Npc } from 'babylon-footfall/core';

/** The wolves close in on the player. The sheep run, and cower if they are cornered. */
export function startHunt(crowd: Crowd, player: Body, wolves: Npc[], sheep: Npc[], cower: (npc: Npc) => void) {
  for (const wolf of wolves) crowd.follow(wolf, player, { distance: 1.5 });
  for (const one of sheep) {
    crowd.configure(one, { speed: 4 });
    crowd.flee(one, player, { distance: 20 });
  }
  crowd.on('unreachable', ({ npc }) => sheep.includes(npc) && cower(npc));
}
