import type { TransformNode, Vector3 } from '@babylonjs/core';
import type { SceneCrowd } from 'babylon-footfall';

/** Returns a function to call in each frame, with the velocity that the player asks for. */
export function addPlayer(crowd: SceneCrowd, node: TransformNode) {
  const body = crowd.addBody({ node, radius: 0.3 });
  return (velocity: Vector3, dt: number) => {
    const target = crowd.getPosition(body).add(velocity.scale(dt));
    crowd.slideBody(body, target); // moves the node too
  };
}
