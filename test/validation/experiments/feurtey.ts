import { BODY_RADIUS, buildScene, judge, play, type Run } from '../../scenes/index.ts';
import { atLeast, atMost, compare, figuresOf, plotRuns, type Experiment } from '../experiment.ts';
import { closest, detour, encounter, offsets, onOpenGround } from '../pairs.ts';

/** Feurtey's usual pace, m/s. */
const PACE = 1.5;
/** A step this far to one side is a choice of side, m. */
const SIDE_STEP = 0.05;

const eastward = { from: [-8, 0], to: [8, 0], speed: PACE } as const;
const following = (behind: number, ahead: number) =>
  onOpenGround({ from: [-12, 0], to: [15, 0], speed: behind }, { from: [-10, 0], to: [17, 0], speed: ahead });

const nearest = (run: Run) => closest(encounter(run)).distance;
const longestDetour = (run: Run) => Math.max(...run.tracks.map(detour));
const widestSwerve = (run: Run) => Math.max(...run.tracks.flatMap(offsets).map(Math.abs));

/** How many tried both sides: the start of the mirror dance. */
const dancers = (run: Run) =>
  run.tracks.map(offsets).filter((aside) => Math.max(...aside) > SIDE_STEP && Math.min(...aside) < -SIDE_STEP).length;

/** How far the one who started behind is in front, when the first of them arrives. */
function lead({ tracks: [a, b] }: Run): number {
  const last = Math.min(a.xz.length, b.xz.length) - 2;
  return a.xz[last] - b.xz[last];
}

export default {
  title: "Feurtey's four tests",
  method: `Frontal avoidance, lateral avoidance, following from 2 m behind (both at 1.5 m/s, then at 1.9 behind 1.3), and
twelve people who converge on one point. Feurtey gives the outcomes in words, so the ranges are ours: nobody touches,
detours are slight, nobody tries both sides, an equal stays behind and a faster one overtakes.`,
  async run(context) {
    const scenes = [
      onOpenGround(eastward, { from: [8, 0], to: [-8, 0], speed: PACE }),
      onOpenGround(eastward, { from: [0, -8], to: [0, 8], speed: PACE }),
      following(PACE, PACE),
      following(1.9, 1.3),
      buildScene('circle-12'),
    ];
    const results = await compare(context, scenes, play);
    const [frontal, lateral, equal, faster, twelve] = results.map(figuresOf);
    const apart = atLeast(2 * BODY_RADIUS);
    const figures = [
      frontal('frontal: closest distance, m', apart, nearest),
      frontal('frontal: longest detour, %', atMost(2), longestDetour),
      frontal('frontal: people who tried both sides', [0, 0], dancers),
      lateral('lateral: closest distance, m', apart, nearest),
      lateral('lateral: longest detour, %', atMost(2), longestDetour),
      equal('following an equal: lead at the end, m', [-3, -1], lead),
      equal('following an equal: widest swerve, m', atMost(0.2), widestSwerve),
      faster('overtaking: lead at the end, m', atLeast(3), lead),
      faster('overtaking: closest distance, m', apart, nearest),
      twelve('twelve: share who arrive', [1, 1], (run) => judge(run).arrived!),
      twelve('twelve: contacts each', [0, 0], (run) => judge(run).contacts),
      twelve('twelve: mean time for 12 m, s', atMost(12), (run) => judge(run).seconds!),
    ];
    return { figures, plots: plotRuns('twelve', 'Twelve converge', results[4]) };
  },
} satisfies Experiment;
