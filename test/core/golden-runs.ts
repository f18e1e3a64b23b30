// Runs that between them pass through every system. Each returns a hash of all that a game can see on the way.
import * as footfall from 'babylon-footfall/core';
import { box, geometryOf } from '../scenes/index.ts';

const at = (x, z) => ({ x, y: 0, z });
const EVENTS = ['arrived', 'unreachable', 'blocked', 'waypoint', 'footstep', 'decision', 'link', 'tick'];

async function open(walls, seed) {
  const navigation = await footfall.bakeNavigation(geometryOf({ walls, people: [], limit: 0 }));
  return footfall.createCrowd({ navigation, seed });
}

/** FNV-1a over every event, and twice a second over every reading. `script` has what the game does, by frame. */
function hashOf(crowd, seconds, script = {}, eachFrame = () => {}) {
  let hash = 0x811c9dc5;
  const note = (value) => {
    const text = JSON.stringify(value);
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  };
  for (const name of EVENTS) crowd.on(name, note);
  for (let frame = 0; frame < 60 * seconds; frame++) {
    script[frame]?.(note);
    eachFrame(frame);
    crowd.update(1 / 60);
    if (frame % 30 !== 0) continue;
    for (const npc of crowd.getNpcs()) {
      // Engines round the arc tangent behind `facing` differently.
      note([npc, { ...crowd.getPose(npc), facing: 0 }, crowd.getState(npc), crowd.getDistanceLeft(npc)]);
    }
  }
  note(crowd.getCounters().percepts);
  return hash >>> 0;
}

/** Two rooms, joined by a one-lane passage and by a link. Every order, odd bodies, and ground that changes. */
export async function orders(seed) {
  const walls = [...box(0, 0, 30, 16), ...box(14, 0, 16, 7.6), ...box(14, 8.4, 16, 16)];
  const crowd = await open(walls, seed);
  const { navigation } = crowd;
  const link = navigation.addLink({ from: at(13, 14), to: at(17, 14) });
  const kinds = [
    { profile: 'commuter' },
    { profile: 'child', side: 'left' },
    { profile: 'runner', priority: 1 },
    { profile: 'elderly', gait: { speeds: [0, 1, 2], cadences: [1, 1.7, 2.2] } },
    { mobility: { sideSpeed: 0, backSpeed: 0.3, turnRadius: 1 } },
  ];
  const npcs = Array.from({ length: 40 }, (_, i) => {
    const [x, z] = [2 + (i % 5) * 2, 2 + 1.6 * Math.floor(i / 5)];
    const npc = crowd.spawn({ position: at(i % 2 ? x : 30 - x, z), ...kinds[i % 5] });
    crowd.goTo(npc, at(i % 2 ? 27 : 3, i % 4 ? z : 8), { facing: i });
    return npc;
  });
  const player = crowd.addBody({ position: at(5, 1) });
  const lure = at(8, 4);
  crowd.follow(npcs[0], lure);
  crowd.follow(npcs[1], player, { distance: 2 });
  crowd.goThrough(npcs[3], [at(2, 2), at(12, 2), at(12, 12)], { loop: true });
  crowd.steer(npcs[5], at(0.2, 1));
  let plug;
  const script = {
    200: () => navigation.addObstacle({ position: at(11, 8), size: { x: 1.5, y: 2, z: 1.5 } }),
    400: () => [crowd.teleport(npcs[6], at(25, 3), 1), crowd.stop(npcs[7]), crowd.remove(npcs[8])],
    500: () => crowd.configure(npcs[9], { radius: 0.3, urgency: 1 }),
    600: (note) => npcs.slice(10, 20).forEach((npc) => note([crowd.getMind(npc).footfalls, crowd.getRoute(npc)])),
    900: () => (plug = crowd.spawn({ position: at(15, 8), givesWay: false })),
    1500: () => navigation.setLinkEnabled(link, false),
    2100: () => crowd.remove(plug),
  };
  return hashOf(crowd, 55, script, (frame) => {
    lure.z = 4 + frame / 400;
    crowd.moveBody(player, at(5, 1 + frame / 300));
  });
}

/** An open square, most of it far from the viewer. */
export async function levelsOfDetail(seed) {
  const crowd = await open(box(0, 0, 150, 20), seed);
  crowd.setDetail({ viewers: [at(0, 0)], near: 10, far: 30 });
  for (let i = 0; i < 150; i++)
    crowd.goTo(crowd.spawn({ position: at(i + 0.5, 1 + ((7 * i) % 18)) }), at(((37 * i) % 148) + 1, 10));
  return hashOf(crowd, 15);
}

/** Every kind of behaviour, and then an alarm. */
export async function behaviours(seed) {
  const crowd = await open(box(0, 0, 40, 20), seed);
  footfall.addRoad(crowd, { from: at(0, 10), to: at(40, 10), traffic: { flow: 600 } });
  footfall.addCrossing(crowd, { position: at(10, 10) });
  footfall.addCrossing(crowd, { position: at(30, 10), type: 'signal' });
  for (const position of [at(2, 2), at(38, 18)]) footfall.addSink(crowd, { position });
  footfall.addPlace(crowd, { name: 'stall', slots: [at(20, 1), at(21, 1)].map((position) => ({ position })) });
  footfall.addQueue(crowd, { name: 'bar', line: [at(15, 18), at(20, 18)], most: 6 });
  footfall.addFlow(crowd, { name: 'east', goals: [{ position: at(37, 3), radius: 2 }] });
  footfall.addFlow(crowd, { name: 'lane', lane: [at(5, 3), at(15, 4), at(25, 3)] });
  const errands = [
    { do: 'visit', place: 'stall' },
    { do: 'queue', queue: 'bar' },
    { do: 'flow', flow: 'east' },
    { do: 'flow', flow: 'lane' },
    { do: 'wander', seconds: 10 },
    { do: 'patrol', points: [at(30, 2), at(35, 4)], laps: 1 },
    { do: 'gather', around: at(5, 17), seconds: 5 },
    { do: 'flee', from: at(20, 4), distance: 10 },
  ];
  const routine = [{ do: 'choose', among: errands.map((one) => ({ routine: [one] })) }, { do: 'leave' }];
  const doors = [{ position: at(20, 4) }];
  footfall.addPopulation(crowd, { count: 35, centre: at(20, 10), groups: [3, 1, 1], routine, doors });
  footfall.addSource(crowd, { position: at(2, 18), rate: 0.3, routine });
  return hashOf(crowd, 60, {
    0: (note) => ['entered', 'left', 'activity', 'crossing'].forEach((name) => footfall.onBehaviour(crowd, name, note)),
    2700: () => footfall.raiseAlarm(crowd),
  });
}
