import { readFileSync } from 'node:fs';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { addCrowd, getPhysics, knockDownOnHit, ragdoll, saveCrowd } from 'babylon-footfall';
import { expect, test, vi } from 'vitest';
import { makeFragile } from '../../../docs/examples/knock-down.ts';
import { punch } from '../../../docs/examples/ragdoll.ts';
import { handWorker } from '../../core/worker/hand-worker.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { geometryOf, ramp, wall } from '../../support/levels.ts';
import { OUTSIDE } from '../../support/outside-levels.ts';
import { altered, boundLying, castFile, mixamoLike, nameless, withLooseFeet } from '../../support/rigs.ts';
import { across, floor, makeScene, run } from '../scenes.ts';
import { enableHavok, makeWorld } from './havok.ts';

const ENDS = ['head', 'hips', 'leftHand', 'rightHand', 'leftFoot', 'rightFoot'];

/** A world with one NPC, who faces +z from the origin. `read` gives bones in metres. */
async function stage({ file = castFile('citizen'), physics = null, ...options } = {}) {
  const world = await makeWorld(physics, options);
  const { crowd, at } = world;
  const character = await crowd.loadCharacter(file);
  const add = (x, z, more) => crowd.spawn({ character, position: at(x, z), facing: 0, ...more });
  const npc = add(0, 0);
  const read = (bones = ENDS, who = npc) =>
    bones.map((bone) => crowd.getBonePosition(who, bone).scale(1 / crowd.unitsPerMetre));
  const arrivals = [];
  crowd.on('arrived', (event) => arrivals.push(event.npc));
  return { ...world, character, add, npc, read, arrivals };
}

/** Renders until a ragdoll has ended, and a little after. Returns the states told of, and the bones in each frame. */
function watch({ scene, read }, fallen, bones) {
  const [states, frames] = [[], []];
  fallen.onStateObservable.add((state) => states.push(state));
  const note = () => void frames.push({ state: fallen.state, bones: read(bones, fallen.npc) });
  run(scene, 15, () => note() ?? fallen.state === 'ended');
  run(scene, 0.1, note);
  return { states, frames, rising: frames.slice(frames.findIndex(({ state }) => state === 'rising') - 1) };
}

const longestMove = (frames) =>
  Math.max(
    ...frames.slice(1).flatMap(({ bones }, i) => bones.map((bone, j) => Vector3.Distance(bone, frames[i].bones[j]))),
  );

const outside = (name) => [name, async () => readFileSync(`${OUTSIDE}/rigs/${name}.glb`), {}];

test.each([
  ['the citizen', async () => castFile('citizen'), {}],
  ['the elder, in centimetres', async () => castFile('elder'), { units: 100 }],
  ['the child, right-handed', async () => castFile('child'), { rightHanded: true }],
  ['a nameless rig that was bound lying', () => altered(castFile('worker'), mixamoLike, boundLying, nameless), {}],
  ['a rig with loose feet', () => altered(castFile('citizen'), withLooseFeet('LeftFoot', 'RightFoot')), {}],
  ...(OUTSIDE ? ['UAL_Mannequin', 'Rogue', 'CesiumMan'].map(outside) : []),
])('%s falls either way, gets up with no pop, and finishes its order', async (_, open, options) => {
  const world = await stage({ file: await open(), ...options });
  const { scene, crowd, npc, at, read, arrivals, character } = world;
  for (const way of [-1, 1]) {
    crowd.teleport(npc, at(0, -3), 0);
    crowd.goTo(npc, at(0, 3));
    run(scene, 0.8);
    const before = read();
    const fallen = ragdoll(crowd, npc, {
      velocity: at(0, 3 * way - 1),
      point: crowd.getBonePosition(npc, 'head'),
      getUpAfter: 0.1,
    });
    expect(longestMove([{ bones: before }, { bones: read() }])).toBeLessThan(0.001);
    expect(crowd.getState(npc)).toBe('suspended');
    const { states, rising } = watch(world, fallen);
    expect(states.slice(-3)).toEqual(['lying', 'rising', 'ended']);
    const [head, hips] = rising[0].bones;
    expect(head.y).toBeLessThan(0.6 * before[0].y);
    expect(Math.sign(head.z - before[0].z)).toBe(way);
    expect(longestMove(rising)).toBeLessThan(0.07 * character.height);
    expect(Math.min(...rising.flatMap(({ bones }) => bones.map(({ y }) => y)))).toBeGreaterThan(-0.04);
    expect(across(rising.at(-1).bones[1], hips)).toBeLessThan(0.8);
    // From the back it faces its feet, and from the front its head: either way, as it faced before.
    expect(Math.cos(crowd.getFacing(npc))).toBeGreaterThan(0.3);
    run(scene, 12, () => arrivals.length > 0);
    expect(arrivals.splice(0)).toEqual([npc]);
  }
});

