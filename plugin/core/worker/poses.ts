// Drawing reads every pose on every frame, so the worker takes that reading for all, and the main thread looks it up.
import { readPose } from '../api/reading.ts';
import type { Pose } from '../api/types.ts';
import type { Simulation } from '../simulation/state.ts';
import { Kind } from '../world/components.ts';

/** Numbers for each entity. A row that starts with NaN holds no pose. */
export const POSE_WIDTH = 11;
const pose = {} as Pose;

export function writePoses(sim: Simulation, rows: Float64Array): void {
  for (let entity = 0, at = 0; entity < sim.capacity; entity++, at += POSE_WIDTH) {
    rows[at] = NaN;
    if (sim.identity.kind[entity] !== Kind.npc) continue;
    readPose(sim, entity, pose);
    rows[at] = pose.x;
    rows[at + 1] = pose.y;
    rows[at + 2] = pose.z;
    rows[at + 3] = pose.facing;
    rows[at + 4] = pose.turnRate;
    rows[at + 5] = pose.vx;
    rows[at + 6] = pose.vz;
    rows[at + 7] = pose.phase;
    rows[at + 8] = pose.cadence;
    rows[at + 9] = pose.squeeze;
    rows[at + 10] = pose.avoiding;
  }
}

/** False if there is none for that entity. */
export function lookUpPose(rows: Float64Array, entity: number, out: Pose): boolean {
  const at = entity * POSE_WIDTH;
  if (at >= rows.length || Number.isNaN(rows[at])) return false;
  out.x = rows[at];
  out.y = rows[at + 1];
  out.z = rows[at + 2];
  out.facing = rows[at + 3];
  out.turnRate = rows[at + 4];
  out.vx = rows[at + 5];
  out.vz = rows[at + 6];
  out.phase = rows[at + 7];
  out.cadence = rows[at + 8];
  out.squeeze = rows[at + 9];
  out.avoiding = rows[at + 10];
  return true;
}
