// The head, face, hair and hat. Lengths are measured from the chin, and grow with the person's head.
import { turn, vec } from '../maths.ts';
import { CHIN_HEIGHT, HEAD_HEIGHT, type Hair, type Hat, type Person } from '../person.ts';
import type { Mesh } from './mesh.ts';

/** Height, forward offset, half width, half depth and tilt. */
type Slice = [y: number, z: number, width: number, depth: number, tilt?: number];

const SIDES = 10;
const DARK = '#251c1c';
const LIPS = '#8c4238';

const SKULL: Slice[] = [
  [0, 0.04, 0, 0],
  [0.02, 0.024, 0.064, 0.072],
  [0.07, 0.01, 0.1, 0.108],
  [0.15, 0.004, 0.11, 0.118],
  [0.21, 0.002, 0.104, 0.112],
  [0.255, 0, 0.068, 0.076],
  [0.272, 0, 0, 0],
];
const CROWN: Slice[] = [
  [0.272, 0.004, 0.08, 0.094, 0.1],
  [HEAD_HEIGHT + 0.004, 0, 0, 0],
];
const CROP: Slice[] = [
  [0.135, 0, 0.1, 0.112, 0.55],
  [0.148, 0.003, 0.119, 0.13, 0.55],
  [0.22, 0.006, 0.117, 0.132, 0.25],
];

/** Each style up to the temples. Its first rings are tilted, which opens the face and covers the nape. */
const HAIR: Record<Hair, Slice[]> = {
  short: CROP,
  ponytail: CROP,
  bun: CROP,
  bob: [
    [0.04, -0.03, 0, 0],
    [0.015, -0.04, 0.128, 0.098],
    [0.13, -0.026, 0.136, 0.122, 0.1],
    [0.185, 0.002, 0.128, 0.136, 0.1],
    [0.23, 0.003, 0.116, 0.128, 0.1],
  ],
  curls: [
    [0.125, -0.004, 0.1, 0.112, 0.6],
    [0.145, -0.014, 0.15, 0.152, 0.5],
    [0.225, -0.016, 0.162, 0.162, 0.3],
    [0.295, -0.02, 0.115, 0.118, 0.15],
    [0.325, -0.022, 0, 0],
  ],
  fringe: [
    [0.07, -0.02, 0.09, 0.085],
    [0.13, -0.022, 0.122, 0.11, 0.1],
    [0.2, -0.014, 0.11, 0.106, 0.05],
  ],
};

const DOME: Slice[] = [
  [0.195, 0.005, 0.127, 0.142, 0.12],
  [0.255, 0.005, 0.12, 0.136, 0.12],
  [0.295, 0, 0.07, 0.08],
  [0.305, 0, 0, 0],
];
const BRIMS: Record<Hat, Slice[]> = {
  cap: [
    [0.205, 0.1, 0, 0],
    [0.205, 0.11, 0.1, 0.12, -0.06],
    [0.235, 0.08, 0, 0],
  ],
  sunhat: [
    [0.205, 0, 0, 0],
    [0.19, 0.004, 0.205, 0.215, 0.12],
    [0.24, 0, 0, 0],
  ],
};

export function addHead(mesh: Mesh, { build, skin, hair, hat, glasses }: Person): void {
  const scale = build.head;
  const size = (x: number, y: number, z: number) => vec(x, y, z).scale(scale);
  const at = (x: number, y: number, z: number) => size(x, y, z).add(vec(0, CHIN_HEIGHT, 0));
  const shell = (slices: Slice[], paint: string) =>
    mesh.loft(
      SIDES,
      slices.map(([y, z, width, depth, tilt]) => ({
        at: at(0, y, z),
        size: [width * scale, depth * scale],
        tilt,
        skin: 'Head',
        paint,
      })),
    );
  const patch = (x: number, y: number, z: number, width: number, height: number, paint: string, yaw = 0) =>
    mesh.patch(at(x, y, z), width * scale, height * scale, 'Head', paint, turn(yaw));

  shell(SKULL, skin);
  mesh.ball(at(0, 0.108, 0.116), size(0.022, 0.026, 0.028), 'Head', skin, 4, 2);
  patch(0, 0.062, hair.beard ? 0.129 : 0.114, 0.04, 0.009, LIPS);
  for (const sign of [1, -1]) {
    mesh.ball(at(sign * 0.046, 0.138, 0.106), size(0.014, 0.02, 0.012), 'Head', DARK, 5, 3);
    mesh.ball(at(sign * 0.111, 0.122, 0), size(0.018, 0.032, 0.024), 'Head', skin, 4, 2);
    patch(sign * 0.048, 0.174, 0.111, 0.04, 0.01, hair.colour, sign * 0.45);
    if (glasses) {
      patch(sign * 0.048, 0.137, 0.112, 0.056, 0.048, '#dcebf0', sign * 0.4);
      mesh.rod(at(0, 0.16, 0.128), at(sign * 0.08, 0.162, 0.104), 0.006, 'Head', DARK, 3);
      mesh.rod(at(sign * 0.08, 0.162, 0.104), at(sign * 0.118, 0.15, 0.02), 0.006, 'Head', DARK, 3);
    }
  }

  const crowned = !hat && hair.style !== 'curls' && hair.style !== 'fringe';
  shell([...HAIR[hair.style], ...(crowned ? CROWN : [])], hair.colour);
  if (hair.style === 'bun') mesh.ball(at(0, 0.25, -0.12), size(0.062, 0.058, 0.062), 'Head', hair.colour);
  if (hair.style === 'ponytail') mesh.ball(at(0, 0.09, -0.158), size(0.048, 0.125, 0.048), 'Head', hair.colour);
  if (hair.beard) {
    const beard: Slice[] = [
      [-0.028, 0.06, 0, 0],
      [0, 0.04, 0.07, 0.076],
      [0.065, 0.022, 0.106, 0.11],
      [0.11, 0.012, 0.11, 0.106, -0.25],
    ];
    shell(beard, hair.colour);
  }
  if (hat) for (const slices of [DOME, BRIMS[hat.style]]) shell(slices, hat.colour);
}
