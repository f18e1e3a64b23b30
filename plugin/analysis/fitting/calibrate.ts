import type { Navigation, Profile } from '../../core/index.ts';
import { checkNumber } from '../../core/support/checks.ts';
import { ADULT } from '../../core/simulation/profiles.ts';
import { checkProfile } from '../../core/simulation/settings.ts';
import { quote } from '../checks.ts';
import type { Driver } from '../scene/driver.ts';
import { footfall } from '../scene/footfall.ts';
import { runTrial } from '../scene/trials.ts';
import { mean } from '../statistics.ts';
import { goalOfRecording, goalsOfTargets, type Goal, type Recording, type Targets } from './goals.ts';
import { minimise, type Parameter } from './minimise.ts';

export interface CalibrateOptions {
  recordings?: readonly Recording[];
  targets?: Targets;
  /** Where the search starts. What is not fitted, such as the radius, is kept. The default is an average adult. */
  start?: Profile;
  /** How many profiles are tried. The default is 150. */
  evaluations?: number;
  /** The same seed and input give the same profile. */
  seed?: number;
  onProgress?(done: number, total: number): void;
}

export interface Calibration {
  /** Plain data: save it as JSON, and give it to `spawn` as `profile`. */
  profile: Profile;
  /** Each figure as wanted, as the start gave it, and as the fitted profile gives it. */
  figures: { name: string; target: number; before: number; after: number }[];
  /** The mean relative error of the figures. */
  error: { before: number; after: number };
}

/** What is fitted, and how far the search may go. */
const BOUNDS = {
  speed: [0.3, 3],
  speedSpread: [0, 0.6],
  timeGap: [0.2, 2],
  personalSpace: [0.05, 0.8],
  crowdSlowing: [0, 2],
};
type Fitted = keyof typeof BOUNDS;

/** The cost of moving a value over its whole range, so that one which the figures say nothing of stays put. */
const PULL_TO_START = 0.01;

/** Lets everyone draw their own pace from the profile, as in a game. Scenes are laid out for one body size. */
function playAs(profile: Profile, seed: number, levels: Map<string, Navigation>): Driver {
  const driver = footfall({ seed, levels });
  return {
    name: driver.name,
    async open(stage) {
      const simulation = await driver.open(stage);
      return { ...simulation, add: (position) => simulation.crowd.spawn({ position, profile }) };
    },
  };
}

const defined = (values: Profile) => Object.entries(values).filter(([, value]) => value !== undefined);

function findGoals({ recordings = [], targets = {}, seed = 1 }: CalibrateOptions): Goal[] {
  if (!Array.isArray(recordings)) throw new TypeError(`recordings must be a list, but is ${quote(recordings)}.`);
  const goals = [...recordings.map(goalOfRecording), ...goalsOfTargets(targets, seed)];
  if (goals.length > 0 || (targets.speed ?? targets.speedSpread) !== undefined) return goals;
  throw new TypeError('There is nothing to fit to: give recordings, or targets with at least one figure.');
}

/** Fits a profile to recorded trajectories, to target figures or to both, with an evolution strategy. */
export async function calibrate(options: CalibrateOptions): Promise<Calibration> {
  const { targets = {}, evaluations = 150, seed = 1, onProgress } = options ?? {};
  checkNumber(evaluations, 'evaluations', 1, 1e6);
  checkNumber(seed, 'seed', -(2 ** 32), 2 ** 32);
  const goals = findGoals(options ?? {});
  const given = defined({ speed: targets.speed, speedSpread: targets.speedSpread });
  checkProfile(options.start ?? {}, 'start');
  checkProfile(Object.fromEntries(given), 'targets');
  const start = { version: 1 as const, ...ADULT, ...Object.fromEntries([...defined(options.start ?? {}), ...given]) };
  const free = (Object.keys(BOUNDS) as Fitted[]).filter((name) => !given.some(([key]) => key === name));
  const parameters = Object.fromEntries(
    free.map((name): [string, Parameter] => {
      const [least, most] = BOUNDS[name];
      return [name, { start: start[name], least: Math.min(least, start[name]), most: Math.max(most, start[name]) }];
    }),
  );
  const profileOf = (values: Record<string, number>): Profile => ({
    ...start,
    ...Object.fromEntries(free.map((name) => [name, +values[name].toFixed(3)])),
  });

  const wanted = goals.flatMap((goal) => goal.figures);
  if (wanted.length === 0) return { profile: start, figures: [], error: { before: 0, after: 0 } };
  const errors = (got: number[]) => wanted.map(({ target, scale }, i) => Math.abs(got[i] - target) / scale);
  const levels = new Map<string, Navigation>();
  const playAll = async (profile: Profile) => {
    const got: number[] = [];
    for (const goal of goals) got.push(...(await runTrial(goal, playAs(profile, seed, levels))));
    return got;
  };
  const cost = async (values: Record<string, number>) => {
    const moves = Object.entries(parameters).map(([name, p]) => ((values[name] - p.start) / (p.most - p.least)) ** 2);
    return mean(errors(await playAll(profileOf(values))).map((error) => error ** 2)) + PULL_TO_START * mean(moves);
  };

  try {
    const before = await playAll(start);
    const search = { evaluations: Math.round(evaluations), seed, step: 0.25, onProgress };
    const best = await minimise(parameters, cost, search);
    const profile = profileOf(best.values);
    const after = await playAll(profile);
    return {
      profile,
      figures: wanted.map(({ name, target }, i) => ({ name, target, before: before[i], after: after[i] })),
      error: { before: mean(errors(before)), after: mean(errors(after)) },
    };
  } finally {
    for (const navigation of levels.values()) navigation.dispose();
  }
}
