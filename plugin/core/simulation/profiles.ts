export type ProfileName = 'commuter' | 'stroller' | 'child' | 'elderly' | 'runner' | 'unit';

/** A kind of person, from which each NPC draws its own values. Plain data, so it can be kept as JSON. */
export interface Profile {
  /** The format's version. */
  version?: 1;
  name?: string;
  /** Mean free pace, m/s. */
  speed?: number;
  /** Standard deviation of the free pace, m/s. */
  speedSpread?: number;
  /** Mean body radius, m. */
  radius?: number;
  /** Mean height, m. It sets the step frequency, and who counts as being on another storey. */
  height?: number;
  /** The hardest ordinary change of velocity, m/s². */
  acceleration?: number;
  /** Seconds kept behind the person ahead. */
  timeGap?: number;
  /** Room liked between bodies in the open, m. */
  personalSpace?: number;
  /** How strongly a crowd ahead slows this person: 1 is an average adult, 0 not at all. */
  crowdSlowing?: number;
}

/** An average adult, who fills in whatever a profile leaves out. Speeds are Weidmann's (1993). */
export const ADULT = {
  speed: 1.34,
  speedSpread: 0.26,
  radius: 0.2,
  height: 1.72,
  acceleration: 2.5,
  timeGap: 0.9,
  personalSpace: 0.3,
  crowdSlowing: 1,
};

const profile = (name: ProfileName, values: Profile): Readonly<Required<Profile>> =>
  Object.freeze({ version: 1, name, ...ADULT, ...values });

/** The built-in kinds of people, and the `unit` of a strategy game. Spread one to make your own. */
export const profiles: Readonly<Record<ProfileName, Readonly<Required<Profile>>>> = Object.freeze({
  commuter: profile('commuter', { speed: 1.46, speedSpread: 0.17, timeGap: 0.8 }),
  stroller: profile('stroller', { speed: 1.02, speedSpread: 0.15, acceleration: 2, timeGap: 1.1, personalSpace: 0.38 }),
  child: profile('child', {
    speed: 1.15,
    speedSpread: 0.22,
    radius: 0.16,
    height: 1.25,
    timeGap: 0.65,
    personalSpace: 0.2,
  }),
  elderly: profile('elderly', {
    speed: 0.85,
    speedSpread: 0.15,
    height: 1.64,
    acceleration: 1.5,
    timeGap: 1.2,
    personalSpace: 0.36,
  }),
  runner: profile('runner', { speed: 3, speedSpread: 0.35, acceleration: 4, timeGap: 0.6, personalSpace: 0.4 }),
  unit: profile('unit', {
    speed: 3.5,
    speedSpread: 0,
    acceleration: 40,
    timeGap: 0.15,
    personalSpace: 0,
    crowdSlowing: 0,
  }),
});
