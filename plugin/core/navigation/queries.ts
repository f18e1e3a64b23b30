// The queries that a game makes of a navigation, outside the crowd's own frame.
import { length } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import { numberIn, pointOf } from './arguments.ts';
import { boundsOf, nearestIn } from './mesh/convex.ts';
import { verticalDistance } from './mesh/locate.ts';
import type { NavMesh } from './nav-mesh.ts';
import { filterFor, type Walker } from './query-filter.ts';
import { Planner } from './routing/planner.ts';
import { Sampler } from './sampler.ts';
import { Spot } from './spot.ts';

export type { Walker };

export interface NearOptions extends Walker {
  /** How far to look, m. There is no limit by default. */
  within?: number;
}

export interface RandomPointOptions extends NearOptions {
  /** The same seed gives the same point. With neither this nor `random`, each call gives the next of a fixed series. */
  seed?: number;
  /** A source of numbers from 0 to 1, such as the game's own. */
  random?: () => number;
}

export interface Route {
  /** The start, each corner, both ends of each link, and the end. */
  points: Point[];
  /** In metres. */
  length: number;
  /** False when the target is cut off or off the mesh. The route then ends as near as it can. */
  complete: boolean;
}

export interface NavigationPolygon {
  points: Point[];
  /** For each point, whether the edge from it to the next is a wall. */
  walls: boolean[];
  area: string | undefined;
}

/** How far from the mesh a query may start, beyond the body's radius, m. */
const START_REACH = 2;
/** How far past the eroded edge the ground still has a height, beyond the baked radius, m. */
const GROUND_REACH = 0.3;

const STRIDE = 0.25,
  MOST_STRIDES = 4000;

const plain = ({ x, y, z }: Point): Point => ({ x, y, z });

export class Queries {
  readonly sampler: Sampler;
  private planner: Planner | undefined;

  constructor(private readonly mesh: NavMesh) {
    this.sampler = new Sampler(mesh.surface);
  }

  nearest(point: Point, options: NearOptions): Point | undefined {
    const spot = spotAt('point', point),
      filter = filterFor(this.mesh, options);
    return this.mesh.surface.locate(spot, withinOf(options), filter) ? plain(spot) : undefined;
  }

  random(from: Point, options: RandomPointOptions): Point | undefined {
    const filter = filterFor(this.mesh, options),
      within = withinOf(options);
    const { seed, random } = options;
    if (random !== undefined && typeof random !== 'function')
      throw new TypeError('random must be a function that returns numbers from 0 to 1.');
    if (seed !== undefined) numberIn('seed', seed, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, '');
    const start = this.start(from, filter);
    if (!start) return undefined;
    const draw = random ? () => numberIn('What random returns', random(), 0, 1, '') : this.sampler.series(seed);
    return plain(this.sampler.sample(start, within, filter, draw));
  }

  route(from: Point, to: Point, walker: Walker): Route | undefined {
    const target = spotAt('to', to),
      filter = filterFor(this.mesh, walker);
    const start = this.start(from, filter);
    if (!start) return undefined;
    const planner = (this.planner ??= new Planner(this.mesh.surface, this.mesh.dimensions.agentRadius));
    planner.begin(start, target, filter);
    planner.run(Infinity);
    const points = Array.from({ length: planner.path.count }, (_, corner) => {
      planner.path.read(corner, target);
      return plain(target);
    });
    let total = 0;
    for (let i = 1; i < points.length; i++) {
      const a = points[i - 1],
        b = points[i];
      total += length(length(b.x - a.x, b.z - a.z), b.y - a.y);
    }
    return { points, length: total, complete: planner.whole };
  }

  slide(from: Point, to: Point, walker: Walker): Point | undefined {
    const target = spotAt('to', to),
      filter = filterFor(this.mesh, walker);
    const spot = this.start(from, filter);
    if (!spot) return undefined;
    const { surface } = this.mesh;
    const dx = target.x - spot.x,
      dz = target.z - spot.z;
    // A long move goes in strides, since one slide may take a way round a wall that its circle holds.
    const strides = Math.min(MOST_STRIDES, Math.ceil(length(dx, dz) / STRIDE));
    for (let stride = 0; stride < strides; stride++) {
      target.x = spot.x + dx / strides;
      target.z = spot.z + dz / strides;
      surface.slide(spot, target, filter);
    }
    return plain(spot);
  }

  groundHeight(point: Point): number | undefined {
    const { x, y, z } = pointOf('point', point);
    const { agentRadius, agentHeight } = this.mesh.dimensions;
    const distanceTo = (ground: Point) =>
      length(ground.x - x, ground.z - z) + verticalDistance(y - ground.y, agentHeight);
    return this.groundNear(point, agentRadius + GROUND_REACH).sort((a, b) => distanceTo(a) - distanceTo(b))[0]?.y;
  }

  /** Whether baked ground is near, even if an obstacle stands on it for now. */
  isOverGround(point: Point, reach: number): boolean {
    const { agentHeight } = this.mesh.dimensions;
    return this.groundNear(point, reach).some(
      ({ y }) => point.y - y <= reach + agentHeight && y - point.y <= Math.max(reach, agentHeight / 2),
    );
  }

  polygons(walker: Walker): NavigationPolygon[] {
    const { surface, areaNames } = this.mesh;
    const { layer, open } = surface.filters[filterFor(this.mesh, walker)];
    const { edges, across, firstEdge, endEdge, area: areas } = surface.polygons;
    return layer.pieces
      .flat()
      .filter(({ area }) => open[area])
      .map(({ slot, area, patch }) => {
        const polygon: NavigationPolygon = { points: [], walls: [], area: areaNames[area - 1] };
        for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
          const x = edges[4 * edge],
            z = edges[4 * edge + 1];
          polygon.points.push({ x, y: patch.ground.heightAt(x, z), z });
          polygon.walls.push(!across[edge] || !open[areas[across[edge]]]);
        }
        return polygon;
      });
  }

  /** The nearest point of each baked patch that is within `reach` as seen from above, whatever stands on it. */
  private groundNear({ x, z }: Point, reach: number): Point[] {
    return this.mesh.surface.patches.grid.near(boundsOf([x, z]), reach).flatMap(({ outline, ground }) => {
      const [px, pz] = nearestIn(outline, x, z);
      return length(px - x, pz - z) <= reach ? [{ x: px, y: ground.heightAt(px, pz), z: pz }] : [];
    });
  }

  private start(from: Point, filter: number): Spot | undefined {
    const { surface, dimensions } = this.mesh;
    const spot = spotAt('from', from);
    const reach = START_REACH + dimensions.agentRadius + surface.filters[filter].layer.margin;
    return surface.locate(spot, reach, filter) ? spot : undefined;
  }
}

const spotAt = (name: string, point: Point): Spot => Object.assign(new Spot(), pointOf(name, point));
const withinOf = ({ within = Infinity }: NearOptions) => numberIn('within', within, 0, Infinity);
