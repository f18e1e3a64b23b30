// What sets one NPC apart from others of its character: its height and its colours.
import type { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Gait, Mobility, NpcSettings } from '../../core/api/types.ts';
import { MOST_CADENCE } from '../../core/locomotion/tuning.ts';
import type { Character } from '../characters/character.ts';
import { clamp, maxBy } from '../characters/maths.ts';
import { checkChoice, checkPositive } from '../characters/options.ts';
import { packColor } from '../characters/skin.ts';
import { Row, type Instance } from '../animation/instance.ts';
import { Mix } from '../animation/mix.ts';

/** Heights that are left to chance lie within this share of the character's. */
const HEIGHT_SPREAD = 0.045;
/** What the core takes: steps a second, metres, and m/s. */
const LEAST_CADENCE = 0.2;
const BODY_RANGE = { leastRadius: 0.02, mostRadius: 10, mostLength: 40, mostTurnRadius: 50 };
const SPEED_RANGE = [0.05, 50] as const;

export interface Look {
  /** Metres. Left out, it is within a few per cent of the character's own. */
  height?: number;
  /** The colour of the part named `top`, or failing that of the largest. */
  color?: Color3 | string;
  /** By part, which is a material's name. Parts left out draw from their palette. */
  colors?: Readonly<Record<string, Color3 | string>>;
  /** Weights of morph targets, by name, usually from 0 to 1. They show on near NPCs. Those left out stay as they are. */
  morphs?: Readonly<Record<string, number>>;
  visible?: boolean;
}

/** A number from 0 to 1 that depends only on the two given. */
export function hashToUnit(key: number, salt: number): number {
  let bits = Math.imul(key ^ Math.imul(salt + 1, 0x9e3779b9), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  return ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 32;
}

/** To the centimetre, so that NPCs share their tables of cadence. */
export const pickHeight = ({ height }: Character, serial: number) =>
  Math.round(100 * height * (1 + HEIGHT_SPREAD * (hashToUnit(serial, 100) + hashToUnit(serial, 101) - 1))) / 100;

export function pickColors({ npc, mix, table }: Instance): void {
  table.character.baked.skin.parts.forEach(({ palette }, part) => {
    mix[Mix.colors + part] = palette[Math.floor(hashToUnit(npc, part) * palette.length)];
  });
}

export function applyLook(instance: Instance, look: Look): void {
  const { character } = instance.table;
  for (const [part, color] of readLook(character, look)) instance.mix[Mix.colors + part] = color;
  if (look.height !== undefined) instance.write(Row.scale, look.height / character.height);
  if (look.visible !== undefined) instance.write(Row.visible, look.visible ? 1 : 0);
}

/** Checks a look, and returns the colours that it sets, each with the index of its part. */
export function readLook(character: Character, look: Look): [number, number][] {
  const { name, parts, baked } = character;
  checkPositive('height', look.height);
  if (look.morphs !== undefined && (typeof look.morphs !== 'object' || !look.morphs)) {
    throw new TypeError('morphs must be weights by name, such as { smile: 1 }.');
  }
  for (const [target, weight] of Object.entries(look.morphs ?? {})) {
    checkChoice(`A morph target of "${name}"`, target, baked.skin.morphs.names);
    if (!Number.isFinite(weight))
      throw new RangeError(`The weight of "${target}" must be a number, but is ${String(weight)}.`);
  }
  const given = Object.entries(look.colors ?? {});
  if (look.color !== undefined) {
    const main = maxBy(baked.skin.parts, (part) => (part.name === 'top' ? Infinity : part.size));
    given.unshift([main?.name ?? 'top', look.color]);
  }
  return given.flatMap(([part, color]) => {
    checkChoice(`A part of "${name}"`, part, parts);
    return parts.flatMap((each, index): [number, number][] =>
      each === part ? [[index, packColor(color, `The colour of "${part}"`)]] : [],
    );
  });
}

/** The room that an animal takes at that height. A person's is left to the crowd's settings. */
export function scaleBody(character: Character, height: number): Pick<NpcSettings, 'radius' | 'length'> {
  const { creature } = character.baked.clipSet.rig;
  const scale = height / character.height;
  if (!creature) return {};
  const { leastRadius, mostRadius, mostLength } = BODY_RANGE;
  return {
    radius: clamp(scale * creature.halfWidth, leastRadius, mostRadius),
    length: Math.min(scale * creature.length, mostLength),
  };
}

/** An animal's top speed and turning circle follow its size. */
export function scaleMobility(character: Character, height: number): Mobility {
  const { mobility, baked, height: own } = character;
  const scaled = { ...mobility };
  if (!baked.clipSet.rig.creature) return scaled;
  if (scaled.turnRadius) scaled.turnRadius = Math.min((scaled.turnRadius * height) / own, BODY_RANGE.mostTurnRadius);
  if (scaled.forwardSpeed) scaled.forwardSpeed = clamp(scaled.forwardSpeed * Math.sqrt(height / own), ...SPEED_RANGE);
  return scaled;
}

/** The gait of a character drawn at another height, for which time runs as the root of size. */
export function scaleGait(character: Character, height: number): Gait {
  const root = Math.sqrt(height / character.height);
  const { speeds, cadences } = character.gait;
  return {
    ...character.gait,
    speeds: speeds.map((speed) => speed * root),
    cadences: cadences.map((cadence) => clamp(cadence / root, LEAST_CADENCE, MOST_CADENCE)),
  };
}
