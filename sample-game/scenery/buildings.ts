// Houses, shops and the town hall. Each is drawn about the middle of its front wall, looking along +z.
import { frontOf, type Building } from '../town/layout.ts';
import type { Shapes } from '../town/shapes.ts';
import { nth, palette } from './palette.ts';

const STOREY = 2.8;
const GROUND_STOREY = 3.5;
/** Where the middle of a sign hangs. */
export const SIGN_HEIGHT = 3.2;

export const eavesOf = ({ storeys }: Building) => GROUND_STOREY + (storeys - 1) * STOREY;

function sizeOf({ plot: [x0, z0, x1, z1], facing }: Building): [width: number, depth: number] {
  return Math.abs(Math.cos(facing)) > 0.5 ? [x1 - x0, z1 - z0] : [z1 - z0, x1 - x0];
}

function addWindow(shapes: Shapes, x: number, y: number, shutters?: string): void {
  shapes.panel(palette.trim, x, y - 0.08, 0.02, 1.02, 1.56);
  for (const side of [-1, 1]) {
    shapes.panel(palette.glass, x + side * 0.22, y, 0.04, 0.38, 1.4);
    if (shutters) shapes.panel(shutters, x + side * 0.68, y - 0.04, 0.04, 0.32, 1.48);
  }
  shapes.box(palette.trim, [x, y - 0.16, 0.08], [1.15, 0.09, 0.16]);
}

function addWindows(shapes: Shapes, width: number, from: number, storeys: number, shutters?: string): void {
  const count = Math.max(1, Math.floor(width / 2.2));
  for (let storey = from; storey < storeys; storey++) {
    const y = storey ? GROUND_STOREY + (storey - 1) * STOREY + 0.7 : 1.1;
    for (let index = 0; index < count; index++) addWindow(shapes, ((index + 0.5) / count - 0.5) * width, y, shutters);
  }
}

/** A striped canvas that slopes down from `back` to `front`, each a height and a z. */
export function addAwning(shapes: Shapes, colour: string, width: number, back: number[], front: number[]): void {
  const stripes = 2 * Math.round(width / 0.8) + 1;
  for (let stripe = 0; stripe < stripes; stripe++) {
    const paint = stripe % 2 ? palette.trim : colour;
    const [x0, x1] = [stripe, stripe + 1].map((edge) => (edge / stripes - 0.5) * width);
    shapes.face(
      paint,
      [x0, back[0], back[1]],
      [x0, front[0], front[1]],
      [x1, front[0], front[1]],
      [x1, back[0], back[1]],
    );
    shapes.panel(paint, (x0 + x1) / 2, front[0] - 0.16, front[1], x1 - x0, 0.16);
  }
}

/** A roof whose ridge runs along x, over a body centred on the origin. */
function addRoof(shapes: Shapes, tiles: string, wall: string, width: number, depth: number, eaves: number): void {
  const ridge = eaves + depth * 0.36;
  const [x, z] = [width / 2, depth / 2];
  const courses = 5;
  for (const facing of [0, Math.PI]) {
    shapes.within({ x: 0, z: 0, facing }, () => {
      shapes.face(wall, [x, eaves, z], [x, eaves, -z], [x, ridge, 0]);
      const edge = (course: number) => [
        ridge - (course / courses) * (ridge - eaves + 0.18),
        (course / courses) * (z + 0.1),
      ];
      for (let course = 0; course < courses; course++) {
        const [[y0, z0], [y1, z1]] = [edge(course), edge(course + 1)];
        shapes.face(
          tiles,
          [-x - 0.1, y0 + 0.04, z0],
          [-x - 0.1, y1 + 0.14, z1],
          [x + 0.1, y1 + 0.14, z1],
          [x + 0.1, y0 + 0.04, z0],
        );
        shapes.panel(tiles, 0, y1 + 0.02, z1, width + 0.2, 0.12);
      }
    });
  }
  shapes.box(wall, [x * 0.55, ridge - 0.9, -0.7], [0.7, 1.6, 0.6], 0, palette.iron);
}

