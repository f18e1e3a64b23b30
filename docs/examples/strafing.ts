import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Character, SceneCrowd } from 'babylon-footfall';

/** The game moves the node, and turns it to aim. The character steps whichever way the node goes. */
export function addPlayer(crowd: SceneCrowd, character: Character, node: TransformNode) {
  return crowd.addBody({ node, character, ownFacing: true });
}
