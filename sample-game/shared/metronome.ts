/** Tells a frame loop when work that is not done in every frame falls due. */
export class Metronome {
  private before = 0;
  private now = 0;

  advance(dt: number): void {
    this.before = this.now;
    this.now += dt;
  }

  /** Whether a multiple of `seconds` fell in the last frame. */
  every(seconds: number): boolean {
    return Math.floor(this.now / seconds) > Math.floor(this.before / seconds);
  }
}