test.each([-3, 3])(
  'after a blow of %d m/s, knees bend one way, and it rises on bent legs and a planted foot',
  async (speed) => {
    const world = await stage();
    const { crowd, npc, at } = world;
    const fallen = ragdoll(crowd, npc, { velocity: at(0.5, speed), point: at(0, 0, 1.3), getUpAfter: 0 });
    const limbs = ['UpLeg', 'Leg', 'Foot'];
    const { frames, rising } = watch(
      world,
      fallen,
      ['Left', 'Right'].flatMap((side) => limbs.map((bone) => side + bone)),
    );
    /** Radians, positive as a knee bends. */
    const bends = ({ bones }) =>
      [0, 3].map((at) => {
        const [thigh, shin] = [1, 2].map((end) => bones[at + end].subtract(bones[at + end - 1]).normalize());
        const hinge = thigh.cross(shin);
        return Math.sign(hinge.dot(bones[3].subtract(bones[0]))) * Math.acos(Math.min(1, thigh.dot(shin)));
      });
    expect(Math.min(...frames.flatMap(bends))).toBeGreaterThan(-0.25);
    expect(Math.max(...rising.map((frame) => Math.min(...bends(frame))))).toBeGreaterThan(1.4);
    const pushing = rising.filter(({ bones, state }) => state === 'rising' && bones[0].y > 0.55);
    const slides = [2, 5].map((ankle) =>
      Math.max(...pushing.map(({ bones }) => across(bones[ankle], pushing[0].bones[ankle]))),
    );
    expect(pushing.length).toBeGreaterThan(20);
    expect(Math.min(...slides)).toBeLessThan(0.03);
  },
);

test('it keeps its own velocity, weighs what it is told, and stays down until the game says', async () => {
  const { scene, crowd, npc, at, read } = await stage();
  crowd.configure(npc, { speed: 4 });
  crowd.goTo(npc, at(40, 0));
  run(scene, 2.5);
  const fallen = ragdoll(crowd, npc, { mass: 90 });
  const masses = fallen.bodies.map((body) => body.getMassProperties().mass);
  expect(masses.reduce((a, b) => a + b)).toBeCloseTo(90, 2);
  expect(fallen.bodies.reduce((total, body, i) => total + body.getLinearVelocity().x * masses[i], 0) / 90).toBeCloseTo(
    4,
    0,
  );
  expect(fallen.bodies.map((body) => body.transformNode.name)).toContain('LeftForeArm');
  run(scene, 6);
  expect(fallen.state).toBe('lying');
  expect(across(crowd.getPosition(npc), read(['hips'])[0])).toBeLessThan(0.01);
  fallen.getUp();
  run(scene, 1.5);
  expect([fallen.state, fallen.bodies]).toEqual(['rising', []]);
  const before = read();
  expect(ragdoll(crowd, npc, { velocity: at(0, 2) })).toBe(fallen);
  expect(longestMove([{ bones: before }, { bones: read() }])).toBeLessThan(0.001);
  run(scene, 4);
  expect(fallen.state).toBe('lying');
});

test('its own clip gets it up from the back, whatever that is called', async () => {
  const withRise = (document, root) => {
    const data = (type, values) =>
      document.createAccessor().setType(type).setArray(Float32Array.from(values)).setBuffer(root.listBuffers()[0]);
    const clip = document.createAnimation('Take 9');
    for (const [name, pitches] of Object.entries({ Root: [-1.45, -0.7, 0], LeftArm: [0, -2.8, 0] })) {
      const turns = pitches.flatMap((pitch) => Quaternion.FromEulerAngles(pitch, 0, 0).asArray());
      const sampler = document
        .createAnimationSampler()
        .setInput(data('SCALAR', [0, 2, 4]))
        .setOutput(data('VEC4', turns));
      const node = root.listNodes().find((each) => each.getName() === name);
      const channel = document
        .createAnimationChannel()
        .setTargetNode(node)
        .setTargetPath('rotation')
        .setSampler(sampler);
      clip.addSampler(sampler).addChannel(channel);
    }
  };
  const world = await stage({ file: await altered(castFile('citizen'), withRise) });
  const { crowd, npc, at } = world;
  const waves = [-3, 3].map((speed) => {
    crowd.teleport(npc, at(0, 0), 0);
    const { rising } = watch(
      world,
      ragdoll(crowd, npc, { velocity: at(0, speed), point: at(0, 0, 1.3), getUpAfter: 0 }),
    );
    expect(longestMove(rising)).toBeLessThan(0.1);
    return rising.some(({ bones: [head, , hand] }) => head.y > 0.8 && hand.y > head.y);
  });
  expect(waves).toEqual([true, false]);
});

