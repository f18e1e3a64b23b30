import type { RecastNavigationJSPluginV2 } from '@babylonjs/addons';
import type { Scene, TransformNode, Vector3 } from '@babylonjs/core';
import { createAgentCrowd } from 'babylon-footfall';

export function sendAgent(plugin: RecastNavigationJSPluginV2, scene: Scene, node: TransformNode, to: Vector3) {
  // It was: const crowd = plugin.createCrowd(100, 0.5, scene);
  const crowd = createAgentCrowd(plugin, scene);

  const detourOnly = { collisionQueryRange: 2, pathOptimizationRange: 10, separationWeight: 1 };
  const parameters = { radius: 0.25, height: 1.8, maxSpeed: 1.4, maxAcceleration: 3, ...detourOnly };
  crowd.agentGoto(crowd.addAgent(node.position, parameters, node), to);
  return crowd;
}
