// The body's say in each choice: an option costs more the further it is from anything that the body can do in time.
// Paris, Pettré and Donikian leave room for this in their cost; Casburn's mobility map fills it.
import { CELL, CELLS, type Limits, measureReach } from '../locomotion/mobility-map/reach.ts';
import type { Decision } from '../perception/decision.ts';
import type { Reads } from './state.ts';

/** The other costs were fitted to people who can do this much, so only what a body lacks beside them is priced. */
const ABLE: Limits = { forwardSpeed: 50, sideSpeed: 0.5, backSpeed: 0.5, start: 1.5, turnRate: 3, turnRadius: 0 };
/** The price of missing by 1 m/s, beside that of a sideways departure of as much. */
const WEIGHT = 0.6;
/** No option costs more than this share of its squared speed, so that setting off always beats standing for ever. */
const MOST_SHARE = 0.3;
/** A map has a page for each of these steps of the present speed, m/s. */
const PAGE_SPEED = 0.5;
const PAGES = 4;
/** Limits are rounded to this, so that bodies much alike share a map. */
const GRAIN = 0.1;

/** Maps depend on nothing but their limits, so all crowds share them. */
const maps = new Map<number, Float32Array[]>();
const limits = { ...ABLE };

const grains = (value: number) => Math.min(31, Math.round(value / GRAIN));

function makePage(page: number): Float32Array {
  const able = measureReach(ABLE, page * PAGE_SPEED);
  return measureReach(limits, page * PAGE_SPEED).map((miss, cell) => WEIGHT * Math.max(0, miss - able[cell]));
}

function pageFor(
  { mobility, motion, current }: Reads<'current' | 'motion' | 'mobility'>,
  entity: number,
): Float32Array {
  limits.forwardSpeed = grains(mobility.forwardSpeed[entity]) * GRAIN;
  limits.sideSpeed = grains(mobility.sideSpeed[entity]) * GRAIN;
  limits.backSpeed = grains(mobility.backSpeed[entity]) * GRAIN;
  limits.start = grains(mobility.start[entity]) * GRAIN;
  limits.turnRate = grains(mobility.turnRate[entity]) * GRAIN;
  limits.turnRadius = grains(mobility.turnRadius[entity]) * GRAIN;
  let key = grains(limits.forwardSpeed) + 32 * grains(limits.sideSpeed) + 1024 * grains(limits.backSpeed);
  key = 32768 * key + grains(limits.start) + 32 * grains(limits.turnRate) + 1024 * grains(limits.turnRadius);
  if (!maps.has(key)) maps.set(key, []);
  const speed = motion.vx[entity] * current.facingX[entity] + motion.vz[entity] * current.facingZ[entity];
  const page = Math.max(0, Math.min(PAGES - 1, Math.round(speed / PAGE_SPEED)));
  return (maps.get(key)![page] ??= makePage(page));
}

/** Adds the body's price to `decision.option`. */
export function addMobilityCost(sim: Reads<'current' | 'motion' | 'mobility'>, { entity, option }: Decision): void {
  const { mobility, current } = sim;
  const able =
    mobility.start[entity] >= ABLE.start &&
    mobility.sideSpeed[entity] >= ABLE.sideSpeed &&
    mobility.backSpeed[entity] >= ABLE.backSpeed &&
    mobility.turnRate[entity] >= ABLE.turnRate &&
    mobility.turnRadius[entity] === 0;
  if (able) return;
  const prices = pageFor(sim, entity);
  const along = option.vx * current.facingX[entity] + option.vz * current.facingZ[entity];
  const across = Math.abs(option.vx * current.facingZ[entity] - option.vz * current.facingX[entity]);
  const row = Math.max(0, Math.min(2 * CELLS - 1e-6, along / CELL + CELLS));
  const column = Math.min(CELLS - 1e-6, across / CELL);
  const at = Math.floor(row) * (CELLS + 1) + Math.floor(column);
  const sideways = column - Math.floor(column);
  const behind = prices[at] + sideways * (prices[at + 1] - prices[at]);
  const ahead = prices[at + CELLS + 1] + sideways * (prices[at + CELLS + 2] - prices[at + CELLS + 1]);
  const price = behind + (row - Math.floor(row)) * (ahead - behind);
  option.cost += Math.min(price, MOST_SHARE * (along * along + across * across));
}
