// What is read from two people's tracks.
import { pathLength } from '../../plugin/analysis/measures/smoothness.ts';
import { box, polar, type Person, type Run, type Scene, type Walker } from '../scenes/index.ts';

/** Everyone is up to pace after this long, s. */
const UNDER_WAY = 2;

export const onOpenGround = (...people: Person[]): Scene => ({
  walls: box(-20, -20, 20, 20),
  people,
  limit: 40,
  cellSize: 0.1,
});

/**
 * Two people at 1.34 m/s whose routes meet at an angle in degrees, 12 m ahead. The second starts so much farther
 * back that, if neither reacted, their centres would pass `miss` metres apart.
 */
export function crossingPair(degrees: number, miss = 0): Scene {
  const angle = (degrees * Math.PI) / 180;
  const behind = miss && miss / Math.cos(angle / 2);
  return onOpenGround(
    { from: [-12, 0], to: [12, 0], speed: 1.34 },
    { from: polar(-12 - behind, angle), to: polar(12, angle), speed: 1.34 },
  );
}

export interface Moment {
  time: number;
  distance: number;
  /** How near they would come if both kept their velocity: the criterion of Paris, Pettré and Donikian. */
  predicted: number;
  /** The greater of the two departures from the free velocity, m/s. */
  reaction: number;
}

/** Each sample at which both are under way. */
export function encounter({ tracks, interval }: Run): Moment[] {
  const moments: Moment[] = [];
  const end = Math.min(...tracks.map(({ xz }) => xz.length)) - 2;
  for (let i = 2 * Math.round(UNDER_WAY / interval); i < end; i += 2) {
    const [a, b] = tracks.map(({ xz, person: { from, to = from, speed } }) => {
      const [vx, vz] = [0, 1].map((axis) => (xz[i + 2 + axis] - xz[i - 2 + axis]) / (2 * interval));
      const scale = speed / Math.hypot(to[0] - from[0], to[1] - from[1]);
      const reaction = Math.hypot(vx - scale * (to[0] - from[0]), vz - scale * (to[1] - from[1]));
      return { x: xz[i], z: xz[i + 1], vx, vz, reaction };
    });
    const [x, z, vx, vz] = [b.x - a.x, b.z - a.z, b.vx - a.vx, b.vz - a.vz];
    const ahead = Math.max(0, -(x * vx + z * vz) / (vx * vx + vz * vz) || 0);
    moments.push({
      time: (i / 2) * interval,
      distance: Math.hypot(x, z),
      predicted: Math.hypot(x + vx * ahead, z + vz * ahead),
      reaction: Math.max(a.reaction, b.reaction),
    });
  }
  return moments;
}

export const closest = (moments: Moment[]): Moment => moments.reduce((a, b) => (b.distance < a.distance ? b : a));

/** Signed distances from the straight route, m. */
export function offsets({ xz, person: { from, to = from } }: Walker): number[] {
  const [dx, dz] = [to[0] - from[0], to[1] - from[1]];
  return Array.from(
    { length: xz.length / 2 },
    (_, k) => (dx * (xz[2 * k + 1] - from[1]) - dz * (xz[2 * k] - from[0])) / Math.hypot(dx, dz),
  );
}

/** How much longer than the straight line a walk was, in per cent. */
export const detour = ({ xz }: Walker): number =>
  100 * (pathLength(xz) / pathLength([...xz.slice(0, 2), ...xz.slice(-2)]) - 1);