test('it is drawn, culled and picked where it lies, near or far, and its node and props go with it', async () => {
  const { scene, crowd, npc: other, add, at, read } = await stage({ drawingDetail: { nearCount: 0 } });
  crowd.remove(other);
  const [node, hat] = ['node', 'hat'].map((name) => new TransformNode(name, scene));
  const npc = add(0, 0, { node });
  crowd.attach(npc, hat, 'head');
  const fallen = ragdoll(crowd, npc, { velocity: at(9, 0, 3) });
  run(scene, 0.3);
  expect(Vector3.Distance(crowd.getBonePosition(npc, 'hips'), fallen.bodies[0].transformNode.position)).toBeLessThan(
    0.001,
  );
  expect(Vector3.Distance(hat.computeWorldMatrix(true).getTranslation(), read(['head'], npc)[0])).toBeLessThan(0.001);
  run(scene, 4);
  const [hips] = read(['hips'], npc);
  expect(hips.x).toBeGreaterThan(6);
  expect(across(node.position, hips)).toBeLessThan(0.02);
  expect(crowd.pick(new Ray(hips.add(at(0, 0, 3)), at(0, 0, -1))).npc).toBe(npc);
  const camera = Object.assign(scene.activeCamera, { fov: 0.02 });
  const shows = (point) => {
    camera.position = point.add(at(0, -0.1, 5));
    camera.setTarget(point);
    scene.render();
    const mesh = scene.meshes.find((each) => each.isVisible && each.hasThinInstances);
    return mesh?.getBoundingInfo().intersectsPoint(point) ?? false;
  };
  expect([...read(ENDS, npc), at(0, 0)].map(shows)).toEqual([...ENDS.map(() => true), false]);
  fallen.getUp();
  run(scene, 4, () => fallen.state === 'ended');
  expect(across(node.position, read(['hips'], npc)[0])).toBeLessThan(0.1);
});

test('one who falls off the level, or lands far from the navmesh, is stranded', async () => {
  const { scene, crowd, npc, add, at, crate } = await stage();
  crate(at(20, 15, -3.5), [10, 1, 10]);
  const other = add(20, 9.5);
  crowd.teleport(npc, at(0, 9.5));
  punch(crowd, npc, at(0, 5), at(0, 9.5, 1));
  const fallen = ragdoll(crowd, other, { velocity: at(0, 4), getUpAfter: 0 });
  run(scene, 6);
  expect([crowd.has(npc), fallen.state, crowd.getState(other)]).toEqual([false, 'stranded', 'suspended']);
  crowd.resume(other, at(0, 0));
  scene.render();
  expect(fallen.state).toBe('ended');
  expect(crowd.getBonePosition(other, 'head').y).toBeGreaterThan(1.3);
});

test('it gets up against a wall, and from under an obstacle that comes meanwhile', async () => {
  const world = await stage({ level: [wall(-5, -0.7, 5, -0.7)] });
  const { scene, crowd, npc, at, crate } = world;
  crate(at(0, -1.2, 1), [10, 2, 1]);
  const fallen = ragdoll(crowd, npc, { velocity: at(0, -4), getUpAfter: 0 });
  fallen.onStateObservable.add((state) => {
    if (state === 'rising') crowd.navigation.addObstacle({ position: crowd.getPosition(npc), radius: 0.4, height: 2 });
  });
  const { rising } = watch(world, fallen);
  expect(longestMove(rising)).toBeLessThan(0.12);
  run(scene, 0.5);
  expect(crowd.getState(npc)).toBe('idle');
  expect(crowd.getPosition(npc).z).toBeGreaterThan(-0.7);
});

