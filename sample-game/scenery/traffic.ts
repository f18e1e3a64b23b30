// What moves in the town besides people: cars, the train, the signal's lamps and the fire's smoke.
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { LitScene } from '../shared/stage.ts';
import * as town from '../town/layout.ts';
import type { TownLife } from '../town/life.ts';
import type { Shapes } from '../town/shapes.ts';
import { DOOR_OFFSETS } from '../town/train.ts';
import { matte, meshOf } from './paint.ts';
import { nth, palette } from './palette.ts';

/** The size at which a car is drawn before it is scaled to the vehicle, m. */
const CAR = { length: 4.2, width: 1.8 };
const TYRE = '#26272c';
const LAMPS = { drive: '#3ddc6a', amber: '#ffb01a', walk: '#ff4230', clear: '#ff4230' };
const PUFFS = 21;
const PUFF_SECONDS = 3.5;

/** Runs `draw` on each flank of a body of this width, with +z pointing outward. */
function onFlanks(shapes: Shapes, width: number, draw: () => void): void {
  for (const side of [-1, 1]) shapes.within({ x: (side * width) / 2, z: 0, facing: (side * Math.PI) / 2 }, draw);
}

function addCar(shapes: Shapes, colour: string, van: boolean): void {
  shapes.box(colour, [0, 0.25, 0], [CAR.width, 0.4, CAR.length]);
  shapes.box(colour, [0, 0.65, 0], [CAR.width, 0.25, CAR.length], 0.08);
  shapes.box(palette.glass, [0, 0.9, van ? 0.5 : -0.25], [1.62, 0.52, van ? 1.8 : 2.5], 0.24, colour);
  if (van) shapes.box(palette.trim, [0, 0.9, -0.8], [1.76, 1.1, 2.5]);
  for (const x of [-0.62, 0.62]) {
    shapes.box('#fff6c9', [x, 0.5, CAR.length / 2], [0.36, 0.16, 0.06]);
    shapes.box(palette.red, [x, 0.5, -CAR.length / 2], [0.36, 0.14, 0.06]);
  }
  onFlanks(shapes, CAR.width, () => {
    for (const x of [-1.3, 1.3]) {
      shapes.disc(TYRE, [x, 0.34, 0.02], 0.35);
      shapes.disc(palette.pavement, [x, 0.34, 0.04], 0.17);
    }
  });
}

/** From its nose, northward. */
function addTrain(shapes: Shapes): void {
  const { carriages, carriageLength } = town.railway;
  const length = carriageLength - 0.4;
  for (let carriage = 0; carriage < carriages; carriage++) {
    shapes.within({ x: 0, z: (carriage + 0.5) * carriageLength }, () => {
      shapes.box(TYRE, [0, 0.1, 0], [2.2, 2.2, carriageLength - 0.3]);
      shapes.box(palette.red, [0, 0.25, 0], [2.8, 0.95, length]);
      shapes.box(palette.trim, [0, 1.2, 0], [2.8, 1.25, length]);
      shapes.box('#8a949c', [0, 2.45, 0], [2.8, 0.4, length], 0.5);
      shapes.box(palette.glass, [0, 1.35, 0], [2.2, 0.85, length + 0.14]);
      shapes.box('#fff6c9', [0, 0.65, 0], [1.6, 0.18, length + 0.14]);
      onFlanks(shapes, 2.8, () => {
        for (const x of [-3.7, -0.8, 0.8, 3.7])
          shapes.panel(palette.glass, x, 1.35, 0.02, Math.abs(x) > 1 ? 0.8 : 1.35, 0.8);
        for (const x of DOOR_OFFSETS) shapes.panel('#3a2c2a', x, 0.25, 0.02, 1.2, 2.05);
      });
    });
  }
}

export class Traffic {
  private readonly material: PBRMaterial;
  private readonly cars = new Map<number, Mesh>();
  private readonly train: Mesh;
  private readonly lamps: Map<string, Mesh>;
  private readonly puffs: Mesh[];
  private burning = 0;

  constructor(
    private readonly lit: LitScene,
    private readonly life: TownLife,
  ) {
    this.material = matte(lit.scene, 'traffic');
    this.train = this.solid('train', addTrain);
    const { x, width } = town.crossings[0];
    const posts = [
      town.at(x + width / 2 + 0.5, town.road.plot[3] + 0.15),
      town.at(x - width / 2 - 0.5, town.road.plot[1] - 0.15),
    ];
    const onPosts = (draw: (shapes: Shapes) => void) => (shapes: Shapes) =>
      posts.forEach((post) => shapes.within(post, () => draw(shapes)));
    this.solid(
      'signals',
      onPosts((shapes) => {
        shapes.post(palette.iron, [0, 0, 0], 0.06, 2.3);
        shapes.box(palette.iron, [0, 2.3, 0], [0.36, 1.05, 0.36]);
      }),
    );
    const glow = Object.assign(matte(lit.scene, 'lamp'), { unlit: true });
    this.lamps = new Map(
      [...new Set(Object.values(LAMPS))].map((colour, row) => [
        colour,
        meshOf(
          'lamp',
          glow,
          onPosts((shapes) => shapes.box(colour, [0, 2.36 + 0.33 * row, 0], [0.4, 0.27, 0.4])),
        ),
      ]),
    );
    this.puffs = Array.from({ length: PUFFS }, (_, index) =>
      meshOf('smoke', this.material, (shapes) =>
        shapes.lathe(
          nth(['#6d6a70', '#8b888c'], index),
          [0, 0, 0],
          [
            [0, -1],
            [0.9, -0.45],
            [0.9, 0.45],
            [0, 1],
          ],
          6,
        ),
      ),
    );
  }

  update(dt: number): void {
    this.train.position.set(town.railway.x, 0, town.railway.bufferZ + this.life.train.distance);
    for (const [colour, lamp] of this.lamps) lamp.isVisible = colour === LAMPS[this.life.signal.phase];
    this.moveCars();
    this.burning = this.life.alarmRings ? this.burning + dt : 0;
    this.puffs.forEach((puff, index) => {
      const age = this.burning / PUFF_SECONDS - index / PUFFS;
      const share = age % 1;
      const { x, z } = town.before(town.frontOf(town.hall), share * 1.6, 4 * ((index % 3) - 1));
      puff.isVisible = age > 0;
      puff.position.set(x + share * 2, 2.4 + share * 5, z);
      puff.scaling.setAll(Math.sin(Math.PI * share ** 1.3) + 0.01);
    });
  }

  private solid(name: string, draw: (shapes: Shapes) => void): Mesh {
    const mesh = meshOf(name, this.material, draw);
    this.lit.shadows.addShadowCaster(mesh);
    return mesh;
  }

  private moveCars(): void {
    const vehicles = this.life.road.getVehicles();
    for (const [id, car] of this.cars) {
      if (vehicles.some((vehicle) => vehicle.id === id)) continue;
      car.dispose();
      this.cars.delete(id);
    }
    for (const { id, position, facing, length, width } of vehicles) {
      const car =
        this.cars.get(id) ?? this.solid('car', (shapes) => addCar(shapes, nth(palette.accents, id), id % 5 === 0));
      this.cars.set(id, car);
      car.position.set(position.x, town.road.level, position.z);
      car.rotation.y = facing;
      car.scaling.set(width / CAR.width, 1, length / CAR.length);
    }
  }
}
