// Makes a humanoid NPC go limp.
import { requireNpc } from '../../../core/api/handles.ts';
import type { Npc } from '../../../core/api/types.ts';
import { checkKeys, checkNumber, checkPoint, describe } from '../../../core/support/checks.ts';
import type { SceneCrowd } from '../../scene-crowd.ts';
import { requireEngine } from '../options.ts';
import { isHumanoid } from './anatomy.ts';
import { Fallen } from './fallen.ts';
import type { Ragdoll, RagdollOptions } from './types.ts';

function checkOptions(options: RagdollOptions): void {
  const name = 'ragdoll: options';
  checkKeys(options, name, ['velocity', 'point', 'getUpAfter', 'mass']);
  const { getUpAfter, mass } = options;
  for (const key of ['velocity', 'point'] as const)
    if (options[key] !== undefined) checkPoint(options[key], `${name}.${key}`);
  if (getUpAfter !== undefined) checkNumber(getUpAfter, `${name}.getUpAfter`, 0, Infinity, 'seconds');
  if (mass !== undefined) checkNumber(mass, `${name}.mass`, 0.01, 1e6, 'kg');
}

/** Why an NPC cannot be a ragdoll, and what to do instead. */
export function findObjection(crowd: SceneCrowd, npc: Npc): string | undefined {
  const renderer = crowd.appearances.characters?.renderer;
  if (!renderer?.has(npc))
    return `NPC ${npc} has no character. Give it one from loadCharacter, or call crowd.suspend and move its node yourself.`;
  const { character } = renderer.read(npc);
  if (isHumanoid(character)) return undefined;
  return `"${character.name}" is not a humanoid, upright on two legs and with two arms. Use crowd.push or playClip for it.`;
}

/**
 * Hands a humanoid NPC to the scene's physics, which must be v2, such as Havok. It is suspended, and falls from its
 * present pose and velocity. For one who is down already, or getting up, this is another blow to the same ragdoll.
 */
export function ragdoll(crowd: SceneCrowd, npc: Npc, options: RagdollOptions = {}): Ragdoll {
  if (!crowd?.scene || !crowd.core)
    throw new TypeError(`ragdoll takes the crowd that \`await addCrowd(scene)\` gives, but got ${describe(crowd)}.`);
  requireNpc(crowd.core.simulation, npc, 'ragdoll');
  checkOptions(options);
  requireEngine(crowd.scene, 'ragdoll');
  const objection = findObjection(crowd, npc);
  if (objection) throw new Error(`ragdoll: ${objection}`);
  const puppet = crowd.appearances.renderer.getPuppet(npc);
  const fallen = puppet instanceof Fallen ? puppet : new Fallen(crowd, npc);
  fallen.fall(options);
  return fallen;
}
