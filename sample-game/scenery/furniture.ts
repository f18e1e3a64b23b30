// What stands about the town: stalls, benches, trees, lamps and the fountain.
import * as town from '../town/layout.ts';
import type { Shapes } from '../town/shapes.ts';
import { addAwning } from './buildings.ts';
import { nth, palette } from './palette.ts';

const GOODS = ['#e2452f', '#f39a1f', '#8fc043', '#f4d13d', '#9c4f9e', '#f08fb0'];

export function addTree(shapes: Shapes, x: number, z: number, index: number, size = 1): void {
  shapes.within({ x, z, facing: index }, () => {
    shapes.lathe(
      palette.darkWood,
      [0, 0, 0],
      [
        [0.2 * size, 0],
        [0.12 * size, 2.8 * size],
      ],
      5,
    );
    const crown = (dx: number, y: number, dz: number, radius: number, shade: number) => {
      const profile = [
        [0.3, -0.8],
        [0.9, -0.4],
        [1, 0.15],
        [0.65, 0.7],
        [0, 0.95],
      ];
      const scaled = profile.map(([r, h]): [number, number] => [r * radius * size, h * radius * size]);
      shapes.lathe(nth(palette.leaves, index + shade), [dx * size, y * size, dz * size], scaled, 7);
    };
    crown(0, 3.7, 0, 1.3, 0);
    crown(0.85, 3.05, 0.2, 0.8, 1);
    crown(-0.6, 3.1, -0.6, 0.85, 0);
  });
}

function addStall(shapes: Shapes, index: number): void {
  const { width, depth } = town.STALL_SIZE;
  shapes.box(palette.wood, [0, 0, 0], [width, 0.8, depth], 0, palette.darkWood);
  for (let crate = 0; crate < 4; crate++) {
    const x = (crate - 1.5) * 0.66;
    shapes.box('#d6ab72', [x, 0.8, 0.1], [0.58, 0.1, 0.8]);
    for (let item = 0; item < 6; item++) {
      const base = [x + (item % 2 ? 0.13 : -0.13), 0.88, -0.15 + 0.25 * Math.floor(item / 2)] as const;
      shapes.lathe(
        nth(GOODS, index * 2 + crate),
        base,
        [
          [0.09, 0],
          [0.13, 0.09],
          [0.05, 0.19],
        ],
        5,
      );
    }
  }
  for (const x of [-1, 1]) {
    for (const z of [-1, 1])
      shapes.post(palette.darkWood, [x * (width / 2 - 0.05), 0.8, z * (depth / 2 - 0.05)], 0.04, 1.6, 4);
  }
  for (const facing of [0, Math.PI]) {
    shapes.within({ x: 0, z: 0, facing }, () =>
      addAwning(shapes, nth(palette.accents, index), width + 0.3, [2.7, 0], [2.3, 0.75]),
    );
  }
}

function addBench(shapes: Shapes): void {
  const { width, depth } = town.BENCH_SIZE;
  shapes.box(palette.wood, [0, 0.39, 0], [width, 0.06, depth]);
  for (const y of [0.56, 0.74]) shapes.box(palette.wood, [0, y, -depth / 2], [width, 0.13, 0.05]);
  for (const x of [-0.8, 0.8]) {
    shapes.box(palette.iron, [x, 0, 0], [0.07, 0.39, depth - 0.06]);
    shapes.box(palette.iron, [x, 0, -depth / 2 - 0.04], [0.07, 0.88, 0.05]);
  }
}

function addParasol(shapes: Shapes, colour: string, x: number, z: number): void {
  shapes.post(palette.trim, [x, 0, z], 0.03, 2.3, 4);
  shapes.lathe(
    colour,
    [x, 2.15, z],
    [
      [1.2, 0],
      [1.2, 0.1],
      [0.4, 0.45],
    ],
  );
  shapes.lathe(
    palette.trim,
    [x, 2.6, z],
    [
      [0.4, 0],
      [0, 0.16],
    ],
  );
}

function addFountain(shapes: Shapes): void {
  const { x, z, radius } = town.fountain;
  const basin = (y: number, size: number, foot: number, height: number) => {
    const rim = y + height;
    shapes.lathe(
      palette.stone,
      [x, 0, z],
      [
        [foot, y],
        [size, rim - 0.1],
        [size, rim],
        [size * 0.88, rim],
      ],
      12,
    );
    shapes.post(palette.water, [x, rim, z], size * 0.86, 0.01, 12);
  };
  basin(0, radius, radius, 0.55);
  shapes.lathe(
    palette.stone,
    [x, 0.5, z],
    [
      [0.6, 0],
      [0.3, 0.4],
      [0.16, 2],
    ],
  );
  basin(1.2, 1.35, 0.3, 0.4);
  basin(2.2, 0.7, 0.18, 0.28);
  shapes.lathe(
    '#d5f1f4',
    [x, 2.48, z],
    [
      [0.06, 0],
      [0.1, 0.4],
      [0.24, 0.6],
      [0, 0.75],
    ],
    6,
  );
}

export function addFurniture(shapes: Shapes): void {
  addFountain(shapes);
  town.stalls.forEach((stall, index) => shapes.within(stall, () => addStall(shapes, index)));
  for (const bench of town.benches) shapes.within(bench, () => addBench(shapes));
  town.trees.forEach(({ x, z }, index) => {
    shapes.box(palette.stone, [x, 0, z], [1.05, 0.3, 1.05], 0, palette.hedge);
    addTree(shapes, x, z, index);
  });
  for (const { x, z } of town.lamps) {
    shapes.lathe(
      palette.iron,
      [x, 0, z],
      [
        [0.14, 0],
        [0.06, 0.7],
        [0.045, 3.1],
      ],
      6,
    );
    shapes.lathe(
      '#fff0b8',
      [x, 3.1, z],
      [
        [0.12, 0],
        [0.23, 0.42],
      ],
      4,
    );
    shapes.lathe(
      palette.iron,
      [x, 3.52, z],
      [
        [0.3, 0],
        [0, 0.22],
      ],
      4,
    );
  }
  town.tables.forEach(({ x, z }, index) => {
    shapes.post(palette.trim, [x, 0.7, z], 0.45, 0.04, 10);
    for (const side of [-0.65, 0.65]) shapes.post(palette.wood, [x + side, 0, z], 0.19, 0.45);
    addParasol(shapes, nth(palette.accents, index), x, z);
  });
  shapes.within(town.cart, () => {
    shapes.box('#f6b7c6', [0, 0.2, 0], [1.8, 0.8, 1], 0, palette.trim);
    for (const x of [-0.7, 0.7]) shapes.box(palette.iron, [x, 0, 0], [0.3, 0.3, 1.04]);
    GOODS.slice(2).forEach((colour, tub) => shapes.post(colour, [tub * 0.4 - 0.6, 1, 0.2], 0.15, 0.1));
    addParasol(shapes, '#ef7f9f', 0, -0.3);
  });
  shapes.within(town.kiosk, () => {
    shapes.box('#2f8f83', [0, 0, 0], [2.6, 2.4, 2.2]);
    shapes.panel('#3a2c2a', 0, 1, 1.12, 2, 1);
    shapes.box(palette.trim, [0, 0.92, 1.15], [2.2, 0.08, 0.2]);
    shapes.box(palette.iron, [0, 2.4, 0], [3.1, 0.7, 2.7], 1.1);
    addAwning(shapes, palette.gold, 2.4, [2.35, 1.1], [2.15, 1.8]);
  });
}
