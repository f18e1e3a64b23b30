// Bags, sticks, crutches and the wheelchair. They are part of the one mesh, so a crowd draws them for free.
import { turn, vec, type Vector3 } from '../maths.ts';
import type { Person } from '../person.ts';
import type { Mesh, Ring } from './mesh.ts';
import { CHAIR, sides, STAFF_LENGTH, staffHands, type Skeleton } from './skeleton.ts';

const RUBBER = '#26272c';
const METAL = '#b9c2c9';
const WOOD = '#6b4226';
const FRAME = '#2aa3a0';

export function addProps(mesh: Mesh, person: Person, skeleton: Skeleton): void {
  addBag(mesh, person, skeleton);
  for (const side of staffHands(person)) {
    addStaff(mesh, `${side}Staff`, skeleton.get(`${side}Staff`)!.at, person.aid === 'crutches');
  }
  if (person.aid === 'wheelchair') addChair(mesh);
}

function addBag(mesh: Mesh, { bag, build }: Person, skeleton: Skeleton): void {
  if (!bag) return;
  const depth = (0.124 * (build.shoulders + build.waist)) / 2;
  const strap = (points: Vector3[], paint: string) =>
    points.slice(1).forEach((point, index) => mesh.rod(points[index], point, 0.016, 'Chest', paint));
  const overShoulder = (x: number) => [vec(x, 1.37, -depth * 0.85), vec(x, 1.428, -0.005), vec(x, 1.37, depth * 0.72)];

  if (bag.style === 'briefcase') {
    const { x } = skeleton.get('LeftHand')!.at;
    mesh.box(vec(x, 0.6, 0), vec(0.075, 0.27, 0.38), 'LeftHand', bag.colour);
    mesh.box(vec(x, 0.745, 0), vec(0.02, 0.03, 0.12), 'LeftHand', RUBBER);
  } else if (bag.style === 'satchel') {
    const hip = vec(-0.1 * build.hips, 0.98, -0.15 * build.hips);
    mesh.box(hip, vec(0.22, 0.17, 0.08), 'Hips', bag.colour);
    const front = [vec(0.02, 1.25, depth + 0.004), vec(-0.1, 1.1, depth * 0.85), vec(-0.165, 1.03, 0), hip];
    strap([hip, vec(0, 1.22, -depth), ...overShoulder(0.1), ...front], bag.colour);
  } else {
    for (const [, sign] of sides) {
      const x = sign * 0.105;
      strap([...overShoulder(x), vec(x, 1.25, depth * 0.9), vec(x * 1.5, 1.13, 0.02)], RUBBER);
    }
    if (bag.style === 'backpack') {
      mesh.ball(vec(0, 1.2, -depth - 0.04), vec(0.155, 0.2, 0.11), 'Chest', bag.colour, 8, 5);
    } else {
      mesh.box(vec(0, 1.21, -depth - 0.12), vec(0.36, 0.38, 0.26), 'Chest', bag.colour);
      mesh.box(vec(0, 1.25, -depth - 0.12), vec(0.368, 0.07, 0.268), 'Chest', '#fff6e0');
    }
  }
}

function addStaff(mesh: Mesh, bone: string, grip: Vector3, crutch: boolean): void {
  const at = (y: number, z = 0) => grip.add(vec(0, y, z));
  const shaft = crutch ? METAL : WOOD;
  mesh.rod(at(-STAFF_LENGTH), at(0.05 - STAFF_LENGTH), 0.022, bone, RUBBER, 5);
  mesh.rod(at(0.05 - STAFF_LENGTH), at(0), 0.015, bone, shaft, 5);
  mesh.rod(at(0, -0.04), at(0, 0.09), 0.018, bone, crutch ? RUBBER : WOOD);
  if (!crutch) return;
  // The cuff goes with the forearm, so that it stays round it however the shaft leans.
  const forearm = bone.replace('Staff', 'ForeArm');
  mesh.rod(at(0, -0.02), at(0.22, -0.055), 0.014, forearm, shaft);
  mesh.rod(at(0.19), at(0.24), 0.056, forearm, RUBBER, 6);
}

function addChair(mesh: Mesh): void {
  const { seatHeight, axleZ, track, wheelRadius } = CHAIR;
  mesh.box(vec(0, seatHeight - 0.025, 0.02), vec(0.42, 0.05, 0.42), 'Root', RUBBER);
  mesh.box(vec(0, seatHeight + 0.19, -0.225), vec(0.4, 0.32, 0.035), 'Root', RUBBER);
  mesh.box(vec(0, 0.085, 0.39), vec(0.36, 0.015, 0.2), 'Root', RUBBER);
  for (const [side, sign] of sides) {
    const x = sign * 0.215;
    const frame = [
      vec(x, seatHeight + 0.38, -0.33),
      vec(x, seatHeight + 0.38, -0.235),
      vec(x, seatHeight - 0.04, -0.215),
      vec(x, seatHeight - 0.04, 0.27),
      vec(x * 0.85, 0.085, 0.36),
    ];
    frame.slice(1).forEach((point, index) => mesh.rod(frame[index], point, 0.017, 'Root', FRAME, 3));
    mesh.ball(vec(x * 0.9, 0.05, 0.33), vec(0.02, 0.05, 0.05), 'Root', RUBBER, 4, 3);

    const skin = `${side}Wheel`;
    const hub = vec(sign * track, wheelRadius, axleZ);
    const ring = (offset: number, radius: number, paint?: string): Ring => ({
      at: hub.add(vec(offset, 0, 0)),
      size: [radius, radius],
      skin,
      paint,
    });
    const inner = wheelRadius - 0.04;
    const tyre = [
      ring(-0.02, inner, RUBBER),
      ring(0, wheelRadius + 0.004),
      ring(0.02, inner, METAL),
      ring(-0.02, inner),
    ];
    mesh.loft(14, tyre, turn(0, 0, -Math.PI / 2));
    for (let spoke = 0; spoke < 3; spoke++) {
      const reach = vec(0, inner, 0).applyRotationQuaternion(turn(0, (spoke * Math.PI) / 3));
      mesh.rod(hub.subtract(reach), hub.add(reach), 0.01, skin, METAL, 3);
    }
  }
}
