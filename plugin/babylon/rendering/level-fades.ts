// Dissolves one level of detail into the next. For some frames both are drawn, each on the pixels that the other leaves.

/** Frames that a fade takes. They are counted as they are drawn, so a camera that moves in a paused game fades too. */
export const FADE_FRAMES = 16;
/** Levels that are leaving may take so many triangles, and this share of the rest. Past that, changes are made at once. */
const ALLOWANCE = { triangles: 30_000, share: 0.06 };

export class LevelFades {
  /** How many are leaving each level, and the triangles of all of those. */
  readonly counts: Uint32Array;
  taken = 0;
  /** The triangles that the game's own budget has left for it. */
  spare = Infinity;
  /** By slot: the level that it is leaving, and the frames that are left, or 0. */
  from = new Uint8Array(0);
  left = new Uint8Array(0);
  private readonly triangles: readonly number[];
  private room = 0;

  constructor(triangles: readonly number[]) {
    this.triangles = triangles;
    this.counts = new Uint32Array(triangles.length);
  }

  grow(capacity: number): void {
    const { from, left } = this;
    (this.from = new Uint8Array(capacity)).set(from);
    (this.left = new Uint8Array(capacity)).set(left);
  }

  /** Begins a frame in which the levels that were chosen take so many `triangles`. */
  begin(triangles: number): void {
    this.room = Math.min(this.spare, ALLOWANCE.triangles + ALLOWANCE.share * triangles);
    this.taken = 0;
    this.counts.fill(0);
  }

  /** For each in view. A jump over several levels is a cut of the camera, which needs no fade. */
  advance(slot: number, before: number, now: number): void {
    const { from, left, triangles } = this;
    if (now !== before) {
      from[slot] = before;
      left[slot] = Math.abs(now - before) === 1 ? FADE_FRAMES : 0;
    }
    if (left[slot] > 0 && this.taken + triangles[from[slot]] > this.room) left[slot] = 0;
    if (left[slot] === 0 || --left[slot] === 0) return;
    this.counts[from[slot]]++;
    this.taken += triangles[from[slot]];
  }
}
