// The zipper at a narrow gap. People who would reach it together take turns: each counts those who are nearer to
// it, and slows so as to get there one headway after the last of them.
import type { Stride } from '../locomotion/stride.ts';
import type { Decision } from '../perception/decision.ts';
import { Cause, OrderKind } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** Someone who shuffles toward a gap slower than this, in m/s, has both feet down, and decides this often, s. */
const SHUFFLE_SPEED = 0.8;
const SHUFFLE_TIME = 0.14;
/** Someone whose way passes within this many metres of another's gate goes through the same one. */
const SAME_GATE = 0.45;

/** Someone with a straight way through the gap has no corner there, and learns of it from those who have. */
function copyNeighbourGate(sim: Reads<'grid'> & Writes<'gate'>, decision: Decision): void {
  const { seen, spot } = decision;
  const { gate } = sim;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    if (gate.width[other] === 0) continue;
    const x = gate.x[other] - spot.x;
    const z = gate.z[other] - spot.z;
    const ahead = x * decision.headingX + z * decision.headingZ;
    if (
      ahead <= 0 ||
      ahead > decision.gapDistance ||
      Math.abs(x * decision.headingZ - z * decision.headingX) > SAME_GATE
    )
      continue;
    gate.x[decision.entity] = gate.x[other];
    gate.z[decision.entity] = gate.z[other];
    gate.width[decision.entity] = gate.width[other];
    return;
  }
}

export function mergeAtGate(
  sim: Reads<'traits' | 'order' | 'choice' | 'grid'> & Writes<'gate'>,
  decision: Decision,
): void {
  const { entity, seen, spot } = decision;
  const { gate, choice } = sim;
  decision.turnSpeed = Infinity;
  gate.width[entity] = gate.queueing[entity] = 0;
  if (decision.walls.count < 2 || sim.order.kind[entity] === OrderKind.idle) return;
  if (decision.gapWidth < AVOID.mergeWidth) {
    gate.x[entity] = decision.gateX;
    gate.z[entity] = decision.gateZ;
    gate.width[entity] = decision.gapWidth;
  } else copyNeighbourGate(sim, decision);
  if (gate.width[entity] === 0) return;

  const x = gate.x[entity] - spot.x;
  const z = gate.z[entity] - spot.z;
  const own = x * x + z * z;
  if (own > AVOID.mergeRange * AVOID.mergeRange) return;
  let before = 0;
  let nearest = own;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const toX = x - seen.x[i];
    const toZ = z - seen.z[i];
    const theirs = toX * toX + toZ * toZ;
    if (theirs >= own || toX * choice.courseX[other] + toZ * choice.courseZ[other] <= 0) continue;
    if (choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ < -0.5) continue;
    before++;
    nearest = Math.min(nearest, theirs);
  }
  gate.queueing[entity] = seen.count > 0 ? 1 : 0;
  if (before === 0) return;
  // A wider gap lets shoulders overlap more, and so takes people more often.
  const headway =
    (AVOID.mergeHeadway * sim.traits.timeGap[entity]) /
    (1 + (AVOID.mergeOverlap * gate.width[entity]) / (2 * decision.radius));
  decision.turnSpeed = Math.sqrt(own) / (AVOID.mergeLead * Math.sqrt(nearest) + before * headway);
}

/** A turn comes and goes between two slow steps, so someone who shuffles up to a gap does not wait for a footstep. */
export function decideAtOpening(sim: Reads<'rightOfWay'> & Writes<'choice'>, stride: Stride): void {
  const { cause, decidedAt } = sim.choice;
  const { entity } = stride;
  if (cause[entity] !== Cause.none || stride.speed >= SHUFFLE_SPEED || sim.rightOfWay.waitLeft[entity] > 0) return;
  if (sim.clock.time - decidedAt[entity] > SHUFFLE_TIME) cause[entity] = Cause.opening;
}
