// From a profile and overrides to the numbers in an NPC's row.
import { USUAL_HEIGHT } from '../locomotion/gait-curves.ts';
import { promptnessOf } from '../locomotion/response.ts';
import { MOST_CADENCE } from '../locomotion/tuning.ts';
import type { Reads, Writes } from '../locomotion/state.ts';
import { checkBoolean, checkChoice, checkKeys, checkNumber, describe } from '../support/checks.ts';
import { clamp } from '../support/maths.ts';
import type { Gait } from '../world/types.ts';
import { ADULT, type Profile, type ProfileName, profiles } from './profiles.ts';

/** At full urgency: the share added to the speed, and the share taken from gaps and from slowing in a crowd. */
const URGENT_SPEED = 0.4;
const URGENT_CLOSENESS = 0.6;

/** The side on which someone prefers to pass oncoming people. */
export type Side = 'right' | 'left' | 'none';

/** What a body can do. Anything left out is as for an able adult, and more with a high `acceleration`. */
export interface Mobility {
  /** Top speeds forward, sideways and backward, m/s. Zero rules that movement out. */
  forwardSpeed?: number;
  sideSpeed?: number;
  backSpeed?: number;
  /** The hardest start, m/s². */
  acceleration?: number;
  /** The fastest turn, rad/s. */
  turnRate?: number;
  /** The tightest arc, m. With one, the body plans paths that it can drive, and pivots only as a last resort. */
  turnRadius?: number;
}

/** What can be set for one NPC. Each value overrides the profile's. */
export interface NpcSettings {
  profile?: ProfileName | Profile;
  /** The pace kept when nothing is in the way, m/s. */
  speed?: number;
  radius?: number;
  /** Nose to tail along the facing, m. Left out, or no more than twice the radius, the body is round. */
  length?: number;
  height?: number;
  /** The hardest change of velocity, m/s². Above a person's, the NPC also turns and reacts faster. */
  acceleration?: number;
  timeGap?: number;
  personalSpace?: number;
  crowdSlowing?: number;
  /** From 0 (at ease) to 1 (rushing): raises speed, and shrinks personal space and the time gap. */
  urgency?: number;
  side?: Side;
  /** Whoever has the lower priority gives way. The default is 0. */
  priority?: number;
  /** False for someone who never steps aside, backs out or is pushed. */
  givesWay?: boolean;
  /** The cost of a metre in each named area, where plain ground costs 1. `Infinity` keeps this NPC out. */
  areaCosts?: Readonly<Record<string, number>>;
  gait?: Gait;
  mobility?: Mobility;
}

/** An NPC's settings, with everything that its profile gave filled in. */
export type ResolvedSettings = NpcSettings & Required<Omit<NpcSettings, 'profile' | 'areaCosts' | 'gait' | 'mobility'>>;

/** What the game asked for, and the NPC's own draws from its profile's spread. */
export interface StoredSettings {
  asked: NpcSettings;
  speedDraw: number;
  heightDraw: number;
}

type Ranges = Record<string, readonly [least: number, most: number, unit?: string]>;

const PERSON_RANGES = {
  speed: [0, 30, 'm/s'],
  radius: [0.02, 10, 'metres'],
  height: [0.05, 30, 'metres'],
  acceleration: [0.1, 200, 'm/s²'],
  timeGap: [0.05, 5, 'seconds'],
  personalSpace: [0, 3, 'metres'],
  crowdSlowing: [0, 5],
} as const satisfies Ranges;
const PROFILE_RANGES: Ranges = { ...PERSON_RANGES, speedSpread: [0, 5, 'm/s'] };
const SETTING_RANGES: Ranges = { ...PERSON_RANGES, length: [0, 40, 'metres'], urgency: [0, 1], priority: [-1e6, 1e6] };
const MOBILITY_RANGES: Ranges = {
  forwardSpeed: [0.05, 50, 'm/s'],
  sideSpeed: [0, 50, 'm/s'],
  backSpeed: [0, 50, 'm/s'],
  acceleration: [0.05, 200, 'm/s²'],
  turnRate: [0.1, 30, 'rad/s'],
  turnRadius: [0, 50, 'metres'],
};
export const SETTING_KEYS = [
  ...Object.keys(SETTING_RANGES),
  'profile',
  'side',
  'givesWay',
  'areaCosts',
  'gait',
  'mobility',
];