function addBody(shapes: Shapes, building: Building, wall: string, shutters?: string): void {
  const [width, depth] = sizeOf(building);
  shapes.box(wall, [0, 0, -depth / 2], [width, eavesOf(building), depth]);
  shapes.box(palette.darkPaving, [0, 0, -depth / 2], [width + 0.04, 0.5, depth + 0.04]);
  shapes.box(palette.trim, [0, GROUND_STOREY + 0.1, -depth / 2], [width + 0.1, 0.14, depth + 0.1]);
  addWindows(shapes, width, 1, building.storeys, shutters);
  for (const side of [-1, 1]) {
    const flank = { x: (side * width) / 2, z: -depth / 2, facing: (side * Math.PI) / 2 };
    shapes.within(flank, () => addWindows(shapes, depth - 1.5, 0, building.storeys));
  }
}

function addDoor(shapes: Shapes, x: number, width: number, height: number): void {
  shapes.panel(palette.trim, x, 0, 0.04, width + 0.3, height + 0.15);
  shapes.panel('#3a2c2a', x, 0, 0.06, width, height);
}

export function addHouse(shapes: Shapes, building: Building, index: number): void {
  const [width, depth] = sizeOf(building);
  const [wall, accent] = [nth(palette.walls, index), nth(palette.accents, index)];
  shapes.within(frontOf(building), () => {
    addBody(shapes, building, wall, index % 3 === 1 ? undefined : accent);
    addDoor(shapes, 0, 1.2, 2.2);
    for (const side of [-1, 1]) {
      const x = side * (width / 4 + 0.35);
      if (building.sign) {
        shapes.panel(palette.trim, x, 0.6, 0.04, width / 2 - 1.1, 1.75);
        shapes.panel(palette.glass, x, 0.7, 0.06, width / 2 - 1.3, 1.55);
      } else addWindow(shapes, x, 1);
    }
    if (building.sign) addAwning(shapes, accent, width - 0.5, [2.85, 0], [2.5, 0.8]);
    const gabled = width < 6.5;
    shapes.within({ x: 0, z: -depth / 2, facing: gabled ? Math.PI / 2 : 0 }, () =>
      addRoof(
        shapes,
        nth(palette.roofs, index),
        wall,
        gabled ? depth : width,
        gabled ? width : depth,
        eavesOf(building),
      ),
    );
    if (gabled) shapes.disc(palette.glass, [0, eavesOf(building) + 0.6, 0.03], 0.35, 8);
  });
}

export function addHall(shapes: Shapes, hall: Building): void {
  const [width, depth] = sizeOf(hall);
  const eaves = eavesOf(hall);
  shapes.within(frontOf(hall), () => {
    addBody(shapes, hall, palette.stone);
    for (const x of [-4, 0, 4]) addDoor(shapes, x, 1.9, 2.6);
    for (const x of [-6.4, -2, 2, 6.4]) shapes.box(palette.trim, [x, 0, 0.05], [0.6, GROUND_STOREY + 0.1, 0.24]);
    for (const x of [-4.57, -2.29, 2.29, 4.57].map((offset) => offset + Math.sign(offset) * 1.14)) {
      shapes.panel(palette.red, x, 4.2, 0.12, 0.7, 3.6);
      shapes.disc(palette.gold, [x, 6.9, 0.14], 0.22);
    }
    shapes.box('#5f8f88', [0, eaves, -depth / 2], [width + 0.6, 2.4, depth + 0.6], 3);
    shapes.box(palette.stone, [0, eaves, -1.7], [3.6, 4.6, 3.5]);
    shapes.box('#5f8f88', [0, eaves + 4.6, -1.7], [4.2, 3, 4.2], 2.05);
    shapes.disc(palette.iron, [0, eaves + 2.6, 0.08], 1.25, 16);
    shapes.disc(palette.trim, [0, eaves + 2.6, 0.1], 1.1, 16);
    shapes.panel(palette.iron, 0, eaves + 2.55, 0.12, 0.1, 0.9);
    shapes.panel(palette.iron, -0.28, eaves + 2.55, 0.12, 0.62, 0.12);
  });
}
