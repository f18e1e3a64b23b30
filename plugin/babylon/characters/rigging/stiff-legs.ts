// Blocky characters often have one bone for a whole leg. Each such leg is given a knee and an ankle here, and
// a leg of two bones with no foot is given an ankle.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { branchOf, type LegJoints, type Shape } from './limbs.ts';
import { maxBy, pairsOf, range } from '../maths.ts';
import { getPosition, JOINT, locate, X, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { allSurfaces } from '../formats/surfaces.ts';

/** As shares of the hip's height: where the knee and the ankle go, and below which the skin follows each. */
const KNEE = { at: 0.55, skin: 0.6 };
const ANKLE = { at: 0.1, skin: 0.3 };
/** The knee is put this share of the hip's height forward, which tells the way that it bends. */
const KNEE_LEAD = 0.04;

/** The two lowest bones that hang alike, side by side, and whose own skin reaches the floor. */
function findLegEnds({ names, parents, bind, vertices, floor, height }: Shape): number[] {
  const reachesFloor = (joint: number) => vertices[joint].some(({ y }) => y < floor + 0.04 * height);
  const legs = range(names.length).filter(
    (joint) => getPosition(bind, joint).y > floor + 0.08 * height && reachesFloor(joint),
  );
  const pairs = pairsOf(legs).filter(([one, other]) => !branchOf(parents, one).includes(other));
  const lowest = maxBy(pairs, (pair) => {
    const [a, b] = pair.map((joint) => getPosition(bind, joint).y);
    return Math.abs(a - b) > 0.05 * height ? -Infinity : -a;
  });
  return lowest ?? [];
}

/** Adds a joint that stands at `place` in the bind pose, and moves with `parent` in every clip. */
export function addJoint(file: ModelFile, name: string, parent: number, place: Vector3): number {
  const joint = file.names.push(name) - 1;
  const marker = { joint: parent, offset: place.subtract(getPosition(file.bind, parent)) };
  const extend = (posture: Posture) => {
    const longer = new Float32Array(posture.length + JOINT);
    longer.set(posture);
    longer.copyWithin(joint * JOINT, parent * JOINT, (parent + 1) * JOINT);
    locate(posture, marker).toArray(longer, joint * JOINT + X);
    return longer;
  };
  file.parents.push(parent);
  file.bind = extend(file.bind);
  for (const clip of file.clips) clip.frames = clip.frames.map(extend);
  return joint;
}

/** Changes `shape` in place, and returns its new legs, or none. They bend toward `ahead`. */
export function addMissingJoints(shape: Shape, ahead: Vector3): { legs: LegJoints[]; stiff: boolean } {
  const { parents, vertices, floor } = shape;
  const ends = findLegEnds(shape);
  const thighs = ends.map((end) => parents[end]);
  const stiff = thighs[0] === thighs[1] || thighs.some((thigh) => !vertices[thigh]?.length);
  const legs = ends.map((end, side) => {
    const hip = stiff ? end : thighs[side];
    const length = getPosition(shape.bind, hip).y - floor;
    const { x, y, z } = getPosition(shape.bind, end);
    const at = (share: number) => new Vector3(x, floor + share * length, z);
    const name = shape.names[end];
    const knee = stiff ? addJoint(shape, `${name} knee`, hip, at(KNEE.at).add(ahead.scale(KNEE_LEAD * length))) : end;
    const ankle = addJoint(shape, `${name} ankle`, knee, at(ANKLE.at));
    const footTop = stiff ? ANKLE.skin : Math.min(ANKLE.skin, (y - floor) / length / 2);
    for (const { positions, joints } of allSurfaces(shape)) {
      joints.forEach((joint, slot) => {
        const share = (positions[3 * (slot >> 2) + 1] - floor) / length;
        if (joint === end && share < KNEE.skin) joints[slot] = share < footTop ? ankle : knee;
      });
    }
    return { hip, knee, ankle };
  });
  return { legs, stiff };
}
