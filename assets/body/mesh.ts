// A skinned, vertex-coloured mesh, put together from lofts (rings joined by quads) and boxes.
import { hang, Quaternion, turn, vec, Vector3 } from '../maths.ts';

/** One bone, or the share of each of several. */
export type Skin = string | Record<string, number>;

/** An sRGB colour, or a shade from 0 to 1 of the top's colour. */
export type Paint = string | number;

export interface Ring {
  at: Vector3;
  /** Half the width and half the depth. */
  size: [number, number];
  skin: Skin | ((point: Vector3) => Skin);
  /** Paints the band from this ring on, until another ring brings a paint. */
  paint?: Paint | ((side: number) => Paint);
  /** Radians by which the ring's front is raised. */
  tilt?: number;
}

export interface Vertex {
  position: Vector3;
  normal: Vector3;
  skin: Skin;
  paint: Paint;
}

export class Mesh {
  readonly vertices: Vertex[] = [];
  readonly indices: number[] = [];

  /**
   * Joins rings, listed up the y axis once `rotation` is undone. Side 0 is the face at the front.
   * A ring of no size closes an end.
   */
  loft(sideCount: number, rings: Ring[], rotation = Quaternion.Identity()): void {
    const points = rings.flatMap(({ at, size, tilt = 0 }) =>
      Array.from({ length: sideCount }, (_, side) => {
        const angle = (2 * Math.PI * (side - 0.5)) / sideCount;
        const z = Math.cos(angle) * size[1];
        return vec(Math.sin(angle) * size[0], z * Math.tan(tilt), z)
          .applyRotationQuaternion(rotation)
          .add(at);
      }),
    );
    const corner = (ring: number, side: number) => ring * sideCount + (rings[ring].size[0] ? side % sideCount : 0);
    const normals = points.map(() => Vector3.Zero());
    const made = new Map<string, number>();
    let brush: NonNullable<Ring['paint']> = 1;
    for (let ring = 0; ring + 1 < rings.length; ring++) {
      brush = rings[ring].paint ?? brush;
      for (let side = 0; side < sideCount; side++) {
        const paint = typeof brush === 'function' ? brush(side) : brush;
        const [a, b] = [corner(ring, side), corner(ring, side + 1)];
        const [c, d] = [corner(ring + 1, side + 1), corner(ring + 1, side)];
        const normal = points[c].subtract(points[a]).cross(points[d].subtract(points[b]));
        for (const index of new Set([a, b, c, d])) normals[index].addInPlace(normal);
        for (const index of [...(a === b ? [] : [a, b, c]), ...(c === d ? [] : [a, c, d])]) {
          const key = `${index} ${paint}`;
          if (!made.has(key)) {
            const { skin } = rings[Math.floor(index / sideCount)];
            const position = points[index];
            made.set(key, this.vertices.length);
            this.vertices.push({
              position,
              normal: normals[index],
              skin: typeof skin === 'function' ? skin(position) : skin,
              paint,
            });
          }
          this.indices.push(made.get(key)!);
        }
      }
    }
    for (const normal of normals) normal.normalize();
  }

  ball(at: Vector3, radii: Vector3, skin: Skin, paint: Paint, sideCount = 6, bands = 4): void {
    const rings = Array.from({ length: bands + 1 }, (_, ring): Ring => {
      const angle = (Math.PI * ring) / bands;
      const width = ring % bands ? Math.sin(angle) : 0;
      return {
        at: at.add(vec(0, -Math.cos(angle) * radii.y, 0)),
        size: [radii.x * width, radii.z * width],
        skin,
        paint,
      };
    });
    this.loft(sideCount, rings);
  }

  /** An open tube. */
  rod(from: Vector3, to: Vector3, radius: number, skin: Skin, paint: Paint, sideCount = 4): void {
    const direction = from.subtract(to).normalize();
    const rotation = hang(direction, Math.abs(direction.x) > 0.9 ? vec(0, 0, 1) : vec(1, 0, 0));
    const rings = [from, to].map((at): Ring => ({ at, size: [radius, radius], skin, paint }));
    this.loft(sideCount, rings, rotation);
  }

  /** A flat rectangle that faces +z until it is rotated. */
  patch(at: Vector3, width: number, height: number, skin: Skin, paint: Paint, rotation = Quaternion.Identity()): void {
    const first = this.vertices.length;
    const normal = vec(0, 0, 1).applyRotationQuaternion(rotation);
    for (const corner of [vec(-1, -1, 0), vec(1, -1, 0), vec(1, 1, 0), vec(-1, 1, 0)]) {
      const offset = corner.multiplyByFloats(width / 2, height / 2, 0).applyRotationQuaternion(rotation);
      this.vertices.push({ position: offset.add(at), normal, skin, paint });
    }
    this.indices.push(...[0, 1, 2, 0, 2, 3].map((index) => first + index));
  }

  box(at: Vector3, size: Vector3, skin: Skin, paint: Paint): void {
    const quarter = Math.PI / 2;
    for (const sign of [1, -1]) {
      const half = size.scale(sign / 2);
      this.patch(at.add(vec(0, 0, half.z)), size.x, size.y, skin, paint, turn(quarter - sign * quarter));
      this.patch(at.add(vec(half.x, 0, 0)), size.z, size.y, skin, paint, turn(sign * quarter));
      this.patch(at.add(vec(0, half.y, 0)), size.x, size.z, skin, paint, turn(0, -sign * quarter));
    }
  }
}
