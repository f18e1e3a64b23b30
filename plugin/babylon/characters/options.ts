// What a game can tell `loadCharacter`, and what it is told back.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { checkSettings, type Mobility } from '../../core/simulation/settings.ts';

/** A URL, the name of a member of the cast, a file's bytes, a picked file, or what a Babylon loader has already read. */
export type CharacterSource = string | ArrayBufferView | File | AssetContainer;

export const ROLES = ['idle', 'walk', 'run', 'backward', 'side', 'start', 'stop', 'turn', 'other'] as const;
export const AXES = ['+x', '-x', '+z', '-z'] as const;
export const KINDS = ['biped', 'quadruped', 'legless'] as const;
export const BONES = [
  'spine',
  'chest',
  'head',
  'leftUpperLeg',
  'leftLowerLeg',
  'leftFoot',
  'rightUpperLeg',
  'rightLowerLeg',
  'rightFoot',
  'leftFrontFoot',
  'rightFrontFoot',
  'leftUpperArm',
  'leftLowerArm',
  'leftHand',
  'rightUpperArm',
  'rightLowerArm',
  'rightHand',
] as const;

/** What a clip does. `other` clips are only played when the game asks for them. */
export type ClipRole = (typeof ROLES)[number];
/** How a body gets about. Someone in a wheelchair counts as a `biped`. */
export type BodyKind = (typeof KINDS)[number];
export type Axis = (typeof AXES)[number];

/** What was measured in one clip. */
export interface ClipInfo {
  name: string;
  role: ClipRole;
  /** Whether walking and standing are drawn from it. Of several clips that do the same, one is used. */
  used: boolean;
  /** Seconds. */
  duration: number;
  /** Over the ground, m/s. */
  speed: number;
  /** The way it travels, in radians from straight ahead, positive to the body's left. */
  direction: number;
  /** Metres covered in one cycle of two steps, or 0 where there is no cycle. */
  stride: number;
  rootMotion: boolean;
  /** Whether it is one of Footfall's own, lent for a role that the character lacks. */
  builtIn?: boolean;
  /** When each foot lands and lifts, in seconds. A stance across the end of a loop lifts after `duration`. */
  contacts: { left: [number, number][]; right: [number, number][] };
}

/** Corrections for one clip. A clip that is given a role is used ahead of those whose role was guessed. */
export interface ClipOverride {
  role?: ClipRole;
  speed?: number;
  direction?: number;
  contacts?: ClipInfo['contacts'];
}

/** All optional: each replaces one guess. */
export interface CharacterOptions {
  /** More files of clips. Those of another humanoid are retargeted. */
  clipsFrom?: readonly CharacterSource[];
  /** By clip name. */
  clips?: Readonly<Record<string, ClipRole | ClipOverride>>;
  /** The axis along which the file's bind pose looks. */
  forward?: Axis;
  /** Metres in one unit of the file. */
  scale?: number;
  /** The character's height, m. It takes the place of `scale`. */
  height?: number;
  /** Bones by name. The feet are the ankle bones, and come as a pair; on four legs they are the hind ones. */
  bones?: Readonly<Partial<Record<(typeof BONES)[number], string>>>;
  /** Meshes to leave out, by name, such as the spare weapons that a file holds. */
  hide?: readonly string[];
  /** Colours that NPCs draw from, as `#rrggbb`, by material name. */
  palettes?: Readonly<Record<string, readonly string[]>>;
  mobility?: Mobility;
  /** Two legs, four, or none that carry it. */
  kind?: BodyKind;
  /** False always draws the whole mesh, with no levels of detail and no impostor. */
  simplify?: boolean;
  /** False gives a humanoid none of Footfall's own clips. What it lacks is then made from its walk. */
  builtInClips?: boolean;
}

export function checkPositive(name: string, value: unknown): void {
  if (value !== undefined && !(typeof value === 'number' && value > 0 && value < Infinity)) {
    throw new RangeError(
      `${name} must be a positive number, but is ${typeof value === 'string' ? `the text "${value}"` : String(value)}.`,
    );
  }
}

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw new RangeError(
    `${name} is "${String(value)}", but must be one of: ${choices.join(', ') || '(there are none)'}.`,
  );
}

export function checkEachKey(name: string, object: object, choices: readonly string[]): void {
  for (const key of Object.keys(object)) checkChoice(name, key, choices);
}

export function overrideOf(options: CharacterOptions, clip: string): ClipOverride {
  const given = options.clips && Object.hasOwn(options.clips, clip) ? options.clips[clip] : {};
  // Anything else that is no object is taken for a role too, which `checkOptions` refuses.
  return typeof given === 'object' && given ? given : { role: given };
}

export function checkOptions(options: CharacterOptions): void {
  if (typeof options !== 'object' || !options) throw new TypeError('The options must be an object, or be left out.');
  const known = ['clipsFrom', 'clips', 'forward', 'scale', 'height', 'bones', 'hide', 'palettes', 'mobility'];
  checkEachKey('An option', options, [...known, 'kind', 'simplify', 'builtInClips']);
  for (const key of ['simplify', 'builtInClips'] as const) {
    if (typeof (options[key] ?? true) !== 'boolean') throw new TypeError(`${key} must be true or false.`);
  }
  checkChoice('kind', options.kind, KINDS);
  for (const key of ['clipsFrom', 'hide'] as const) {
    if (options[key] !== undefined && !Array.isArray(options[key])) throw new TypeError(`${key} must be an array.`);
  }
  checkSettings({ mobility: options.mobility }, 'options');
  checkPositive('scale', options.scale);
  checkPositive('height', options.height);
  checkChoice('forward', options.forward, AXES);
  checkEachKey('A key of bones', options.bones ?? {}, BONES);
  if (!options.bones?.leftFoot !== !options.bones?.rightFoot) {
    throw new Error('bones.leftFoot and bones.rightFoot must be given together.');
  }
  const { leftFrontFoot, rightFrontFoot, leftFoot } = options.bones ?? {};
  if ((leftFrontFoot || rightFrontFoot) && !(leftFrontFoot && rightFrontFoot && leftFoot)) {
    throw new Error('bones.leftFrontFoot and bones.rightFrontFoot must be given together, and with the hind feet.');
  }
  for (const clip of Object.keys(options.clips ?? {})) {
    const { role, speed, direction = 0, contacts } = overrideOf(options, clip);
    checkChoice(`The role of "${clip}"`, role, ROLES);
    checkPositive(`The speed of "${clip}"`, speed);
    if (!Number.isFinite(direction)) throw new RangeError(`The direction of "${clip}" must be a number of radians.`);
    const isStance = (pair: unknown) => Array.isArray(pair) && pair[0] >= 0 && pair[1] > pair[0];
    if (contacts && ![contacts.left, contacts.right].every((list) => Array.isArray(list) && list.every(isStance))) {
      throw new RangeError(
        `The contacts of "${clip}" must be { left, right }, each a list of [lands, lifts] in seconds.`,
      );
    }
  }
}
