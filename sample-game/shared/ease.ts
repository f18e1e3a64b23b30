/** Closes half the distance to `target` in each `halfLife` seconds, whatever the frame rate. */
export const ease = (value: number, target: number, halfLife: number, dt: number) =>
  target + (value - target) * 0.5 ** (dt / halfLife);

/** As `ease`, for an angle, by the shorter way round. */
export function easeAngle(angle: number, target: number, halfLife: number, dt: number): number {
  const turns = Math.round((angle - target) / (2 * Math.PI));
  return ease(angle, target + turns * 2 * Math.PI, halfLife, dt);
}
