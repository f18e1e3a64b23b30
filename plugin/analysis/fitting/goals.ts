// What a profile is fitted to. A goal plays one scene, and gives figures beside those wanted.
import { checkKeys, checkNumber } from '../../core/support/checks.ts';
import { checkLayout, sampledTracks, checkVersion, quote } from '../checks.ts';
import { measure } from '../measures/measure.ts';
import { replay, walksOf } from '../scene/replay.ts';
import { corridorTrial, doorTrial, singleFileTrial, type Trial } from '../scene/trials.ts';
import type { Layout, Trajectories } from '../trajectories.ts';

/** Trajectories, with what is known of the place. Give `walls` wherever they shaped the walk. */
export interface Recording extends Layout {
  trajectories: Trajectories;
  name?: string;
}

/** Figures to reach, in metres and seconds. Give any of them. */
export interface Targets {
  /** The format's version. */
  version?: 1;
  /** The mean pace of someone alone, and its standard deviation between people. They are taken as given. */
  speed?: number;
  speedSpread?: number;
  /** Mean speeds in a one-way corridor, at densities in people/m². */
  corridor?: { density: number; speed: number }[];
  /** People a second through doors. */
  door?: { width: number; flow: number }[];
  /** Mean speeds in single file on a 17.3 m loop. */
  singleFile?: { people: number; speed: number }[];
}

export interface Goal extends Trial<number[]> {
  /** `scale` is the error that counts as 100%. */
  figures: { name: string; target: number; scale: number }[];
}

/** Each kind of target: the ranges of its setting and of its figure, and the trial that measures it. */
const KINDS = {
  corridor: {
    ranges: { density: [0.1, 4], speed: [0.02, 6] },
    name: (density: number) => `speed at ${density} people/m², m/s`,
    trial(density: number, seed: number): Trial<number> {
      const { scene, read } = corridorTrial(density, { seed });
      return { scene, read: (run) => read(run).speed };
    },
  },
  door: {
    ranges: { width: [0.6, 5], flow: [0.1, 20] },
    name: (width: number) => `flow through ${width} m, people/s`,
    trial: (width: number, seed: number) => doorTrial(width, { seed }),
  },
  singleFile: {
    ranges: { people: [1, 38], speed: [0.02, 6] },
    name: (people: number) => `speed of ${people} in single file, m/s`,
    trial: (people: number) => singleFileTrial(Math.round(people)),
  },
};

export function goalsOfTargets(targets: Targets, seed: number): Goal[] {
  checkKeys(targets, 'targets', ['version', 'speed', 'speedSpread', ...Object.keys(KINDS)]);
  checkVersion('targets', targets.version);
  return Object.entries(KINDS).flatMap(([kind, { ranges, name, trial }]) => {
    const entries: unknown = targets[kind as keyof typeof KINDS] ?? [];
    const keys = Object.keys(ranges);
    if (!Array.isArray(entries))
      throw new TypeError(`${kind} must be a list of { ${keys.join(', ')} }, but is ${quote(entries)}.`);
    return entries.map((entry, i): Goal => {
      checkKeys(entry, `${kind}[${i}]`, keys);
      for (const [key, [least, most]] of Object.entries(ranges))
        checkNumber(entry[key], `${kind}[${i}].${key}`, least, most);
      const [setting, target] = keys.map((key) => entry[key]);
      const { scene, read } = trial(setting, seed);
      return { scene, read: (run) => [read(run)], figures: [{ name: name(setting), target, scale: target }] };
    });
  });
}

const COMPARED = {
  speed: 'speed, m/s',
  speedSpread: 'spread of speeds, m/s',
  spacing: 'distance to the nearest, m',
  flow: 'flow, people/s',
};

export function goalOfRecording({ trajectories, name, ...layout }: Recording, index: number): Goal {
  const tracks = sampledTracks(trajectories);
  checkLayout(layout);
  const label = name ?? `recording ${index + 1}`;
  const walks = walksOf({ interval: trajectories.interval, tracks }, layout);
  if (walks.tracks.length === 0) {
    const cure = layout.line ? 'crosses the line. Check the line and' : 'goes anywhere. Check';
    throw new RangeError(`Nobody in ${label} walks 1 m or more and ${cure} the unit.`);
  }
  const real = measure(walks, layout);
  if (!real.speed) throw new RangeError(`Nobody in ${label} walks inside the area. Check the area and the unit.`);
  const keys = (Object.keys(COMPARED) as (keyof typeof COMPARED)[]).filter((key) =>
    key === 'speedSpread' ? real[key] !== undefined : real[key],
  );
  return {
    // The profile sets each person's pace, so the scene's own is not used.
    scene: replay(walks, layout, () => real.speed!),
    read(run) {
      const got = measure(run, layout);
      return keys.map((key) => got[key] ?? 0);
    },
    figures: keys.map((key) => ({
      name: `${label}: ${COMPARED[key]}`,
      target: real[key]!,
      // A spread can be near zero, where a relative error would drown the other figures.
      scale: key === 'speedSpread' ? real.speed! : real[key]!,
    })),
  };
}
