import { addCrossing, addGroup, addRoad, addSink, addSource, onBehaviour } from 'babylon-footfall/core';
import type { BehaviourEvents, Crowd, Road } from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { apart, at, drawing, room, runFor, spawnAll } from './support.ts';

const line = { from: at(0, 10), to: at(40, 10) };

/** Metres between the nearest body and a vehicle that goes at least so fast. */
function clearance(crowd: Crowd, road: Road, fast = 0.2): number {
  const vehicles = road.getVehicles().filter(({ speed }) => speed >= fast);
  const gaps = vehicles.flatMap(({ position, facing, length, width }) =>
    crowd.findNear(position, length).map((npc) => {
      const { x, z } = crowd.getPosition(npc);
      const [dx, dz, sin, cos] = [x - position.x, z - position.z, Math.sin(facing), Math.cos(facing)];
      const [along, across] = [Math.abs(dx * sin + dz * cos) - length / 2, Math.abs(dx * cos - dz * sin) - width / 2];
      return Math.hypot(Math.max(0, along), Math.max(0, across)) - 0.2;
    }),
  );
  return Math.min(...gaps);
}

function bustle(crowd: Crowd, rate: number) {
  const crossings: BehaviourEvents['crossing'][] = [];
  onBehaviour(crowd, 'crossing', (event) => crossings.push(event));
  for (const position of [at(16, 2), at(24, 18)]) {
    addSink(crowd, { position, radius: 1.5 });
    addSource(crowd, { position, radius: 1.5, rate, groups: [3, 1, 0.5] });
  }
  return crossings;
}

