// Reads a BVH file of the CMU database, from FOOTFALL_OUTSIDE, as world places and rotations.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../../plugin/babylon/characters/maths.ts';

const METRES_PER_UNIT = 0.0254 / 0.45;
const AXES: Record<string, Vector3> = { X: Vector3.Right(), Y: Vector3.Up(), Z: new Vector3(0, 0, 1) };

/** Joints by their Mixamo names, in a right-handed space. */
export type Frame = Record<string, { at: Vector3; turn: Quaternion }>;

export interface Recording {
  /** Frames a second. */
  rate: number;
  frames: Frame[];
}

interface Joint {
  name: string;
  parent?: Joint;
  offset: Vector3;
  channels: string[];
}

function readJoints(hierarchy: string): Joint[] {
  const joints: Joint[] = [];
  let open: Joint | undefined;
  for (const line of hierarchy.split('\n')) {
    const [word, ...rest] = line.trim().split(/\s+/);
    if (['ROOT', 'JOINT', 'End'].includes(word))
      joints.push((open = { name: rest[0], parent: open, offset: new Vector3(), channels: [] }));
    if (word === 'OFFSET') open!.offset.fromArray(rest.map(Number));
    if (word === 'CHANNELS') open!.channels = rest.slice(1);
    if (word === '}') open = open!.parent;
  }
  return joints;
}

export function readCapture(name: string): Recording {
  const folder = process.env.FOOTFALL_OUTSIDE;
  if (!folder) throw new Error('Set FOOTFALL_OUTSIDE to a folder that has the captures in mocap/.');
  const [hierarchy, motion] = readFileSync(join(folder, 'mocap', `${name}.bvh`), 'utf8').split('MOTION');
  const joints = readJoints(hierarchy);
  const [, frameTime, ...lines] = motion.trim().split('\n');
  const frames = lines.map((line) => {
    const values = line.trim().split(/\s+/).map(Number);
    const frame: Frame = {};
    for (const { name: joint, parent, offset, channels } of joints) {
      const [at, turn] = [offset.clone(), parent ? frame[parent.name].turn.clone() : Quaternion.Identity()];
      for (const channel of channels) {
        if (channel.endsWith('position')) AXES[channel[0]].scaleAndAddToRef(values.shift()!, at);
        else turn.multiplyInPlace(Quaternion.RotationAxis(AXES[channel[0]], values.shift()! * DEGREE));
      }
      at.scaleInPlace(METRES_PER_UNIT);
      if (parent) at.applyRotationQuaternionInPlace(frame[parent.name].turn).addInPlace(frame[parent.name].at);
      frame[joint] = { at, turn };
    }
    return frame;
  });
  return { rate: 1 / Number(frameTime.split(':')[1]), frames };
}
