// A level of the user's own, with people wandering all over it.
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { addCrowd } from 'babylon-footfall';
import type { Npc, Point } from 'babylon-footfall/core';
import { createRandom, FRAME } from '../../test/scenes/index.ts';
import type { LitScene } from '../shared/stage.ts';
import { at } from '../town/layout.ts';
import { castCrowd, formatCost, type Trial } from './trial.ts';

/** People at a size of 1: one for this many square metres, up to a limit. */
const ROOM_EACH = 12;
const MOST_PEOPLE = 300;
/** How many of the largest polygons are tried as the heart of the level. */
const CANDIDATES = 40;

const areaOf = (points: Point[]) =>
  Math.abs(
    points.reduce((sum, { x, z }, index) => sum + x * points.at(index - 1)!.z - z * points.at(index - 1)!.x, 0),
  ) / 2;

function middleOf(points: Point[]): Point {
  const mean = (axis: keyof Point) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return at(mean('x'), mean('z'), mean('y'));
}

export async function openLevel(
  lit: LitScene,
  level: Uint8Array,
  size: number,
  character?: Uint8Array,
): Promise<Trial> {
  await import('@babylonjs/loaders/glTF/2.0/index.js');
  const container = await LoadAssetContainerAsync(level, lit.scene, { pluginExtension: '.glb' });
  for (const each of [...container.cameras, ...container.lights]) each.dispose();
  container.addAllToScene();
  for (const mesh of container.meshes) lit.shadows.addShadowCaster(mesh, false);
  for (const mesh of container.meshes.filter(({ isAnInstance }) => !isAnInstance)) mesh.receiveShadows = true;
  const crowd = await addCrowd(lit.scene, { walkable: container.rootNodes, seed: 1, autoUpdate: false, tags: false });
  crowd.cast = await castCrowd(crowd, lit, character);

  // Roofs and table tops are walkable too. The level proper is the part with the most floor.
  const polygons = crowd.navigation
    .getPolygons()
    .map(({ points }) => ({ points, area: areaOf(points), middle: middleOf(points) }));
  const largest = polygons.toSorted((a, b) => b.area - a.area).slice(0, CANDIDATES);
  const joinedTo = (point: Point, among: typeof polygons) =>
    among.filter(({ middle }) => crowd.hasRoute(point, middle));
  const total = (some: typeof polygons) => some.reduce((sum, { area }) => sum + area, 0);
  const floorAround = largest.map(({ middle }) => total(joinedTo(middle, largest)));
  const heart = largest[floorAround.indexOf(Math.max(...floorAround))].middle;
  const floor = joinedTo(heart, polygons);

  const random = createRandom(1);
  const anywhere = () => crowd.findRandomPoint(heart, { random }) ?? heart;
  let trips = 0;
  const send = ({ npc }: { npc: Npc }) => crowd.goTo(npc, anywhere(), { within: 0.5 });
  crowd.onArrivedObservable.add(() => trips++);
  for (const ending of [crowd.onArrivedObservable, crowd.onUnreachableObservable]) ending.add(send);
  const count = Math.ceil(size * Math.min(MOST_PEOPLE, total(floor) / ROOM_EACH));
  while (crowd.count < count) send({ npc: crowd.spawn({ position: anywhere() }) });
  crowd.update(0);

  const corners = floor.flatMap(({ points }) => points);
  const bound = (pick: (a: number, b: number) => number, axis: keyof Point) =>
    corners.map((point) => point[axis]).reduce((a, b) => pick(a, b));
  let costs: number[] = [];
  return {
    system: 'Footfall',
    crowd,
    thinks: true,
    area: [bound(Math.min, 'x'), bound(Math.min, 'z'), bound(Math.max, 'x'), bound(Math.max, 'z')],
    floorHeight: heart.y,
    get time() {
      return crowd.time;
    },
    done: false,
    step() {
      crowd.update(FRAME);
      costs = [...costs.slice(-60), crowd.frameCost.simulation];
    },
    people: () => new Map(crowd.getNpcs().map((npc) => [npc, crowd.getPosition(npc, at(0, 0))])),
    figures: () => ({ Time: `${crowd.time.toFixed(1)} s`, Trips: `${trips}`, 'Frame cost': formatCost(costs) }),
    dispose: () => crowd.dispose(),
  };
}
