// A mix is an NPC's blend weights: the baked rows that make up its posture in this frame. It is uploaded as it is, and
// the shader in rendering/blend-shaders.ts does for far NPCs what `mixLocomotion` and `addLayers` do here.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { ClipSet } from '../characters/gait/clip-set.ts';
import { turnLegs } from '../characters/gait/leg-heading.ts';
import { blend, blendLimbs, copyBranch, JOINT, normalise, turnBranch, X, type Posture } from '../characters/posture.ts';

/** Where each value lies in a mix. A row has a fraction, which reads between it and the next. */
export const Mix = {
  lowerRow: 0,
  upperRow: 1,
  upperWeight: 2,
  /** From 0, standing, to 1. */
  moving: 3,
  sideRow: 4,
  sideWeight: 5,
  idleRow: 6,
  /** The row of a posture that was solved on the CPU, which then stands for all the rest; otherwise -1. */
  solvedRow: 7,
  /** Two of the game's clips, each a row and a weight, the second over the first. A negative weight is upper body only. */
  layers: 8,
  /** Metres travelled, and radians turned, which between them give each wheel's angle. */
  rolled: 12,
  turned: 13,
  /** The yaw to which the legs are turned, and the row that says how the spine twists back from it. */
  heading: 14,
  twistRow: 15,
  /** One for each of a skin's `MOST_PARTS`, as 24-bit sRGB. */
  colors: 16,
  /** A second pair of rows, blended as the first is, and its weight over the first: a strafe, or a turn on the spot. */
  otherLowerRow: 24,
  otherUpperRow: 25,
  otherWeight: 26,
  size: 28,
} as const;

/** Temporary postures that a character's NPCs share, so that a frame allocates none. */
export function createScratch({ rig }: ClipSet) {
  const posture = (): Posture => rig.bind.slice();
  return { plain: posture(), feet: [posture(), posture()], layer: posture(), upper: posture(), spare: posture() };
}
export type Scratch = ReturnType<typeof createScratch>;

function addRow(rows: Float32Array, row: number, weight: number, out: Posture): void {
  if (weight === 0) return;
  const size = out.length;
  const first = Math.floor(row) * size;
  const later = (row - Math.floor(row)) * weight;
  const second = later === 0 ? first : first + size;
  for (let at = 0; at < size; at++) out[at] += rows[first + at] * (weight - later) + rows[second + at] * later;
}

export function mixLocomotion({ rig, rows, headings }: ClipSet, mix: Float32Array, out: Posture): Posture {
  const moving = mix[Mix.moving];
  const upper = mix[Mix.upperWeight];
  const other = mix[Mix.otherWeight];
  out.fill(0);
  addRow(rows, mix[Mix.lowerRow], moving * (1 - other) * (1 - upper), out);
  addRow(rows, mix[Mix.upperRow], moving * (1 - other) * upper, out);
  addRow(rows, mix[Mix.otherLowerRow], moving * other * (1 - upper), out);
  addRow(rows, mix[Mix.otherUpperRow], moving * other * upper, out);
  addRow(rows, mix[Mix.sideRow], moving * mix[Mix.sideWeight], out);
  addRow(rows, mix[Mix.idleRow], 1 - moving, out);
  if (headings && mix[Mix.heading] !== 0) turnLegs(rig, headings.twists, out, mix[Mix.heading]);
  return normalise(out);
}

/** Lays the game's clips over `posture`. With `exact`, limbs keep their length through a fade, which the GPU skips. */
export function addLayers(
  { rig, rows }: ClipSet,
  mix: Float32Array,
  scratch: Scratch,
  posture: Posture,
  exact: boolean,
): void {
  for (let at = Mix.layers; at < Mix.layers + 4; at += 2) {
    const weight = mix[at + 1];
    if (weight === 0) continue;
    addRow(rows, mix[at], 1, scratch.layer.fill(0));
    let layer = normalise(scratch.layer);
    if (weight < 0) {
      scratch.upper.set(posture);
      copyBranch(scratch.upper, rig.branches[rig.spine], layer);
      layer = scratch.upper;
    }
    if (exact) posture.set(blendLimbs(rig, posture, layer, Math.abs(weight), scratch.spare));
    else blend(posture, layer, Math.abs(weight), posture);
  }
}

const turn = new Quaternion();
const hub = new Vector3();

export function rollWheels({ rig }: ClipSet, mix: Float32Array, posture: Posture): void {
  for (const { joint, axis, radius } of rig.wheels) {
    const distance = mix[Mix.rolled] - mix[Mix.turned] * rig.bind[joint * JOINT + X];
    turnBranch(posture, rig.branches[joint], Quaternion.RotationAxisToRef(hub.copyFrom(axis), distance / radius, turn));
  }
}
