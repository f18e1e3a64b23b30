const ANTICIPATE_TURNS = 1;
const OBSTACLE_AVOIDANCE = 2;
const OPTIMIZE_VISIBILITY = 8;
const OPTIMIZE_TOPOLOGY = 16;

/** An agent of DetourCrowd or navcat. A query range of 6 radii is faster than Detour's usual 12, with fewer contacts. */
export const peerAgent = (radius: number, speed: number) => ({
  radius,
  height: 1.8,
  maxSpeed: speed,
  maxAcceleration: 8,
  collisionQueryRange: 6 * radius,
  pathOptimizationRange: 30 * radius,
  separationWeight: 0,
  updateFlags: ANTICIPATE_TURNS | OBSTACLE_AVOIDANCE | OPTIMIZE_VISIBILITY | OPTIMIZE_TOPOLOGY,
});
