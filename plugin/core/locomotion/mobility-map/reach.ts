// The mobility map of a body whose clips are blended: for each speed that it may have now, where it can be in 1.5 s
// (Casburn 2006). Such a body has no fixed sequences, so its options are played out from the limits that its clips set.
import { clamp, cos, sin } from '../../support/maths.ts';

/** How far ahead a map looks, s. */
export const MAP_TIME = 1.5;
/** Velocities are told apart to this many m/s, up to `CELLS` of them each way. */
export const CELL = 0.25;
export const CELLS = 8;
const TIME_STEP = 0.1;
/** The parts into which each limit is divided, to make the options. */
const SHARES = [-1, -0.6, -0.3, -0.12, 0, 0.12, 0.3, 0.6, 1];

export interface Limits {
  forwardSpeed: number;
  sideSpeed: number;
  backSpeed: number;
  start: number;
  turnRate: number;
  turnRadius: number;
}

/** Anyone can brake this hard, m/s², and pivot this fast, rad/s. */
const BRAKING = 2.5;
const PIVOT_RATE = 0.7;

/** The mean velocity, across and along, of one option: it turns until it has turned by `turn`, and heads for a velocity. */
function playOut(limits: Limits, speed: number, forward: number, side: number, turn: number): number[] {
  let [x, z, yaw, along, across] = [0, 0, 0, speed, 0];
  for (let time = TIME_STEP / 2; time < MAP_TIME; time += TIME_STEP) {
    const most = TIME_STEP * (Math.abs(forward) > Math.abs(along) ? limits.start : BRAKING);
    along += clamp(forward - along, -most, most);
    across += clamp(side - across, -TIME_STEP * limits.start, TIME_STEP * limits.start);
    const arc = limits.turnRadius > 0 ? Math.max(PIVOT_RATE, Math.abs(along) / limits.turnRadius) : Infinity;
    const swing = TIME_STEP * Math.min(limits.turnRate, arc);
    yaw += clamp(turn - yaw, -swing, swing);
    x += TIME_STEP * (along * sin(yaw) + across * cos(yaw));
    z += TIME_STEP * (along * cos(yaw) - across * sin(yaw));
  }
  return [x / MAP_TIME, z / MAP_TIME];
}

/**
 * For a body going at `speed`, the square of how far each velocity is from the nearest that it can average over
 * `MAP_TIME`. Row by row from backward to forward, each row from straight ahead to one side.
 */
export function measureReach(limits: Limits, speed: number): Float32Array {
  const forwards = Array.from({ length: 4 * CELLS + 1 }, (_, each) => (each / 2 - CELLS) * CELL).filter(
    (forward) => forward >= -limits.backSpeed && forward <= limits.forwardSpeed,
  );
  const misses = new Float32Array((2 * CELLS + 1) * (CELLS + 1)).fill(Infinity);
  for (const forward of forwards) {
    for (const side of limits.sideSpeed > 0 ? [0, 0.5, 1] : [0]) {
      for (const turn of SHARES) {
        const [x, z] = playOut(limits, speed, forward, side * Math.min(CELL * CELLS, limits.sideSpeed), turn * 2.5);
        for (let cell = 0; cell < misses.length; cell++) {
          const across = (cell % (CELLS + 1)) * CELL - Math.abs(x);
          const along = (Math.floor(cell / (CELLS + 1)) - CELLS) * CELL - z;
          misses[cell] = Math.min(misses[cell], across * across + along * along);
        }
      }
    }
  }
  return misses;
}
