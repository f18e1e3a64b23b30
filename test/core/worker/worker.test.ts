// The worker's host runs here behind a real message channel. test/browser/crowd.test.ts has it in a real worker.
import { addCrowd, addSink, addSource } from 'babylon-footfall';
import { addEntity, removeEntity } from 'bitecs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { across, at, box, floor, makeScene } from '../../babylon/scenes.ts';
import { handWorker } from './hand-worker.ts';

async function open(remote = true) {
  const scene = makeScene();
  let worker;
  const walkable = [floor(scene), box(scene, 'island', at(14, 0, -0.1), [4, 0.2, 4])];
  const crowd = await addCrowd(scene, { walkable, worker: remote && (() => (worker = handWorker())) });
  const run = (seconds, eachFrame = () => {}) => {
    for (let frame = 0; frame < seconds * 60; frame++) {
      crowd.update(1 / 60);
      worker?.pump();
      eachFrame();
    }
  };
  /** Shows the reply that the last frame asked for. */
  const flush = () => [crowd.update(0), worker?.pump()];
  const log = [];
  for (const name of ['arrived', 'unreachable', 'waypoint']) crowd.on(name, ({ npc }) => log.push(`${name} ${npc}`));
  return { scene, crowd, worker, run, flush, log };
}

test('the same calls give exactly the crowd that one thread gives', async () => {
  const play = async (remote) => {
    const { scene, crowd, run, flush, log } = await open(remote);
    const steps = [];
    crowd.onFootstepObservable.add(({ npc, foot, position }) => steps.push([npc, foot, position.asArray()]));
    const npcs = Array.from({ length: 40 }, (_, i) =>
      crowd.spawn({ position: at((i % 8) - 8, Math.floor(i / 8) - 2), profile: 'commuter' }),
    );
    crowd.configure(npcs[7], { length: 2, mobility: { turnRadius: 1, sideSpeed: 0 } });
    const body = crowd.addBody({ position: at(0, 3) });
    const lure = at(0, -5);
    npcs.forEach((npc, i) => crowd.goTo(npc, at(8 - (i % 8), 2 - Math.floor(i / 8))));
    crowd.goThrough(npcs[0], [at(-5, -5), at(0, -7)]);
    crowd.follow(npcs[1], lure);
    crowd.follow(npcs[2], body);
    crowd.steer(npcs[3], at(0, 0.5));
    crowd.goTo(npcs[4], at(14, 0));
    run(2, () => (lure.x += 0.02));
    crowd.addObstacle(box(scene, 'crate', at(0, 0), [2, 2, 2]));
    run(2);
    crowd.remove(npcs[5]);
    removeEntity(crowd.ecs.world, crowd.ecs.entityOf(npcs[9]));
    for (let i = 0; i < 100; i++) addEntity(crowd.ecs.world);
    crowd.goTo(crowd.spawn({ position: at(5, 5) }), at(-5, 5));
    crowd.configure(npcs[6], { speed: 2.2 });
    crowd.teleport(npcs[7], at(-8, 8));
    crowd.stop(npcs[8]);
    crowd.moveBody(body, at(1, 4));
    run(16);
    flush();
    const people = crowd.getNpcs().map((npc) => [npc, crowd.getPose(npc), crowd.getState(npc), crowd.getSettings(npc)]);
    const { Position, Velocity } = crowd.ecs;
    const columns = crowd
      .getNpcs()
      .map(crowd.ecs.entityOf)
      .map((entity) => [Position.x[entity], Velocity.z[entity]]);
    return {
      people,
      columns,
      steps: steps.filter(([npc]) => crowd.has(npc)),
      log,
      near: crowd.findNear(at(4, 0), 3),
      counters: crowd.getCounters(),
      time: crowd.time,
    };
  };
  const [remote, local] = [await play(true), await play(false)];
  expect(local.log.length).toBeGreaterThan(25);
  expect(remote).toEqual(local);
});

test("each of the core's calls is sent to the worker, or is known to need only the mirror", async () => {
  const { crowd } = await open();
  const sent = Object.getOwnPropertyNames(Object.getPrototypeOf(crowd.core));
  const names = [];
  for (let each = crowd.core; (each = Object.getPrototypeOf(each)) !== Object.prototype;)
    names.push(...Object.getOwnPropertyNames(each));
  const kept = names.filter((name) => !sent.includes(name) && !/^(get|find)[A-Z]/.test(name));
  expect(new Set(kept)).toEqual(
    new Set(
      'simulation navigation ecs disposed count time timing has on update raycast overlapSphere slideBody'.split(' '),
    ),
  );
});

