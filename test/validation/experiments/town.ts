import { createCrowd, getActivity, onBehaviour, type Crowd, type Npc, type Point } from 'babylon-footfall/core';
import { plotChart } from '../chart.ts';
import { mean } from '../../../plugin/analysis/statistics.ts';
import { at } from '../../../sample-game/town/layout.ts';
import { bakeTown } from '../../../sample-game/town/level.ts';
import { TownLife } from '../../../sample-game/town/life.ts';
import { atLeast, atMost, within, type Experiment } from '../experiment.ts';

const MINUTES = 30;
const PEOPLE = 300;
const STEPS_PER_SECOND = 20;
/** Whoever is on the way somewhere, and stays within this many metres of one spot, is held up. */
const HELD_WITHIN = 2;
/** A hold-up longer than this, s, is a lasting jam. A wait at the signal takes up to about half of it. */
const LASTING = 60;

/** Keeps the longest time for which anyone has been held up. */
class HoldUps {
  longest = 0;
  private since = new Map<Npc, { place: Point; time: number }>();

  sample(crowd: Crowd): void {
    const since: typeof this.since = new Map();
    for (const npc of crowd.getNpcs()) {
      const stage = getActivity(crowd, npc)?.stage;
      if (crowd.getState(npc) === 'idle' && stage !== 'going') continue;
      const place = crowd.getPosition(npc, at(0, 0));
      const last = this.since.get(npc);
      const held = last && Math.hypot(place.x - last.place.x, place.z - last.place.z) < HELD_WITHIN;
      since.set(npc, held ? last : { place, time: crowd.time });
      if (held) this.longest = Math.max(this.longest, crowd.time - last.time);
    }
    this.since = since;
  }
}

export default {
  title: 'The sample town',
  method: `The sample game's town runs for ${MINUTES} minutes with ${PEOPLE} people and no player, with its trains, market,
queue, groups and traffic. Each train adds passengers for a while. The population must stay steady, people must leave
as fast at the end as at the start, and nobody who is on the way somewhere may stay within ${HELD_WITHIN} m of one spot for
more than ${LASTING} s. The ranges are our own.`,
  async run({ seed }) {
    const navigation = await bakeTown();
    const crowd = createCrowd({ navigation, seed });
    const life = new TownLife(crowd, PEOPLE);
    const holdUps = new HoldUps();
    const counts: number[] = [];
    const departures: number[] = Array(MINUTES).fill(0);
    onBehaviour(crowd, 'left', () => departures[Math.floor(counts.length / 60)]++);
    while (counts.length < MINUTES * 60) {
      for (let step = 0; step < STEPS_PER_SECOND; step++) {
        life.update(1 / STEPS_PER_SECOND);
        crowd.update(1 / STEPS_PER_SECOND);
      }
      holdUps.sample(crowd);
      counts.push(crowd.count);
    }
    crowd.dispose();
    navigation.dispose();

    const settled = counts.slice(60);
    const lateOverEarly = (values: number[]) =>
      mean(values.slice(-values.length / 3)) / mean(values.slice(0, values.length / 3));
    const points = counts.map((count, second) => [second / 60, count] as const).filter((_, second) => second % 5 === 0);
    return {
      figures: [
        { name: 'fewest people after the first minute', value: Math.min(...settled), range: atLeast(0.9 * PEOPLE) },
        { name: 'most people', value: Math.max(...settled), range: atMost(1.3 * PEOPLE) },
        { name: 'population, last ten minutes over first ten', value: lateOverEarly(counts), range: within(0.05, 1) },
        {
          name: 'departures, last ten minutes over first ten',
          value: lateOverEarly(departures),
          range: within(0.1, 1),
        },
        { name: 'longest hold-up, s', value: holdUps.longest, range: atMost(LASTING) },
      ],
      plots: {
        town: plotChart([{ name: 'Footfall', points, style: 'line' }], {
          title: 'People in the town',
          x: 'minutes',
          y: 'people',
        }),
      },
    };
  },
} satisfies Experiment;
