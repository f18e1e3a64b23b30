import type { Npc, Point } from '../core/api/types.ts';
import { checkNumber } from '../core/support/checks.ts';
import type { Track, Trajectories } from './trajectories.ts';

/** What a recorder needs of a crowd. */
export interface Recordable {
  readonly time: number;
  getNpcs(): Npc[];
  getPosition(npc: Npc, out: Point): unknown;
}

export interface RecorderOptions {
  /** Seconds between samples. The default is 0.1. */
  interval?: number;
  /** For a crowd whose positions are not in metres: 100 for centimetres. */
  unitsPerMetre?: number;
}

export interface Recorder {
  /** It grows as the recording goes on. A track's id is its NPC's handle. */
  readonly trajectories: Trajectories;
  /** Call it after each update of the crowd. Samples fall on an even clock, however uneven the frames are. */
  sample(): void;
}

/** No walker is this fast, m/s, so such a jump is a teleport, and starts a new track. */
const TELEPORT_SPEED = 15;
/** Absorbs the rounding in a sum of frame times, in samples. */
const SLACK = 1e-6;

/** Records where a crowd's NPCs go. */
export function createRecorder(
  crowd: Recordable,
  { interval = 0.1, unitsPerMetre = 1 }: RecorderOptions = {},
): Recorder {
  if (typeof crowd?.getNpcs !== 'function') throw new TypeError('createRecorder takes a crowd as its first argument.');
  checkNumber(interval, 'interval', 0.001, 60);
  checkNumber(unitsPerMetre, 'unitsPerMetre', 1e-6, 1e6);
  const trajectories: Trajectories = { interval, tracks: [] };
  const position = { x: 0, y: 0, z: 0 };
  let followed = new Map<Npc, { x: number; z: number; track?: Track }>();
  let lastTime = crowd.time;
  let due = 0;

  function sample(): void {
    const elapsed = crowd.time - lastTime;
    const end = Math.floor(crowd.time / interval + SLACK) + 1;
    const before = followed;
    followed = new Map();
    for (const npc of crowd.getNpcs()) {
      crowd.getPosition(npc, position);
      const [x, z] = [position.x / unitsPerMetre, position.z / unitsPerMetre];
      let last = before.get(npc);
      if (last && Math.hypot(x - last.x, z - last.z) > TELEPORT_SPEED * Math.max(elapsed, interval)) last = undefined;
      let track = last?.track;
      // A newcomer's past is not known, so it joins at a sample that falls now or later.
      for (let k = last ? due : Math.max(due, Math.ceil(crowd.time / interval - SLACK)); k < end; k++) {
        if (!track) trajectories.tracks.push((track = { id: `${npc}`, start: k * interval, xz: [] }));
        const back = elapsed > 0 ? (crowd.time - k * interval) / elapsed : 0;
        track.xz.push(x + back * ((last?.x ?? x) - x), z + back * ((last?.z ?? z) - z));
      }
      followed.set(npc, { x, z, track });
    }
    lastTime = crowd.time;
    due = end;
  }

  sample();
  return { trajectories, sample };
}