describe('a road', () => {
  it('stops its cars for a zebra, and still lets them through', async () => {
    const crowd = await room();
    const road = addRoad(crowd, { ...line, traffic: { flow: 700 } });
    addCrossing(crowd, { position: at(20, 10) });
    const crossings = bustle(crowd, 0.4);
    const passed = new Set<number>();
    let closest = Infinity;
    runFor(crowd, 240, () => {
      closest = Math.min(closest, clearance(crowd, road));
      for (const { id, position } of road.getVehicles()) if (Math.abs(position.x - 20) < 1) passed.add(id);
    });
    expect(closest).toBeGreaterThan(0);
    expect(crossings.filter(({ at: kind }) => kind === 'zebra').length).toBeGreaterThan(140);
    expect(passed.size).toBeGreaterThan(20);
    expect(crowd.count).toBeLessThan(45);
  });

  it('lets people off at a signal only on green, and holds cars on red', async () => {
    const crowd = await room();
    const road = addRoad(crowd, { ...line, traffic: { flow: 700 } });
    const signal = addCrossing(crowd, { position: at(20, 10), type: 'signal', drive: 15, walk: 8 });
    const crossings = bustle(crowd, 0.25);
    const [phases, intruders] = [new Set<string>(), new Set<number>()];
    onBehaviour(crowd, 'crossing', () => phases.add(signal.phase));
    let [closest, mostWaiting] = [Infinity, 0];
    runFor(crowd, 200, () => {
      closest = Math.min(closest, clearance(crowd, road));
      mostWaiting = Math.max(mostWaiting, signal.waiting);
      for (const { id, position } of road.getVehicles())
        if (signal.phase === 'clear' && Math.abs(position.x - 20) < 4) intruders.add(id);
    });
    expect(crossings.length).toBeGreaterThan(60);
    expect([phases.has('drive'), phases.has('amber'), intruders.size]).toEqual([false, false, 0]);
    expect(closest).toBeGreaterThan(0);
    expect(mostWaiting).toBeGreaterThan(4);
  });

  it('is crossed safely at a slant and over four lanes, sooner by the willing', async () => {
    const waits = [];
    for (const willingness of [0, 1]) {
      const crowd = await room();
      const lanes = [1, 1, -1, -1] as const;
      const road = addRoad(crowd, {
        from: at(0, 7),
        to: at(40, 13),
        lanes,
        laneWidth: 3,
        traffic: { flow: 900 },
        willingness,
      });
      const crossings = bustle(crowd, 0.15);
      let closest = Infinity;
      runFor(crowd, 300, () => void (closest = Math.min(closest, clearance(crowd, road))));
      expect(closest).toBeGreaterThan(0);
      expect(crossings.length).toBeGreaterThan(60);
      waits.push(crossings.reduce((sum, { waited }) => sum + waited, 0) / crossings.length);
    }
    expect(waits[1]).toBeLessThan(waits[0]);
  });

  it('has a source on it put people down only in gaps of the traffic', async () => {
    const crowd = await room();
    const road = addRoad(crowd, { ...line, traffic: { flow: 700 } });
    addSink(crowd, { position: at(20, 2), radius: 1.5 });
    const source = addSource(crowd, { position: at(20, 10), radius: 3, rate: 0.5 });
    let closest = Infinity;
    runFor(crowd, 300, () => void (closest = Math.min(closest, clearance(crowd, road))));
    expect(source.entered).toBeGreaterThan(60);
    expect(closest).toBeGreaterThan(0);
  });

  it('is crossed once, with no dithering, among posts at its kerbs', async () => {
    const between = drawing(1);
    for (let street = 0; street < 24; street++) {
      const crowd = await room();
      addRoad(crowd, line);
      if (street % 2) addCrossing(crowd, { position: at(20, 10) });
      for (let post = 0; post < street % 9; post++) {
        const position = at(between(14, 26), 10 + (post % 2 ? 1 : -1) * between(2.8, 4.4));
        crowd.navigation.addObstacle({ position, radius: between(0.1, 0.5), height: 1 });
      }
      for (const side of [1, -1, 1, -1, 1, -1, 1, -1]) {
        const npc = crowd.spawn({ position: at(between(10, 30), 10 - side * between(4, 9)), speed: 1.3 });
        const goal = at(between(3, 37), 10 + side * between(5.5, 9));
        crowd.goTo(npc, goal);
        runFor(crowd, 0.5);
        runFor(crowd, (crowd.getDistanceLeft(npc) + 7) / 1.2);
        expect(apart(crowd.getPosition(npc), goal), `street ${street}`).toBeLessThan(0.5);
        crowd.remove(npc);
      }
    }
  });

  it('keeps people at a red light from taking it for a jam', async () => {
    const crowd = await room();
    addRoad(crowd, { ...line, traffic: { flow: 700 } });
    addCrossing(crowd, { position: at(20, 10), type: 'signal', drive: 40, walk: 15 });
    let [blocked, arrived] = [0, 0];
    crowd.on('blocked', () => blocked++);
    crowd.on('arrived', () => arrived++);
    spawnAll(crowd, 20, 18.5, 1).forEach((npc, i) => crowd.goTo(npc, at(10 + i, 18)));
    runFor(crowd, 80);
    expect([blocked, arrived]).toEqual([0, 20]);
  });

  it("has a group wait for the game's vehicle, whose speed it measures", async () => {
    const crowd = await room();
    const road = addRoad(crowd, line);
    const members = spawnAll(crowd, 2, 20, 3.5);
    addGroup(crowd, { members });
    const lorry = road.addVehicle({ position: at(-40, 8.4), length: 12, width: 2.5 });
    crowd.goTo(members[0], at(20, 17));
    let closest = Infinity;
    runFor(crowd, 25, () => {
      road.moveVehicle(lorry, at(-40 + 12 * crowd.time, 8.4));
      closest = Math.min(closest, clearance(crowd, road));
    });
    expect(closest).toBeGreaterThan(0.2);
    expect(Math.min(...members.map((npc) => crowd.getPosition(npc).z))).toBeGreaterThan(15);
  });

  it('is crossed between stopped vehicles, and leaves nothing behind', async () => {
    const crowd = await room();
    const road = addRoad(crowd, line);
    for (const x of [10, 14.6, 20.5, 26.5]) road.addVehicle({ position: at(x, 8.4) });
    for (const x of [12, 18, 24]) road.addVehicle({ position: at(x, 11.6) });
    const npcs = [11, 13, 16, 20, 23].map((x) => crowd.spawn({ position: at(x, 4) }));
    for (const npc of npcs) crowd.goTo(npc, at(crowd.getPosition(npc).x, 16));
    let closest = Infinity;
    runFor(crowd, 30, () => void (closest = Math.min(closest, clearance(crowd, road, 0))));
    expect(closest).toBeGreaterThan(-0.15);
    expect(npcs.map((npc) => Math.round(crowd.getPosition(npc).z))).toEqual(Array(5).fill(16));
    const zebra = addCrossing(crowd, { position: at(5, 10) });
    road.dispose();
    expect([zebra.disposed, crowd.navigation.getPolygons().some(({ area }) => area)]).toEqual([true, false]);
  });

  it('keeps to the right, and brakes for the player', async () => {
    const crowd = await room();
    const road = addRoad(crowd, { ...line, traffic: { flow: 1200 } });
    const player = crowd.addBody({ position: at(25, 8.4) });
    runFor(crowd, 60);
    const eastbound = road.getVehicles().filter(({ facing }) => facing > 0);
    expect(eastbound[0].position.z).toBeCloseTo(8.375);
    expect(eastbound[0].speed).toBeLessThan(0.1);
    expect(apart(eastbound[0].position, at(25, 8.4)) - eastbound[0].length / 2).toBeGreaterThan(1);
    crowd.removeBody(player);
    runFor(crowd, 15);
    expect(road.getVehicles().some(({ id }) => id === eastbound[0].id)).toBe(false);
  });
});
