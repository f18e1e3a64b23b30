// A route is the shortest way, even through the threat. Whoever has to pass one gives it as wide a berth as walls allow.
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import { STOREY } from '../../perception/nearby.ts';
import { locateTarget } from '../orders.ts';
import type { Reads } from '../state.ts';
import { LEAST_BERTH } from './danger.ts';

/** The berths that are tried, m. */
const BERTHS = [2 * LEAST_BERTH, LEAST_BERTH];
/** The way round is checked for at least this many metres. */
const LEAST_LOOK = 1;

const point = new Spot();

export function skirtThreat(
  sim: Reads<'current' | 'identity' | 'motion' | 'plans' | 'navigation'>,
  decision: Decision,
): void {
  const { entity, spot, guide, headingX, headingZ } = decision;
  const { surface } = sim.navigation;
  const plan = sim.plans.get(entity);
  const threat = plan?.kind === 'flee' && decision.guided && locateTarget(sim, plan);
  if (!threat || Math.abs(threat.y - spot.y) > STOREY) return;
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
