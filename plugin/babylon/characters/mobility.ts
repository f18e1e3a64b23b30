// The limits on speed, acceleration and turning that a character's clips imply.
import type { Mobility } from '../../core/api/types.ts';

import type { Clip } from './clips/clip-roles.ts';
import { clamp, GRAVITY, spread } from './maths.ts';
import { getPosition } from './posture.ts';
import type { Creature, Rig } from './rig.ts';

/** Someone reaches the speed of their fastest clip in about this many seconds, so a slow walker starts slowly. */
const START_TIME = 1.2;
/** Bounds on the acceleration, m/s², that is read from clips. */
const START = { least: 0.5, most: 10 };
/** Side steps and backward steps that the character has no clip for reach this share of its briskest walk. */
const FALLBACK_SHARE = 0.5;
/** A clip can be sped up to this many times its speed. */
const MOST_SPEED_UP = 1.4;
/** Rates of turn, rad/s, for each m/s of the fastest clip, and their bounds: feet can be put down no faster. */
const TURNING = { rate: 2, least: 1.8, most: 3.5 };
/** A chair under way turns about a point this many track widths to its side. */
const WHEELED_ARC = 1.2;

/** An animal turns about a point this many of its lengths to the side. */
const ANIMAL_ARC = 0.5;
/** In units of √(g·leg): the speed at which its end feet can step sideways, and its backward speed. */
const ANIMAL = { swing: 0.45, back: 0.2 };

function creatureMobility(
  { legs, bind, legLength }: Rig,
  { length, halfWidth, hovers, topSpeed }: Creature,
  top: number,
): Mobility {
  const unit = Math.sqrt(GRAVITY * legLength);
  const acceleration = clamp(Math.max(top, unit) / START_TIME, START.least, START.most);
  // What is round, or in the air, turns where it is.
  if (legs.length === 0 && (hovers || length < 3 * halfWidth)) return { acceleration, turnRate: TURNING.most };
  const reach =
    legs.length > 0 ? Math.max(...legs.map(({ ankle }) => Math.abs(getPosition(bind, ankle).z))) : length / 3;
  const limits = {
    sideSpeed: 0,
    backSpeed: ANIMAL.back * unit,
    acceleration,
    turnRate: Math.min(TURNING.most, (ANIMAL.swing * unit) / reach),
    turnRadius: ANIMAL_ARC * length,
  };
  return topSpeed ? { ...limits, forwardSpeed: topSpeed } : limits;
}

export function measureMobility(rig: Rig, clips: readonly Clip[]): Mobility {
  const fastest = (...roles: string[]) =>
    Math.max(0, ...clips.filter((clip) => clip.used && roles.includes(clip.role)).map((clip) => clip.speed));
  const top = fastest('walk', 'run');
  const fallback = FALLBACK_SHARE * Math.min(1.35, fastest('walk') || top);
  const limits = {
    sideSpeed: fastest('side') || fallback,
    backSpeed: MOST_SPEED_UP * fastest('backward') || fallback,
    acceleration: clamp(top / START_TIME, START.least, START.most),
    turnRate: clamp(TURNING.rate * top, TURNING.least, TURNING.most),
  };
  if (rig.creature) return creatureMobility(rig, rig.creature, top);
  if (rig.wheels.length === 0) return limits;
  const turnRadius = WHEELED_ARC * spread(rig.wheels.map(({ joint }) => getPosition(rig.bind, joint).x));
  return { ...limits, forwardSpeed: MOST_SPEED_UP * top, sideSpeed: 0, turnRate: TURNING.least, turnRadius };
}
