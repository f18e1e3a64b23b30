// Bodies with a turning circle. Every turn is measured from `getPosition` and from `getFacing`.
import { createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { deliver } from '../../../docs/examples/cart.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { cart, driveAll, streets, watchTurns, yard } from '../../support/driving.ts';
import { apart, at, block, fence, floor, geometryOf, maze, partition, seeded, wall } from '../../support/levels.ts';

const EAST = Math.PI / 2;
const WAGON = { radius: 0.5, length: 3 };
const room = (x0, z0, x1, z1) => [...floor(x0, z0, x1, z1), ...fence(x0, z0, x1, z1)];
const FIELD = floor(-50, -50, 50, 50);
/** A lane 2 m wide that runs east out of a yard, and ends after 14 m. */
const DEAD_END = [...room(-25, -12, 14, 12), ...block(0, 1, 14, 12), ...block(0, -12, 14, -1)];
const GATE = [...room(-20, -20, 20, 20), ...partition(0, -20, 20, [0, 1.8])];

const crowdOn = async (level, options = {}) =>
  createCrowd({ navigation: await bakeOnce(geometryOf(level)), ...options });

function send(crowd, body, from, to, options?, facing = EAST) {
  const npc = crowd.spawn({ position: from, facing, ...body });
  crowd.goTo(npc, to, options);
  return npc;
}

function play(crowd, seconds, each = () => {}) {
  for (let tick = 0; tick < 20 * seconds; tick++) {
    crowd.update(0.05);
    each();
  }
}

/** Drives one trip, which must arrive in time with no tight turn. */
function expectTrip(crowd, npc, seconds, eachTick?) {
  const [trip] = driveAll(crowd, [npc], seconds, eachTick);
  expect(trip).toMatchObject({ ended: 'arrived', tight: 0 });
  return trip;
}

const endsOf = ({ x, z, facing }, half) =>
  [-1, -0.5, 0, 0.5, 1].map((t) => at(x + t * half * Math.sin(facing), z + t * half * Math.cos(facing)));
const turned = (crowd, npc, from) => Math.abs(2 * Math.sin((crowd.getFacing(npc) - from) / 2));

describe('in the open', () => {
  test.each([false, true])('a cart drives round to a goal within its circle, right-handed: %s', async (rightHanded) => {
    const crowd = await crowdOn(FIELD, { rightHanded });
    const trip = expectTrip(crowd, send(crowd, cart(4, 3), at(0, 0), at(-2, 1.5)), 15);
    expect(trip.reversed).toBe(0);
  });

  test.each([
    [1, 1, 0],
    [1, 10, 2],
    [4, 3, 1],
    [10, 3, 1.5],
    [10, 10, 0],
  ])('a circle of %s m at %s m/s, and %s in reverse, reaches any place and facing', async (circle, speed, back) => {
    const crowd = await crowdOn(FIELD);
    const random = seeded(77);
    for (let i = 0; i < 16; i++) {
      const [distance, bearing, facing] = [0.5 + 2.5 * circle * random(), 7 * random(), 7 * random()];
      const goal = at(distance * Math.sin(bearing), distance * Math.cos(bearing));
      const npc = send(crowd, cart(circle, speed, back), at(0, 0), goal, i % 2 ? { facing } : {});
      const trip = expectTrip(crowd, npc, 5 + (15 * circle) / speed);
      play(crowd, 2, trip.look);
      expect([trip.tight, apart(crowd.getPosition(npc), goal) < 0.3]).toEqual([0, true]);
      if (i % 2) expect(turned(crowd, npc, facing)).toBeLessThan(0.1);
      if (back === 0) expect(trip.reversed).toBe(0);
      crowd.remove(npc);
    }
  });

  test('it backs up to a goal just behind, no faster than it may', async () => {
    const crowd = await crowdOn(FIELD);
    const trip = expectTrip(crowd, send(crowd, cart(4, 3, 1), at(0, 0), at(-4, 0.5)), 6);
    expect([trip.reversed, trip.time > 3.7]).toEqual([trip.driven, true]);
  });

  test('one that can side-step keeps to its circle too', async () => {
    const crowd = await crowdOn(FIELD);
    expectTrip(crowd, send(crowd, { speed: 3, mobility: { turnRadius: 4 } }, at(0, 0), at(-2, 1.5)), 15);
  });

  test('new orders and a stop at full speed bring no jolt', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = crowd.spawn({ position: at(0, 0), facing: 0, acceleration: 4, ...cart(4, 6, 2) });
    const [seen, random] = [watchTurns(crowd, npc), seeded(3)];
    for (let i = 0; i < 20; i++) {
      if (i % 5 === 4) crowd.stop(npc);
      else crowd.goTo(npc, at(50 * random() - 25, 50 * random() - 25));
      play(crowd, 2, seen.look);
    }
    const speeds = seen.track.slice(1).map((point, i) => 20 * apart(point, seen.track[i]));
    expect(seen.tight).toBe(0);
    expect(Math.max(...speeds.slice(1).map((speed, i) => 20 * Math.abs(speed - speeds[i])))).toBeLessThan(8);
  });

  test('it goes through points in turn without a halt', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = crowd.spawn({ position: at(0, 0), facing: EAST, ...cart(3, 4) });
    const points = [at(10, 0), at(12, 3), at(0, 10), at(-15, 8), at(-15, -10)];
    const passed = [];
    crowd.on('waypoint', ({ index }) => {
      passed.push(index);
      expect(apart(crowd.getPosition(npc), points[index])).toBeLessThan(1);
    });
    crowd.goThrough(npc, points);
    const { track } = expectTrip(crowd, npc, 30);
    expect(passed).toEqual([0, 1, 2, 3, 4]);
    expect(Math.min(...track.slice(30, -30).map((point, i) => 20 * apart(point, track[29 + i])))).toBeGreaterThan(3);
  });

  test.each([0, 1.5])('it keeps up with a target that weaves and turns back, with %s in reverse', async (back) => {
    const crowd = await crowdOn(FIELD);
    const npc = crowd.spawn({ position: at(0, -8), facing: Math.PI, ...cart(3, 5, back) });
    const lure = at(0, 0);
    crowd.follow(npc, lure, { distance: 3 });
    const seen = watchTurns(crowd, npc);
    let farthest = 0;
    play(crowd, 50, () => {
      const time = Math.min(40, crowd.time);
      Object.assign(lure, at(20 * Math.sin(time / 8), 4 * Math.sin(time / 2)));
      seen.look();
      if (time > 8) farthest = Math.max(farthest, apart(crowd.getPosition(npc), lure));
    });
    expect([seen.tight, farthest < 16]).toEqual([0, true]);
    expect(apart(crowd.getPosition(npc), lure)).toBeLessThan(3.6);
    expect(apart(crowd.getVelocity(npc), at(0, 0))).toBe(0);
  });

  test('steered, it comes round to each new way', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = crowd.spawn({ position: at(0, 0), facing: EAST, ...cart(4, 3) });
    const seen = watchTurns(crowd, npc);
    for (const velocity of [at(-3, 0), at(0, 2), at(4, -1), at(0, 0)]) {
      crowd.steer(npc, velocity);
      play(crowd, 7, seen.look);
      expect(apart(crowd.getVelocity(npc), velocity)).toBeLessThan(0.15);
    }
    expect(seen.tight).toBe(0);
  });
});

