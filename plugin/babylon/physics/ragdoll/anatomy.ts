// Cuts a humanoid character into rigid parts, whatever its bones are called and however it was bound.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Character } from '../../characters/character.ts';
import { Vertex, VERTEX_SIZE } from '../../characters/detail/vertices.ts';
import type { ClipSet } from '../../characters/gait/clip-set.ts';
import { maxBy, range, spread, sum } from '../../characters/maths.ts';
import { getPosition, getRotation, locate, type Marker, type Posture } from '../../characters/posture.ts';
import { frameOf, turnBetween } from '../../characters/retargeting/frames.ts';
import { measureLimb } from '../../characters/retargeting/humanoid.ts';
import { centreOf, type Rig } from '../../characters/rig.ts';
import { pathTo } from '../../characters/rigging/limbs.ts';
import type { PartKind } from './parts.ts';

/** Whose back is nearer to level than this cosine allows is no humanoid, however stooped. */
const LEAST_UPRIGHT = 0.6;
/** The back bends at the joint that is nearest to this share of the way from the hips to the head. */
const WAIST = 0.35;
/** A part with no skin of its own is a ball of this many heights in radius. */
const LEAST_RADIUS = 0.012;
/** A finer mesh is measured on a sample of about so many vertices, and hinges on so many postures. */
const MOST_VERTICES = 6000;
const MOST_POSTURES = 100;

/** To the faces, edges and corners of a cube. Each one's opposite lies as far from the other end. */
export const DIRECTIONS = range(27)
  .filter((index) => index !== 13)
  .map((index) => new Vector3((index % 3) - 1, (Math.floor(index / 3) % 3) - 1, Math.floor(index / 9) - 1).normalize());

export interface Part {
  kind: PartKind;
  /** The joint about which it turns. */
  joint: number;
  /** The part that it hangs from, which comes before it; -1 for the pelvis. */
  parent: number;
  /** The sign of its x, or 0 in the middle. */
  side: number;
  /** From the part's own axes to the bind pose. They are the model's for one who stands with the arms hanging down. */
  frame: Quaternion;
  /** The joints that go with it. */
  joints: number[];
  /** The outermost points of its skin. */
  hull: Marker[];
  /** The middle of those. */
  centre: Marker;
}

export interface Anatomy {
  rig: Rig;
  /** The pelvis first. */
  parts: Part[];
  standing: Posture;
  /** The farthest that any skin can be from the hips, m. */
  span: number;
}

type Cut = Pick<Part, 'kind' | 'joint' | 'side' | 'frame'>;

const anatomies = new WeakMap<Character, Anatomy>();
const [DOWN, AHEAD, BEHIND] = [new Vector3(0, -1, 0), new Vector3(0, 0, 1), new Vector3(0, 0, -1)];

/** One baked posture, as a view. */
export const rowOf = ({ rows, rig }: ClipSet, row: number): Posture =>
  rows.subarray(row * rig.bind.length, (row + 1) * rig.bind.length);

/** The rotation of a part's own axes. */
export const turnOf = (posture: Posture, part: Part, out = new Quaternion()) =>
  getRotation(posture, part.joint, out).multiplyInPlace(part.frame);

export function isHumanoid({ baked }: Character): boolean {
  const { rig } = baked.clipSet;
  if (rig.legs.length !== 2 || !rig.arms?.length) return false;
  return getPosition(rig.bind, rig.head).subtract(centreOf(rig, rig.bind)).normalize().y > LEAST_UPRIGHT;
}

/** By joint, the vertices that it mostly moves. */
function readSkin({ baked }: Character): Vector3[][] {
  const skin = baked.clipSet.rig.names.map((): Vector3[] => []);
  const skip = Math.ceil(sum(baked.skin.meshes.map(({ vertices }) => vertices.length)) / VERTEX_SIZE / MOST_VERTICES);
  for (const { vertices } of baked.skin.meshes) {
    for (let at = 0; at < vertices.length; at += skip * VERTEX_SIZE) {
      const slot = maxBy([0, 1, 2, 3], (each) => vertices[at + Vertex.weights + each])!;
      skin[vertices[at + Vertex.joints + slot]].push(Vector3.FromArray(vertices, at));
    }
  }
  return skin;
}

function cutTrunk(rig: Rig): Cut[] {
  const { bind, parents, branches, legs, head } = rig;
  const height = (joint: number) => getPosition(bind, joint).y;
  const toHead = pathTo(parents, head);
  // The pelvis is what the thighs hang from, unless that is a root on the floor.
  const fork = pathTo(parents, legs[0].hip).findLast((joint) => branches[joint].includes(legs[1].hip));
  const pelvis = fork !== undefined && height(fork) > 0.5 * rig.legLength ? fork : rig.spine;
  const back = toHead.slice(toHead.indexOf(rig.spine), toHead.indexOf(rig.chest) + 1);
  const waist = rig.legLength + WAIST * (height(head) - rig.legLength);
  const chest = maxBy(back, (joint) => (joint === pelvis ? -Infinity : -Math.abs(height(joint) - waist)));
  const neck = toHead[toHead.indexOf(rig.chest) + 1];
  return Object.entries({ pelvis, chest, head: neck }).flatMap(([kind, joint]) =>
    joint === undefined ? [] : { kind: kind as PartKind, joint, side: 0, frame: Quaternion.Identity() },
  );
}

