import { Guide } from '../navigation/router.ts';
import { Spot } from '../navigation/spot.ts';
import { Walls } from './walls.ts';
import { MEMORY_SIZE } from './tuning.ts';

/** The most people that one look takes in. */
export const MOST_SEEN = 512;
/** Memory's seven, and room for what extensions add. */
const MOST_THREATS = MEMORY_SIZE + 8;

/** Everyone perceived, relative to the NPC. Where a body is long, that is between the nearest points of the spines. */
export class Seen {
  count = 0;
  readonly entry = new Int32Array(MOST_SEEN);
  readonly x = new Float64Array(MOST_SEEN);
  readonly z = new Float64Array(MOST_SEEN);
  readonly distance = new Float64Array(MOST_SEEN);
  /** The cosine of the bearing from the heading: positive in view. */
  readonly ahead = new Float64Array(MOST_SEEN);
}

/** Those held in mind: each is a slanted cylinder in (x, z, t), relative to the NPC. */
export class Threats {
  count = 0;
  /** 0 for something that an extension made up. */
  readonly entity = new Int32Array(MOST_THREATS);
  readonly x = new Float64Array(MOST_THREATS);
  readonly z = new Float64Array(MOST_THREATS);
  readonly vx = new Float64Array(MOST_THREATS);
  readonly vz = new Float64Array(MOST_THREATS);
  /** The distance between centres at which bodies touch, and the one that the NPC would like to keep. */
  readonly contact = new Float64Array(MOST_THREATS);
  readonly room = new Float64Array(MOST_THREATS);
  readonly weight = new Float64Array(MOST_THREATS);
  /** Extra metres wanted on the wrong side, signed as the preferred side is. */
  readonly bias = new Float64Array(MOST_THREATS);
  /** For someone who is followed at a time gap, the fastest that they may be closed on, m/s; otherwise Infinity. */
  readonly approach = new Float64Array(MOST_THREATS);
  /** The tick at which they were last in view, or -1. */
  readonly seenAt = new Int32Array(MOST_THREATS);
  /** Their index among those seen. */
  readonly seenAs = new Int32Array(MOST_THREATS);
  /** Whether any of them, or the NPC, is long. If so, the centre and the spine of each. */
  anyLong = false;
  readonly centreX = new Float64Array(MOST_THREATS);
  readonly centreZ = new Float64Array(MOST_THREATS);
  readonly spineX = new Float64Array(MOST_THREATS);
  readonly spineZ = new Float64Array(MOST_THREATS);

  /** Adds a zeroed row of weight 1 and returns it, or -1 when there is no room. */
  add(): number {
    if (this.count === MOST_THREATS) return -1;
    const i = this.count++;
    this.entity[i] = this.x[i] = this.z[i] = this.vx[i] = this.vz[i] = 0;
    this.contact[i] = this.room[i] = this.bias[i] = 0;
    this.weight[i] = 1;
    this.approach[i] = Infinity;
    this.seenAt[i] = -1;
    return i;
  }
}

/** A velocity and its price. */
export class Option {
  vx = 0.5;
  vz = 0.5;
  cost = 0.5;
  /** The threat that added most to the cost, or -1. */
  worst = -1;
}

/**
 * One NPC's thoughts during one decision, reused for the next. The stages hand each other this object rather than
 * numbers, which V8 would box. (For the same reason, fields that hold fractions start as fractions.)
 */
export class Decision {
  entity = 0;
  extensions = 0;
  readonly spot = new Spot();
  radius = 0.5;
  spine = 0.5;
  facingX = 0.5;
  facingZ = 0.5;
  /** Seconds since its last decision. */
  elapsed = 0.5;

  /** What the route says. Valid when `guided`. */
  readonly guide = new Guide();
  guided = false;
  /** The way to go, as a unit vector, and the speed for it with no one about. A pace of 0 stands. */
  headingX = 0.5;
  headingZ = 0.5;
  pace = 0.5;
  /** How far the route bends from the heading over the next few metres; added to it, this gives the course. */
  bendX = 0.5;
  bendZ = 0.5;
  courseX = 0.5;
  courseZ = 0.5;
  /** Metres until it means to stop; nothing beyond matters. */
  stopsIn = 0.5;
  /** The play that its centre has in the gap at the next corner, and how far off that is. */
  gapWidth = 0.5;
  gapDistance = 0.5;
  /** The middle of that gap, and the speed that gets there in turn. */
  gateX = 0.5;
  gateZ = 0.5;
  turnSpeed = 0.5;

  readonly walls = new Walls();
  readonly seen = new Seen();
  readonly threats = new Threats();
  /** How far it attends, and how many people it now thinks are in view. */
  range = 0.5;
  inView = 0.5;
  /** People in view within the range. */
  percepts = 0;
  occludedNear = false;
  /** Someone idle or standing has no way ahead to watch, and looks all round. */
  standing = false;
  density = 0.5;
  /** From 0 to 1: how far the walls ahead keep people in single file. */
  inFile = 0.5;
  horizon = 0.5;
  comfort = 0.5;
  timeGap = 0.5;
  impatience = 0.5;
  /** Metres to the nearest threat on a collision course. */
  threatDistance = 0.5;

  wishX = 0.5;
  wishZ = 0.5;
  /** The last choice, turned as the heading has turned since. */
  lastX = 0.5;
  lastZ = 0.5;
  readonly option = new Option();
  readonly best = new Option();
}