describe('among walls', () => {
  test.each([0, 1])('a wagon swings wide for a gate beside it, and keeps its ends off the jambs: %s', async (back) => {
    const crowd = await crowdOn(GATE);
    const { track } = expectTrip(crowd, send(crowd, cart(4, 3, back, WAGON), at(-1.5, -14), at(2, -12), {}, 0), 30);
    const toWall = ({ x, z }) => Math.hypot(x, Math.max(0, 0.9 - Math.abs(z)));
    expect(Math.min(...track.flatMap((pose) => endsOf(pose, 1).map(toWall)))).toBeGreaterThan(0.4);
  });

  test('it turns in a street narrower than its circle, to and fro', async () => {
    const crowd = await crowdOn(room(-40, -2.5, 40, 2.5));
    const trip = expectTrip(crowd, send(crowd, cart(4, 3, 1, WAGON), at(0, 0), at(-35, 0)), 35);
    expect([trip.reversed > 1, trip.reversed < 12]).toEqual([true, true]);
  });

  test('with no reverse, it goes round the block instead', async () => {
    const crowd = await crowdOn([...room(-20, -12, 20, 12), ...block(-14, -6, 14, 6)]);
    const trip = expectTrip(crowd, send(crowd, cart(4, 4), at(0, -9), at(-8, -9)), 35);
    expect(trip.driven).toBeGreaterThan(70);
  });

  test('an order that is repeated on every tick keeps its plan', async () => {
    const crowd = await crowdOn([...room(-20, -12, 20, 12), ...block(-14, -6, 14, 6)]);
    const npc = send(crowd, cart(4, 4), at(0, -9), at(-8, -9));
    expectTrip(crowd, npc, 35, () => crowd.goTo(npc, at(-8, -9)));
  });

  test('it backs out of a dead end', async () => {
    const crowd = await crowdOn(DEAD_END);
    const trip = expectTrip(crowd, send(crowd, cart(4, 3, 1, WAGON), at(11, 0), at(-15, 8)), 30);
    expect(trip.reversed).toBeGreaterThan(11);
  });

  test('with no reverse there, it pivots as a last resort', async () => {
    const crowd = await crowdOn(DEAD_END);
    const [trip] = driveAll(crowd, [send(crowd, cart(4, 3), at(11, 0), at(-15, 8))], 22);
    expect(trip.ended).toBe('arrived');
  });

  test('in a maze too tight for it, every order still ends', async () => {
    const random = seeded(99);
    const crowd = await crowdOn(maze(5, 1.6, 0.15, random));
    const cell = () => at(0.8 + 1.6 * Math.floor(5 * random()), 0.8 + 1.6 * Math.floor(5 * random()));
    for (const body of [cart(4, 3), cart(2, 2, 0.5, { radius: 0.35, length: 2.4 })]) {
      const npc = crowd.spawn({ position: cell(), facing: 0, ...body });
      for (const options of [{}, { facing: 2 }, {}]) {
        crowd.goTo(npc, cell(), options);
        expect(driveAll(crowd, [npc], 90)[0].ended).toBe('arrived');
      }
      crowd.remove(npc);
    }
  });

  test('with no reverse, it stops by a wall where it can drive on', async () => {
    const crowd = await crowdOn(room(-15, -15, 15, 15));
    const npc = crowd.spawn({ position: at(0, 0), facing: EAST, ...cart(3, 4) });
    for (const goal of [at(14, 0), at(0, -14), at(-14, 3), at(2, 14), at(0, 0)]) {
      crowd.goTo(npc, goal);
      expectTrip(crowd, npc, 15);
      play(crowd, 1);
    }
  });

  test('it backs into a bay to face out of it', async () => {
    const crowd = await crowdOn([...room(-15, -5, 15, 12), ...wall(-1.2, -5, -1.2, 0), ...wall(1.2, -5, 1.2, 0)]);
    const npc = send(crowd, cart(4, 3, 1, WAGON), at(-10, 4), at(0, -3), { facing: 0 });
    expectTrip(crowd, npc, 25);
    expect(turned(crowd, npc, 0)).toBeLessThan(0.1);
  });

  test('the manual’s wagon parks as it says', async () => {
    const crowd = await crowdOn(GATE);
    const wagon = deliver(crowd, at(-10, 8), at(12, -6));
    expectTrip(crowd, wagon, 30);
    expect(turned(crowd, wagon, Math.PI)).toBeLessThan(0.1);
  });

  test('it plans again round an obstacle that lands on its path, and after a teleport', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = send(crowd, cart(4, 3), at(-20, 0), at(20, 0));
    play(crowd, 2);
    crowd.teleport(npc, at(-20, 3), 0);
    play(crowd, 4);
    crowd.navigation.addObstacle({ position: at(2, 4), size: { x: 2, y: 2, z: 8 } });
    expectTrip(crowd, npc, 16);
    expect(apart(crowd.getPosition(npc), at(20, 0))).toBeLessThan(0.5);
  });

  test('after a push it drives on from where that left it', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = send(crowd, cart(4, 3), at(0, 0), at(20, 0));
    play(crowd, 2);
    crowd.push(npc, at(0, 5));
    play(crowd, 2);
    expectTrip(crowd, npc, 10);
    expect(apart(crowd.getPosition(npc), at(20, 0))).toBeLessThan(0.5);
  });

  test('a goal that is cut off ends the order as unreachable', async () => {
    const crowd = await crowdOn([...room(-20, -20, 20, 20), ...partition(0, -20, 20)]);
    const [trip] = driveAll(crowd, [send(crowd, cart(4, 3), at(-10, 0), at(10, 5))], 20);
    expect(trip).toMatchObject({ ended: 'unreachable', tight: 0 });
  });

  test('steered at a wall, it never pivots', async () => {
    const crowd = await crowdOn(room(-10, -10, 10, 10));
    const npc = crowd.spawn({ position: at(0, 0), facing: 0, ...cart(3, 3, 1) });
    const seen = watchTurns(crowd, npc);
    for (const side of [1, -1]) {
      crowd.steer(npc, at(3 * side, 0));
      play(crowd, 18, seen.look);
      expect([seen.tight, side * crowd.getPosition(npc).x > 8]).toEqual([0, true]);
    }
  });

  test.each([
    ['yard', (random) => yard(48, random), 24],
    ['town', (random) => streets(7, random), 38],
  ])('wagons that can reverse cross a seeded %s together', async (_, make, half) => {
    const random = seeded(4242);
    const crowd = await crowdOn(make(random));
    const places = [-1, -0.5, 0, 0.5, 1].flatMap((t) => [-1, 1].map((side) => at(side * (half - 2), t * (half - 4))));
    const npcs = places.map((from, i) =>
      send(crowd, cart(2 + (i % 3), 2 + i / 2, 1.5, WAGON), from, places[(i + 3) % 10], {}, 7 * random()),
    );
    for (const trip of driveAll(crowd, npcs, 120)) expect(trip).toMatchObject({ ended: 'arrived', tight: 0 });
  });
});

