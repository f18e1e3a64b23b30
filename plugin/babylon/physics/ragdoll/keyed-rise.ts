// Puts keys for getting up on one body. The trunk is bent by angles; the limbs are solved, so hands and feet stay put.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { placeFoot } from '../../characters/leg-ik.ts';
import { clamp, DEGREE, lerp, smoothstep } from '../../characters/maths.ts';
import { copyBranch, getPosition, moveBranch, turnAbout, turnBranch, type Posture } from '../../characters/posture.ts';
import { frameOf, shortestTurn, turnBetween } from '../../characters/retargeting/frames.ts';
import { centreOf } from '../../characters/rig.ts';
import { turnOf, type Anatomy, type Part } from './anatomy.ts';
import type { PartKind } from './parts.ts';
import { clearFloor, lowestOf } from './posing.ts';
import type { RiseKeys } from './rise-keys.ts';

/** The keys are timed for a body this tall, m. Time runs as the root of size. */
const KEYED_HEIGHT = 1.75;
/** In heights. A planted wrist is over the floor and outside the shoulder, and any other over the knee's joint. */
const WRIST = { overFloor: 0.03, outward: 0.05, overKnee: 0.06, underShoulder: 0.14 };
/** How far a hand is turned from hanging to lie on the floor, with the fingers forward. */
const FLAT_HAND = -80 * DEGREE;
/** An arm stays short of straight by this share of its length. */
const ARM_SLACK = 0.04;
/** How far an elbow points outward, for each length that it points back. */
const ELBOW_OUT = 0.4;
/** Along a hanging arm, and the axis about which its elbow bends. */
const [DOWN, ACROSS] = [new Vector3(0, -1, 0), new Vector3(-1, 0, 0)];

/** A way up from the floor, which ends standing on the origin. */
export interface Rise {
  duration: number;
  sample(time: number, out: Posture): Posture;
}

const turn = new Quaternion();
const [goal, point, knee] = [new Vector3(), new Vector3(), new Vector3()];
const pitched = (pitch: number, yaw = 0) => Quaternion.RotationYawPitchRollToRef(yaw, pitch, 0, turn);

/** A cubic through the keys that never overshoots one, so that what is held between two keys is still. */
function curve(times: readonly number[], values: readonly number[], time: number): number {
  const next = times.findIndex((each) => each > time);
  if (next <= 0) return values.at(next)!;
  const rate = (from: number) => (values[from + 1] - values[from]) / (times[from + 1] - times[from]);
  const slope = (at: number) => (rate(at - 1) * rate(at) > 0 ? 2 / (1 / rate(at - 1) + 1 / rate(at)) : 0);
  const span = times[next] - times[next - 1];
  const t = (time - times[next - 1]) / span;
  const bow = span * t * (1 - t) * ((1 - t) * slope(next - 1) - t * slope(next));
  return lerp(values[next - 1], values[next], t * t * (3 - 2 * t)) + bow;
}

export class KeyedRise implements Rise {
  readonly duration: number;
  private readonly anatomy: Anatomy;
  private readonly keys: RiseKeys;
  /** The sign of x on the side that leads. */
  private readonly lead: number;
  private readonly trunk: Part[];
  /** As it stands: the hips, and the leading ankle. */
  private readonly hips: Vector3;
  private readonly ankle: Vector3;
  private readonly leg: number;
  private readonly wanted: Posture;
  private time = 0;

  constructor(anatomy: Anatomy, keys: RiseKeys, lead: number) {
    const { rig, standing, parts } = anatomy;
    const [leg] = rig.legs;
    const [top, middle, end] = [leg.hip, leg.knee, leg.ankle].map((joint) => getPosition(standing, joint));
    this.anatomy = anatomy;
    this.keys = keys;
    this.lead = lead;
    this.duration = keys.times.at(-1)! * Math.sqrt(rig.height / KEYED_HEIGHT);
    this.trunk = parts.filter(({ side }) => side === 0);
    this.hips = centreOf(rig, standing);
    this.ankle = getPosition(standing, this.find('foot', lead)!.joint);
    this.leg = Vector3.Distance(top, middle) + Vector3.Distance(middle, end);
    this.wanted = standing.slice();
  }

  sample(time: number, out: Posture): Posture {
    this.time = clamp(time / this.duration, 0, 1) * this.keys.times.at(-1)!;
    out.set(this.anatomy.standing);
    this.bendTrunk(out);
    for (const side of [-1, 1]) {
      const keys = this.keys.sides[side === this.lead ? 0 : 1];
      this.placeLeg(out, side, keys);
      this.placeArm(out, side, keys);
    }
    return out;
  }

  private read(values: readonly number[]): number {
    return curve(this.keys.times, values, this.time);
  }

  /** The keys are laid out from the leading foot. This takes what stands at `place` there, until the last key. */
  private squaring(place: Vector3): number {
    const { times } = this.keys;
    return (this.ankle.z - place.z) * (1 - smoothstep(times.at(-2)!, times.at(-1)!, this.time));
  }

  private find(kind: PartKind, side = 0): Part | undefined {
    return this.anatomy.parts.find((part) => part.kind === kind && part.side === side);
  }

