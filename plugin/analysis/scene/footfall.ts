import * as source from '../../core/index.ts';
import type { Crowd, CrowdOptions, Navigation } from '../../core/index.ts';
import type { Driver, Simulation } from './driver.ts';

export interface FootfallSimulation extends Simulation {
  /** Its agents are this crowd's NPCs. */
  crowd: Crowd;
}

export interface FootfallOptions extends Omit<CrowdOptions, 'navigation'> {
  /** Keeps baked levels between plays, which saves most of a short scene's cost. Its owner disposes them. */
  levels?: Map<string, Navigation>;
  /** Another copy of the core entry, such as the built one. */
  core?: typeof source;
}

/** Plays scenes through Footfall's public API. */
export function footfall({ levels, core = source, ...options }: FootfallOptions = {}): Driver<FootfallSimulation> {
  return {
    name: 'Footfall',
    async open({ geometry, radius, cellSize }) {
      const key = levels ? `${radius} ${cellSize} ${geometry.positions.join()}` : '';
      const navigation = levels?.get(key) ?? (await core.bakeNavigation(geometry, { agentRadius: radius, cellSize }));
      levels?.set(key, navigation);
      const crowd = core.createCrowd({ seed: 1, ...options, navigation });
      return {
        crowd,
        add: (position, speed) => crowd.spawn({ position, radius, speed }),
        goTo: (npc, target) => crowd.goTo(npc, target),
        remove: (npc) => crowd.remove(npc),
        update: (dt) => crowd.update(dt),
        read: (npc, out) => void crowd.getPosition(npc, out),
        dispose() {
          crowd.dispose();
          if (!levels) navigation.dispose();
        },
      };
    },
  };
}