test('calls are checked, and their effects can be read, at once', async () => {
  const { crowd, run } = await open();
  expect(() => crowd.spawn({ position: at(90, 0) })).toThrow('no ground');
  const npc = crowd.spawn({ position: at(-5, 0) });
  expect(across(crowd.getPosition(npc), at(-5, 0))).toBe(0);
  crowd.goTo(npc, at(5, 0));
  expect([crowd.getState(npc), crowd.getDistanceLeft(npc)]).toEqual(['planning', 10]);
  run(2, () => [crowd.getRoute(npc), crowd.getMind(npc)]);
  expect(across(crowd.getRoute(npc).at(-1), at(5, 0))).toBeLessThan(0.01);
  expect(crowd.getMind(npc).choice.x).toBeGreaterThan(0.5);
  crowd.teleport(npc, at(0, 7));
  run(1 / 60);
  expect(across(crowd.getPosition(npc), at(0, 7))).toBe(0);
  crowd.remove(npc);
  expect(() => crowd.goTo(npc, at(0, 0))).toThrow('not in this crowd');
  run(0.1);
});

test('a call made by a handler follows the call that set it off', async () => {
  const { crowd, run } = await open();
  crowd.on('spawned', ({ npc }) => crowd.goTo(npc, at(5, 0)));
  let successor;
  crowd.on('removed', () => (successor = crowd.spawn({ position: at(0, 0) })));
  crowd.remove(crowd.spawn({ position: at(0, 3) }));
  run(7);
  expect(across(crowd.getPosition(successor), at(5, 0))).toBeLessThan(0.3);
});

test('an arrival that is on its way does not end the order that replaced it', async () => {
  const frames = async (stopAt) => {
    const { crowd, run, log } = await open();
    const npc = crowd.spawn({ position: at(0, 0) });
    crowd.goTo(npc, at(1, 0));
    let frame = 0;
    for (; frame < 300 && log.length === 0; frame++) {
      if (frame === stopAt) crowd.goTo(npc, at(-9, -9));
      run(1 / 60);
    }
    return frame;
  };
  expect(await frames((await frames()) - 1)).toBe(300);
});

test('with a worker that answers every third frame, motion stays smooth and no time is lost', async () => {
  const { crowd, worker } = await open();
  const npc = crowd.spawn({ position: at(-9, 0), speed: 1.2 });
  crowd.goTo(npc, at(9, 0));
  const xs = Array.from({ length: 360 }, (_, frame) => {
    crowd.update(1 / 60);
    if (frame % 3 === 0) worker.pump();
    return crowd.getPosition(npc).x;
  });
  for (let frame = 180; frame < 360; frame++) expect(60 * (xs[frame] - xs[frame - 1])).toBeCloseTo(1.2, 1);
  expect(crowd.time).toBeGreaterThan(5.85);
});

test('links can be taken over, and sources and sinks run', async () => {
  const { crowd, run, log } = await open();
  crowd.navigation.addLink({ from: at(9.5, 0), to: at(12.5, 0) });
  const npc = crowd.spawn({ position: at(8, 0) });
  crowd.onLinkObservable.add(({ takeOver }) => takeOver());
  crowd.goTo(npc, at(15, 0));
  addSource(crowd, { position: at(-6, 5), rate: 2, limit: 4 });
  const sink = addSink(crowd, { position: at(0, 5) });
  run(12);
  expect(crowd.getState(npc)).toBe('crossing');
  crowd.finishLink(npc);
  run(6);
  expect(log).toContain(`arrived ${npc}`);
  expect(sink.taken).toBe(4);
});

test('a worker that crashes or falls silent is reported once', async () => {
  for (const silent of [false, true]) {
    const { crowd, worker } = await open();
    const errors = [];
    crowd.onErrorObservable.add(({ message }) => errors.push(message));
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    crowd.update(0.1);
    now += 60_000;
    crowd.update(0.1);
    expect(errors).toEqual([]);
    if (!silent) worker.crash('out of memory');
    for (let frame = 0; frame < 200; frame++, now += 100) crowd.update(0.1);
    expect(errors).toEqual([expect.stringContaining(silent ? 'has not answered' : 'out of memory')]);
    clock.mockRestore();
  }
});
