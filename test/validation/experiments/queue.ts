import { createRecorder, plotTracks } from 'babylon-footfall/analysis';
import { addQueue, addSink, addSource, createCrowd, onBehaviour, setRoutine } from 'babylon-footfall/core';
import type { Navigation, Npc } from 'babylon-footfall/core';
import { createRandom } from '../../../plugin/analysis/random.ts';
import { box, scatter } from '../../../plugin/analysis/scene/layout.ts';
import { greatest, mean } from '../../../plugin/analysis/statistics.ts';
import { atLeast, atMost, type Experiment } from '../experiment.ts';
import { at, bakeWalls, runFor } from '../stage.ts';

const CUSTOMERS = 30;
const WALLS = box(0, -9, 28, 9);

function play(navigation: Navigation, seed: number, customers: number) {
  const crowd = createCrowd({ navigation, seed });
  const queue = addQueue(crowd, { name: 'kiosk', line: [at(1, 0), at(27, 0)], service: [2, 4] });
  addSink(crowd, { name: 'served', position: at(1, 8), weight: 0 });
  const sources = [-1, 1].map((side) => {
    const size = { x: 4, z: 1 };
    addSink(crowd, { name: `side ${side}`, position: at(8, 8 * side), size });
    const destinations = [{ to: `side ${-side}` }];
    return addSource(crowd, { position: at(8, 8 * side), size, rate: 0.25, limit: 20, destinations });
  });
  for (const [x, z] of scatter(createRandom(seed), customers, [12, -8, 27, 8], 1.5)) {
    setRoutine(crowd, crowd.spawn({ position: at(x, z) }), [
      { do: 'queue', queue: 'kiosk' },
      { do: 'leave', sink: 'served' },
    ]);
  }
  const [joined, served, times]: number[][] = [[], [], []];
  const entered = new Map<Npc, number>();
  onBehaviour(crowd, 'activity', (event) => {
    if (event.do === 'queue' && event.stage === 'waiting') joined.push(event.npc);
    if (event.do === 'queue' && event.stage === 'dwelling') served.push(event.npc);
  });
  onBehaviour(crowd, 'entered', ({ npc }) => entered.set(npc, crowd.time));
  onBehaviour(crowd, 'left', ({ npc }) => entered.has(npc) && times.push(crowd.time - entered.get(npc)!));
  const recorder = createRecorder(crowd);
  let [longest, crooked] = [0, 0];
  runFor(crowd, 300, () => {
    recorder.sample();
    const places = queue.waiting.map((npc) => crowd.getPosition(npc));
    longest = Math.max(longest, places.length);
    if (crowd.time > 60) crooked = Math.max(crooked, ...places.map(({ z }) => Math.abs(z)));
    return crowd.count === 0 && sources.every((source) => source.entered === 20);
  });
  return { joined, served, times, longest, crooked, count: queue.served, passers: entered.size, ...recorder };
}

export default {
  title: 'A queue',
  method: `${CUSTOMERS} people walk to a kiosk's queue and are served for 2 to 4 s each, while 40 passers-by cross its
line from both sides. The passers-by's time is set beside the same walk with no queue.`,
  async run({ seed }) {
    const navigation = await bakeWalls(WALLS);
    const [busy, empty] = [CUSTOMERS, 0].map((customers) => play(navigation, seed, customers));
    navigation.dispose();
    const outOfTurn = busy.served.filter((npc, i) => npc !== busy.joined[i]).length;
    return {
      figures: [
        { name: 'people served', value: busy.count, range: [CUSTOMERS, CUSTOMERS] },
        { name: 'served out of turn', value: outOfTurn, range: [0, 0] },
        { name: 'longest line, people', value: busy.longest, range: atLeast(20) },
        { name: 'passers-by who got through, %', value: (100 * busy.times.length) / busy.passers, range: [100, 100] },
        { name: 'their mean delay, s', value: mean(busy.times) - mean(empty.times), range: atMost(3) },
        { name: 'their longest walk, s', value: greatest(busy.times), range: atMost(30) },
        { name: 'farthest that anyone stepped out of line, m', value: busy.crooked, range: atMost(1.5) },
      ],
      plots: { queue: plotTracks(busy.trajectories, { title: 'A queue, and passers-by', walls: WALLS }) },
    };
  },
} satisfies Experiment;
