// How people are arranged: in lanes, and how far apart.
import { mean, quantile } from '../statistics.ts';
import { displacementOf, type Track, type Trajectories } from '../trajectories.ts';
import { moments } from './moments.ts';
import { isInside, type Window } from './speed.ts';

/** People share a lane when they are this near sideways, and along the way, m. */
const LANE = { halfWidth: 0.3, reach: 4 };

/** The axis along which most travel runs, either way. Doubling the angles makes opposite ways agree. */
function mainAxis(tracks: Track[]): [number, number] {
  const moves = tracks.filter(({ xz }) => xz.length > 0).map(displacementOf);
  const angle = Math.atan2(mean(moves.map(([x, z]) => 2 * x * z)), mean(moves.map(([x, z]) => x * x - z * z))) / 2;
  return [Math.cos(angle), Math.sin(angle)];
}

/**
 * The order parameter of Rex and Löwen (2007): ((same − opposite) / (same + opposite))² among those in a person's
 * lane, averaged over everyone with oncoming people within reach. It is 1 for clean lanes and near 0 for a mix,
 * and undefined where all walk one way.
 */
export function laneOrder(trajectories: Trajectories, { area, from = -Infinity, to = Infinity }: Window = {}) {
  const [ax, az] = mainAxis(trajectories.tracks);
  const ways = trajectories.tracks.map(displacementOf).map(([x, z]) => Math.sign(x * ax + z * az));
  const orders: number[] = [];
  for (const { time, people } of moments(trajectories, 1)) {
    if (time < from || time > to) continue;
    const walkers = people
      .filter(({ person }) => ways[person] !== 0)
      .map(({ x, z, person }) => ({ x, z, along: x * ax + z * az, across: z * ax - x * az, way: ways[person] }))
      .sort((a, b) => a.along - b.along);
    let first = 0;
    for (const { x, z, along, across, way } of walkers) {
      while (walkers[first].along < along - LANE.reach) first++;
      let [balance, inLane, meets] = [0, 0, false];
      for (let j = first; j < walkers.length && walkers[j].along <= along + LANE.reach; j++) {
        const aside = Math.abs(walkers[j].across - across);
        meets ||= walkers[j].way !== way && aside < LANE.reach;
        if (aside > LANE.halfWidth) continue;
        balance += walkers[j].way;
        inLane++;
      }
      if (meets && inLane > 1 && isInside(area, x, z)) orders.push((balance / inLane) ** 2);
    }
  }
  return orders.length > 0 ? mean(orders) : undefined;
}

/** The median distance to the nearest other person, m; undefined when nobody has company. */
export function spacing(trajectories: Trajectories, { area, from = -Infinity, to = Infinity }: Window = {}) {
  const distances: number[] = [];
  for (const { time, people } of moments(trajectories, 1)) {
    if (time < from || time > to || people.length < 2) continue;
    people.forEach(({ x, z }, i) => {
      if (!isInside(area, x, z)) return;
      let nearest = Infinity;
      for (const step of [-1, 1]) {
        for (let j = i + step; people[j] && Math.abs(people[j].x - x) < nearest; j += step) {
          nearest = Math.min(nearest, Math.hypot(people[j].x - x, people[j].z - z));
        }
      }
      distances.push(nearest);
    });
  }
  return distances.length > 0 ? quantile(distances, 0.5) : undefined;
}
