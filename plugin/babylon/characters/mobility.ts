// What a character's clips say that its body can do.
import type { Mobility } from '../../core/world/types.ts';
import { clamp, spread } from './maths.ts';
import { getPosition } from './posture.ts';
import type { Rig } from './rig.ts';
import type { Clip } from './clip-roles.ts';

/** Someone reaches the speed of their fastest clip in about this many seconds, so a slow walker starts slowly. */
const START_TIME = 1.2;
/** Bounds on the acceleration, m/s², that is read from clips. */
const START = { least: 0.5, most: 10 };
/** Side steps and backward steps that the character has no clip for reach this share of its briskest walk. */
const MADE_UP_SHARE = 0.5;
/** A clip can be hurried to this many times its speed. */
const HURRY = 1.4;
/** Rates of turn, rad/s, for each m/s of the fastest clip, and their bounds: feet can be put down no faster. */
const TURNING = { rate: 2, least: 1.8, most: 3.5 };
/** A chair under way turns about a point this many track widths to its side. */
const WHEELED_ARC = 1.2;

export function readLimits(rig: Rig, clips: readonly Clip[]): Mobility {
  const fastest = (...roles: string[]) =>
    Math.max(0, ...clips.filter((clip) => clip.used && roles.includes(clip.role)).map((clip) => clip.speed));
  const top = fastest('walk', 'run');
  const madeUp = MADE_UP_SHARE * Math.min(1.35, fastest('walk') || top);
  const limits = {
    sideSpeed: fastest('side') || madeUp,
    backSpeed: HURRY * fastest('backward') || madeUp,
    acceleration: clamp(top / START_TIME, START.least, START.most),
    turnRate: clamp(TURNING.rate * top, TURNING.least, TURNING.most),
  };
  if (rig.wheels.length === 0) return limits;
  const turnRadius = WHEELED_ARC * spread(rig.wheels.map(({ joint }) => getPosition(rig.bind, joint).x));
  return { ...limits, forwardSpeed: HURRY * top, sideSpeed: 0, turnRate: TURNING.least, turnRadius };
}
