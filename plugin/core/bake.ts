// The public bake, which ends with a rehearsal.
// Code runs many times slower until the engine has compiled it, and is thrown back to that each time it first takes a
// branch. The rehearsal moves those waits out of a crowd's first seconds. It has a level of its own.
import { createCrowd } from './crowd.ts';
import { bake } from './navigation/bake.ts';
import type { Geometry } from './navigation/baking/level.ts';
import type { BakeOptions } from './navigation/baking/settings.ts';
import type { PatchData } from './navigation/mesh/patches.ts';
import { Navigation } from './navigation/navigation.ts';
import { NavMesh } from './navigation/nav-mesh.ts';

/** A level of fewer polygons holds too few people, on routes too short, for the wait to show. */
const LEAST_PATCHES = 40;
/** The rehearsal's level is a square of this many rooms a side, this many metres apart, with walls this thick. */
const ROOMS = 10;
const SPACING = 6;
const WALL = 1;
/** The play in its doors, m: one lane, a tight one, and open ones. */
const DOORS = [0.3, 3, 0.6, 2, 4];
/** People who cross the level, and people who crowd to and fro between its first rooms. */
const TRAVELLERS = 150;
const JOSTLERS = 40;
const FRAMES = 160;
const FRAME = 0.045;

let rehearsed = false;

/** Rows of rooms, joined at alternate ends so that routes are long. The last room has no door. */
function buildMaze(): Navigation {
  const patches: PatchData[] = [];
  const floor = (x: number, z: number, width: number, depth: number) => {
    const [x0, z0, x1, z1] = [x - width / 2, z - depth / 2, x + width / 2, z + depth / 2];
    patches.push({
      outline: [x0, z0, x1, z0, x1, z1, x0, z1],
      area: 0,
      plane: [0, 0, 0],
      triangles: new Float32Array(0),
    });
  };
  for (let room = 0; room < ROOMS * ROOMS; room++) {
    const [column, row] = [room % ROOMS, Math.floor(room / ROOMS)];
    const [x, z, door] = [column * SPACING, row * SPACING, DOORS[room % DOORS.length]];
    floor(x, z, SPACING - WALL, SPACING - WALL);
    if (column > 0 && room < ROOMS * ROOMS - 1) floor(x - SPACING / 2, z + (room % 3) / 3, WALL, door);
    if (row > 0 && column === (row % 2 ? 1 : ROOMS - 2)) floor(x, z - SPACING / 2, 3, WALL);
  }
  const mesh = new NavMesh({ agentRadius: 0.2, agentHeight: 1.8, joinHeight: 1 }, []);
  Array.from(mesh.fill(patches));
  return new Navigation(mesh);
}

function* play(navigation: Navigation, share: number): Generator<void> {
  const crowd = createCrowd({ navigation });
  let turns = 0;
  const inRoom = (room: number) => ({
    x: (room % ROOMS) * SPACING + (++turns % 5) - 2,
    y: 0,
    z: (Math.floor(room / ROOMS) % ROOMS) * SPACING + (turns % 7) / 2 - 1.5,
  });
  const send = (from: number, to: number) => crowd.goTo(crowd.spawn({ position: inRoom(from) }), inRoom(to));
  for (let i = 0; i < share * TRAVELLERS; i++) send(i * 37, i * 59 + 50);
  for (let i = 0; i < share * JOSTLERS; i++) send(1 + (i % 5), 1 + ((i % 5) ^ 1));
  crowd.on('footstep', () => {});
  crowd.on('arrived', ({ npc }) => npc % 2 === 0 && crowd.goTo(npc, inRoom(npc % 5)));
  for (let frame = 0; frame < share * FRAMES; frame++) {
    crowd.update(FRAME);
    yield;
  }
}

/** Rehearses once, for the first level that is large enough. It yields after each frame's worth of work. */
function* rehearse(patchCount: number): Generator<void> {
  if (rehearsed || patchCount < LEAST_PATCHES) return;
  rehearsed = true;
  const maze = buildMaze();
  // V8 settles the shapes of a crowd's objects only as the second is made, and then drops all that it had compiled.
  yield* play(maze, 0.05);
  yield* play(maze, 1);
}

/** Finds where NPCs can walk on a level's triangles. The arrays are copied at once, and are free to change afterwards. */
export function bakeNavigation(geometry: Geometry, options: BakeOptions = {}): Promise<Navigation> {
  return bake(geometry, options, rehearse);
}
