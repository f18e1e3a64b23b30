// Has hard hits knock people down.
import { checkKeys, checkNumber, describe } from '../../../core/support/checks.ts';
import { listen } from '../../listen.ts';
import type { CrowdPhysics } from '../crowd-physics.ts';
import { findObjection, ragdoll } from './ragdoll.ts';
import type { KnockDownOptions } from './types.ts';

/**
 * Makes a ragdoll of any humanoid whom a dynamic body hits hard, and has them get up again. Lighter hits, and those on
 * anyone else, push as before. Returns a function that stops it.
 */
export function knockDownOnHit(physics: CrowdPhysics, options: KnockDownOptions = {}): () => void {
  if (!physics?.onHitObservable)
    throw new TypeError(`knockDownOnHit takes what addPhysics(crowd) returns, but got ${describe(physics)}.`);
  const name = 'knockDownOnHit: options';
  checkKeys(options, name, ['speed', 'getUpAfter', 'onFall']);
  const { speed = 1.5, getUpAfter = 1, onFall } = options;
  checkNumber(speed, `${name}.speed`, 0, Infinity, 'm/s');
  checkNumber(getUpAfter, `${name}.getUpAfter`, 0, Infinity, 'seconds');
  if (onFall !== undefined && typeof onFall !== 'function')
    throw new TypeError(`${name}.onFall must be a function, but got ${describe(onFall)}.`);
  const { crowd } = physics;
  return listen(physics.onHitObservable, (hit) => {
    const { npc, velocity, point } = hit;
    // An earlier observer may have dealt with the NPC.
    if (!crowd.has(npc) || crowd.getState(npc) === 'suspended') return;
    if (velocity.length() < speed * crowd.unitsPerMetre || findObjection(crowd, npc)) return;
    hit.push = false;
    const fallen = ragdoll(crowd, npc, { velocity, point, getUpAfter });
    onFall?.(fallen);
  });
}
