// The body and its clothes, from the soles to the collar.
import { clamp, turn, vec, type Vector3 } from '../maths.ts';
import type { Person } from '../person.ts';
import { addHead } from './head.ts';
import { Mesh, type Paint, type Ring, type Skin } from './mesh.ts';
import { addProps } from './props.ts';
import { FOOT, sides, type SideName, type Skeleton } from './skeleton.ts';

const TORSO_SIDES = 10;
const PLASTER = '#f5f5f0';
const SOLE = '#e9e4da';

const between = (from: string, to: string, share = 0.5): Skin => ({ [from]: 1 - share, [to]: share });

export function makeFigure(person: Person, skeleton: Skeleton): Mesh {
  const mesh = new Mesh();
  addTorso(mesh, person);
  if (person.bottom.style === 'skirt') addSkirt(mesh, person);
  for (const [side] of sides) {
    const legX = skeleton.get(`${side}UpLeg`)!.at.x;
    addLeg(mesh, person, side, legX);
    addShoe(mesh, person, side, legX);
    addArm(mesh, person, side, skeleton.get(`${side}Arm`)!.at.x);
  }
  addHead(mesh, person);
  addProps(mesh, person, skeleton);
  return mesh;
}

const inPlaster = (person: Person, side: SideName) => person.aid === 'crutches' && side === 'Right';

function addTorso(mesh: Mesh, { build, top, bottom, skin }: Person): void {
  const { hips, waist, shoulders } = build;
  const cloth = top.colour ?? 1;
  const front = (paint: Paint) => (side: number) => (side === 0 && top.shirt ? top.shirt : paint);
  const [plain, stripe] = [front(cloth), front(top.stripes ? '#f7f3ea' : cloth)];
  const belly = (waist - 1) * 0.05;
  const chest = (shoulders + waist) / 2;
  const ring = (y: number, z: number, size: Ring['size'], bones: Skin, paint?: Ring['paint']): Ring => ({
    at: vec(0, y, z),
    size,
    skin: bones,
    paint,
  });
  mesh.loft(TORSO_SIDES, [
    ring(0.8, 0, [0, 0], 'Hips', bottom.colour),
    ring(0.85, -0.005, [0.155 * hips, 0.1 * hips], 'Hips'),
    ring(0.95, -0.005, [0.162 * hips, 0.108 * hips], 'Hips'),
  ]);
  mesh.loft(TORSO_SIDES, [
    ring(0.94, 0, [0, 0], 'Hips', top.colour ?? 0.6),
    ring(0.92, belly / 2, [0.178 * hips, 0.125 * Math.max(hips, waist * 0.92)], 'Hips', plain),
    ring(1.05, belly, [0.152 * waist, 0.112 * waist], 'Spine', stripe),
    ring(1.11, belly, [0.155 * waist, 0.114 * waist], between('Spine', 'Chest', 0.3), plain),
    ring(1.19, belly / 2 + 0.004, [0.168 * chest, 0.122 * chest], between('Spine', 'Chest', 0.7), stripe),
    ring(1.26, 0.006, [0.18 * shoulders, 0.124 * chest], 'Chest', plain),
    ring(1.37, -0.004, [0.195 * shoulders, 0.098 * chest], 'Chest'),
    ring(1.425, -0.008, [0.105, 0.07], 'Chest', top.shirt ?? top.colour ?? 0.7),
    ring(1.445, -0.006, [0.056, 0.054], 'Chest'),
  ]);
  mesh.loft(6, [ring(1.42, -0.004, [0.052, 0.052], 'Chest', skin), ring(1.53, 0, [0.05, 0.05], 'Head')]);
  if (top.tie) {
    mesh.patch(vec(0, 1.19, 0.124 * chest + 0.006), 0.036, 0.15, 'Chest', top.tie);
    mesh.patch(vec(0, 1.325, 0.108 * chest + 0.004), 0.028, 0.13, 'Chest', top.tie, turn(0, -0.31));
  }
}

function addSkirt(mesh: Mesh, { build: { hips }, bottom }: Person): void {
  // The hem follows whichever thigh is nearer, so that a knee does not come through it.
  const drape = (share: number) => (point: Vector3) => {
    const left = clamp(0.5 + point.x * 5);
    return { Hips: 1 - share, LeftUpLeg: share * left, RightUpLeg: share * (1 - left) };
  };
  mesh.loft(TORSO_SIDES, [
    { at: vec(0, 0.7, 0), size: [0, 0], skin: drape(0.8), paint: bottom.colour },
    { at: vec(0, 0.52, 0), size: [0.215 * hips, 0.17 * hips], skin: drape(0.92) },
    { at: vec(0, 0.53, 0), size: [0.218 * hips, 0.172 * hips], skin: drape(0.92) },
    { at: vec(0, 0.78, -0.005), size: [0.19 * hips, 0.14 * hips], skin: drape(0.6) },
    { at: vec(0, 0.95, -0.005), size: [0.165 * hips, 0.112 * hips], skin: 'Hips' },
  ]);
}