const ABLE_BODY = { forwardSpeed: 50, sideSpeed: 0.8, backSpeed: 0.8, turnRate: 5 };
/** Unless told otherwise, a long body turns no faster than swings the ends of its spine at this many m/s. */
const SWING_SPEED = 1.5;
/** The standard deviation of height, as a share of the mean. */
const HEIGHT_SPREAD = 0.04;
/** Draws are cut off at this many standard deviations. */
const WIDEST_DRAW = 2.2;
/** A body accelerates at least this many times its speed a second, unless told otherwise, so that runners can turn. */
const AGILITY = 1.25;
/** A profile with up to this acceleration, m/s², is a kind of person. */
const MOST_HUMAN_ACCELERATION = 4;

function checkRanges(values: object, name: string, ranges: Ranges): void {
  for (const [key, value] of Object.entries(values)) {
    if (value !== undefined && key in ranges) checkNumber(value, `${name}.${key}`, ...ranges[key]);
  }
}

export function checkProfile(profile: unknown, name: string): asserts profile is Profile {
  const version = (profile as Profile | null)?.version ?? 1;
  if (version !== 1)
    throw new RangeError(
      `${name} has format version ${describe(version)}, and this release reads version 1. Update babylon-footfall.`,
    );
  checkKeys(profile, name, ['version', 'name', ...Object.keys(PROFILE_RANGES)]);
  checkRanges(profile as Profile, name, PROFILE_RANGES);
}

function checkGait(gait: Gait, name: string): void {
  checkKeys(gait, name, ['speeds', 'cadences', 'footsteps']);
  const { speeds, cadences, footsteps } = gait;
  if (footsteps !== undefined) checkBoolean(footsteps, `${name}.footsteps`);
  if (!Array.isArray(speeds) || !Array.isArray(cadences) || speeds.length === 0 || speeds.length !== cadences.length) {
    throw new TypeError(`${name} needs arrays of speeds and cadences, of the same length and not empty.`);
  }
  speeds.forEach((speed, i) => {
    checkNumber(speed, `${name}.speeds[${i}]`, i === 0 ? 0 : speeds[i - 1] + 1e-6, 100, 'm/s, rising');
    checkNumber(cadences[i], `${name}.cadences[${i}]`, 0.2, MOST_CADENCE, 'steps a second');
  });
}

/** Throws on any bad value among the settings. The caller has checked the keys. */
export function checkSettings(settings: NpcSettings, name: string): void {
  const { profile, side, givesWay, gait, mobility } = settings;
  checkRanges(settings, name, SETTING_RANGES);
  if (typeof profile === 'string') checkChoice(profile, `${name}.profile`, Object.keys(profiles));
  else if (profile !== undefined) checkProfile(profile, `${name}.profile`);
  if (side !== undefined) checkChoice(side, `${name}.side`, ['right', 'left', 'none']);
  if (givesWay !== undefined) checkBoolean(givesWay, `${name}.givesWay`);
  if (gait !== undefined) checkGait(gait, `${name}.gait`);
  if (mobility !== undefined) {
    checkKeys(mobility, `${name}.mobility`, Object.keys(MOBILITY_RANGES));
    checkRanges(mobility, `${name}.mobility`, MOBILITY_RANGES);
  }
}

function defined<T extends object>(values: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(values ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** `changes` laid over `base`, with copies of whatever the game might alter later. */
export function mergeSettings(base: NpcSettings, changes: NpcSettings): NpcSettings {
  const merged: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined || !SETTING_KEYS.includes(key)) continue;
    merged[key] = typeof value === 'object' && value !== null && key !== 'gait' ? { ...value } : value;
  }
  return merged;
}

function profileOf({ profile }: NpcSettings): typeof ADULT {
  if (profile === undefined) return ADULT;
  return typeof profile === 'string' ? profiles[profile] : { ...ADULT, ...defined(profile) };
}

export function radiusOf(asked: NpcSettings): number {
  return asked.radius ?? profileOf(asked).radius;
}

export function resolveSettings({ asked, speedDraw, heightDraw }: StoredSettings): ResolvedSettings {
  const profile = profileOf(asked);
  const drawn = profile.speed + profile.speedSpread * clamp(speedDraw, -WIDEST_DRAW, WIDEST_DRAW);
  const speed = asked.speed ?? Math.max(0.4 * profile.speed, drawn);
  return {
    profile: asked.profile,
    areaCosts: asked.areaCosts,
    gait: asked.gait,
    mobility: asked.mobility,
    speed,
    radius: asked.radius ?? profile.radius,
    length: asked.length ?? 0,
    height: asked.height ?? profile.height * (1 + HEIGHT_SPREAD * clamp(heightDraw, -WIDEST_DRAW, WIDEST_DRAW)),
    acceleration: asked.acceleration ?? Math.max(profile.acceleration, AGILITY * speed),
    timeGap: asked.timeGap ?? profile.timeGap,
    personalSpace: asked.personalSpace ?? profile.personalSpace,
    crowdSlowing: asked.crowdSlowing ?? profile.crowdSlowing,
    urgency: asked.urgency ?? 0,
    side: asked.side ?? 'right',
    priority: asked.priority ?? 0,
    givesWay: asked.givesWay ?? true,
  };
}

