import { cos } from '../../support/maths.ts';
import { numberIn } from '../arguments.ts';

export interface BakeOptions {
  /** The radius of the slimmest NPCs, m. Wider ones can share the navigation. The default is 0.2. */
  agentRadius?: number;
  /** The headroom that ground needs, m. The default is 1.8. */
  agentHeight?: number;
  /** The highest step, m. The default is 0.35, or 1.4 cells if that is more. */
  stepHeight?: number;
  /** The steepest ground, in degrees. The default is 45. */
  maxSlope?: number;
  /** The width of a voxel, m. Halving it makes edges twice as exact and the bake four times as long. The default is 0.1. */
  cellSize?: number;
  /** Hears the share that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Cancels the bake, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** False keeps the bake on this thread. By default a page bakes in a worker. */
  worker?: boolean;
  /** False bakes a level even though it looks as if it were in centimetres. */
  checkUnits?: boolean;
}

/** What a bake needs to know, with every default filled in. */
export interface BakeSettings {
  agentRadius: number;
  agentHeight: number;
  stepHeight: number;
  maxSlope: number;
  /** The least y of a walkable triangle's unit normal. */
  leastNormalY: number;
  cellSize: number;
}

/** The widest erosion, in cells. Recast's distances are eight bits, and the rim of a tile grows with it. */
const MOST_EROSION = 40;
/** In degrees. */
const SLOPE_SLACK = 0.5;

export function settingsOf(options: BakeOptions): BakeSettings {
  const agentRadius = numberIn('agentRadius', options.agentRadius ?? 0.2, 0, 10);
  const agentHeight = numberIn('agentHeight', options.agentHeight ?? 1.8, 0.05, 50);
  const usualCell = Math.max(0.02, Math.min(0.1, agentRadius / 2 || 0.1), agentRadius / 10);
  const cellSize = numberIn('cellSize', options.cellSize ?? usualCell, 0.005, 5);
  if (agentRadius > MOST_EROSION * cellSize) {
    throw new RangeError(
      `cellSize ${cellSize} is too fine for agentRadius ${agentRadius}. Use about ${agentRadius / 2}.`,
    );
  }
  const usualStep = Math.min(Math.max(0.35, 1.4 * cellSize), agentHeight / 2);
  const stepHeight = numberIn('stepHeight', options.stepHeight ?? usualStep, 0, agentHeight);
  const maxSlope = numberIn('maxSlope', options.maxSlope ?? 45, 0, 85, 'degrees');
  // A slope of exactly the limit, such as a 45° bevel, must pass whatever its vertices were rounded to.
  const leastNormalY = cos(((maxSlope + SLOPE_SLACK) * Math.PI) / 180);
  return { agentRadius, agentHeight, stepHeight, maxSlope, leastNormalY, cellSize };
}