function cutLimbs(clipSet: ClipSet, vertices: Vector3[][]): Cut[] {
  const { rig } = clipSet;
  const rows = clipSet.idle.row + clipSet.idle.steps;
  const frames = range(MOST_POSTURES)
    .map((each) => rowOf(clipSet, Math.floor((each * rows) / MOST_POSTURES)))
    // The rows of side steps hold differences, and not rotations.
    .filter((posture) => rig.order.every((joint) => getRotation(posture, joint).length() > 0.99));
  const shape = { ...rig, vertices, clips: [{ name: '', duration: 1, frames }] };
  const cut = (kinds: PartKind[], joints: (number | undefined)[], bends: Vector3, side: number) => {
    const hanging = frameOf(DOWN, DOWN.cross(bends));
    const bones = measureLimb(shape, joints, bends).frames.map((frame) => turnBetween(hanging, frame));
    // A foot is bound flat, and a hand in line with its forearm.
    bones.push(kinds[2] === 'foot' ? Quaternion.Identity() : bones[1]);
    return joints.flatMap((joint, at) =>
      joint === undefined ? [] : { kind: kinds[at], joint, side, frame: bones[at] },
    );
  };
  const legs = rig.legs.toSorted((a, b) => getPosition(rig.bind, a.hip).x - getPosition(rig.bind, b.hip).x);
  return [0, 1].flatMap((at) => {
    const [{ shoulder, elbow, wrist }, { hip, knee, ankle }] = [rig.arms![at], legs[at]];
    return [
      ...cut(['upperArm', 'forearm', 'hand'], [shoulder, elbow, wrist], AHEAD, 2 * at - 1),
      ...cut(['thigh', 'shin', 'foot'], [hip, knee, ankle], BEHIND, 2 * at - 1),
    ];
  });
}

/** The markers that are outermost in each direction, once the part is stretched to be as wide as it is long. */
function findHull(rig: Rig, standing: Posture, cut: Cut, skin: Marker[]): Marker[] {
  const ball = DIRECTIONS.map((each) => ({ joint: cut.joint, offset: each.scale(LEAST_RADIUS * rig.height) }));
  const markers = [...skin, ...ball];
  const toPart = getRotation(standing, cut.joint).multiply(cut.frame).conjugate();
  const points = markers.map((marker) => locate(standing, marker).applyRotationQuaternionInPlace(toPart));
  const size = Vector3.FromArray((['x', 'y', 'z'] as const).map((axis) => spread(points.map((point) => point[axis]))));
  const indices = range(points.length);
  const outermost = DIRECTIONS.map((each) => each.divide(size)).map((way) =>
    maxBy(indices, (at) => points[at].dot(way)),
  );
  return [...new Set(outermost)].map((at) => markers[at ?? 0]);
}

function measureAnatomy(character: Character): Anatomy {
  const { clipSet } = character.baked;
  const { rig } = clipSet;
  const standing = rowOf(clipSet, clipSet.idle.row);
  const vertices = readSkin(character);
  const cuts = [...cutTrunk(rig), ...cutLimbs(clipSet, vertices)].filter(
    ({ joint }, at, all) => all.findIndex((other) => other.joint === joint) === at,
  );
  const owners: number[] = [];
  for (const joint of rig.order) {
    const own = cuts.findIndex((cut) => cut.joint === joint);
    owners[joint] = own >= 0 ? own : (owners[rig.parents[joint]] ?? 0);
  }
  const parts = cuts.map((cut, index): Part => {
    const joints = rig.order.filter((joint) => owners[joint] === index);
    const skin = joints.flatMap((joint) => {
      const origin = getPosition(rig.bind, joint);
      return vertices[joint].map((vertex) => ({ joint, offset: vertex.subtract(origin) }));
    });
    const hull = findHull(rig, standing, cut, skin);
    const offset = new Vector3();
    for (const marker of hull) offset.addInPlace(locate(standing, marker).subtract(getPosition(standing, cut.joint)));
    offset.scaleInPlace(1 / hull.length).applyRotationQuaternionInPlace(getRotation(standing, cut.joint).conjugate());
    const parent = index === 0 ? -1 : (owners[rig.parents[cut.joint]] ?? 0);
    return { ...cut, parent, joints, hull, centre: { joint: cut.joint, offset } };
  });
  const fromHips = (point: Vector3, part: Part | undefined): number => {
    const pivot = part ? getPosition(standing, part.joint) : centreOf(rig, standing);
    return Vector3.Distance(point, pivot) + (part ? fromHips(pivot, parts[part.parent]) : 0);
  };
  const span = Math.max(...parts.flatMap((part) => part.hull.map((each) => fromHips(locate(standing, each), part))));
  return { rig, parts, standing, span };
}

/** The character must be a humanoid. It is measured once. */
export function anatomyOf(character: Character): Anatomy {
  if (!anatomies.has(character)) anatomies.set(character, measureAnatomy(character));
  return anatomies.get(character)!;
}
