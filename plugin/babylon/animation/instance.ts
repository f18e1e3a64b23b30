// The instances of one character: one for each NPC that it draws. What all of them need in every frame lies in one
// table of numbers. An `Instance` is a view of one row, for the few that need more.
import type { Npc, Pose } from '../../core/api/types.ts';
import type { Character } from '../characters/character.ts';
import type { ClipSet } from '../characters/gait/clip-set.ts';
import type { Posture } from '../characters/posture.ts';
import type { Rig } from '../characters/rig.ts';
import type { ClipPlayer } from './clip-player.ts';
import { addLayers, createScratch, Mix, mixLocomotion, rollWheels, type Scratch } from './mix.ts';

/** Where each value lies in a row. Those that `Instance` has too are described there. */
export const Row = {
  x: 0,
  y: 1,
  z: 2,
  sin: 3,
  cos: 4,
  scale: 5,
  visible: 6,
  /** 1 while it is at the near level. */
  near: 7,
  facing: 8,
  turnRate: 9,
  vx: 10,
  vz: 11,
  phase: 12,
  cadence: 13,
  squeeze: 14,
  avoiding: 15,
  forward: 16,
  sideways: 17,
  easedCadence: 18,
  stepping: 19,
  /** From 0 to 1: how far it is from standing to stepping. */
  started: 20,
  /** From 0 to 1 through the idle clip. */
  idleTime: 21,
  /** The sample of the blend space at or under its speed. */
  speedSample: 22,
  sample: 23,
  sampleWeight: 24,
  heading: 25,
  /** 1 while its legs step backward. */
  backing: 26,
  bakedTurn: 27,
  /** While it is posed from outside, the radius of the ball that holds it, m at the character's own size; else 0. */
  reach: 28,
  size: 29,
} as const;

export interface GaitOverride {
  advance(dt: number): void;
  stop(): void;
}

const LEAST_CAPACITY = 16;

export const blankPose = (): Pose => ({
  x: NaN,
  y: NaN,
  z: NaN,
  facing: NaN,
  turnRate: NaN,
  vx: NaN,
  vz: NaN,
  phase: NaN,
  cadence: NaN,
  squeeze: NaN,
  avoiding: 0,
});

export class InstanceTable {
  readonly character: Character;
  readonly clipSet: ClipSet;
  readonly scratch: Scratch;
  readonly instances: Instance[] = [];
  readonly npcs: Npc[] = [];
  rows = new Float64Array(LEAST_CAPACITY * Row.size);
  mixes = new Float32Array(LEAST_CAPACITY * Mix.size);

  constructor(character: Character) {
    this.character = character;
    this.clipSet = character.baked.clipSet;
    this.scratch = createScratch(this.clipSet);
  }

  add(npc: Npc): Instance {
    const slot = this.npcs.push(npc) - 1;
    if (slot * Row.size === this.rows.length) {
      const { rows, mixes } = this;
      (this.rows = new Float64Array(2 * rows.length)).set(rows);
      (this.mixes = new Float32Array(2 * mixes.length)).set(mixes);
      for (const instance of this.instances) instance.setSlot(instance.slot);
    }
    const instance = (this.instances[slot] = new Instance(npc, this, slot));
    instance.mix.fill(0);
    this.rows.fill(0, slot * Row.size, (slot + 1) * Row.size);
    instance.write(Row.scale, 1);
    instance.write(Row.visible, 1);
    return instance;
  }

  /** The last row fills the gap. */
  remove({ slot }: Instance): void {
    const last = this.instances.pop()!;
    this.npcs.pop();
    if (last.slot === slot) return;
    this.rows.copyWithin(slot * Row.size, last.slot * Row.size, (last.slot + 1) * Row.size);
    this.mixes.copyWithin(slot * Mix.size, last.slot * Mix.size, (last.slot + 1) * Mix.size);
    this.instances[slot] = last;
    this.npcs[slot] = last.npc;
    last.setSlot(slot);
  }
}

