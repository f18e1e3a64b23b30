// Walks a character in a real crowd, and judges it by its skinned vertices and its joints, as a viewer would.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { getPosition, getRotation, locate, yawRotation } from '../../plugin/babylon/characters/posture.ts';
import { VERTEX_SIZE } from '../../plugin/babylon/characters/skin.ts';
import { at, FRAME } from '../support/figures.ts';

/** A vertex within this many metres of the ground is on it. */
const CONTACT = 0.01;
/** Seconds of walking on each side of a right angle. */
const LEG_TIME = 3;

/** Skins one vertex of a mesh, in model space. */
export function skinVertex(rig, posture, vertices, vertex) {
  const start = vertex * VERTEX_SIZE;
  const point = new Vector3();
  for (let slot = 0; slot < 4; slot++) {
    const [joint, weight] = [vertices[start + 12 + slot], vertices[start + 16 + slot]];
    if (weight === 0) continue;
    const offset = Vector3.FromArray(vertices, start).subtractInPlace(getPosition(rig.bind, joint));
    locate(posture, { joint, offset }).scaleAndAddToRef(weight, point);
  }
  return point;
}

/** Up to about 60 of the vertices of each foot that lie low in the bind pose. */
function solesOf({ baked: { skin, clipSet } }) {
  const { rig } = clipSet;
  return rig.legs.map(({ ankle }) => {
    const top = getPosition(rig.bind, ankle).y / 2;
    const all = skin.meshes.flatMap(({ vertices, indices }) =>
      [...new Set(indices)].flatMap((vertex) => {
        const own = vertices.subarray(vertex * VERTEX_SIZE, (vertex + 1) * VERTEX_SIZE);
        const onFoot = [0, 1, 2, 3].some(
          (slot) => own[16 + slot] > 0.3 && rig.branches[ankle].includes(own[12 + slot]),
        );
        return onFoot && own[1] < top ? [{ vertices, vertex }] : [];
      }),
    );
    return all.filter((_, index) => index % Math.ceil(all.length / 60) === 0);
  });
}

/** How far `joint` is turned on `from` about the line between them, in degrees, beside the bind pose. */
function twistOf(rig, posture, from, joint) {
  const { x, y, z, w } = getRotation(posture, from).conjugate().multiply(getRotation(posture, joint));
  const axis = getPosition(rig.bind, joint).subtract(getPosition(rig.bind, from)).normalize();
  return (360 / Math.PI) * Math.atan2(Math.abs(new Vector3(x, y, z).dot(axis)), Math.abs(w));
}

/** How far the knee lies behind the line from hip to ankle, in leg lengths. */
function kneeBehind(rig, posture, { hip, knee, ankle }) {
  const [top, middle, end] = [hip, knee, ankle].map((joint) => getPosition(posture, joint));
  const line = end.subtract(top).normalize();
  const off = middle.subtract(top);
  off.subtractInPlace(line.scale(off.dot(line)));
  return -off.dot(new Vector3(0, 0, 1).applyRotationQuaternion(getRotation(posture, hip))) / rig.legLength;
}

/**
 * A start, a right-angled turn and a stop. `slide` is the mean, over steps, of the path of the sole's lowest vertex
 * while it is on the ground. `depth` is the most that a sole goes under. Both are in metres.
 */
export function walkSkinned({ crowd, run }, character, speed) {
  const npc = crowd.spawn({ character, height: character.height, position: at(-13, 0, -13), facing: 0, speed });
  const { rig } = character.baked.clipSet;
  const soles = solesOf(character);
  const feet = soles.map(() => ({ points: undefined, slide: undefined }));
  const slides = [];
  const worst = { depth: 0, legTwist: 0, armTwist: 0, kneeBehind: 0 };
  const note = (key, value) => (worst[key] = Math.max(worst[key], value));
  const watch = () => {
    const { instance, posture } = crowd.appearances.renderer.read(npc);
    const { x, y, z, facing } = instance.pose;
    feet.forEach((foot, side) => {
      const points = soles[side].map(({ vertices, vertex }) =>
        skinVertex(rig, posture, vertices, vertex)
          .applyRotationQuaternion(yawRotation(facing))
          .addInPlaceFromFloats(x, y, z),
      );
      const lowest = points.reduce((best, point, index) => (point.y < points[best].y ? index : best), 0);
      const [now, before] = [points[lowest], foot.points?.[lowest]];
      if (now.y >= CONTACT) {
        if (foot.slide !== undefined) slides.push(foot.slide);
        foot.slide = undefined;
      } else if (foot.points?.every((point) => point.y >= CONTACT)) foot.slide = 0;
      else if (foot.slide !== undefined && before.y < CONTACT)
        foot.slide += Math.hypot(now.x - before.x, now.z - before.z);
      foot.points = points;
      note('depth', -now.y);
      const leg = rig.legs[side];
      note('legTwist', Math.max(twistOf(rig, posture, leg.hip, leg.knee), twistOf(rig, posture, leg.knee, leg.ankle)));
      note('kneeBehind', kneeBehind(rig, posture, leg));
      const hand = rig.hands[side];
      for (let joint = hand; joint >= 0 && rig.parents[joint] !== rig.chest; joint = rig.parents[joint])
        if (rig.branches[rig.chest].includes(joint)) note('armTwist', twistOf(rig, posture, rig.parents[joint], joint));
    });
    return crowd.getState(npc) !== 'idle';
  };
  run(0.5);
  const corner = -13 + speed * LEG_TIME;
  crowd.goThrough(npc, [at(-13, 0, corner), at(corner, 0, corner)]);
  let frames = 0;
  run(8 * LEG_TIME, () => (frames++, watch()));
  crowd.remove(npc);
  const slide = slides.reduce((total, each) => total + each, 0) / slides.length;
  return { slide, steps: slides.length, seconds: frames * FRAME, ...worst };
}
