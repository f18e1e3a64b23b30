import { Crowd, init } from 'recast-navigation';
import { generateSoloNavMesh } from 'recast-navigation/generators';
import type { Driver } from '../../../plugin/analysis/scene/driver.ts';
import { peerAgent } from './peer-agent.ts';

/** DetourCrowd, which Babylon's navigation plugin runs. */
export const detour: Driver = {
  name: 'DetourCrowd',
  async open({ geometry, radius, cellSize, capacity }) {
    await init();
    const baked = generateSoloNavMesh(geometry.positions, geometry.indices, {
      cs: cellSize,
      ch: 0.1,
      walkableRadius: Math.round(radius / cellSize),
      walkableHeight: 18,
      walkableClimb: 3,
      maxEdgeLen: Math.round(12 / cellSize),
    });
    if (!baked.success) throw new Error(`Recast could not bake the scene: ${baked.error}`);
    const crowd = new Crowd(baked.navMesh, { maxAgents: Math.max(1, capacity), maxAgentRadius: radius });
    return {
      add: (position, speed) => crowd.addAgent(position, peerAgent(radius, speed)).agentIndex,
      goTo: (agent, target) => void crowd.agents[agent].requestMoveTarget(target),
      remove: (agent) => crowd.removeAgent(agent),
      update: (dt) => crowd.update(dt),
      read: (agent, out) => void Object.assign(out, crowd.agents[agent].position()),
      dispose() {
        crowd.destroy();
        baked.navMesh.destroy();
      },
    };
  },
};