describe('among others', () => {
  const gapOf = (a, b) => Math.min(...endsOf(a, 1).flatMap((p) => endsOf(b, 1).map((q) => apart(p, q)))) - 1;

  test.each([
    [4, 3, 3],
    [10, 10, 6],
    [10, 1, 6],
  ])('two with circles of %s m meet at %s m/s in a street %s m wide, and pass', async (circle, speed, width) => {
    const crowd = await crowdOn(room(-30, -width / 2, 30, width / 2));
    const npcs = [-1, 1].map((side) =>
      send(crowd, cart(circle, speed, 0, WAGON), at(20 * side, 0), at(-20 * side, 0), {}, -side * EAST),
    );
    const [one, other] = driveAll(crowd, npcs, 3 + 45 / speed);
    for (const trip of [one, other]) expect(trip).toMatchObject({ ended: 'arrived', tight: 0 });
    expect(Math.min(...one.track.map((pose, i) => gapOf(pose, other.track[i] ?? other.track.at(-1))))).toBeGreaterThan(
      0,
    );
  });

  test('of two who meet in a lane too narrow to pass in, one backs out', async () => {
    const crowd = await crowdOn([...room(-25, -12, 25, 12), ...block(-6, 0.9, 6, 12), ...block(-6, -12, 6, -0.9)]);
    const npcs = [-1, 1].map((side) =>
      send(crowd, cart(3, 3, 1, WAGON), at(5 * side, 0), at(-18 * side, 0), {}, -side * EAST),
    );
    for (const trip of driveAll(crowd, npcs, 60)) expect(trip).toMatchObject({ ended: 'arrived', tight: 0 });
  });

  test('six that are sent to one point gather round it', async () => {
    const crowd = await crowdOn(FIELD);
    const npcs = [0, 1, 2, 3, 4, 5].map((i) => send(crowd, cart(3, 3, 1, WAGON), at(-12, 3 * i - 7), at(0, 0)));
    for (const trip of driveAll(crowd, npcs, 25)) expect(trip).toMatchObject({ ended: 'arrived', tight: 0 });
  });

  test.each(['follow', 'flee', 'goToTogether'])(
    'four that are told to %s keep to their circles, and come to rest',
    async (order) => {
      const crowd = await crowdOn(FIELD);
      const npcs = [0, 1, 2, 3].map((i) =>
        crowd.spawn({ position: at(-12, 4 * i - 6), facing: 2 * i, ...cart(3, 4, i % 2, WAGON) }),
      );
      const player = crowd.addBody({ position: at(0, 0) });
      if (order === 'goToTogether') crowd.goToTogether(npcs, at(15, 15));
      else for (const npc of npcs) crowd[order](npc, player, { distance: order === 'flee' ? 25 : 3 });
      const watched = npcs.map((npc) => watchTurns(crowd, npc));
      play(crowd, 40, () => watched.forEach((seen) => seen.look()));
      for (const { tight, driven, track } of watched) {
        expect([tight, driven > 4, apart(track.at(-1), track.at(-100))]).toEqual([0, true, 0]);
      }
    },
  );

  test.each([0, 0.3, 0.8])('it noses through three rows of people who stand, from %s m aside', async (z) => {
    const crowd = await crowdOn(room(-25, -12, 25, 12));
    for (let i = 0; i < 72; i++) crowd.spawn({ position: at(i % 3, Math.floor(i / 3) - 11.5) });
    expectTrip(crowd, send(crowd, cart(3, 3, 0, WAGON), at(-7, z), at(8, 0)), 25);
  });

  test('it drives round a parked wagon, and round the player', async () => {
    const crowd = await crowdOn(room(-30, -4, 30, 4));
    const parked = crowd.spawn({ position: at(-5, 0), facing: 0, ...cart(4, 3, 0, WAGON) });
    crowd.addBody({ position: at(10, 0) });
    const { track } = expectTrip(crowd, send(crowd, cart(4, 3, 0, WAGON), at(-25, 0), at(25, 0)), 20);
    expect(Math.min(...track.map((pose) => gapOf(pose, { ...at(-5, 0), facing: 0 })))).toBeGreaterThan(0);
    expect(turned(crowd, parked, 0)).toBeLessThan(0.1);
  });

  test.each([1, 2, 3])('it crosses a square full of people, and runs nobody over: %s', async (seed) => {
    const crowd = await crowdOn(room(-25, -12, 25, 12), { seed });
    const random = seeded(seed * 7919);
    const anywhere = () => at(30 * random() - 15, 22 * random() - 11);
    const people = Array.from({ length: 80 }, () => send(crowd, {}, anywhere(), anywhere()));
    crowd.on('arrived', ({ npc }) => people.includes(npc) && crowd.goTo(npc, anywhere()));
    const npc = send(crowd, cart(4, 3, 0, WAGON), at(-21, 0), at(19, 3));
    let gap = Infinity;
    expectTrip(crowd, npc, 45, () => {
      const ends = endsOf(crowd.getPose(npc), 1);
      for (const person of people)
        for (const end of ends) gap = Math.min(gap, apart(end, crowd.getPosition(person)) - 0.7);
    });
    expect(gap).toBeGreaterThan(-0.1);
  });
});

