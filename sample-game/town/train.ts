import { at, floors, railway } from './layout.ts';

/** Seconds of each part of a train's visit, and from one visit's end to the next one's start. */
const TIMETABLE = { arriving: 6, standing: 18, leaving: 7, away: 50 };
const ORDER = ['arriving', 'standing', 'leaving', 'away'] as const;
const RUN_IN = railway.tunnelZ - railway.bufferZ + 2;

/** How far each door is from the middle of its carriage. */
export const DOOR_OFFSETS = [-2.4, 2.4];

/** The spots on the platform before the doors of a standing train. */
export const trainDoors = Array.from({ length: railway.carriages }, (_, carriage) =>
  DOOR_OFFSETS.map((offset) =>
    at(floors.platform[0] + 0.4, railway.bufferZ + (carriage + 0.5) * railway.carriageLength + offset),
  ),
).flat();

/** A train that comes out of the tunnel, stands at the platform and goes back. */
export class Train {
  stage: (typeof ORDER)[number] = 'away';
  private elapsed = TIMETABLE.away - 8;

  /** Metres from the buffers to its nose. */
  get distance(): number {
    const share = this.elapsed / TIMETABLE[this.stage];
    return RUN_IN * { arriving: (1 - share) * (1 - share), standing: 0, leaving: share * share, away: 1 }[this.stage];
  }

  /** Brings the next train forward, if none is in. */
  call(): void {
    if (this.stage === 'away') this.elapsed = TIMETABLE.away;
  }

  /** Returns whether a new stage has begun. */
  update(dt: number): boolean {
    this.elapsed += dt;
    if (this.elapsed < TIMETABLE[this.stage]) return false;
    this.stage = ORDER[(ORDER.indexOf(this.stage) + 1) % ORDER.length];
    this.elapsed = 0;
    return true;
  }
}
