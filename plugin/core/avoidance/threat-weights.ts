// How much one neighbour matters, which depends on how much of the avoiding they can be trusted to do.
import type { Decision } from '../perception/decision.ts';
import { CAUTION_RADIUS } from '../perception/tuning.ts';
import { Kind, OrderKind } from '../world/components.ts';
import type { Reads } from './state.ts';
import { AVOID } from './tuning.ts';

/** The weight of someone who will do none of the avoiding, to a walker and to someone who would rather stand. */
const UNYIELDING_THREAT = 2.5;
const UNYIELDING_THREAT_STANDING = 7.5;
/** The weight of someone with a higher priority. */
const SUPERIOR_THREAT = 2;

/** The zipper. Of two who go the same way, both agree on who is in front: that one walks on, the other keeps a gap. */
function weighSameWay(sim: Reads<'choice'>, decision: Decision, index: number, threat: number): void {
  const { seen, threats } = decision;
  const { courseX, courseZ } = sim.choice;
  const other = threats.entity[threat];
  const x = seen.x[index];
  const z = seen.z[index];
  const free = 1 - decision.inFile;
  const leads = x * (decision.courseX + courseX[other]) + z * (decision.courseZ + courseZ[other]) > 0;
  threats.weight[threat] = free * (leads ? AVOID.leaderThreat : AVOID.followerThreat);
  if (!leads) return;
  const receding = Math.max(0, x * sim.choice.vx[other] + z * sim.choice.vz[other]) / seen.distance[index];
  const gap = seen.distance[index] - threats.contact[threat] - AVOID.queueGap;
  threats.approach[threat] = Math.max(0, gap / decision.timeGap + free * AVOID.leaderTrust * receding);
}

/** Sets the weight, side bias and time gap of a threat, who is `index` among those seen. */
function weighThreat(
  sim: Reads<'identity' | 'shape' | 'traits' | 'order' | 'choice'>,
  decision: Decision,
  index: number,
  threat: number,
): void {
  const { entity, seen, threats } = decision;
  const { choice, traits } = sim;
  const other = threats.entity[threat];
  const inView = decision.standing ? 1 : Math.min(1, Math.max(0, 0.5 + 1.5 * seen.ahead[index]));
  threats.weight[threat] = AVOID.rearThreat + (1 - AVOID.rearThreat) * inView;
  if (sim.identity.kind[other] === Kind.body || !traits.givesWay[other]) {
    threats.weight[threat] *= decision.standing ? UNYIELDING_THREAT_STANDING : UNYIELDING_THREAT;
    return;
  }
  if (sim.order.kind[other] === OrderKind.idle) {
    // A long body is slow to make way.
    threats.weight[threat] *= sim.shape.spine[other] > 0 ? UNYIELDING_THREAT : AVOID.idleThreat;
    return;
  }
  const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
  if (agreement < 0) threats.bias[threat] = -agreement * AVOID.sideBias * traits.side[entity];
  if (agreement > AVOID.sameWay && !decision.standing) weighSameWay(sim, decision, index, threat);
  if (traits.priority[other] > traits.priority[entity]) threats.weight[threat] *= SUPERIOR_THREAT;
  else if (traits.priority[other] < traits.priority[entity] || !traits.givesWay[entity]) {
    // Whoever has the higher standing leaves the avoiding to the other, until it is plain that they have not.
    threats.weight[threat] *= Math.max(0, 1 - seen.distance[index] / CAUTION_RADIUS);
  }
}

export function weighThreats(
  sim: Reads<'identity' | 'shape' | 'traits' | 'order' | 'choice'>,
  decision: Decision,
): void {
  const { threats } = decision;
  for (let threat = 0; threat < threats.count; threat++) weighThreat(sim, decision, threats.seenAs[threat], threat);
}
