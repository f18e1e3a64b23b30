// The walkable ground by someone who is down, in metres.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Crowd } from '../../../core/api/crowd.ts';
import type { Npc, Point } from '../../../core/api/types.ts';
import type { Navigation, Walker } from '../../../core/navigation/index.ts';
import { UP } from '../../characters/posture.ts';

/** The navmesh must be within this many metres, and the body's radius. It stops short of walls and of crates. */
const REACH = 1.2;
/** The slope of the floor is measured this many metres each way, and is believed up to this cosine. */
const SLOPE = { span: 0.5, steepest: 0.7 };

export const vectorOf = ({ x, y, z }: Point) => new Vector3(x, y, z);

export class Foothold {
  readonly point: Vector3;
  private readonly navigation: Navigation;
  private readonly walker: Walker;

  /** Where an NPC who lies at `position` can stand, if that is close by. */
  static find(crowd: Crowd, npc: Npc, position: Point): Foothold | undefined {
    const { radius, areaCosts } = crowd.getSettings(npc);
    const within = REACH + radius;
    const found = crowd.navigation.findNearestPoint(position, { within, radius, areaCosts });
    if (!found || Vector3.Distance(vectorOf(found), vectorOf(position)) > within) return undefined;
    return new Foothold(crowd.navigation, { radius, areaCosts }, vectorOf(found));
  }

  private constructor(navigation: Navigation, walker: Walker, point: Vector3) {
    this.navigation = navigation;
    this.walker = walker;
    this.point = point;
  }

  /** Where a step from here ends, as far as walls and edges allow. */
  walk(step: Vector3): Vector3 {
    return vectorOf(this.navigation.moveAlong(this.point, this.point.add(step), this.walker) ?? this.point);
  }

  /** The turn that takes level ground to the floor here. */
  measureSlope(): Quaternion {
    const [x, z] = [new Vector3(SLOPE.span, 0, 0), new Vector3(0, 0, SLOPE.span)].map((step) =>
      this.walk(step).subtract(this.walk(step.negate())),
    );
    const normal = z.cross(x).normalize();
    return Quaternion.FromUnitVectorsToRef(UP, normal.y > SLOPE.steepest ? normal : UP, new Quaternion());
  }
}
