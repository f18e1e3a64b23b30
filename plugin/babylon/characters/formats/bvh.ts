// Reads BVH motion capture. Babylon's loader takes one layout of the text only, reads a garbled frame as zeros, leaves
// the file unmirrored in a left-handed scene, and cannot pause.
import { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { breathe, mapInSlices } from '../breathe.ts';
import { DEGREE, maxBy, mean, range, spread, sum } from '../maths.ts';
import { parseCapture, type CaptureJoint } from './bvh-text.ts';
import { notes } from './contents.ts';
import type { Track } from './tracks.ts';

/** A first frame is a pose for calibration if it is so far from the next, summed over all joints, and so many steps. */
const CALIBRATION = { angle: 60 * DEGREE, steps: 8 };
/** Frames at which the body is posed to see which way is up. */
const LOOKS = 16;
const AXES = [Vector3.Right(), Vector3.Up(), Vector3.Forward()];

interface Motion {
  translations?: Float32Array;
  rotations?: Float32Array;
}

function readRotations({ channels }: CaptureJoint, frames: Float32Array[]): Float32Array | undefined {
  const turns = channels.filter(({ kind }) => kind === 'rotation');
  if (turns.length === 0) return undefined;
  const [out, whole, part] = [new Float32Array(frames.length * 4), new Quaternion(), new Quaternion()];
  frames.forEach((frame, index) => {
    whole.set(0, 0, 0, 1);
    for (const { axis, column } of turns) {
      whole.multiplyInPlace(Quaternion.RotationAxisToRef(AXES[axis], frame[column] * DEGREE, part));
    }
    whole.toArray(out, index * 4);
  });
  return out;
}

/** Some programs write a joint's place in its parent, others how far that is from its OFFSET. */
function readTranslations({ channels, offset, parent }: CaptureJoint, frames: Float32Array[]) {
  const moves = channels.filter(({ kind }) => kind === 'position');
  if (moves.length === 0) return undefined;
  // A root roams over the ground, so only the longest part of its offset, which is its height, says anything.
  const telling = parent < 0 ? [maxBy(moves, ({ axis }) => Math.abs(offset[axis]))!] : moves;
  const distanceFrom = (share: number) =>
    sum(telling.map(({ axis, column }) => Math.abs(mean(frames.map((frame) => frame[column])) - share * offset[axis])));
  const base = distanceFrom(0) < distanceFrom(1) ? 1 : 0;
  const out = new Float32Array(frames.length * 3);
  frames.forEach((frame, index) => {
    out.set(offset, index * 3);
    for (const { axis, column } of moves) out[index * 3 + axis] = frame[column] + base * offset[axis];
  });
  return out;
}

function startsWithCalibration(motions: Motion[], count: number): boolean {
  if (count < 6) return false;
  const turn = (frame: number, keys: Float32Array) => {
    const cosine = Quaternion.FromArray(keys, frame * 4).dot(Quaternion.FromArray(keys, frame * 4 + 4));
    return 2 * Math.acos(Math.min(1, Math.abs(cosine)));
  };
  const [first, ...later] = range(5).map((frame) =>
    sum(motions.map(({ rotations }) => (rotations ? turn(frame, rotations) : 0))),
  );
  return first > CALIBRATION.angle && first > CALIBRATION.steps * mean(later);
}

/** Whether the body is tall along z and stands on z = 0, or, where it stands on neither plane, is far taller so. */
function isZUp(joints: CaptureJoint[], motions: Motion[], count: number): boolean {
  const poses = range(LOOKS).map((look) => {
    const frame = Math.floor((look * count) / LOOKS);
    const [points, turns]: [Vector3[], Quaternion[]] = [[], []];
    joints.forEach(({ parent, offset }, joint) => {
      const { translations, rotations } = motions[joint];
      const point = translations ? Vector3.FromArray(translations, frame * 3) : Vector3.FromArray(offset);
      const turn = rotations ? Quaternion.FromArray(rotations, frame * 4) : new Quaternion();
      points.push(parent < 0 ? point : point.applyRotationQuaternion(turns[parent]).add(points[parent]));
      turns.push(parent < 0 ? turn : turns[parent].multiply(turn));
    });
    return points;
  });
  const [y, z] = (['y', 'z'] as const).map((axis) => {
    const values = poses.map((points) => points.map((point) => point[axis]));
    return { size: mean(values.map(spread)), gap: mean(values.map((each) => Math.abs(Math.min(...each)))) };
  });
  if (z.gap < 0.15 * z.size) return z.size > 1.3 * y.size;
  return y.gap > 0.15 * z.size && z.size > 2 * y.size;
}

export async function openCapture(scene: Scene, text: string, name: string): Promise<AssetContainer> {
  const { joints, frames, frameTime } = await parseCapture(text, name);
  const motions: Motion[] = await mapInSlices(joints, (joint) => ({
    translations: readTranslations(joint, frames),
    rotations: readRotations(joint, frames),
  }));
  await breathe();
  const first = startsWithCalibration(motions, frames.length) ? 1 : 0;
  const times = range(frames.length - first).map((frame) => frame * frameTime);
  const container = new AssetContainer(scene);
  const addNode = (title: string, parent: TransformNode | null) => {
    const node = new TransformNode(title, scene);
    scene.removeTransformNode(node);
    node.parent = parent;
    container.transformNodes.push(node);
    return node;
  };
  const root = addNode('__root__', null);
  if (!scene.useRightHandedSystem) root.scaling.x = -1;
  if (isZUp(joints, motions, frames.length)) root.rotation.x = -90 * DEGREE;
  const nodes: TransformNode[] = [];
  const tracks = joints.flatMap(({ name: title, parent, offset }, joint): Track[] => {
    const target = (nodes[joint] = addNode(title, nodes[parent] ?? root));
    target.position.fromArray(offset);
    const { translations, rotations } = motions[joint];
    const track = (path: Track['path'], values?: Float32Array) =>
      values ? [{ target, path, keys: () => ({ times, values }) }] : [];
    return [
      ...track('translation', translations?.subarray(first * 3)),
      ...track('rotation', rotations?.subarray(first * 4)),
    ];
  });
  notes.set(container, { takes: [{ name: '', tracks, morphs: [] }] });
  return container;
}
