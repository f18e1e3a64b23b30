// A scene of the catalogue, played by Footfall or by DetourCrowd. Both are drawn by the same characters and judged
// by the same measures, from positions alone.
import { addCrowd, type Character, type SceneCrowd } from 'babylon-footfall';
import { bakeNavigation } from 'babylon-footfall/core';
import {
  BODY_RADIUS,
  boundsOf,
  FRAME,
  geometryOf,
  judge,
  Player,
  type Driver,
  type Scene,
} from '../../test/scenes/index.ts';
import { matte, meshOf, pavingMaterial } from '../scenery/paint.ts';
import { palette } from '../scenery/palette.ts';
import type { LitScene } from '../shared/stage.ts';
import { at, type Rect } from '../town/layout.ts';
import { castCrowd, formatCost, type Trial } from './trial.ts';

export type System = 'Footfall' | 'DetourCrowd';

const CELL_SIZE = 0.05;
/** Walls are drawn low, so that they hide nobody, m. */
const WALL = { height: 0.6, thickness: 0.1 };

function addFloor({ scene, shadows }: LitScene, { walls }: Scene, [x0, z0, x1, z1]: Rect): void {
  meshOf('floor', pavingMaterial(scene), (shapes) =>
    shapes.block(palette.paving, [x0 - 1, z0 - 1, x1 + 1, z1 + 1], -0.3, 0),
  );
  const mesh = meshOf('walls', matte(scene, 'walls'), (shapes) => {
    for (const [ax, az, bx, bz] of walls) {
      const middle = { x: (ax + bx) / 2, z: (az + bz) / 2, facing: Math.atan2(bx - ax, bz - az) };
      const length = Math.hypot(bx - ax, bz - az) + WALL.thickness;
      shapes.within(middle, () => shapes.box(palette.accents[1], [0, 0, 0], [WALL.thickness, WALL.height, length]));
    }
  });
  shadows.addShadowCaster(mesh);
}

/** Footfall moves NPCs, and draws them. */
function footfallDriver(crowd: SceneCrowd, next: () => Character, costs: number[]): Driver {
  return {
    name: 'Footfall',
    open: async ({ radius }) => ({
      add: (position, speed) => crowd.spawn({ character: next(), position, radius, speed }),
      goTo: (npc, target) => crowd.goTo(npc, target),
      remove: (npc) => crowd.remove(npc),
      read: (npc, out) => void crowd.getPosition(npc, out),
      update(dt) {
        crowd.update(dt);
        costs.push(crowd.frameCost.simulation);
      },
      dispose() {},
    }),
  };
}

/** Another system moves its agents, and Footfall only draws them: each is a body, as a player would be. */
function puppetDriver(driver: Driver, crowd: SceneCrowd, next: () => Character, costs: number[]): Driver {
  return {
    name: driver.name,
    async open(stage) {
      const simulation = await driver.open(stage);
      const bodies = new Map<number, number>();
      const place = at(0, 0);
      return {
        ...simulation,
        add(position, speed) {
          const agent = simulation.add(position, speed);
          bodies.set(agent, crowd.addBody({ character: next(), position, radius: stage.radius }));
          return agent;
        },
        remove(agent) {
          simulation.remove(agent);
          crowd.removeBody(bodies.get(agent)!);
          bodies.delete(agent);
        },
        update(dt) {
          const start = performance.now();
          simulation.update(dt);
          costs.push(performance.now() - start);
          for (const [agent, body] of bodies) {
            simulation.read(agent, place);
            crowd.moveBody(body, at(place.x, place.z));
          }
          crowd.update(dt);
        },
      };
    },
  };
}

export async function openScene(lit: LitScene, scene: Scene, system: System, character?: Uint8Array): Promise<Trial> {
  const area = boundsOf(scene);
  addFloor(lit, scene, area);
  const bake = { agentRadius: scene.radius ?? BODY_RADIUS, cellSize: scene.cellSize ?? CELL_SIZE };
  const navigation = await bakeNavigation(geometryOf(scene), bake);
  lit.scene.onDisposeObservable.add(() => navigation.dispose());
  const crowd = await addCrowd(lit.scene, { navigation, seed: 1, autoUpdate: false });
  const cast = await castCrowd(crowd, lit, character);
  let dealt = 0;
  const next = () => cast[dealt++ % cast.length];
  const costs: number[] = [];
  const driver =
    system === 'Footfall'
      ? footfallDriver(crowd, next, costs)
      : puppetDriver((await import('../../test/scenes/drivers/detour.ts')).detour, crowd, next, costs);
  const player = await Player.open(scene, driver);
  crowd.update(0);

  return {
    system,
    crowd,
    thinks: system === 'Footfall',
    area,
    floorHeight: 0,
    get time() {
      return player.time;
    },
    get done() {
      return player.done;
    },
    // Whoever has stayed goes on breathing once the scene is over.
    step: () => (player.done ? crowd.update(FRAME) : void player.step()),
    people: () =>
      new Map(
        player.present.map(({ agent }) => {
          const place = at(0, 0);
          player.simulation.read(agent, place);
          return [agent, at(place.x, place.z)];
        }),
      ),
    figures() {
      const { arrived, contacts, acceleration, jolts } = judge(player);
      const shown = (value: number | undefined, digits: number, unit = '') =>
        Number.isFinite(value) ? `${value!.toFixed(digits)}${unit}` : '–';
      return {
        Time: shown(player.time, 1, ' s'),
        Arrived: shown(arrived && 100 * arrived, 0, '%'),
        'Contacts each': shown(contacts, 2),
        'Jolts a minute': shown(jolts, 1),
        'Accel., m/s²': shown(acceleration, 2),
        'Frame cost': formatCost(costs),
      };
    },
    dispose() {
      player.dispose();
      crowd.dispose();
    },
  };
}
