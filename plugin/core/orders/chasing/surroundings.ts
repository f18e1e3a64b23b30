// The ground round a point, by bearing: how far a straight walk leads each way, and which ways adjoin.
import { Spot } from '../../navigation/spot.ts';
import type { Surface } from '../../navigation/surface.ts';
import { cos, sin, TAU } from '../../support/maths.ts';

/** The circle is cut into this many rays, which is a power of two. */
export const RAYS = 128;
export const RAY_ANGLE = TAU / RAYS;
const LAST_RAY = RAYS - 1;

const end = new Spot();

export const rayOf = (bearing: number) => Math.round(bearing / RAY_ANGLE) & LAST_RAY;

export class Surroundings {
  /** Metres that can be walked along each ray. */
  readonly reach = new Float64Array(RAYS);
  /** For each ray, the first ray of its sector, or -1. For each first ray, how many the sector has. */
  readonly sector = new Int32Array(RAYS);
  readonly width = new Int32Array(RAYS);

  /** Looks no farther than `range`. Rays follow the mesh, so they climb stairs, and end at a ledge. */
  survey(surface: Surface, centre: Spot, range: number, filter: number): void {
    for (let ray = 0; ray < RAYS; ray++) {
      end.x = centre.x + range * sin(ray * RAY_ANGLE);
      end.z = centre.z + range * cos(ray * RAY_ANGLE);
      this.reach[ray] = surface.sees(centre, end, filter) ? Infinity : surface.sightLength;
    }
  }

  /** Finds the sectors: the runs of rays within which one can go round the centre at this radius. */
  divide(radius: number): void {
    const { reach, sector, width } = this;
    let shut = LAST_RAY;
    while (shut >= 0 && reach[shut] >= radius) shut--;
    width.fill(0);
    for (let i = 1, first = -1; i <= RAYS; i++) {
      const ray = (shut + i) & LAST_RAY;
      first = reach[ray] < radius ? -1 : first < 0 ? ray : first;
      sector[ray] = first;
      if (first >= 0) width[first]++;
    }
  }

  /** Whether a ray, or one beside it, gets that far. */
  reaches(ray: number, distance: number): boolean {
    const { reach } = this;
    return Math.max(reach[(ray - 1) & LAST_RAY], reach[ray], reach[(ray + 1) & LAST_RAY]) >= distance;
  }

  /** The nearest ray that is in a sector, at most `most` rays to either side, or -1. */
  nearestOpen(ray: number, most: number): number {
    for (let i = 0; i <= most && i <= RAYS / 2; i++) {
      if (this.sector[(ray + i) & LAST_RAY] >= 0) return (ray + i) & LAST_RAY;
      if (this.sector[(ray - i) & LAST_RAY] >= 0) return (ray - i) & LAST_RAY;
    }
    return -1;
  }
}
