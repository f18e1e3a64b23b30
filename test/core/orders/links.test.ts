import { describe, expect, test } from 'vitest';
import { apart, at, bake, floor, watch } from '../../support/levels.ts';

async function gap(options = {}, half = 5) {
  const navigation = await bake(floor(-14, -half, -1, half), floor(1, -half, 14, half));
  const link = navigation.addLink({ from: at(-1.4, 0), to: at(1.4, 0), ...options });
  return { navigation, link, ...watch(navigation) };
}

function closest(crowd) {
  const points = crowd.getNpcs().map((npc) => crowd.getPosition(npc));
  return Math.min(...points.flatMap((a, i) => points.slice(0, i).map((b) => apart(a, b))));
}

describe('a link across a gap', () => {
  test.each([
    ['ten one way', 10, 0, 5],
    ['five each way', 5, 5, 5],
    ['five each way between narrow ledges', 5, 5, 1],
  ])('%s queue, never overlap, and all cross', async (_, east, west, half) => {
    const { crowd, send, run, count } = await gap({}, half);
    for (let i = 0; i < east + west; i++) {
      const side = i < east ? 1 : -1,
        rank = i < east ? i : i - east,
        z = (i % 2) - 0.5;
      send(at(-side * (4 + 0.6 * rank), z), at(side * (13 - 0.6 * rank), z));
    }
    let least = Infinity,
      together = 0;
    run(70, () => {
      least = Math.min(least, closest(crowd));
      together = Math.max(together, crowd.getNpcs().filter((npc) => crowd.getState(npc) === 'crossing').length);
      return count('arrived') === 10;
    });
    expect([count('arrived'), count('link'), together]).toEqual([10, 10, 1]);
    expect(least).toBeGreaterThan(0.38);
  });

  test('the game can play its own jump, and the next waits for it', async () => {
    const { crowd, send, run, count } = await gap();
    const jumps = [];
    crowd.on('link', (event) => {
      event.takeOver();
      jumps.push(event);
    });
    send(at(-3, 0), at(8, 0));
    send(at(-5, 0), at(8, 2));
    run(10);
    expect(jumps).toHaveLength(1);
    expect(crowd.getState(jumps[0].npc)).toBe('crossing');
    expect(apart(crowd.getPosition(jumps[0].npc), jumps[0].from)).toBeLessThan(0.01);
    crowd.finishLink(jumps[0].npc);
    expect(apart(crowd.getPosition(jumps[0].npc), jumps[0].to)).toBeLessThan(0.01);
    expect(() => crowd.finishLink(jumps[0].npc)).toThrow(/not on a link/);
    run(10);
    crowd.remove(jumps[1].npc);
    send(at(-5, 0), at(8, 2));
    run(10);
    expect([count('arrived'), jumps.length]).toEqual([1, 3]);
  });

  test('a one-way link is not taken back, and an area keeps some off it', async () => {
    const { send, run, log } = await gap({ oneWay: true, area: 'jump' });
    const [over, back, timid] = [
      send(at(-5, 0), at(8, 0)),
      send(at(5, 4), at(-8, 4)),
      send(at(-5, -4), at(8, -4), { areaCosts: { jump: Infinity } }),
    ];
    run(20);
    const endOf = (npc) => log.findLast((event) => event.npc === npc).name;
    expect([over, back, timid].map(endOf)).toEqual(['arrived', 'unreachable', 'unreachable']);
  });

  test('someone standing on the landing is not landed on', async () => {
    const { crowd, send, run, count } = await gap();
    crowd.spawn({ position: at(1.4, 0), givesWay: false });
    send(at(-4, 0), at(8, 0));
    let least = Infinity;
    run(20, () => void (least = Math.min(least, closest(crowd))));
    expect(count('arrived')).toBe(1);
    expect(least).toBeGreaterThan(0.38);
  });

  test.each(['goTo', 'stop', 'teleport', 'removeLink'])('%s in mid-air leaves the NPC on the mesh', async (call) => {
    const { navigation, link, crowd, send, run, count } = await gap();
    const npc = send(at(-3, 0), at(8, 0));
    run(10, () => crowd.getPosition(npc).x > 0);
    if (call === 'removeLink') navigation.removeLink(link);
    else crowd[call](npc, at(-6, 2));
    run(25);
    const end = crowd.getPosition(npc);
    expect(apart(navigation.findNearestPoint(end), end)).toBeLessThan(1e-3);
    expect([count('arrived'), crowd.getState(npc)]).toEqual([call === 'stop' ? 0 : 1, 'idle']);
  });

  test('a link that is switched off on the way ends the order at the edge', async () => {
    const { navigation, link, send, run, count } = await gap();
    send(at(-6, 0), at(8, 0));
    run(1);
    navigation.setLinkEnabled(link, false);
    run(10);
    expect([count('link'), count('unreachable')]).toEqual([0, 1]);
  });
});

test('a ladder leads to a goal straight overhead', async () => {
  const navigation = await bake(floor(-5, -5, 5, 5), floor(0, -5, 5, 5, 3));
  navigation.addLink({ from: at(0, 0), to: at(0.3, 0, 3) });
  const { crowd, send, run, count } = watch(navigation);
  const npc = send(at(0.4, 0), at(0.4, 0, 3));
  run(8);
  expect(count('arrived')).toBe(1);
  expect(crowd.getPosition(npc).y).toBeCloseTo(3);
});
