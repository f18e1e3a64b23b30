// Gives each NPC its level of simulation detail, by its distance from the viewers.
import { checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { Detail, FAR, Level, NEAR } from '../world/detail.ts';
import type { DetailOptions } from '../world/types.ts';
import type { Reads, Writes } from './state.ts';

/** Nearer than this, m, a player could see two people bump without braking, so no setting or budget allows it. */
const LEAST_DISTANT = 80;
/** How many times as far as the distant the remote are. */
const REMOTE = 1.5;
/** Each NPC's level is looked at once in this many ticks. */
const REVIEW_PERIOD = 10;

export function assignLevels(sim: Reads<'current' | 'active' | 'levels'> & Writes<'detail'>): void {
  const { levels, active, current } = sim;
  if (!levels.enabled) return;
  const { viewers } = levels;
  const near = levels.near * levels.reach;
  const far = levels.far * levels.reach;
  const distant = Math.max(far, LEAST_DISTANT);
  const part = sim.clock.tick % REVIEW_PERIOD;
  const end = Math.floor((active.npcCount * (part + 1)) / REVIEW_PERIOD);
  for (let i = Math.floor((active.npcCount * part) / REVIEW_PERIOD); i < end; i++) {
    const entity = active.npcs[i];
    let nearest = Infinity;
    for (let v = 0; v < viewers.length; v++) {
      const dx = viewers[v].x - current.x[entity];
      const dy = viewers[v].y - current.y[entity];
      const dz = viewers[v].z - current.z[entity];
      nearest = Math.min(nearest, dx * dx + dy * dy + dz * dz);
    }
    // Each NPC has borders of its own, up to an eighth farther out, so that no line shows in the crowd.
    const distance = Math.sqrt(nearest) / (1 + (entity & 15) / 120);
    if (distance > distant) sim.detail.level[entity] = distance > REMOTE * distant ? Level.remote : Level.distant;
    else sim.detail.level[entity] = distance > far ? Level.far : distance > near ? Level.middle : Level.full;
  }
}

export function setDetail(sim: Writes<'detail' | 'levels'>, options: DetailOptions | null): void {
  const { levels } = sim;
  if (options === null) {
    sim.levels = new Detail();
    sim.detail.level.fill(0);
    return;
  }
  checkKeys(options, 'setDetail: options', ['viewers', 'near', 'far', 'budget']);
  const { viewers, near = NEAR, far = Math.max(FAR, 2 * near), budget = Infinity } = options;
  if (!Array.isArray(viewers))
    throw new TypeError(`setDetail: options.viewers must be an array of points, but got ${describe(viewers)}.`);
  viewers.forEach((viewer, i) => checkPoint(viewer, `setDetail: options.viewers[${i}]`));
  checkNumber(near, 'setDetail: options.near', 0, Infinity, 'metres');
  checkNumber(far, 'setDetail: options.far', near, Infinity, 'metres');
  if (budget !== Infinity) checkNumber(budget, 'setDetail: options.budget', 0.01, Infinity, 'milliseconds');
  Object.assign(levels, { enabled: true, viewers, near, far, budget, reach: budget === Infinity ? 1 : levels.reach });
}
