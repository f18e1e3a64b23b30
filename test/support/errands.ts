import { createCrowd, type Geometry, type Navigation, type Point } from 'babylon-footfall/core';
import { bakeOnce } from './bake-once.ts';

/** Coming this far counts as progress, m. */
const PROGRESS = 1;
const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** A point on the largest island: the one that most of the polygons' corners can reach. */
function mainland(navigation: Navigation): Point {
  const polygons = navigation.getPolygons();
  const samples = Array.from({ length: 40 }, (_, i) => polygons[Math.floor((i * polygons.length) / 40)].points[0]);
  const reach = samples.map((from) => samples.filter((to) => navigation.hasRoute(from, to)).length);
  return samples[reach.indexOf(Math.max(...reach))];
}

/** People run errands between random reachable points. Then no more are given, and the last get time to end. */
export async function runErrands(geometry: Geometry, people: number, seconds: number, seed = 1, defaults = {}) {
  const navigation = await bakeOnce(geometry);
  const crowd = createCrowd({ navigation, seed, defaults });
  const home = mainland(navigation);
  let draws = seed * 1e6;
  const somewhere = () => navigation.findRandomPoint(home, { seed: draws++ })!;
  const result = { given: 0, arrived: 0, unreachable: 0, offMesh: 0, longestStall: 0, stalledAt: home };
  const errands = new Map<number, { at: Point; time: number }>();
  const send = (npc: number) => {
    errands.delete(npc);
    if (crowd.time > seconds) return;
    crowd.goTo(npc, somewhere());
    errands.set(npc, { at: crowd.getPosition(npc), time: crowd.time });
    result.given++;
  };
  for (const end of ['arrived', 'unreachable'] as const) {
    crowd.on(end, ({ npc }) => {
      result[end]++;
      send(npc);
    });
  }
  for (let i = 0; i < people; i++) send(crowd.spawn({ position: somewhere() }));
  while (errands.size > 0 && crowd.time < seconds + 400) {
    for (let i = 0; i < 4; i++) crowd.update(0.25);
    for (const [npc, last] of errands) {
      const at = crowd.getPosition(npc);
      if (!navigation.findNearestPoint(at, { within: 0.02 })) result.offMesh++;
      if (apart(at, last.at) > PROGRESS) errands.set(npc, { at, time: crowd.time });
      else if (crowd.time - last.time > result.longestStall)
        Object.assign(result, { longestStall: crowd.time - last.time, stalledAt: at });
    }
  }
  return result;
}
