// Chooses the heading of an NPC's legs: straight ahead while side steps will do, and else along the way of travel,
// stepping forward or backward. Side steps make up what is left, so the stride is right at any heading.
import type { Headings } from '../characters/gait/bake-headings.ts';
import { CYCLE_FRAMES } from '../characters/clips/gait-cycle.ts';
import { clamp, DEGREE, easing, smoothstep } from '../characters/maths.ts';
import { Row, type InstanceTable } from './instance.ts';
import { Mix } from './mix.ts';

/** Between these many times the baked side step's length, the legs turn from the body's facing to the way of travel. */
const TURN_LEGS = { from: 1.15, by: 1.9 };
/** They follow with this half-life, s, and at most at this rate, rad/s. */
const HEADING_HALF_LIFE = 0.04;
const HEADING_RATE = 8;
/** Travel must pass the seam between forward and backward steps by this angle before the legs change over. */
const SEAM_SLACK = 8 * DEGREE;
/** A drift under this share of the speed does not turn the legs. */
const SLIGHT_DRIFT = 0.01;

const frame = { ease: 0.5, most: 0.5 };
/** The velocity in the axes of the legs. */
export const legs = { along: 0.5, across: 0.5 };

export function beginSteering(dt: number): void {
  frame.ease = easing(HEADING_HALF_LIFE, dt);
  frame.most = HEADING_RATE * dt;
}

/** The heading at which the legs would step straight along the way of travel, as far as the stride calls for it. */
function wantedHeading({ rows, clipSet }: InstanceTable, { seams }: Headings, at: number): number {
  const forward = rows[at + Row.forward];
  const sideways = rows[at + Row.sideways];
  if (Math.abs(sideways) <= SLIGHT_DRIFT * Math.abs(forward)) {
    rows[at + Row.backing] = forward < 0 ? 1 : 0;
    return 0;
  }
  const angle = Math.atan2(sideways, forward);
  const seam = seams[angle < 0 ? 0 : 1] + (rows[at + Row.backing] === 1 ? -SEAM_SLACK : SEAM_SLACK);
  const backing = Math.abs(angle) > seam;
  rows[at + Row.backing] = backing ? 1 : 0;
  const stride = (2 * Math.sqrt(forward * forward + sideways * sideways)) / (rows[at + Row.easedCadence] + 1e-9);
  const share = smoothstep(TURN_LEGS.from, TURN_LEGS.by, stride / clipSet.sideStride);
  return share * (backing ? angle - Math.sign(angle) * Math.PI : angle);
}

/** Eases an instance's legs toward their heading, and leaves its velocity in `legs`. */
export function steerLegs(table: InstanceTable, at: number, mix: number): void {
  const { rows, mixes } = table;
  const { headings } = table.clipSet;
  legs.along = rows[at + Row.forward];
  legs.across = rows[at + Row.sideways];
  if (!headings) return;
  const wanted = wantedHeading(table, headings, at);
  const off = wanted - rows[at + Row.heading];
  const { ease, most } = frame;
  const heading = Math.abs(off) < 1e-3 ? wanted : wanted - off + clamp(off * ease, -most, most);
  rows[at + Row.heading] = mixes[mix + Mix.heading] = heading;
  if (heading === 0) return;
  mixes[mix + Mix.twistRow] = headings.twistRow;
  const sin = Math.sin(heading);
  const cos = Math.cos(heading);
  legs.along = rows[at + Row.sideways] * sin + rows[at + Row.forward] * cos;
  legs.across = rows[at + Row.sideways] * cos - rows[at + Row.forward] * sin;
}

/** Draws the two samples from the strafes on either side of the legs' heading. */
export function useStrafes({ rows, mixes }: InstanceTable, headings: Headings, at: number, mix: number): void {
  const strafes = headings.strafes[legs.along < 0 ? 0 : 1];
  if (strafes.length === 1) return;
  const heading = rows[at + Row.heading];
  const sample = rows[at + Row.sample] | 0;
  const inCycle = rows[at + Row.phase] * CYCLE_FRAMES;
  let index = 1;
  while (index < strafes.length - 1 && strafes[index].heading < heading) index++;
  const below = strafes[index - 1];
  const above = strafes[index];
  mixes[mix + Mix.lowerRow] = below.rows[sample] + inCycle;
  mixes[mix + Mix.upperRow] = below.rows[sample + 1] + inCycle;
  mixes[mix + Mix.otherLowerRow] = above.rows[sample] + inCycle;
  mixes[mix + Mix.otherUpperRow] = above.rows[sample + 1] + inCycle;
  mixes[mix + Mix.otherWeight] = clamp((heading - below.heading) / (above.heading - below.heading), 0, 1);
}
