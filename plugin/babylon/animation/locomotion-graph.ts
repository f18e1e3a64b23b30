// The locomotion graph that every NPC runs, near or far (after Sakuma, Mukai and Kuriyama 2005).
//
//            start              backward ◄─ on the spot ─► walk ─► run      by the speed along the legs
//   idle ◄────────► stepping:       + side step, left or right              by the speed across them
//            halt                   then the legs are turned                where a side step would be too long
//
// The character's strafes stand in for the samples as the legs near their heading, and its turns for stepping on the
// spot. All of it is read at the crowd's one phase.
import type { Npc, Pose } from '../../core/api/types.ts';
import { CYCLE_FRAMES } from '../characters/clips/gait-cycle.ts';
import { clamp, easing } from '../characters/maths.ts';
import { TURN_PER_CYCLE } from '../characters/gait/turning-steps.ts';
import { blankPose, Row, type InstanceTable } from './instance.ts';
import { beginSteering, legs, steerLegs, useStrafes } from './leg-steering.ts';
import { Mix } from './mix.ts';

/** The crowd's velocity changes at each tick; the stride follows it with this half-life, s. */
const STRIDE_HALF_LIFE = 0.04;
/** Over this speed, m/s, or this rate of turn, rad/s, the feet must step. */
const STEPPING_SPEED = 0.08;
const STEPPING_TURN = 0.5;
/** Seconds that a start and a halt take. */
const START_TIME = 0.2;
const HALT_TIME = 0.35;
/** A cadence this many times the usual one for the speed means that the crowd has quickened the steps. */
const QUICKENED = 1.015;
/** A side step is stretched to at most this many times its baked length. */
const WIDEST_SIDE_STEP = 1.4;
/** Wheels count their travel afresh after this many metres, before a 32-bit float gets coarse. */
const WHEEL_COUNT = 4096;

const pose = blankPose();
const frame = { dt: 0.5, strideEasing: 0.5 };

function keepPose(rows: Float64Array, at: number): void {
  rows[at + Row.x] = pose.x;
  rows[at + Row.y] = pose.y;
  rows[at + Row.z] = pose.z;
  if (rows[at + Row.facing] !== pose.facing || pose.facing === 0) {
    rows[at + Row.facing] = pose.facing;
    rows[at + Row.sin] = Math.sin(pose.facing);
    rows[at + Row.cos] = Math.cos(pose.facing);
  }
  rows[at + Row.turnRate] = pose.turnRate;
  rows[at + Row.vx] = pose.vx;
  rows[at + Row.vz] = pose.vz;
  rows[at + Row.phase] = pose.phase;
  rows[at + Row.cadence] = pose.cadence;
  rows[at + Row.squeeze] = pose.squeeze;
  rows[at + Row.avoiding] = pose.avoiding;
}

/** Eases toward the velocity in the body's own axes, as the character at its own size would have it. */
function followVelocity({ rows, mixes, clipSet }: InstanceTable, at: number, mix: number): void {
  const along = pose.vx * rows[at + Row.sin] + pose.vz * rows[at + Row.cos];
  const across = pose.vx * rows[at + Row.cos] - pose.vz * rows[at + Row.sin];
  const pace = Math.sqrt(rows[at + Row.scale]);
  rows[at + Row.forward] += (along / pace - rows[at + Row.forward]) * frame.strideEasing;
  rows[at + Row.sideways] += (across / pace - rows[at + Row.sideways]) * frame.strideEasing;
  rows[at + Row.easedCadence] += (pose.cadence * pace - rows[at + Row.easedCadence]) * frame.strideEasing;
  if (clipSet.rig.wheels.length === 0) return;
  mixes[mix + Mix.rolled] = (mixes[mix + Mix.rolled] + (along * frame.dt) / rows[at + Row.scale]) % WHEEL_COUNT;
  mixes[mix + Mix.turned] = (mixes[mix + Mix.turned] + pose.turnRate * frame.dt) % WHEEL_COUNT;
}

function startOrHalt({ rows, mixes, clipSet: { idle } }: InstanceTable, at: number, mix: number): void {
  const stepping =
    pose.vx * pose.vx + pose.vz * pose.vz > STEPPING_SPEED ** 2 || Math.abs(pose.turnRate) > STEPPING_TURN;
  const started = clamp(rows[at + Row.started] + frame.dt / (stepping ? START_TIME : -HALT_TIME), 0, 1);
  const idleTime = rows[at + Row.idleTime] + frame.dt / idle.duration;
  rows[at + Row.stepping] = stepping ? 1 : 0;
  rows[at + Row.started] = started;
  rows[at + Row.idleTime] = idleTime - Math.floor(idleTime);
  mixes[mix + Mix.moving] = started * started * (3 - 2 * started);
  mixes[mix + Mix.idleRow] = idle.row + rows[at + Row.idleTime] * idle.steps;
}

