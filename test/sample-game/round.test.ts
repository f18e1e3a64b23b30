import { describe, expect, it } from 'vitest';
import { deliveries, PENALTY, POINTS, Round, START } from '../../sample-game/game/round.ts';

describe('a round', () => {
  it('is won at the last address, with points for clean deliveries and time to spare', () => {
    const round = new Round();
    round.penalise('bump');
    const points = deliveries.map(({ place }) => round.update(place, 1));
    expect(points).toEqual([POINTS.delivery, ...Array(5).fill(POINTS.delivery + POINTS.clean)]);
    const spare = deliveries.reduce((sum, { seconds }) => sum + seconds - 1, -PENALTY.bump);
    expect(round).toMatchObject({ outcome: 'won', secondsLeft: spare, score: 850 + POINTS.secondLeft * spare });
  });

  it('takes parcels only in their order', () => {
    const round = new Round();
    expect(round.update(deliveries[1].place, 1)).toBe(0);
    expect(round.delivered).toBe(0);
  });

  it('is lost when the clock runs out, and then changes no more', () => {
    const round = new Round();
    round.update(START, deliveries[0].seconds - 1);
    round.penalise('car');
    round.update(deliveries[0].place, 0.01);
    round.penalise('bump');
    expect(round).toMatchObject({ outcome: 'late', secondsLeft: 0, delivered: 0, mishaps: 1, score: 0 });
  });
});
