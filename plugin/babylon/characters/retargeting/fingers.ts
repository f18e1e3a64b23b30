// Finds the fingers of a hand from where they lie.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { childrenOf, type Shape } from '../rigging/limbs.ts';
import { centroid, maxBy } from '../maths.ts';
import { getPosition } from '../posture.ts';
import { frameOf } from './frames.ts';

/** A joint that is under this share of the way from the wrist to the next one lies in the palm. */
const IN_PALM = 0.6;

/** Up to three joints, from the knuckle out, and the way that each one's bone lies in the bind pose. */
export interface Finger {
  joints: number[];
  directions: Vector3[];
}

export interface Hand {
  thumb: Finger;
  /** From the index finger to the little one. A mitten has one. */
  fingers: Finger[];
  /** Along the hand, and across it toward the thumb. */
  frame: Quaternion;
}

/** The unforked chains that end under `joint`. */
function chainsUnder(parents: readonly number[], joint: number): number[][] {
  return childrenOf(parents, joint).flatMap((child) => {
    const chains = chainsUnder(parents, child);
    return chains.length > 1 ? chains : [[child, ...(chains[0] ?? [])]];
  });
}

export function findHand({ names, parents, bind, vertices }: Shape, wrist: number): Hand | undefined {
  const offset = (joint: number, from = wrist) => getPosition(bind, joint).subtract(getPosition(bind, from));
  const chains = chainsUnder(parents, wrist).filter(
    (chain) =>
      chain.length > 1 && chain.some((joint) => vertices[joint].length > 0) && offset(chain[1], chain[0]).length() > 0,
  );
  if (chains.length < 2) return undefined;
  const along = centroid(chains.map((chain) => offset(chain.at(-1)!))).normalize();
  // A thumb stays nearest to the wrist, and is bound on the hand's forward side.
  const named = chains.filter((chain) => /thumb|親指/i.test(names[chain[1]]));
  const backward = along.subtract(new Vector3(0, 0, 0.5));
  const thumb = maxBy(
    named.length > 0 ? named : chains,
    (chain) =>
      -offset(chain[1])
        .add(offset(chain.at(-1)!))
        .dot(backward),
  )!;
  const describe = (chain: number[]): Finger => ({
    joints: chain.slice(0, 3),
    directions: chain.slice(0, 3).map((_, index) => {
      const end = Math.min(index + 1, chain.length - 1);
      return offset(chain[end], chain[end - 1]);
    }),
  });
  const fingers = chains
    .filter((chain) => chain !== thumb)
    .map((chain) =>
      chain.length > 3 && offset(chain[0]).length() < IN_PALM * offset(chain[1]).length() ? chain.slice(1) : chain,
    )
    .sort((a, b) => offset(a[0], thumb[1]).length() - offset(b[0], thumb[1]).length());
  const across = fingers.length > 1 ? offset(fingers[0][0], fingers.at(-1)![0]) : offset(thumb[1], fingers[0][0]);
  const knuckles = centroid(fingers.map(([knuckle]) => offset(knuckle)));
  if (knuckles.cross(across).length() < 0.1 * knuckles.length() * across.length() + 1e-6) return undefined;
  return { thumb: describe(thumb), fingers: fingers.map(describe), frame: frameOf(knuckles, across) };
}
