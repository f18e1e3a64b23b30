// Two pictures of one decision, both turned so that the NPC's wish points the same way whichever way it walks.
import type { Mind, Point } from 'babylon-footfall/core';

const INK = '#23293a';
const FAINT = '#cfc5b1';
const OWN = '#1f7a70';
/** One for each neighbour that an NPC can remember. */
export const NEIGHBOUR_COLOURS = ['#e0452b', '#3f6fd0', '#d98e04', '#a04bb5', '#4d9a2e', '#d6569b', '#7a5a3a'];
/** Seconds of the future in the (x, y, t) picture, and the top speed that it shows, m/s. */
const SECONDS = 4;
const TOP_SPEED = 2;

type Pixel = [number, number];

export interface Thinker {
  mind: Mind;
  position: Point;
  facing: number;
  radius: number;
}

function pen(canvas: HTMLCanvasElement) {
  const context = canvas.getContext('2d')!;
  context.reset();
  // The canvas has two pixels for each of the page's.
  context.scale(2, 2);
  context.font = '11px system-ui, sans-serif';
  const trace = (pixels: Pixel[]) => {
    context.beginPath();
    for (const pixel of pixels) context.lineTo(...pixel);
  };
  return {
    line(colour: string, pixels: Pixel[], lineWidth = 1, dashes: number[] = []) {
      trace(pixels);
      Object.assign(context, { strokeStyle: colour, lineWidth }).setLineDash(dashes);
      context.stroke();
    },
    fill(colour: string, pixels: Pixel[]) {
      trace(pixels);
      Object.assign(context, { fillStyle: colour }).fill();
    },
    text: (text: string, [x, y]: Pixel) => Object.assign(context, { fillStyle: INK }).fillText(text, x, y),
  };
}

const headingOf = ({ mind: { wish }, facing }: Thinker) => (wish.x || wish.z ? Math.atan2(wish.x, wish.z) : facing);

/** How far a vector goes along a heading, and to its right. */
const resolve = ({ x, z }: { x: number; z: number }, heading: number) => [
  x * Math.sin(heading) + z * Math.cos(heading),
  x * Math.cos(heading) - z * Math.sin(heading),
];

const around = <T>(make: (angle: number) => T) => Array.from({ length: 33 }, (_, step) => make((step * Math.PI) / 16));

/** From above: each section as long as its best speed and coloured by its cost, over the speeds that would collide. */
export function drawSections(canvas: HTMLCanvasElement, thinker: Thinker): void {
  const { line, fill, text } = pen(canvas);
  const { sections, wish, choice } = thinker.mind;
  const heading = headingOf(thinker);
  const pixelsPerSpeed = 56;
  const polar = (direction: number, speed: number): Pixel => [
    canvas.width / 4 + Math.sin(direction - heading) * speed * pixelsPerSpeed,
    122 - Math.cos(direction - heading) * speed * pixelsPerSpeed,
  ];
  for (const speed of [1, 2]) {
    line(
      FAINT,
      around((angle) => polar(angle, speed)),
    );
    text(`${speed} m/s`, polar(heading + 4.3, speed));
  }
  const costs = sections.map(({ cost }) => cost).filter(Number.isFinite);
  const [least, most] = [Math.min(...costs), Math.max(...costs)];
  for (const { direction, speed, cost, passBehindSpeed, passAheadSpeed } of sections) {
    const badness = Math.min(1, Math.sqrt((cost - least) / (most - least || 1)));
    const length = Math.max(speed, 0.25);
    const wedge = [polar(0, 0), polar(direction - 0.06, length), polar(direction + 0.06, length)];
    fill(`hsl(${140 * (1 - badness)} 65% 52%)`, wedge);
    if (passBehindSpeed < TOP_SPEED) {
      line(
        INK,
        [polar(direction, passBehindSpeed), polar(direction, Math.min(passAheadSpeed, TOP_SPEED))],
        1.2,
        [2, 2],
      );
    }
  }
  const arrow = ({ x, z }: Point) => [polar(0, 0), polar(Math.atan2(x, z), Math.hypot(x, z))];
  line('#ffffff', arrow(wish), 1.5);
  line(INK, arrow(choice), 3);
}

/** With time rising: the cone of all that the NPC can reach, its chosen path, and a slanted cylinder for each neighbour. */
export function drawSpaceTime(canvas: HTMLCanvasElement, thinker: Thinker): void {
  const { line, fill, text } = pen(canvas);
  const { mind, position, radius } = thinker;
  const heading = headingOf(thinker);
  const project = (x: number, z: number, time: number): Pixel => {
    const [ahead, right] = resolve({ x, z }, heading);
    return [105 + 17 * ahead, 180 + 5.5 * right - 35 * time];
  };
  const slice = (x: number, z: number, time: number, size: number) =>
    around((angle) => project(x + size * Math.sin(heading + angle), z + size * Math.cos(heading + angle), time));

  fill('#e9e0cd', slice(0, 0, 0, 5));
  const reach = Math.max(1, Math.hypot(mind.wish.x, mind.wish.z));
  const rim = slice(0, 0, SECONDS, reach * SECONDS);
  fill(`${OWN}22`, [project(0, 0, 0), rim[0], ...rim.slice(16).toReversed()]);
  for (let time = 1; time <= SECONDS; time++) line(`${OWN}66`, slice(0, 0, time, reach * time));
  line(INK, [project(0, 0, 0), project(0, 0, SECONDS + 0.6)], 0.6);
  for (let time = 1; time <= SECONDS; time++) text(`${time} s`, [2, project(0, 0, time)[1] + 4]);

  const tube = (colour: string, x: number, z: number, velocity: Point, size: number) => {
    const [foot, head] = [
      slice(x, z, 0, size),
      slice(x + velocity.x * SECONDS, z + velocity.z * SECONDS, SECONDS, size),
    ];
    fill(`${colour}66`, [foot[0], head[0], head[16], foot[16]]);
    for (const end of [foot, head]) fill(colour, end);
  };
  // A cylinder is as wide as both bodies together, so that the NPC itself is a line that must miss it.
  mind.neighbours.forEach((other, index) => {
    const colour = NEIGHBOUR_COLOURS[index % NEIGHBOUR_COLOURS.length];
    tube(colour, other.position.x - position.x, other.position.z - position.z, other.velocity, radius + other.radius);
  });
  line(INK, [project(0, 0, 0), project(mind.choice.x * SECONDS, mind.choice.z * SECONDS, SECONDS)], 2.5);
}
