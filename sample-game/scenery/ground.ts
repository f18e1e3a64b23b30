// The ground and its edges: paving, the road, the canal, the railway and the country beyond.
import * as town from '../town/layout.ts';
import { addBridge } from '../town/bridge.ts';
import type { Shapes } from '../town/shapes.ts';
import { addHouse } from './buildings.ts';
import { addTree } from './furniture.ts';
import { palette } from './palette.ts';

const HORIZON = 160;
/** Paint lies this far above what it is on, so that the two do not flicker. */
const PAINT = 0.008;

/** The surfaces that take the texture of paving stones. */
export function addPaving(shapes: Shapes): void {
  const { square, quay, alley, courtyard, platform, northPavement, southPavement, park } = town.floors;
  for (const plot of [square, quay]) shapes.floor(palette.paving, plot);
  for (const plot of [alley, courtyard]) shapes.floor(palette.darkPaving, plot);
  shapes.floor(palette.pavement, platform);
  for (const [, z0, , z1] of [northPavement, southPavement])
    shapes.block(palette.pavement, [-HORIZON, z0, HORIZON, z1], -0.5, 0);
  shapes.floor(palette.darkPaving, [-4.5, -4.5, 11.5, 9.5], PAINT);
  const { x, z } = town.fountain;
  [palette.darkPaving, palette.stone, palette.darkPaving].forEach((colour, ring) => {
    shapes.post(colour, [x, 0, z], [6.4, 5.8, 3.8][ring], PAINT * (1 + ring / 2), 24);
  });
  shapes.floor(palette.paving, [park[0], -29.5, park[2], -25], PAINT);
  for (const { x: middle, width } of town.crossings)
    shapes.floor(palette.paving, [middle - width / 2, -25, middle + width / 2, -24], PAINT);
  for (const end of town.streetEnds.filter((point) => point.z < -30))
    shapes.floor(palette.paving, [end.x - 1.5, -60, end.x + 1.5, -29.5], PAINT);
}

function addRoad(shapes: Shapes): void {
  const { plot, level } = town.road;
  const [, south, , north] = plot;
  const paint = (mark: town.Rect) => shapes.floor(palette.trim, mark, level + PAINT);
  shapes.floor(palette.asphalt, [-HORIZON, south, HORIZON, north], level);
  const middle = (south + north) / 2;
  for (let x = -HORIZON; x < HORIZON; x += 4) {
    const clear = town.crossings.every((crossing) => Math.abs(x + 1 - crossing.x) > crossing.width);
    if (clear) paint([x, middle - 0.07, x + 2, middle + 0.07]);
  }
  for (const { kind, x, width } of town.crossings) {
    const [west, east] = [x - width / 2, x + width / 2];
    for (let z = south + 0.25; z < north; z += 1) {
      if (kind === 'zebra') paint([west, z, east, z + 0.5]);
      else for (const edge of [west, east]) paint([edge - 0.1, z, edge + 0.1, z + 0.55]);
    }
  }
}

function addRailing(shapes: Shapes, [x0, z0, x1, z1]: town.Rect): void {
  const bays = Math.ceil(Math.max(x1 - x0, z1 - z0) / 1.2);
  const [x, z] = [(x0 + x1) / 2, (z0 + z1) / 2];
  const alongX = x1 - x0 > z1 - z0;
  for (const y of [0.5, 0.95])
    shapes.box(palette.iron, [x, y, z], alongX ? [x1 - x0, 0.05, 0.05] : [0.05, 0.05, z1 - z0]);
  for (let bay = 0; bay <= bays; bay++) {
    const share = bay / bays;
    shapes.post(palette.iron, alongX ? [x0 + share * (x1 - x0), 0, z] : [x, 0, z0 + share * (z1 - z0)], 0.055, 1.08, 4);
  }
}