export class Instance {
  readonly npc: Npc;
  readonly clipSet: ClipSet;
  readonly rig: Rig;
  readonly table: InstanceTable;
  slot = 0;
  mix!: Float32Array;
  player: ClipPlayer | undefined = undefined;
  /** Writes the mix in place of the blend space, as recorded steps do. */
  gaitOverride: GaitOverride | undefined = undefined;
  /** The posture that is solved on the CPU, while it is at the near level. */
  solved: Posture | undefined = undefined;
  /** Whether it is off balance from a shove, while it is at the near level. */
  shoved = false;
  /** Its squared distance from the camera, m², while levels are being chosen. */
  distanceSquared = NaN;
  /** The update in which it is first drawn, when it needs no fade into its level. */
  firstUpdate = 0;

  // The rest are as of the last `read`.
  readonly pose = blankPose();
  /** Of its facing. */
  sin = NaN;
  cos = NaN;
  /** Its size beside the character's. A body `scale` times as tall moves alike at `√scale` times the speed. */
  scale = NaN;
  visible = true;
  /** Its forward speed, as the character at its own size would have it. */
  forward = NaN;
  /** The yaw, from its facing, to which its legs are turned. The blend space is read in their axes. */
  heading = NaN;
  /** The turn in each cycle, rad, for which its feet already allow as they come from the blend space. */
  bakedTurn = NaN;
  /** Whether the locomotion graph is in, or on its way to, stepping. */
  stepping = false;
  /** It is drawn between this sample and the next, which are those for its speed unless its steps are quickened. */
  sample = 0;
  sampleWeight = NaN;

  constructor(npc: Npc, table: InstanceTable, slot: number) {
    this.npc = npc;
    this.table = table;
    this.clipSet = table.clipSet;
    this.rig = table.clipSet.rig;
    this.setSlot(slot);
  }

  setSlot(slot: number): void {
    this.slot = slot;
    this.mix = this.table.mixes.subarray(slot * Mix.size, (slot + 1) * Mix.size);
  }

  write(column: number, value: number): void {
    this.table.rows[this.slot * Row.size + column] = value;
  }

  /** Its posture as it is drawn. At the far level, that holds only until the next call for this character. */
  getPosture(): Posture {
    return this.solved ?? this.getFarPosture();
  }

  /** What the GPU makes of its mix. */
  getFarPosture(): Posture {
    const { clipSet, mix } = this;
    const { scratch } = this.table;
    addLayers(clipSet, mix, scratch, mixLocomotion(clipSet, mix, scratch.plain), false);
    rollWheels(clipSet, mix, scratch.plain);
    return scratch.plain;
  }

  /** Brings the fields up to date with its row. */
  read(): this {
    const { pose } = this;
    const { rows } = this.table;
    const at = this.slot * Row.size;
    pose.x = rows[at + Row.x];
    pose.y = rows[at + Row.y];
    pose.z = rows[at + Row.z];
    pose.facing = rows[at + Row.facing];
    pose.turnRate = rows[at + Row.turnRate];
    pose.vx = rows[at + Row.vx];
    pose.vz = rows[at + Row.vz];
    pose.phase = rows[at + Row.phase];
    pose.cadence = rows[at + Row.cadence];
    pose.squeeze = rows[at + Row.squeeze];
    pose.avoiding = rows[at + Row.avoiding];
    this.sin = rows[at + Row.sin];
    this.cos = rows[at + Row.cos];
    this.scale = rows[at + Row.scale];
    this.forward = rows[at + Row.forward];
    this.heading = rows[at + Row.heading];
    this.bakedTurn = rows[at + Row.bakedTurn];
    this.sampleWeight = rows[at + Row.sampleWeight];
    this.sample = rows[at + Row.sample] | 0;
    this.visible = rows[at + Row.visible] === 1;
    this.stepping = rows[at + Row.stepping] === 1;
    return this;
  }
}