describe('the plan', () => {
  test('is what getRoute and getDistanceLeft give', async () => {
    const crowd = await crowdOn(FIELD);
    const npc = send(crowd, cart(4, 3), at(0, 0), at(-2, 1.5));
    play(crowd, 0.2);
    const [route, left] = [crowd.getRoute(npc), crowd.getDistanceLeft(npc)];
    const trip = expectTrip(crowd, npc, 15);
    play(crowd, 1, trip.look);
    const { track, driven } = trip;
    expect(Math.abs(left / driven - 1)).toBeLessThan(0.04);
    expect(apart(route.at(-1), at(-2, 1.5))).toBeLessThan(0.01);
    for (const point of route) expect(Math.min(...track.map((pose) => apart(pose, point)))).toBeLessThan(0.1);
  });

  test('a hundred ordered at once plan over several frames, and a save among them goes on to the last bit', async () => {
    const crowd = await crowdOn([...room(-45, -45, 45, 45), ...partition(0, -45, 45, [-20, 3], [20, 3])]);
    const npcs = Array.from({ length: 100 }, (_, i) => {
      const position = at(-4 - 4 * (i % 10), 8 * Math.floor(i / 10) - 38);
      return send(crowd, cart(3, 3, 1, WAGON), position, at(-position.x, position.z), {}, i);
    });
    const moving = () => npcs.filter((npc) => apart(crowd.getVelocity(npc), at(0, 0)) > 0).length;
    play(crowd, 0.1);
    expect(moving()).toBeLessThan(60);
    play(crowd, 0.4);
    const copy = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
    for (const each of [crowd, copy]) play(each, 4);
    expect(npcs.map((npc) => copy.getPose(npc))).toEqual(npcs.map((npc) => crowd.getPose(npc)));
    expect(moving()).toBeGreaterThan(50);
  });
});