/** How many times a person's acceleration, at the same speed, the settings give. At least 1. */
function quicknessOf(settings: ResolvedSettings): number {
  const person = clamp(profileOf(settings).acceleration, ADULT.acceleration, MOST_HUMAN_ACCELERATION);
  return Math.max(1, settings.acceleration / Math.max(person, AGILITY * settings.speed));
}

/** What holds of the limits that a character's clips imply. They give way to an acceleration that the game asks for. */
export function limitsUnder(asked: NpcSettings, implied: Mobility): Mobility {
  const quickness = quicknessOf(resolveSettings({ asked, speedDraw: 0, heightDraw: 0 }));
  const limits = { ...implied };
  if (quickness > 1 || asked.acceleration !== undefined) delete limits.acceleration;
  for (const key of ['turnRate', 'sideSpeed', 'backSpeed'] as const) {
    if (limits[key]) limits[key] = Math.min(quickness * limits[key], MOBILITY_RANGES[key][1]);
  }
  return limits;
}

/** The limits of the body, and the response that lets it reach them. */
function applyMobility(sim: Reads<'shape'> & Writes<'mobility'>, entity: number, settings: ResolvedSettings): void {
  const { mobility } = sim;
  const limits = settings.mobility;
  const spine = sim.shape.spine[entity];
  const quickness = quicknessOf(settings);
  // A quick body sets off in any direction while it turns, unless it has to follow its nose.
  const footwork = spine > 0 || limits?.turnRadius ? 1 : quickness;
  const usualTurn = Math.min(ABLE_BODY.turnRate, SWING_SPEED / spine);
  const turnRate = limits?.turnRate ?? Math.min(quickness * usualTurn, MOBILITY_RANGES.turnRate[1]);
  mobility.forwardSpeed[entity] = limits?.forwardSpeed ?? ABLE_BODY.forwardSpeed;
  mobility.sideSpeed[entity] = limits?.sideSpeed ?? footwork * ABLE_BODY.sideSpeed;
  mobility.backSpeed[entity] = limits?.backSpeed ?? footwork * ABLE_BODY.backSpeed;
  mobility.start[entity] = Math.min(settings.acceleration, limits?.acceleration ?? Infinity);
  mobility.turnRate[entity] = turnRate;
  const turnRadius = Math.fround(limits?.turnRadius ?? 0);
  // A path is good for one turning circle only.
  if (mobility.turnRadius[entity] !== turnRadius) mobility.onArc[entity] = mobility.onPath[entity] = 0;
  mobility.turnRadius[entity] = turnRadius;
  mobility.promptness[entity] = promptnessOf(quickness);
  mobility.turnPromptness[entity] = promptnessOf(Math.max(quickness, turnRate / ABLE_BODY.turnRate));
}

export function applySettings(
  sim: Writes<'shape' | 'traits' | 'mobility' | 'gait' | 'curves'>,
  entity: number,
  stored: StoredSettings,
): void {
  const { shape, traits, gait } = sim;
  const settings = resolveSettings(stored);
  const distance = 1 - URGENT_CLOSENESS * settings.urgency;
  shape.radius[entity] = settings.radius;
  shape.spine[entity] = Math.max(0, settings.length / 2 - settings.radius);
  shape.height[entity] = settings.height;
  traits.speed[entity] = Math.min(
    settings.speed * (1 + URGENT_SPEED * settings.urgency),
    settings.mobility?.forwardSpeed ?? Infinity,
  );
  traits.acceleration[entity] = settings.acceleration;
  traits.timeGap[entity] = settings.timeGap * distance;
  traits.personalSpace[entity] = settings.personalSpace * distance;
  traits.crowdSlowing[entity] = settings.crowdSlowing * distance;
  traits.side[entity] = settings.side === 'none' ? 0 : (settings.side === 'right') === sim.rightHanded ? -1 : 1;
  traits.priority[entity] = settings.priority;
  traits.givesWay[entity] = settings.givesWay ? 1 : 0;
  gait.curve[entity] = settings.gait ? sim.curves.intern(settings.gait) : 0;
  gait.scale[entity] = settings.gait ? 1 : clamp(Math.sqrt(USUAL_HEIGHT / settings.height), 0.4, 2.5);
  gait.silent[entity] = settings.gait?.footsteps === false ? 1 : 0;
  sim.mobility.braking[entity] = stored.asked.acceleration ?? 0;
  applyMobility(sim, entity, settings);
}
