// What each overlay shows, as coloured line segments in metres.
import type { Crowd } from '../../core/api/crowd.ts';
import type { Navigation } from '../../core/navigation/index.ts';
import type { Npc, Point } from '../../core/api/types.ts';

export type Colour = readonly [red: number, green: number, blue: number];
export type Pen = (from: Point, to: Point, colour: Colour) => void;

const WALL: Colour = [0, 0.75, 0.9];
const SEAM: Colour = [0.15, 0.35, 0.45];
const AREA: Colour = [0.45, 0.75, 0.2];
const LINK: Colour = [0.85, 0.4, 1];
const ROUTE: Colour = [1, 0.75, 0.1];
const VELOCITY: Colour = [0.2, 0.9, 0.4];
const WISH: Colour = [0.4, 0.6, 1];
const CHOICE: Colour = [1, 1, 1];
const NEIGHBOUR: Colour = [1, 0.45, 0.75];
/** Velocities are drawn as the way covered in this many seconds; those of an NPC's mind, in that many. */
const ARROW_SECONDS = 0.75;
const MIND_SECONDS = 1.5;
const SEGMENTS = 12;

function ahead(from: Point, velocity: Point, seconds: number): Point {
  return { x: from.x + velocity.x * seconds, y: from.y, z: from.z + velocity.z * seconds };
}

function along(from: Point, direction: number, distance: number): Point {
  return ahead(from, { x: Math.sin(direction), y: 0, z: Math.cos(direction) }, distance);
}

function trace(pen: Pen, colour: Colour, pointAt: (share: number) => Point): void {
  for (let i = 0; i < SEGMENTS; i++) pen(pointAt(i / SEGMENTS), pointAt((i + 1) / SEGMENTS), colour);
}

function circle(pen: Pen, centre: Point, radius: number, colour: Colour): void {
  trace(pen, colour, (share) => along(centre, 2 * Math.PI * share, radius));
}

function arrow(pen: Pen, from: Point, to: Point, colour: Colour): void {
  const [dx, dz] = [from.x - to.x, from.z - to.z];
  const head = Math.min(0.15, Math.hypot(dx, dz) / 2);
  if (head < 0.01) return;
  pen(from, to, colour);
  for (const side of [-0.45, 0.45]) pen(to, along(to, Math.atan2(dx, dz) + side, head), colour);
}

export function drawNavmesh(pen: Pen, navigation: Navigation): void {
  for (const { points, walls, area } of navigation.getPolygons()) {
    points.forEach((point, i) => pen(point, points[(i + 1) % points.length], walls[i] ? WALL : area ? AREA : SEAM));
  }
  for (const { from, to, oneWay } of navigation.getLinks()) {
    const between = (axis: keyof Point, share: number) => from[axis] + share * (to[axis] - from[axis]);
    trace(pen, LINK, (t) => ({ x: between('x', t), y: between('y', t) + 2 * t * (1 - t), z: between('z', t) }));
    for (const entry of oneWay ? [from] : [from, to]) circle(pen, entry, 0.2, LINK);
  }
}

export function drawRoute(pen: Pen, crowd: Crowd, npc: Npc): void {
  let from = crowd.getPosition(npc);
  for (const corner of crowd.getRoute(npc)) {
    pen(from, corner, ROUTE);
    from = corner;
  }
}

export function drawVelocity(pen: Pen, crowd: Crowd, npc: Npc): void {
  const position = crowd.getPosition(npc);
  arrow(pen, position, ahead(position, crowd.getVelocity(npc), ARROW_SECONDS), VELOCITY);
}

/** Each section is as long as its best speed, and goes from green to red with its cost. */
export function drawMind(pen: Pen, crowd: Crowd, npc: Npc): void {
  const position = crowd.getPosition(npc);
  const { sections, neighbours, footfalls, wish, choice } = crowd.getMind(npc);
  const ranked = sections.toSorted((a, b) => a.cost - b.cost);
  ranked.forEach(({ direction, speed }, rank) => {
    const heat = rank / Math.max(1, ranked.length - 1);
    const colour: Colour = [Math.min(1, 2 * heat), Math.min(1, 2 - 2 * heat), 0.1];
    pen(position, along(position, direction, Math.max(0.3, speed * MIND_SECONDS)), colour);
  });
  for (const neighbour of neighbours) {
    circle(pen, neighbour.position, neighbour.radius + 0.1, NEIGHBOUR);
    arrow(pen, neighbour.position, ahead(neighbour.position, neighbour.velocity, MIND_SECONDS), NEIGHBOUR);
  }
  for (const footfall of footfalls) circle(pen, footfall.position, 0.05, CHOICE);
  circle(pen, position, crowd.getSettings(npc).radius + 0.1, CHOICE);
  arrow(pen, position, ahead(position, wish, MIND_SECONDS), WISH);
  arrow(pen, position, ahead(position, choice, MIND_SECONDS), CHOICE);
}