  /** The limbs are left hanging as they do in standing. */
  private bendTrunk(out: Posture): void {
    const { anatomy, keys, hips } = this;
    const { rig, parts } = anatomy;
    const turns = [pitched(this.read(keys.pelvis) * DEGREE).clone()];
    turnAbout(out, rig.order, hips, turns[0]);
    const twist = this.lead * this.read(keys.twist) * DEGREE;
    for (const [index, { kind, joint, parent, side }] of parts.entries()) {
      if (parent < 0 || parts[parent].side !== 0) continue;
      const pitch = side === 0 ? this.read(kind === 'head' ? keys.head : keys.chest) * DEGREE : 0;
      turns[index] = pitched(pitch).multiply(Quaternion.RotationYawPitchRoll(kind === 'chest' ? twist : 0, 0, 0));
      turnBranch(out, rig.branches[joint], turns[index].multiply(turns[parent].conjugate()));
    }
    // On the floor, the hips are as high as the ankles are in standing.
    const drop = (1 - this.read(keys.height)) * (hips.y - this.ankle.y);
    moveBranch(out, rig.order, 0, -drop, this.read(keys.ahead) * this.leg + this.squaring(hips));
    for (const part of this.trunk) clearFloor(anatomy, out, part);
  }

  private placeLeg(out: Posture, side: number, keys: RiseKeys['sides'][0]): void {
    const { anatomy, wanted } = this;
    const { rig, standing } = anatomy;
    const foot = this.find('foot', side)!;
    const branch = rig.branches[foot.joint];
    wanted.set(standing);
    turnBranch(wanted, branch, pitched(this.read(keys.toes) * DEGREE));
    const rise = lowestOf(standing, foot) - lowestOf(wanted, foot) + this.read(keys.lift) * this.leg;
    const ahead = this.read(keys.foot) * this.leg + this.squaring(getPosition(standing, foot.joint, point));
    moveBranch(wanted, branch, 0, rise, ahead);
    const leg = rig.legs.find(({ ankle }) => ankle === foot.joint)!;
    placeFoot(rig, out, leg, wanted);
    // A knee that would be in the floor rests on it, and the shin still points to where the foot is wanted.
    if (!clearFloor(anatomy, out, this.find('thigh', side)!)) return;
    getPosition(wanted, leg.ankle, goal).subtractInPlace(getPosition(out, leg.knee, knee));
    turnBranch(
      out,
      rig.branches[leg.knee],
      shortestTurn(getPosition(out, leg.ankle, point).subtractInPlace(knee), goal),
    );
    copyBranch(out, branch, wanted);
  }

  private placeArm(out: Posture, side: number, keys: RiseKeys['sides'][0]): void {
    const { anatomy, hips } = this;
    const { rig, standing } = anatomy;
    const [upper, lower, hand] = [this.find('upperArm', side), this.find('forearm', side), this.find('hand', side)];
    const [onFloor, onKnee] = [this.read(keys.onFloor), this.read(keys.onKnee)];
    if (upper && lower && hand) {
      const [legs, trunks] = this.keys.hands;
      const shoulder = getPosition(standing, upper.joint);
      getPosition(out, this.find('shin', side)!.joint, goal).y += WRIST.overKnee * rig.height;
      // In a deep crouch the knee is by the shoulder, and the hand slides down the shin.
      goal.y = Math.min(goal.y, getPosition(out, upper.joint, point).y - WRIST.underShoulder * rig.height);
      point.x = shoulder.x + side * WRIST.outward * rig.height;
      point.y = WRIST.overFloor * rig.height;
      point.z = this.ankle.z + legs * this.leg + trunks * (shoulder.y - hips.y);
      Vector3.LerpToRef(goal, point, onFloor, goal);
      this.reach(out, [upper, lower, hand], FLAT_HAND * lerp(0.5, 1, onFloor), lerp(onKnee, 1, onFloor));
    } else if (upper) turnBranch(out, rig.branches[upper.joint], pitched((FLAT_HAND / 2) * onFloor));
    for (const part of [upper, lower, hand]) if (part) clearFloor(anatomy, out, part);
  }

  /** Turns each bone of an arm by `weight` of what puts its wrist at `goal`, with the elbow back and out. */
  private reach(out: Posture, arm: Part[], handPitch: number, weight: number): void {
    const [shoulder, elbow, wrist] = arm.map(({ joint }) => getPosition(out, joint));
    const [upper, lower] = [Vector3.Distance(shoulder, elbow), Vector3.Distance(elbow, wrist)];
    const line = goal.subtract(shoulder);
    // An arm that neared its full length at an even pace would snap straight.
    const slack = ARM_SLACK * (upper + lower);
    const over = Math.max(0, line.length() - (upper + lower - 2 * slack));
    const length = Math.max(line.length() - over + slack * Math.tanh(over / slack), Math.abs(upper - lower) + slack);
    const hinge = new Vector3(-1, 0, -arm[0].side * ELBOW_OUT);
    const aim = frameOf(line, hinge).multiply(frameOf(DOWN, ACROSS).conjugate());
    const angle = (near: number, far: number) => Math.acos((near ** 2 + length ** 2 - far ** 2) / (2 * near * length));
    const turns = [angle(upper, lower), -angle(lower, upper)].map((pitch) => aim.multiply(pitched(pitch)));
    turns.push(pitched(handPitch).clone());
    const hanging = arm.map((part) => turnOf(out, part));
    arm.forEach((part, at) => {
      const change = turnBetween(turnOf(out, part), Quaternion.Slerp(hanging[at], turns[at], weight));
      turnBranch(out, this.anatomy.rig.branches[part.joint], change);
    });
  }
}
