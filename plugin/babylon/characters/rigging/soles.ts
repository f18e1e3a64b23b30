// Automatic weights give a heel some of the shin's, or of the toes', and it then slides and sinks as the leg passes
// over it. Here the skin near the floor is given to the foot.
import { forInSlices } from '../breathe.ts';
import { smoothstep, sum } from '../maths.ts';
import { getPosition } from '../posture.ts';
import type { ModelFile, Surface } from '../read-model.ts';
import { branchOf, type LegJoints } from './limbs.ts';
import { allSurfaces } from '../formats/surfaces.ts';

/** In heights: the skin is stiffened wholly up to `sole`, and less and less up to the ankle or to `shoe`. */
const UP_TO = { sole: 0.012, shoe: 0.04 };
/** Of a vertex's weight, that is the foot's already. */
const LEAST_SHARE = 0.2;

/** Moves `share` of one slot's weight to the joint `to`. */
function giveWeight({ joints, weights }: Surface, slot: number, to: number, share: number): void {
  const first = slot & ~3;
  const taker = [first, first + 1, first + 2, first + 3].find((each) => joints[each] === to || weights[each] === 0);
  if (taker === undefined && share > 0.5) joints[slot] = to;
  if (taker === undefined) return;
  joints[taker] = to;
  weights[taker] += share * weights[slot];
  weights[slot] *= 1 - share;
}

/** `file` is in model space. */
export async function stiffenSoles(file: ModelFile, legs: readonly LegJoints[], height: number): Promise<void> {
  for (const { knee, ankle } of legs) {
    const foot = branchOf(file.parents, ankle);
    const lowerLeg = branchOf(file.parents, knee);
    const place = getPosition(file.bind, ankle);
    const top = Math.max(place.y, UP_TO.shoe * height);
    for (const surface of allSurfaces(file)) {
      const { positions, joints, weights } = surface;
      await forInSlices(positions.length / 3, (vertex) => {
        const y = positions[3 * vertex + 1];
        if (y >= top) return;
        // The hem of a robe is as low, and is no part of the foot.
        const slots = [0, 1, 2, 3].map((slot) => 4 * vertex + slot);
        if (sum(slots.map((slot) => (foot.includes(joints[slot]) ? weights[slot] : 0))) < LEAST_SHARE) return;
        for (const slot of slots) {
          if (weights[slot] === 0 || joints[slot] === ankle || !lowerLeg.includes(joints[slot])) continue;
          if (!foot.includes(joints[slot])) giveWeight(surface, slot, ankle, smoothstep(top, UP_TO.sole * height, y));
          else if (positions[3 * vertex + 2] < place.z && getPosition(file.bind, joints[slot]).z > place.z)
            giveWeight(surface, slot, ankle, 1);
        }
      });
    }
  }
}