/** Makes the rings of a limb that hangs at `x`. */
const limb =
  (x: number, thickness: number) =>
  (y: number, radius: number, skin: Skin, paint?: Paint): Ring => ({
    at: vec(x, y, 0),
    size: [radius * thickness, radius * thickness * 1.08],
    skin,
    paint,
  });

function addLeg(mesh: Mesh, person: Person, side: SideName, x: number): void {
  const { style, colour } = person.bottom;
  const ring = limb(x, person.build.limbs);
  const [thigh, shin, foot] = [`${side}UpLeg`, `${side}Leg`, `${side}Foot`];
  const loose = style === 'trousers' || inPlaster(person, side);
  const bare = style === 'trousers' ? colour : person.skin;
  const rings = [
    ring(0.075, loose ? 0.054 : 0.035, between(shin, foot, 0.4), inPlaster(person, side) ? PLASTER : bare),
    ring(0.36, loose ? 0.063 : 0.056, shin),
    ring(0.44, loose ? 0.062 : 0.05, between(shin, thigh, 0.1), bare),
    ring(0.485, loose ? 0.065 : 0.055, between(shin, thigh)),
    ring(0.55, loose ? 0.069 : 0.06, between(shin, thigh, 0.95), style === 'shorts' ? colour : bare),
  ];
  if (style === 'shorts') rings.push(ring(0.545, 0.078, thigh));
  if (style === 'skirt') rings.push(ring(0.7, 0.055, thigh));
  else rings.push(ring(0.8, 0.088, between(thigh, 'Hips', 0.1)), ring(0.93, 0.072, between(thigh, 'Hips', 0.7)));
  mesh.loft(7, rings);
}

function addShoe(mesh: Mesh, person: Person, side: SideName, x: number): void {
  const [foot, toe] = [`${side}Foot`, `${side}Toe`];
  const upper = inPlaster(person, side) ? PLASTER : person.shoes;
  // Laid along z, a hexagon's first face is at the bottom, at cos 30° of its radius.
  const ring = (z: number, width: number, height: number, skin: Skin): Ring => ({
    at: vec(x, height / 2, z),
    size: [width, width && height / Math.sqrt(3)],
    skin,
    paint: (face) => (face === 0 ? SOLE : upper),
  });
  const tip = FOOT.ball.z + FOOT.toeLength;
  mesh.loft(
    6,
    [
      ring(FOOT.heel.z - 0.014, 0, 0.08, foot),
      ring(FOOT.heel.z, 0.046, 0.095, foot),
      ring(0.03, 0.056, 0.112, foot),
      ring(FOOT.ball.z, 0.06, 0.066, between(foot, toe, 0.7)),
      ring(tip - 0.012, 0.046, 0.05, toe),
      ring(tip + 0.004, 0, 0.04, toe),
    ],
    turn(0, Math.PI / 2),
  );
}

function addArm(mesh: Mesh, { build, top, skin }: Person, side: SideName, x: number): void {
  const ring = limb(x, build.limbs);
  const [arm, forearm, hand] = [`${side}Arm`, `${side}ForeArm`, `${side}Hand`];
  const cloth = top.colour ?? 1;
  const long = top.sleeves === 'long';
  const slack = long ? 0.007 : 0;
  mesh.loft(6, [
    ring(0.855, 0.028, forearm, long ? (top.shirt ?? top.colour ?? 0.7) : skin),
    ...(long ? [ring(0.875, 0.039, forearm, cloth)] : []),
    ring(1.04, 0.042 + slack, between(forearm, arm, 0.05)),
    ring(1.09, 0.042 + slack, between(forearm, arm)),
    ...(long ? [ring(1.15, 0.052, arm)] : [ring(1.2, 0.045, arm, cloth), ring(1.195, 0.057, arm)]),
    ring(1.32, 0.058, between(arm, 'Chest', 0.1)),
    { ...ring(1.372, 0.05, between(arm, 'Chest', 0.4)), at: vec(x * 0.92, 1.372, 0) },
    { ...ring(1.405, 0, 'Chest'), at: vec(x * 0.72, 1.405, 0) },
  ]);
  mesh.ball(vec(x, 0.8, 0.002), vec(0.033, 0.07, 0.046).scale(Math.sqrt(build.limbs)), hand, skin);
  mesh.ball(vec(x - Math.sign(x) * 0.012, 0.81, 0.04), vec(0.016, 0.034, 0.018), hand, skin, 4, 2);
}
