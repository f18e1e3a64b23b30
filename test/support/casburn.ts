// Casburn's doorway and corridor, walked by NPCs who follow the mobility map of a set of motion capture.
import { readdirSync, readFileSync } from 'node:fs';
import { driveByMobilityMap } from 'babylon-footfall';
import { SlideGauge } from '../../plugin/babylon/animation/foot-slide.ts';
import { at, FRAME, openStage } from './figures.ts';
import { mannequinFor } from './rigs.ts';

const RADIUS = 0.2;
/** The unit of the CMU Graphics Lab's recordings. */
const METRES_PER_UNIT = 0.0254 / 0.45;
const wall = (x, z, width, depth) => [
  [x, 1, z],
  [width, 2, depth],
];
const grid = (count, columns, place) =>
  Array.from({ length: count }, (_, i) => place(i % columns, Math.floor(i / columns)));

// Side by side, so that one bake serves both.
const LEVEL = [
  [
    [0, -0.5, -2],
    [10, 1, 36],
  ],
  wall(-2.75, 0, 4.5, 0.2),
  wall(2.75, 0, 4.5, 0.2),
  wall(-2.75, 8, 4.5, 0.2),
  wall(2.75, 8, 4.5, 0.2),
  [
    [12, -0.5, 0],
    [1.4, 1, 76],
  ],
  wall(11.4, 0, 0.2, 76),
  wall(12.6, 0, 0.2, 76),
];

/** Everyone walks along +z, and leaves at `exit`. */
export const SCENES = {
  /** 50 people leave a room of 20 by 10 m by a 1 m door, cross the next room, and leave that. */
  doorway: {
    starts: grid(50, 5, (column, row) => at(1.8 * column - 3.6, 0, -3 - 1.7 * row)),
    goal: at(0, 0, 14),
    exit: 10,
  },
  /** 24 people in a passage 1 m wide. */
  corridor: { starts: grid(24, 1, (_, row) => at(12, 0, -1.5 * row)), goal: at(12, 0, 30), exit: 20 },
};

export async function openCapture(outside) {
  const folder = `${outside}/mocap`;
  const clipsFrom = readdirSync(folder)
    .filter((name) => name.endsWith('.bvh'))
    .map((name) => new File([readFileSync(`${folder}/${name}`)], name));
  const stage = await openStage({ boxes: LEVEL, drawingDetail: { nearCount: 4 } });
  const body = await mannequinFor(readFileSync(`${folder}/16_15_walk_slow.bvh`, 'utf8'));
  return { ...stage, character: await stage.crowd.loadCharacter(body, { clipsFrom, scale: METRES_PER_UNIT }) };
}

export function playScene({ crowd, character, run }, { starts, goal, exit }) {
  const walkers = starts.map((position) => {
    const npc = crowd.spawn({ character, position, radius: RADIUS, facing: 0 });
    crowd.goTo(npc, goal);
    return { npc, drive: driveByMobilityMap(crowd, npc), track: [crowd.getPosition(npc)], gauge: new SlideGauge() };
  });
  const clips = new Set();
  let [seconds, walked, recorded, deepest] = [0, 0, 0, 0];
  let inside = walkers;
  run(150, () => {
    seconds += FRAME;
    for (const { npc, drive, track, gauge } of inside) {
      track.push(crowd.getPosition(npc));
      const moved = track.at(-1).subtract(track.at(-2)).length();
      walked += moved;
      if (drive.clip) [recorded] = [recorded + moved, clips.add(drive.clip)];
      const { instance, posture } = crowd.appearances.characters.renderer.read(npc);
      if (npc === walkers[0].npc || npc === walkers[2].npc) gauge.record(instance, posture, seconds);
    }
    for (const { npc, track } of inside) {
      const nearest = crowd.findNear(track.at(-1), 2 * RADIUS).find((other) => other !== npc);
      if (nearest) deepest = Math.max(deepest, 2 * RADIUS - crowd.getPosition(nearest).subtract(track.at(-1)).length());
      if (track.at(-1).z > exit) crowd.remove(npc);
    }
    inside = inside.filter(({ npc }) => crowd.has(npc));
    return inside.length > 0;
  });
  for (const { npc } of inside) crowd.remove(npc);
  return {
    left: walkers.length - inside.length,
    seconds,
    recordedShare: recorded / walked,
    clips: clips.size,
    deepestOverlap: deepest,
    footSlide: (walkers[0].gauge.meanSlide + walkers[2].gauge.meanSlide) / 2,
    tracks: walkers.map(({ track }) => track),
  };
}
