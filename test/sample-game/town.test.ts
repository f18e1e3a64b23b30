import { createCrowd } from 'babylon-footfall/core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Courier, COURIER_RADIUS, PACE } from '../../sample-game/game/courier.ts';
import { deliveries, Round, START } from '../../sample-game/game/round.ts';
import { at, contains, floors } from '../../sample-game/town/layout.ts';
import { bakeTown } from '../../sample-game/town/level.ts';
import { TownLife } from '../../sample-game/town/life.ts';
import { townsfolk } from '../../sample-game/town/townsfolk.ts';

const FRAME = 1 / 20;

describe('the town', () => {
  let navigation;
  beforeAll(async () => (navigation = await bakeTown()));
  afterAll(() => navigation.dispose());

  const withCourier = () => {
    const crowd = createCrowd({ navigation, seed: 1 });
    return { crowd, courier: new Courier(crowd, crowd.addBody({ position: START, radius: COURIER_RADIUS })) };
  };

  it('can be run in time while it is empty, stairs and alley included', () => {
    const { courier } = withCourier();
    const round = new Round();
    let highest = 0;
    while (round.delivery) {
      if (courier.route.length === 0) courier.goTo(round.delivery.place);
      courier.update(at(0, 0), PACE.run, FRAME);
      round.update(courier.position, FRAME);
      highest = Math.max(highest, courier.position.y);
    }
    expect(round).toMatchObject({ outcome: 'won', delivered: deliveries.length });
    expect(highest).toBeGreaterThan(1.3);
  });

  it('has a way over the canal with no steps', () => {
    const { radius, areaCosts } = townsfolk.find(({ tag }) => tag === 'wheelchair');
    const { complete, points } = navigation.findRoute(at(12, 2), at(31, 2), { radius, areaCosts });
    expect(complete).toBe(true);
    expect(Math.min(...points.map(({ z }) => z))).toBeLessThan(floors.square[1]);
  });

  it.each([
    ['run', 1],
    ['walk', 0],
  ])('counts a %s into someone as %i bumps', (pace, expected) => {
    const { crowd, courier } = withCourier();
    crowd.spawn({ position: at(START.x + 3, START.z), givesWay: false });
    let bumps = 0;
    courier.onBump = () => bumps++;
    for (let time = 0; time < 2.5; time += FRAME) {
      courier.update(at(1, 0), PACE[pace], FRAME);
      crowd.update(FRAME);
    }
    expect(bumps).toBe(expected);
    crowd.dispose();
  });

  it('thins out at the alarm, and fills again afterwards', () => {
    const crowd = createCrowd({ navigation, seed: 1 });
    const life = new TownLife(crowd, 100);
    const inSquareAfter = (seconds) => {
      for (let time = 0; time < seconds; time += FRAME) {
        life.update(FRAME);
        crowd.update(FRAME);
      }
      return crowd.getNpcs().filter((npc) => contains(floors.square, crowd.getPosition(npc))).length;
    };
    const before = inSquareAfter(1);
    life.soundAlarm();
    const busiest = inSquareAfter(8);
    expect(busiest).toBeGreaterThan(before + 30);
    expect(inSquareAfter(19)).toBeLessThan(0.75 * busiest);
    expect(life.alarmRings).toBe(true);
    inSquareAfter(40);
    expect(life.alarmRings).toBe(false);
    expect(crowd.count).toBeGreaterThanOrEqual(100);
    crowd.dispose();
  });
});
