// Tells, from how limbs move in the clips, which of them are legs and which way they carry the body.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, clamp, maxBy, mean, median, range, spread, sum } from '../maths.ts';
import { getPosition, locate } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import type { SampledClip } from '../sample-clips.ts';
import { poseAll } from './cloud.ts';
import type { Limb, Stand } from './find-limbs.ts';
import { namePenalty, namesDeed } from './names.ts';
import { pickEvenly } from './skeleton.ts';

/** A foot that walks goes to and fro by this share of its leg, at least. */
const LEAST_SWING = 0.08;
/** The least area, in leg lengths squared, that a foot's path must enclose to show the way of travel. */
const LEAST_AREA = 0.002;
const PLAIN_AREA = 0.03;
/** A foot comes within this share of its leg of the lowest foot. */
const REACH = 0.2;

/** For each limb, whether its tip swings, and the area that its path encloses. That points the way it goes when raised. */
export function stepsOf({ frames }: SampledClip, limbs: readonly Limb[]) {
  const postures = pickEvenly(frames, 90);
  const centres = postures.map((posture) => centroid(limbs.map(({ chain }) => getPosition(posture, chain[0]))));
  return limbs.map(({ tip, length }) => {
    const path = postures.map((posture, each) =>
      locate(posture, tip).subtractFromFloats(centres[each].x, 0, centres[each].z),
    );
    const area = new Vector3();
    path.forEach((from, each) => {
      const to = path[(each + 1) % path.length];
      to.subtract(from).scaleAndAddToRef((from.y + to.y) / 2 / length ** 2, area);
    });
    const sweep = Math.hypot(spread(path.map(({ x }) => x)), spread(path.map(({ z }) => z)));
    const lowest = Math.min(...path.map(({ y }) => y));
    return { lowest, swings: sweep > LEAST_SWING * length, area: area.set(area.x, 0, area.z) };
  });
}

/** The pairs that step in the clip where most do, or none. Wings and feelers may rest on the floor beside the legs. */
export function findStepping({ clips }: ModelFile, limbs: readonly Limb[]): Limb[] {
  const choices = (limbs.length > 0 ? clips : []).flatMap((clip) => {
    if (namesDeed(clip.name)) return [];
    const steps = stepsOf(clip, limbs);
    const floor = median(steps.map(({ lowest }) => lowest));
    const isLeg = (each: number) => steps[each].swings && steps[each].lowest < floor + REACH * limbs[each].length;
    return [{ kept: limbs.filter((_, each) => isLeg(each) && isLeg(each ^ 1)), name: clip.name }];
  });
  return maxBy(choices, ({ kept, name }) => kept.length * (1 - namePenalty(name, 'walk', 'run')))?.kept ?? [];
}

/** The yaw along which it stands: square to its hips, toward where it walks, or else toward its head. */
export function findFacing({ clips }: ModelFile, stand: Stand, limbs: readonly Limb[]): number {
  const spans = range(limbs.length / 2).map((pair) =>
    centroid(limbs[2 * pair].points).subtract(centroid(limbs[2 * pair + 1].points)),
  );
  const across = centroid(spans.map((span) => span.scale(Math.sign(span.dot(spans[0])))));
  const middles = range(spans.length).map((pair) =>
    centroid(limbs.slice(2 * pair, 2 * pair + 2).map(({ points }) => points[Math.min(1, points.length - 2)])),
  );
  const line = maxBy(
    middles.map((middle) => middle.subtract(middles[0]).multiplyByFloats(1, 0, 1)),
    (each) => each.length(),
  )!;
  // A posed body has one foot ahead of the other, which skews a pair but not the line from one pair to the next.
  let axis = line.length() > 0.3 * across.length() ? line.normalize() : new Vector3(-across.z, 0, across.x).normalize();
  const walks = clips
    .filter(({ name }) => !/back/i.test(name) && !namesDeed(name))
    .map((clip) => {
      const [first, last] = [0, -1].map((frame) => getPosition(clip.frames.at(frame)!, limbs[0].chain[0]));
      const weight = namePenalty(clip.name, 'walk', 'run') < 0.5 ? 1 : 0.5;
      return { steps: stepsOf(clip, limbs), weight, drift: last.subtract(first).scale(1 / limbs[0].length) };
    })
    .filter(({ steps }) => steps.filter(({ swings }) => swings).length >= 4);
  // Legs that stand in a square pair either way, and then only their swing tells length from width.
  const swung = walks.map(({ steps }) => centroid(steps.map(({ area }) => area)));
  const square = new Vector3(-axis.z, 0, axis.x);
  const along = (way: Vector3) => sum(swung.map((area) => Math.abs(area.dot(way))));
  if (along(square) > Math.max(LEAST_AREA, 3 * along(axis))) axis = square;
  const votes = walks.map(({ steps, weight, drift }) => {
    const areas = steps.map(({ area }) => clamp(area.dot(axis), -PLAIN_AREA, PLAIN_AREA));
    // Root motion leaves no doubt.
    return weight * (Math.abs(drift.dot(axis)) > 1 ? PLAIN_AREA * Math.sign(drift.dot(axis)) : mean(areas));
  });
  let sign = sum(votes);
  if (Math.abs(sign) < LEAST_AREA) {
    // A head is held higher than a tail. Where that is not plain, glTF's own rule holds.
    const points = poseAll(stand.cloud.flat(), stand.posture);
    const centre = centroid(limbs.map((limb) => limb.points[0]));
    const heights = [1, -1].map((end) => {
      const out = points.map((point) => end * point.subtract(centre).dot(axis));
      const far = 0.5 * out.reduce((most, each) => Math.max(most, each));
      return mean(points.filter((_, each) => out[each] > far).map(({ y }) => y));
    });
    sign = (heights[0] - heights[1]) / mean(limbs.map(({ length }) => length)) + 0.5 * axis.z;
  }
  return Math.atan2(Math.sign(sign || 1) * axis.x, Math.sign(sign || 1) * axis.z);
}
