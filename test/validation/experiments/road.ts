import { addRoad, addSink, addSource, createCrowd, onBehaviour } from 'babylon-footfall/core';
import type { Navigation, Npc, RoadOptions } from 'babylon-footfall/core';
import { plotChart } from '../chart.ts';
import { box } from '../../../plugin/analysis/scene/layout.ts';
import { least, mean } from '../../../plugin/analysis/statistics.ts';
import { atLeast, type Experiment } from '../experiment.ts';
import { at, bakeWalls, runFor } from '../stage.ts';

const FLOWS = [400, 600];
const SPEEDS = [40, 50, 60];
const CROSSINGS = 300;
const RADIUS = 0.2;

/** People cross from both sides. With `blind`, the cars are copied to a road of their own, where nobody makes them brake. */
function play(navigation: Navigation, seed: number, options: Pick<RoadOptions, 'lanes' | 'traffic'>, blind = false) {
  const crowd = createCrowd({ navigation, seed });
  const line = (z: number) => ({ from: at(-142, z), to: at(143, z), lanes: options.lanes });
  const road = addRoad(crowd, { ...line(0), traffic: blind ? undefined : options.traffic });
  const model = blind ? addRoad(crowd, { ...line(500), traffic: options.traffic }) : undefined;
  const copies = new Map<number, number>();
  for (const side of [-1, 1]) {
    const pavement = { position: at(0, 7 * side), size: { x: 16, z: 1 } };
    addSink(crowd, pavement);
    addSource(crowd, { ...pavement, rate: 0.2, limit: CROSSINGS / 2 });
  }
  const [accepted, waits]: number[][] = [[], []];
  let crossed = 0;
  onBehaviour(crowd, 'left', () => crossed++);
  onBehaviour(crowd, 'crossing', ({ timeToCollision, waited }) => {
    if (timeToCollision < Infinity) accepted.push(timeToCollision);
    waits.push(waited);
  });
  const hit = new Set<Npc>();
  let closest = Infinity;
  runFor(crowd, 3000, () => {
    const cars = new Map(model?.getVehicles().map((car) => [car.id, car]));
    for (const [id, { position, speed, facing, length }] of cars) {
      const copy = at(position.x, position.z - 500);
      if (!copies.has(id)) copies.set(id, road.addVehicle({ position: copy, length }));
      road.moveVehicle(copies.get(id)!, copy, at(speed * Math.sin(facing), 0));
    }
    for (const [id, copy] of copies) if (!cars.has(id) && copies.delete(id)) road.removeVehicle(copy);
    for (const { position, length, width, speed } of road.getVehicles()) {
      for (const npc of Math.abs(position.x) < 20 && speed > 0 ? crowd.findNear(position, length) : []) {
        const { x, z } = crowd.getPosition(npc);
        const [along, across] = [Math.abs(x - position.x) - length / 2, Math.abs(z - position.z) - width / 2];
        const clearance = Math.hypot(Math.max(0, along), Math.max(0, across)) - RADIUS;
        closest = Math.min(closest, clearance);
        if (clearance <= 0) hit.add(npc);
      }
    }
    return crossed === CROSSINGS;
  });
  road.dispose();
  model?.dispose();
  return { accepted, wait: mean(waits), crossed, hit: hit.size, closest };
}

export default {
  title: 'Crossing a road',
  method: `As in Bourgois, Saunier and Auberlet (2012), people cross a one-way road 285 m long with no crossing, ${CROSSINGS} at
each flow and speed. The time to collision is that of the first vehicle they cross in front of, when they decide to go.
A crossing with no vehicle within the 100 m that people watch has none, so the mean depends on that distance. Another
${2 * CROSSINGS} cross two lanes of two-way traffic, half of them among vehicles that the game moves and that never brake.`,
  async run({ seed }) {
    const navigation = await bakeWalls(box(-20, -9, 20, 9));
    const oneWay = FLOWS.flatMap((flow) =>
      SPEEDS.map((speed) => ({
        flow,
        speed,
        ...play(navigation, seed + flow + speed, { lanes: [1], traffic: { flow, speed: speed / 3.6 } }),
      })),
    );
    const twoWay = [false, true].map((blind) => play(navigation, seed, { traffic: { flow: 600 } }, blind));
    navigation.dispose();
    const all = [...oneWay, ...twoWay];
    const total = (key: 'crossed' | 'hit') => all.reduce((sum, run) => sum + run[key], 0);
    const series = FLOWS.map((flow) => ({
      name: `${flow} vehicles an hour`,
      points: oneWay.filter((run) => run.flow === flow).map(({ speed, accepted }) => [speed, mean(accepted)] as const),
    }));
    return {
      figures: [
        ...oneWay.map(({ flow, speed, accepted }) => ({
          name: `mean accepted time to collision at ${flow} an hour and ${speed} km/h, s`,
          value: mean(accepted),
          range: [5, 7.8] as const,
        })),
        { name: 'crossings', value: total('crossed'), range: atLeast(all.length * CROSSINGS) },
        { name: 'people hit', value: total('hit'), range: [0, 0] },
        {
          name: 'closest that a vehicle passed, m',
          value: least(all.map(({ closest }) => closest)),
          range: atLeast(0.1),
        },
        { name: 'mean wait at two lanes and 600 an hour, s', value: twoWay[0].wait, range: [1, 20] },
      ],
      plots: { road: plotChart(series, { title: 'Accepted gaps', x: 'speed, km/h', y: 'time to collision, s' }) },
    };
  },
} satisfies Experiment;
