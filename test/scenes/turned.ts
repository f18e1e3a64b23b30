import type { Scene } from '../../plugin/analysis/scene/scene.ts';
import type { Place, Segment } from '../../plugin/analysis/trajectories.ts';

/** A scene turned about the origin, so that its walls cross the navmesh's voxels at a slant, as a real level's do. */
export function turned(scene: Scene, degrees: number): Scene {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const place = ([x, z]: Place): Place => [cos * x - sin * z, sin * x + cos * z];
  const segment = ([ax, az, bx, bz]: Segment): Segment => [...place([ax, az]), ...place([bx, bz])];
  return {
    ...scene,
    walls: scene.walls.map(segment),
    line: scene.line && segment(scene.line),
    people: scene.people.map((person) => ({ ...person, from: place(person.from), to: person.to && place(person.to) })),
  };
}
