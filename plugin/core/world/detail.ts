// Levels of simulation detail: the farther from every viewer, the less often an NPC decides and is guarded.
import { checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { DetailOptions, Point } from './types.ts';

/** For each level: footsteps passed over between decisions, and up to half as many again. */
export const SKIPPED_STEPS = [0, 1, 3, 3, 7];
/** In the open, someone `distant` goes without the contact guard, and someone `remote` swerves for nobody. */
export const Level = { full: 0, middle: 1, far: 2, distant: 3, remote: 4 } as const;
/** At the lower levels, ticks between the contact guard's looks for someone whom no decision saw coming. */
export const PROBE_PERIOD = 5;

/** The borders of the levels unless the game sets its own, m. */
const NEAR = 40;
const FAR = 80;
/** Nearer than this, m, a player could see two people brush through each other, so no setting or budget allows it. */
const LEAST_DISTANT = 80;
/** How many times as far as the distant the remote are. */
const REMOTE = 1.5;
/** Each NPC's level is looked at once in this many ticks. */
const REVIEW_PERIOD = 10;
/** A time budget may draw the borders in to this share of their distances. */
const LEAST_REACH = 0.02;
const REACH_STEP = 0.03;

export class Detail {
  enabled = false;
  /** Live points, read again at each review. */
  viewers: readonly Point[] = [];
  near = NEAR;
  far = FAR;
  /** Milliseconds for each sixtieth of a second. */
  budget = Infinity;
  /** The share of `near` and `far` that the budget allows now. */
  reach = 1;
  /** A running mean of what a slice costs, in milliseconds. */
  cost = 0;

  /** Draws the borders in while slices cost more than the budget, and lets them out again when there is room. */
  spend(milliseconds: number): void {
    this.cost += 0.1 * (milliseconds - this.cost);
    if (this.cost > this.budget) this.reach = Math.max(LEAST_REACH, this.reach * (1 - REACH_STEP));
    else if (this.cost < 0.85 * this.budget) this.reach = Math.min(1, this.reach * (1 + REACH_STEP / 3));
  }
}

export function assignLevels(sim: Simulation): void {
  const { levels, roster, current } = sim;
  if (!levels.enabled) return;
  const { viewers } = levels;
  const near = levels.near * levels.reach;
  const far = levels.far * levels.reach;
  const distant = Math.max(far, LEAST_DISTANT);
  const part = sim.clock.tick % REVIEW_PERIOD;
  const end = Math.floor((roster.npcCount * (part + 1)) / REVIEW_PERIOD);
  for (let i = Math.floor((roster.npcCount * part) / REVIEW_PERIOD); i < end; i++) {
    const entity = roster.npcs[i];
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

export function setDetail(sim: Simulation, options: DetailOptions | null): void {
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