test('on a slope it rises along the floor, and ends upright', async () => {
  const navigation = await bakeOnce(geometryOf(ramp(-6, -5, 6, 5, 0.2, 3.8)));
  const world = await stage({ navigation });
  const { crowd, npc, at, crate } = world;
  const slab = crate(at(0, 0, 2 - 0.5 * Math.hypot(1, 0.3)), [20, 1, 10]);
  slab.transformNode.rotationQuaternion = Quaternion.FromEulerAngles(0, 0, Math.atan(0.3));
  slab.disablePreStep = false;
  for (const speed of [-2, 2]) {
    crowd.teleport(npc, at(0, 0, 2), Math.PI / 2);
    const { rising } = watch(
      world,
      ragdoll(crowd, npc, { velocity: at(speed, 0), point: at(0, 0, 3.3), getUpAfter: 0 }),
    );
    const lowest = rising.map(({ bones }) => Math.min(...bones.map(({ x, y }) => y - 2 - 0.3 * x)));
    expect(Math.min(...lowest)).toBeGreaterThan(-0.06);
    expect(Math.max(...lowest)).toBeLessThan(0.2);
    expect(across(...rising.at(-1).bones)).toBeLessThan(0.1);
  }
});

test.each([{ units: 1 }, { units: 100, rightHanded: true }, { worker: true }])(
  'a hard hit knocks down, a light one pushes, and people go round the fallen: %o',
  async ({ worker: inWorker, ...options }) => {
    let worker;
    const world = await stage({ ...options, ...(inWorker && { worker: () => (worker = handWorker()) }) });
    const { scene, crowd, npc, add, spawn, at, crate, read, arrivals } = world;
    scene.onAfterRenderObservable.add(() => worker?.pump());
    makeFragile(crowd);
    const [light, plain] = [add(0, 4), spawn(0, -4)];
    const thrown = [
      [0, 40],
      [4, 4],
      [-4, 40],
    ].map(([z, mass]) => crate(at(-1, z, 1.2), [0.5, 0.5, 0.5], { mass, velocity: at(9, 0) }));
    crowd.goTo(npc, at(-8, 0));
    run(scene, 0.5);
    for (const body of thrown) body.dispose();
    expect([npc, light, plain].map((each) => crowd.getState(each) === 'suspended')).toEqual([true, false, false]);
    const fallen = ragdoll(crowd, npc, { getUpAfter: 4 });
    expect(getPhysics(crowd).getNpc(fallen.bodies[2])).toBe(npc);
    run(scene, 5, () => fallen.state === 'lying');
    const [hips] = read(['hips']);
    expect(hips.x).toBeGreaterThan(1);
    const passer = add(hips.x, hips.z - 3);
    crowd.goTo(passer, at(hips.x, hips.z + 3));
    let nearest = Infinity;
    run(scene, 25, () => {
      if (fallen.state === 'lying') nearest = Math.min(nearest, across(crowd.core.getPosition(passer), hips));
      return arrivals.length === 2;
    });
    expect(nearest).toBeGreaterThan(0.45);
    expect(nearest).toBeLessThan(2);
    expect(arrivals).toEqual([passer, npc]);
  },
);

test('the physics tag can knock people down', async () => {
  const { scene, crowd: untagged, at, crate } = await makeWorld(null);
  const settings = { footfall: 'physics', footfall_knock_down: 2, footfall_get_up_after: 0 };
  new TransformNode('Physics', scene).metadata = { gltf: { extras: settings } };
  const crowd = await addCrowd(scene, { navigation: untagged.navigation });
  const npc = crowd.spawn({ character: await crowd.loadCharacter(castFile('citizen')), position: at(0, 0) });
  crate(at(-1, 0, 1.2), [0.5, 0.5, 0.5], { mass: 40, velocity: at(9, 0) });
  run(scene, 0.3);
  expect([crowd.problems, crowd.getState(npc)]).toEqual([[], 'suspended']);
  expect(run(scene, 10, () => crowd.getState(npc) === 'idle')).toBeLessThan(7);
});

