import type { Rect } from './layout.ts';

export type Corner = readonly [x: number, y: number, z: number];

const circle = ([x, y, z]: Corner, radius: number, sides: number) =>
  Array.from({ length: sides }, (_, side): Corner => {
    const angle = (2 * Math.PI * (side + 0.5)) / sides;
    return [x + radius * Math.sin(angle), y, z + radius * Math.cos(angle)];
  });

/** Flat-shaded, coloured triangles, wound as Recast and glTF want them. */
export class Shapes {
  readonly positions: number[] = [];
  readonly normals: number[] = [];
  /** One `#rrggbb` for each vertex. */
  readonly colours: string[] = [];
  readonly indices: number[] = [];
  private place = (corner: Corner) => corner;

  /** Runs `draw` in a space whose origin is at this place, and whose +z is the way it faces. */
  within({ x, y = 0, z, facing = 0 }: { x: number; y?: number; z: number; facing?: number }, draw: () => void): void {
    const outer = this.place;
    const [sin, cos] = [Math.sin(facing), Math.cos(facing)];
    this.place = ([a, b, c]) => outer([x + a * cos + c * sin, y + b, z - a * sin + c * cos]);
    draw();
    this.place = outer;
  }

  /** A convex polygon. Its normal points along the cross product of its first two edges. */
  face(colour: string, ...corners: Corner[]): void {
    const points = corners.map(this.place);
    // From its diagonals, so that a quad with two corners in one place still has a normal.
    const between = (from: Corner, to: Corner) => to.map((value, axis) => value - from[axis]);
    const [u, v] = [between(points[0], points[2]), between(points[1], points.at(-1)!)];
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const length = Math.hypot(...normal);
    const first = this.colours.length;
    for (const point of points) {
      this.positions.push(...point);
      this.normals.push(...normal.map((value) => value / length));
      this.colours.push(colour);
    }
    for (let index = 2; index < points.length; index++) this.indices.push(first, first + index - 1, first + index);
  }

  floor(colour: string, [x0, z0, x1, z1]: Rect, y = 0): void {
    this.face(colour, [x0, y, z0], [x0, y, z1], [x1, y, z1], [x1, y, z0]);
  }

  /** An upright rectangle that faces +z. */
  panel(colour: string, x: number, bottom: number, z: number, width: number, height: number): void {
    const [x0, x1, top] = [x - width / 2, x + width / 2, bottom + height];
    this.face(colour, [x0, bottom, z], [x1, bottom, z], [x1, top, z], [x0, top, z]);
  }

  /** A box with no underside. Its top is drawn in by `taper` metres. */
  block(colour: string, plot: Rect, bottom: number, top: number, taper = 0, topColour = colour): void {
    const ring = ([x0, z0, x1, z1]: Rect, y: number, inset: number): Corner[] => [
      [x0 + inset, y, z0 + inset],
      [x0 + inset, y, z1 - inset],
      [x1 - inset, y, z1 - inset],
      [x1 - inset, y, z0 + inset],
    ];
    this.join(colour, ring(plot, bottom, 0), ring(plot, top, taper), topColour);
  }

  /** A box given by the middle of its base and its size. */
  box(colour: string, [x, y, z]: Corner, [width, height, depth]: Corner, taper = 0, topColour = colour): void {
    this.block(colour, [x - width / 2, z - depth / 2, x + width / 2, z + depth / 2], y, y + height, taper, topColour);
  }

  /** A solid of revolution through `[radius, height]` pairs, from the bottom up. */
  lathe(colour: string, [x, y, z]: Corner, profile: [number, number][], sides = 8): void {
    const rings = profile.map(([radius, height]) => circle([x, y + height, z], radius, sides));
    rings.slice(1).forEach((ring, index) => {
      const capped = index === rings.length - 2 && profile[index + 1][0] > 0;
      this.join(colour, rings[index], ring, capped ? colour : undefined);
    });
  }

  post(colour: string, base: Corner, radius: number, height: number, sides = 6): void {
    this.lathe(
      colour,
      base,
      [
        [radius, 0],
        [radius, height],
      ],
      sides,
    );
  }

  /** A flat ring about the origin. */
  ring(colour: string, y: number, inner: number, outer: number, sides = 28): void {
    this.join(colour, circle([0, y, 0], outer, sides), circle([0, y, 0], inner, sides));
  }

  /** A polygon that faces +z, such as a clock's dial or a wheel. */
  disc(colour: string, [x, y, z]: Corner, radius: number, sides = 12): void {
    const corner = (_: unknown, side: number): Corner => {
      const angle = (2 * Math.PI * side) / sides;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
    };
    this.face(colour, ...Array.from({ length: sides }, corner));
  }

  private join(colour: string, lower: Corner[], upper: Corner[], topColour?: string): void {
    lower.forEach((corner, index) => {
      const next = (index + 1) % lower.length;
      this.face(colour, corner, lower[next], upper[next], upper[index]);
    });
    if (topColour) this.face(topColour, ...upper);
  }
}