/** Draws the sample at speed 0, which is one of the two, from a turn on the spot. */
function useTurn({ rows, mixes, clipSet }: InstanceTable, at: number, mix: number): void {
  const turn = (2 * pose.turnRate) / (pose.cadence * TURN_PER_CYCLE);
  const row = clipSet.turnRows[turn < 0 ? 0 : 1] + pose.phase * CYCLE_FRAMES;
  const isLower = clipSet.speeds[rows[at + Row.sample] | 0] === 0;
  mixes[mix + Mix.otherLowerRow] = isLower ? row : mixes[mix + Mix.lowerRow];
  mixes[mix + Mix.otherUpperRow] = isLower ? mixes[mix + Mix.upperRow] : row;
  mixes[mix + Mix.otherWeight] = Math.min(1, Math.abs(turn));
  const share = isLower ? 1 - rows[at + Row.sampleWeight] : rows[at + Row.sampleWeight];
  rows[at + Row.bakedTurn] = clamp(turn, -1, 1) * TURN_PER_CYCLE * share * mixes[mix + Mix.moving];
}

function sampleBlendSpace({ rows, mixes, clipSet }: InstanceTable, at: number, mix: number): void {
  const { speeds, cadences, sideRows, sideStride } = clipSet;
  const forward = legs.along;
  let sample = rows[at + Row.speedSample] | 0;
  while (sample > 0 && speeds[sample] > forward) sample--;
  while (sample < speeds.length - 2 && speeds[sample + 1] <= forward) sample++;
  rows[at + Row.speedSample] = sample;
  const share = clamp((forward - speeds[sample]) / (speeds[sample + 1] - speeds[sample]), 0, 1);
  const usual = cadences[sample] + share * (cadences[sample + 1] - cadences[sample]);
  // With this weight the blended stride is exactly speed over cadence, though both change between samples.
  let weight = (share * cadences[sample + 1]) / usual;
  // Once clear of that margin, the cadence soon counts in full.
  const eased = rows[at + Row.easedCadence];
  const cadence = Math.max(usual, Math.min(eased, usual + 4 * (eased - QUICKENED * usual)));
  if (cadence > usual) {
    // Quick steps are short ones, which a slower sample has.
    const step = forward / cadence;
    while (sample > 0 && speeds[sample] / cadences[sample] > step) sample--;
    while (sample < speeds.length - 2 && speeds[sample + 1] / cadences[sample + 1] < step) sample++;
    const shorter = speeds[sample] / cadences[sample];
    weight = clamp((step - shorter) / (speeds[sample + 1] / cadences[sample + 1] - shorter + 1e-9), 0, 1);
  }
  const sideways = legs.across;
  const inCycle = pose.phase * CYCLE_FRAMES;
  rows[at + Row.sample] = sample;
  rows[at + Row.sampleWeight] = mixes[mix + Mix.upperWeight] = weight;
  mixes[mix + Mix.lowerRow] = sample * (CYCLE_FRAMES + 1) + inCycle;
  mixes[mix + Mix.upperRow] = (sample + 1) * (CYCLE_FRAMES + 1) + inCycle;
  mixes[mix + Mix.otherWeight] = 0;
  if (sideRows.length === 0) return;
  mixes[mix + Mix.sideRow] = sideRows[sideways < 0 ? 0 : 1] + inCycle;
  mixes[mix + Mix.sideWeight] = Math.min(WIDEST_SIDE_STEP, (2 * Math.abs(sideways)) / (cadence * sideStride));
}

function chooseVariant(table: InstanceTable, at: number, mix: number): void {
  const { headings, speeds, turnRows } = table.clipSet;
  const sample = table.rows[at + Row.sample] | 0;
  table.rows[at + Row.bakedTurn] = 0;
  if (speeds[sample] === 0 || speeds[sample + 1] === 0) {
    if (turnRows.length > 0 && pose.turnRate !== 0) useTurn(table, at, mix);
  } else if (headings && table.rows[at + Row.heading] !== 0) useStrafes(table, headings, at, mix);
}

/** What the graph reads of a crowd. */
export interface PoseReader {
  getPose(npc: Npc, out: Pose): Pose;
}

/** Works out the mix of every instance from `first` on, from its pose in the crowd. */
export function runGraph(table: InstanceTable, crowd: PoseReader, dt: number, first = 0): void {
  frame.dt = dt;
  frame.strideEasing = easing(STRIDE_HALF_LIFE, dt);
  beginSteering(dt);
  for (let slot = first; slot < table.npcs.length; slot++) {
    crowd.getPose(table.npcs[slot], pose);
    keepPose(table.rows, slot * Row.size);
    followVelocity(table, slot * Row.size, slot * Mix.size);
    startOrHalt(table, slot * Row.size, slot * Mix.size);
    steerLegs(table, slot * Row.size, slot * Mix.size);
    sampleBlendSpace(table, slot * Row.size, slot * Mix.size);
    chooseVariant(table, slot * Row.size, slot * Mix.size);
  }
}
