// What a fugitive does that its route does not say.
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import { STOREY } from '../../perception/nearby.ts';
import type { Point } from '../../world/types.ts';
import { locateTarget } from '../orders.ts';
import type { Reads } from '../state.ts';
import { LEAST_BERTH } from './danger.ts';

/** The berths that are tried, m. */
const BERTHS = [2 * LEAST_BERTH, LEAST_BERTH];
/** The way round is checked for at least this many metres. */
const LEAST_LOOK = 1;

const point = new Spot();

/** A route is the shortest way, even through the threat. Whoever has to pass one gives it as wide a berth as walls allow. */
function skirt(sim: Reads<'motion' | 'navigation'>, decision: Decision, threat: Point): void {
  const { entity, spot, guide, headingX, headingZ } = decision;
  const { surface } = sim.navigation;
  if (Math.abs(threat.y - spot.y) > STOREY) return;
  const x = threat.x - spot.x;
  const z = threat.z - spot.z;
  const along = x * headingX + z * headingZ;
  if (along <= 0 || along >= decision.gapDistance) return;
  const range = Math.sqrt(x * x + z * z);
  const across = x * headingZ - z * headingX;
  const cornerX = guide.x - spot.x - x;
  const cornerZ = guide.z - spot.z - z;
  const most = Math.min(range, Math.sqrt(cornerX * cornerX + cornerZ * cornerZ));
  for (let i = 0; i < 2 * BERTHS.length; i++) {
    const berth = Math.min(BERTHS[i >> 1], most);
    if (Math.abs(across) >= berth) return;
    // The tangent, first on the side that the route takes.
    const sine = ((across > 0 === (i % 2 === 0) ? -1 : 1) * berth) / range;
    const cosine = Math.sqrt(Math.max(0, 1 - sine * sine));
    const wayX = (x * cosine + z * sine) / range;
    const wayZ = (z * cosine - x * sine) / range;
    const look = range * cosine + LEAST_LOOK;
    point.x = spot.x + look * wayX;
    point.z = spot.z + look * wayZ;
    if (!surface.sees(spot, point, sim.motion.filter[entity])) continue;
    decision.headingX = wayX;
    decision.headingZ = wayZ;
    decision.bendX = decision.bendZ = 0;
    return;
  }
}

/** Until its turn for a search comes, it starts straight away from the threat. */
function bolt({ traits }: Reads<'traits'>, decision: Decision, threat: Point): void {
  const x = decision.spot.x - threat.x;
  const z = decision.spot.z - threat.z;
  const range = Math.sqrt(x * x + z * z);
  if (range === 0) return;
  decision.headingX = x / range;
  decision.headingZ = z / range;
  decision.pace = traits.speed[decision.entity];
}

export function keepClearOfThreat(
  sim: Reads<'current' | 'identity' | 'motion' | 'traits' | 'plans' | 'navigation'>,
  decision: Decision,
): void {
  const plan = sim.plans.get(decision.entity);
  if (plan?.kind !== 'flee') return;
  const threat = locateTarget(sim, plan);
  if (!threat) return;
  if (decision.guided) skirt(sim, decision, threat);
  else if (plan.plannedAt < 0 && plan.queued) bolt(sim, decision, threat);
}
