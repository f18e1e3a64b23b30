import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { expect, it } from 'vitest';
import { mannequinFor } from '../../support/rigs.ts';
import { jointAt, offlineScene } from './read.ts';

const { read } = offlineScene();
const CHAIN = [
  ['Hips', [0, 90, 0]],
  ['Root', [10, -5, 0]],
  ['Knee', [0, -40, 0]],
  ['Foot', [0, -40, 0]],
];
const AXES = { X: Vector3.Right(), Y: Vector3.Up(), Z: Vector3.Forward() };
const angleOf = (frame, joint, axis) => 2 * (joint + 1) + 2 * 'XYZ'.indexOf(axis) + frame / 2;

/** A leg, whose joints turn by `angleOf`. `moves` gives the position channels of a joint that has them. */
function capture({ order = 'ZYX', moves = (joint, offset) => joint === 0 && offset, before = [], zUp = false } = {}) {
  const place = ([x, y, z]) => (zUp ? [x, -z, y] : [x, y, z]);
  const name = (axis) => (zUp ? { X: 'X', Y: 'Z', Z: 'Y' }[axis] : axis);
  const joints = CHAIN.map(([title, offset], joint) => {
    const positions = moves(joint, offset) ? ['Xposition', 'Yposition', 'Zposition'] : [];
    const channels = [...positions, ...[...order].map((axis) => `${name(axis)}rotation`)];
    return `${joint ? 'JOINT' : 'ROOT'} ${title}\n{\nOFFSET ${place(offset).join(' ')}\nCHANNELS ${channels.length} ${channels.join(' ')}`;
  });
  const frameOf = (frame) =>
    CHAIN.flatMap(([, offset], joint) => [
      ...(moves(joint, offset) ? place(moves(joint, offset)) : []),
      ...[...order].map((axis) => angleOf(frame, joint, axis) * (zUp && axis === 'Z' ? -1 : 1)),
    ]).join(' ');
  const frames = [...before, ...Array(11).keys()].map(frameOf);
  const end = `End Site\n{\nOFFSET ${place([0, -5, 10]).join(' ')}\n}\n}\n}\n}\n}`;
  return ['HIERARCHY', ...joints, end, 'MOTION', `Frames: ${frames.length}`, 'Frame Time: 0.1', ...frames].join('\n');
}

/** Where the toe starts, mirrored as a glTF is in a left-handed scene. */
function toeFor(order) {
  let point = new Vector3(0, -5, 10);
  for (const [joint, [, offset]] of [...CHAIN.entries()].toReversed()) {
    for (const axis of [...order].toReversed()) {
      point = point.applyRotationQuaternion(
        Quaternion.RotationAxis(AXES[axis], (angleOf(0, joint, axis) * Math.PI) / 180),
      );
    }
    point = point.add(Vector3.FromArray(offset));
  }
  return point.multiplyByFloats(-1, 1, 1);
}

it.each([
  ['plainly', capture()],
  ['turning about x first', capture({ order: 'XZY' }), 'XZY'],
  ["with every joint's place", capture({ moves: (_, offset) => offset })],
  ["with every joint's distance from its offset", capture({ moves: () => [0, 0, 0] })],
  ['with z up', capture({ zUp: true })],
  ['after a pose for calibration', capture({ before: [-40] })],
  ['with braces on the lines of names', capture().replaceAll('\n{', ' {')],
  ['on Windows', `\uFEFF${capture().replaceAll('\n', ' \r\n\r\n').replaceAll(' ', '\t')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${capture()}`, 'utf16le')],
  ['with one frame too many declared', capture().replace('Frames: 11', 'Frames:12')],
])('reads a capture that was saved %s', async (_, text, order = 'ZYX') => {
  const file = await read(new File([text], 'stroll.txt'));
  expect(file.clips).toMatchObject([{ name: 'stroll', duration: expect.closeTo(1) }]);
  expect(Vector3.Distance(jointAt(file, 'Foot_End', file.clips[0].frames[0]), toeFor(order))).toBeLessThan(0.01);
});

it('rests where a glTF of its skeleton does', async () => {
  const [own, other] = [await read(new File([capture()], 'a.bvh')), await read(await mannequinFor(capture()))];
  expect(Vector3.Distance(jointAt(own, 'Foot'), jointAt(other, 'Foot'))).toBeLessThan(0.001);
});