test('nothing is left behind, however it ends', async () => {
  const { scene, engine, plugin, crowd, add, at, character } = await stage();
  const [made, freed] = ['Create', 'Release'].map((name) => vi.spyOn(plugin._hknp, `HP_Constraint_${name}`));
  const census = () => [
    engine.getBodies().length,
    plugin._shapes.size,
    scene.transformNodes.length,
    made.mock.calls.length - freed.mock.calls.length,
  ];
  const listeners = () =>
    [scene.onAfterPhysicsObservable, crowd.onUpdateObservable].map((each) => each.observers.length);
  run(scene, 0.1);
  const [before, meshes] = [census(), scene.meshes.length];
  const endings = [
    (npc) => crowd.remove(npc),
    (npc) => crowd.resume(npc),
    (npc) => crowd.setCharacter(npc, character),
    (npc) => (crowd.core.resume(npc), scene.render()),
    (_, fallen) => (fallen.bodies[4].transformNode.dispose(), scene.render()),
    (npc) => (crowd.resume(npc), ragdoll(crowd, npc), crowd.resume(npc)),
  ];
  const heard = listeners();
  endings.forEach((end, i) => {
    const npc = add(4 * i + 4, 0);
    const fallen = ragdoll(crowd, npc);
    const [once, states] = [census(), []];
    fallen.onStateObservable.add((state) => states.push(state));
    expect(ragdoll(crowd, npc, { velocity: at(1, 0) })).toBe(fallen);
    expect(census()).toEqual(once);
    run(scene, 0.2);
    end(npc, fallen);
    expect(census()).toEqual(before);
    scene.render();
    expect(states).toEqual(['ended']);
    expect(crowd.has(npc) && crowd.getState(npc)).toBe(i > 0 && 'idle');
  });
  expect(scene.meshes.length).toBe(meshes);
  await new Promise((resolve) => setTimeout(resolve));
  expect(listeners()).toEqual(heard);
  const last = [ragdoll(crowd, add(-4, 0)), ragdoll(crowd, add(-8, 0))];
  crowd.dispose();
  expect([census(), last.map(({ state }) => state)]).toEqual([before, ['ended', 'ended']]);
});

test('the scene, or its physics, may go first', async () => {
  const { scene, crowd, npc } = await stage();
  ragdoll(crowd, npc);
  scene.disablePhysicsEngine();
  scene.render();
  expect(crowd.getState(npc)).toBe('idle');
  await enableHavok(scene);
  const fallen = ragdoll(crowd, npc, { getUpAfter: 1 });
  run(scene, 0.1);
  scene.dispose();
  expect(fallen.state).toBe('ended');
});

test('a save holds it suspended where it lies, with its order', async () => {
  const { scene, crowd, npc, at } = await stage();
  crowd.goTo(npc, at(0, 2));
  ragdoll(crowd, npc, { velocity: at(3, 0), getUpAfter: 5 });
  run(scene, 2);
  const [saved, place] = [await saveCrowd(crowd), crowd.getPosition(npc)];
  const restored = await addCrowd(scene, { navigation: crowd.navigation, saved });
  expect([restored.getState(npc), restored.getPosition(npc)]).toEqual(['suspended', place]);
  restored.resume(npc);
  run(scene, 6);
  expect(across(restored.getPosition(npc), at(0, 2))).toBeLessThan(0.3);
});

test('a bad call says what to do, and changes nothing', async () => {
  const { engine, crowd, physics, npc, spawn, at } = await stage({ physics: {} });
  const seated = crowd.spawn({ character: await crowd.loadCharacter(castFile('wheelchair')), position: at(3, 0) });
  const bodies = engine.getBodies().length;
  expect(() => ragdoll(crowd, seated)).toThrow(/not a humanoid.*crowd\.push/);
  expect(() => ragdoll(crowd, spawn(6, 0))).toThrow(/has no character.*loadCharacter/);
  expect(() => ragdoll(crowd, crowd.addBody({ position: at(9, 0) }))).toThrow(/is a body/);
  expect(() => ragdoll(crowd.core, npc)).toThrow(/addCrowd/);
  expect(() => ragdoll(crowd, npc, { velocity: at(NaN, 0) })).toThrow(/options\.velocity must be a point/);
  expect(() => ragdoll(crowd, npc, { mass: 0 })).toThrow(/options\.mass/);
  expect(() => ragdoll(crowd, npc, { getUp: true })).toThrow(/getUpAfter/);
  expect(() => knockDownOnHit(crowd)).toThrow(/addPhysics/);
  expect(() => knockDownOnHit(physics, { speed: -1 })).toThrow(/options\.speed/);
  expect([crowd.getState(npc), crowd.getState(seated), engine.getBodies().length]).toEqual(['idle', 'idle', bodies]);
  const scene = makeScene();
  const bare = await addCrowd(scene, { walkable: floor(scene, 4) });
  expect(() => ragdoll(bare, bare.spawn({ position: at(0, 0) }))).toThrow(/no physics.*enablePhysics/);
});
