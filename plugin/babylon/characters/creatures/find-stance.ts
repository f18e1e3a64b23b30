// Tells, from how limbs move in the clips, which of them are legs and which way they carry the body.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, clamp, maxBy, mean, pickEvenly, range, spread, sum } from '../maths.ts';
import { getPosition, locate } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import type { SampledClip } from '../sample-clips.ts';
import { boundsOf, poseAll } from './cloud.ts';
import type { Limb, Stand } from './find-limbs.ts';
import { namePenalty, namesDeed } from './names.ts';

/** A foot that walks goes to and fro by this share of its leg, at least. */
const LEAST_SWING = 0.08;
/** A foot's path that encloses this area, in leg lengths squared, shows plainly which way it steps. */
const PLAIN_AREA = 0.03;
/** The weight of each sign of which way is forward: root motion, names, raised feet, a raised head, and glTF's own +z. */
const TRUST = { travel: 3, named: 1.2, lifts: 1, raised: 0.4, usual: 0.15 };
/** A foot comes within this share of its leg of the lowest foot. */
const REACH = 0.2;

/** For each limb, whether its tip swings, and the area that its path encloses. That points the way it goes when raised. */
function stepsOf({ frames }: SampledClip, limbs: readonly Limb[]) {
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
    return { path, lowest, swings: sweep > LEAST_SWING * length, area: area.set(area.x, 0, area.z) };
  });
}

/** The pairs that step in the clip where most do, or none. Wings and feelers may rest on the floor beside the legs. */
export function findStepping({ clips }: ModelFile, limbs: readonly Limb[]): Limb[] {
  const choices = (limbs.length > 0 ? clips : []).flatMap((clip) => {
    if (namesDeed(clip.name)) return [];
    const steps = stepsOf(clip, limbs);
    const floor = Math.min(...steps.map(({ lowest }) => lowest));
    const isLeg = (each: number) => steps[each].swings && steps[each].lowest < floor + REACH * limbs[each].length;
    return [{ kept: limbs.filter((_, each) => isLeg(each) && isLeg(each ^ 1)), name: clip.name }];
  });
  return maxBy(choices, ({ kept, name }) => kept.length * (1 - namePenalty(name, 'walk', 'run')))?.kept ?? [];
}

/** The line from one pair of limbs to the next. A posed body has one foot ahead, which skews a pair but not that line. */
function findAxis(limbs: readonly Limb[]): Vector3 {
  const pairs = range(limbs.length / 2).map((pair) => limbs.slice(2 * pair, 2 * pair + 2));
  const spans = pairs.map(([one, other]) => centroid(one.points).subtract(centroid(other.points)));
  const across = centroid(spans.map((span) => span.scale(Math.sign(span.dot(spans[0])))));
  const middles = pairs.map((pair) => centroid(pair.map(({ points }) => points[Math.min(1, points.length - 2)])));
  const lines = middles.map((middle) => middle.subtract(middles[0]).multiplyByFloats(1, 0, 1));
  const line = maxBy(lines, (each) => each.length())!;
  return (line.length() > 0.3 * across.length() ? line : new Vector3(-across.z, 0, across.x)).normalize();
}

/** From -1 to 1: whether the head is at the end to which `axis` points, by the bones' names and by its being held high. */
function readBuild({ names }: ModelFile, { cloud, posture }: Stand, limbs: readonly Limb[], axis: Vector3) {
  const centre = centroid(limbs.map((limb) => limb.points[0]));
  const along = (point: Vector3) => point.subtract(centre).dot(axis);
  const named = names.flatMap((name, joint) => {
    const end = Number(/head|neck|jaw|front|fore/i.test(name)) - Number(/tail|hind|rear|back/i.test(name));
    return end && cloud[joint].length > 0 ? end * Math.sign(along(centroid(poseAll(cloud[joint], posture)))) : [];
  });
  const points = poseAll(cloud.flat(), posture);
  const [ahead, behind] = [1, -1].map((end) => {
    const far = 0.5 * end * along(maxBy(points, (point) => end * along(point))!);
    return mean(points.filter((point) => end * along(point) > far).map(({ y }) => y));
  });
  return { named: mean(named), raised: (ahead - behind) / boundsOf(points).size.y };
}

/** The yaw along which it stands: square to its hips, toward where it walks, or else toward its head. */
export function findFacing(file: ModelFile, stand: Stand, limbs: readonly Limb[]): number {
  const walks = file.clips
    .filter(({ name }) => !/back/i.test(name) && !namesDeed(name))
    .map((clip) => {
      const [first, last] = [0, -1].map((frame) => getPosition(clip.frames.at(frame)!, limbs[0].chain[0]));
      const weight = namePenalty(clip.name, 'walk', 'run') < 0.5 ? 1 : 0.3;
      return { steps: stepsOf(clip, limbs), weight, drift: last.subtract(first).scale(1 / limbs[0].length) };
    })
    .filter(({ steps }) => steps.filter(({ swings }) => swings).length >= 4);
  // Legs that stand in a square pair either way, and then only their swing tells length from width.
  const line = findAxis(limbs);
  const square = new Vector3(-line.z, 0, line.x);
  const swing = (way: Vector3) =>
    sum(walks.flatMap(({ steps, weight }) => steps.map(({ path }) => weight * spread(path.map((at) => at.dot(way))))));
  const axis = swing(square) > 1.5 * swing(line) ? square : line;
  const travel = sum(walks.map(({ drift }) => Math.trunc(clamp(drift.dot(axis), -1, 1))));
  const lifts = walks.map(
    ({ steps, weight }) => weight * mean(steps.map(({ area }) => clamp(area.dot(axis) / PLAIN_AREA, -1, 1))),
  );
  const { named, raised } = readBuild(file, stand, limbs, axis);
  const votes = { travel, lifts: clamp(sum(lifts), -1, 1), named, raised, usual: axis.z };
  const sign = Math.sign(sum(Object.entries(TRUST).map(([sign, trust]) => trust * votes[sign as keyof typeof TRUST])));
  return Math.atan2((sign || 1) * axis.x, (sign || 1) * axis.z);
}
