// The crowd ahead, felt as a whole: how dense it is, and how much of it is coming this way.
import type { Decision } from '../avoidance/decision.ts';
import { OrderKind } from '../components.ts';
import type { Simulation } from '../simulation.ts';
import { fitted } from '../tuning.ts';

// People count by cos(bearing) × (1 - distance / range). Rays spaced evenly in the sine of the bearing then each
// stand for an equal part of the weighted half circle.
const RAYS = 9;
const RAY_SIN = Float64Array.from({ length: RAYS }, (_, i) => (2 * i + 1) / RAYS - 1);
const RAY_COS = RAY_SIN.map((sine) => Math.sqrt(1 - sine * sine));
/** Walls never leave less than this share of the room, or one person ahead would stop an NPC dead. */
const LEAST_ROOM = 0.15;

const room = { share: 0.5 };

/** The share of the weighted half circle that walls leave. */
function measureRoom(decision: Decision): void {
  const { walls, headingX, headingZ } = decision;
  room.share = 1;
  if (walls.count === 0) return;
  walls.margin = fitted.densityMargin;
  let sum = 0;
  for (let ray = 0; ray < RAYS; ray++) {
    walls.probeX = headingX * RAY_COS[ray] + headingZ * RAY_SIN[ray];
    walls.probeZ = headingZ * RAY_COS[ray] - headingX * RAY_SIN[ray];
    walls.cast();
    const t = Math.min(1, walls.distance / fitted.densityRange);
    sum += t * t * (3 - 2 * t);
  }
  room.share = Math.max(LEAST_ROOM, sum / RAYS);
}

export function senseCrowd(sim: Simulation, decision: Decision): void {
  const { entity, seen, headingX, headingZ } = decision;
  const { senses, choice, order } = sim;
  const { entities } = sim.grid;
  const range = fitted.densityRange;
  let weight = 0;
  let oncoming = 0;
  for (let i = 0; i < seen.count; i++) {
    if (seen.ahead[i] <= 0) continue;
    const other = entities[seen.entry[i]];
    const idle = order.kind[other] === OrderKind.idle;
    const against = idle ? 0 : Math.max(0, -(choice.headingX[other] * headingX + choice.headingZ[other] * headingZ));
    oncoming += against * seen.ahead[i];
    if (seen.distance[i] >= range) continue;
    const kind = idle ? fitted.idleDensity : 1 + against * (fitted.oncomingDensity - 1);
    weight += kind * seen.ahead[i] * (1 - seen.distance[i] / range);
  }
  let density = 0;
  if (weight > 0) {
    measureRoom(decision);
    // The weight, summed over a whole half circle, is range² / 3.
    density = (fitted.densityGain * 3 * weight) / (range * range * room.share);
  }
  senses.density[entity] += fitted.densityUptake * (density - senses.density[entity]);
  senses.oncoming[entity] += fitted.veerUptake * (oncoming - senses.oncoming[entity]);
}
