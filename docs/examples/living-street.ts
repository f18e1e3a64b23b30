import { addPlace, addPopulation, addQueue, addSink, type AnyCrowd } from 'babylon-footfall/core';

const at = (x: number, z: number) => ({ x, y: 0, z });

/** Fills a square of 40 × 20 m. */
export function populate(crowd: AnyCrowd) {
  const doors = [{ position: at(2, 10) }, { position: at(38, 10) }];
  for (const door of doors) addSink(crowd, door);
  addPlace(crowd, { name: 'bench', slots: [{ position: at(20, 18), facing: Math.PI }], dwell: [10, 30] });
  addQueue(crowd, { name: 'kiosk', line: [at(10, 2), at(18, 2)], service: [3, 6], most: 10 });

  return addPopulation(crowd, {
    count: 40,
    doors,
    people: [{ profile: 'commuter', weight: 3 }, { profile: 'stroller' }],
    groups: [6, 3, 1],
    routine: [
      {
        do: 'choose',
        among: [
          { routine: [{ do: 'visit', place: 'bench' }] },
          { routine: [{ do: 'queue', queue: 'kiosk' }] },
          { routine: [{ do: 'wander', seconds: [20, 40] }], weight: 2 },
        ],
      },
      { do: 'leave' },
    ],
  });
}