function addCanal(shapes: Shapes): void {
  const { west, east, level } = town.canal;
  const { south, north } = town.bridge;
  shapes.floor(palette.water, [west, -HORIZON, east, HORIZON], level);
  for (let ripple = 0; ripple < 70; ripple++) {
    const [x, z] = [west + 0.6 + ((ripple * 2.3) % 5), -55 + ripple * 1.6];
    shapes.floor('#8fd0d6', [x, z, x + 0.5 + (ripple % 3) * 0.25, z + 0.07], level + PAINT);
  }
  for (const x of [west, east - 0.2]) {
    for (const [z0, z1] of [
      [-HORIZON, -24],
      [-11, HORIZON],
    ])
      shapes.block(palette.darkPaving, [x, z0, x + 0.2, z1], level, 0.04, 0, palette.stone);
    addRailing(shapes, [x, -11, x + 0.2, south - 0.3]);
    addRailing(shapes, [x, north + 0.3, x + 0.2, 14]);
  }
  for (const z of [-24.3, -11]) shapes.block(palette.stone, [west, z, east, z + 0.3], -0.5, 0.8);
  addBridge(shapes, palette.stone, [palette.paving, palette.darkPaving]);
  for (const [x, z, colour] of [
    [19.6, -6, palette.red],
    [23.4, 9.5, palette.gold],
  ] as const) {
    shapes.box(colour, [x, level + 0.45, z], [1.5, 0.001, 3.8]);
    shapes.box(colour, [x, level, z], [1.1, 0.45, 3.4], -0.2);
    for (const dz of [-1.05, 0, 1.05]) shapes.box(palette.darkWood, [x, level + 0.45, z + dz], [1.2, 0.01, 0.8]);
  }
}

function addRailway(shapes: Shapes): void {
  const { x, bufferZ, tunnelZ } = town.railway;
  const [edge, south, , north] = town.floors.platform;
  shapes.floor('#9a9186', [x - 1.9, south, edge, tunnelZ], PAINT);
  shapes.floor(palette.gold, [edge + 0.3, south + 1, edge + 0.5, north], PAINT);
  for (let z = bufferZ; z < tunnelZ; z += 0.8) shapes.box(palette.darkWood, [x, 0, z], [2.2, 0.04, 0.28]);
  for (const dx of [-0.72, 0.72]) shapes.block('#c5ccd1', [x + dx - 0.04, bufferZ, x + dx + 0.04, tunnelZ], 0, 0.1);
  shapes.box(palette.red, [x, 0, bufferZ - 0.6], [2.2, 1, 0.4]);
  shapes.box(palette.hedge, [x - 5, 0, tunnelZ + 22], [24, 5.5, 43], 4, palette.grass);
  shapes.within({ x, z: tunnelZ, facing: town.SOUTH }, () => {
    shapes.box(palette.darkPaving, [0.4, 0, -2.5], [4.4, 4.6, 5]);
    shapes.panel('#1d1a1e', 0, 0, 0.02, 3.1, 3.7);
  });
  for (const plot of town.stationFence) addRailing(shapes, plot);
}

function addCountry(shapes: Shapes): void {
  const { west, east } = town.canal;
  for (const [x0, x1] of [
    [-HORIZON, west],
    [east, HORIZON],
  ]) {
    shapes.floor(palette.grass, [x0, -HORIZON, x1, -24], -PAINT);
    shapes.floor(palette.grass, [x0, -11, x1, HORIZON], -3 * PAINT);
  }
  const hedges: town.Rect[] = [
    [-22.8, -33.8, -22, -24],
    [14, -33.8, 14.8, -24],
    [-22, -33.8, -19.5, -33],
    [-16.5, -33.8, 5.5, -33],
    [8.5, -33.8, 14, -33],
    [-44, -24.8, -22.8, -24],
    [25.4, -24.8, 46, -24],
    [-44, -11, -37.6, -10.2],
  ];
  for (const plot of hedges) shapes.block(palette.hedge, plot, 0, 0.9, 0.1);
  const backdrop: town.Rect[] = [
    [-27, 26, -19, 34],
    [-18, 28, -10, 36],
    [-11, 34, -3, 42],
    [26, 26, 34, 34],
    [37, 16, 45, 24],
    [35, 27, 41, 35],
    [47, -10, 55, -2],
    [47, 2, 53, 10],
    [-54, -9, -46, -1],
    [-50, 5, -44, 13],
  ];
  backdrop.forEach((plot, index) =>
    addHouse(shapes, { plot, storeys: 2 + (index % 2), facing: town.SOUTH }, index + 3),
  );
  const groves: town.Rect[] = [
    [-60, -44, -25, -29],
    [28, -44, 60, -29],
    [-14, -46, 3, -39],
    [-42, -7, -39.5, 22],
    [-24, 42, 15, 54],
    [27, 38, 56, 50],
  ];
  groves.forEach(([x0, z0, x1, z1], grove) => {
    // Multiples of two irrational numbers scatter evenly, with no clumps.
    for (let tree = 1; tree < 10; tree++) {
      const [u, v] = [(tree * 0.7549) % 1, (tree * 0.5698) % 1];
      addTree(shapes, x0 + u * (x1 - x0), z0 + v * (z1 - z0), tree + grove, 0.9 + 0.5 * ((tree * 0.618) % 1));
    }
  });
}

export function addGround(shapes: Shapes): void {
  addRoad(shapes);
  addCanal(shapes);
  addRailway(shapes);
  addCountry(shapes);
}
