// Draws posed characters side by side into a PNG, flat-shaded and with no browser.
import { PNG } from 'pngjs';
import { yawRotation } from '../../plugin/babylon/characters/posture.ts';
import { VERTEX_SIZE } from '../../plugin/babylon/characters/skin.ts';
import { skinVertex } from './skinned-walk.ts';

/** Pixels. */
const CELL = { width: 64, height: 104, floor: 6 };
const TINTS = { walk: [150, 190, 230], run: [235, 180, 130] };

export class ContactSheet {
  constructor(columns, rows) {
    this.png = new PNG({ width: columns * CELL.width, height: rows * CELL.height });
    this.png.data.fill(255);
    this.depths = new Float32Array(this.png.width * this.png.height).fill(-Infinity);
  }

  /** A frame of the clip that the character uses for `role`, seen from the front quarter. */
  draw(column, row, { baked: { skin, clipSet, clips } }, role) {
    const { rig } = clipSet;
    const posture = clips.find((clip) => clip.used && clip.role === role).cycle.frames[2];
    const size = (0.88 * CELL.height) / rig.height;
    for (const { vertices, indices } of skin.meshes) {
      const points = Array.from({ length: vertices.length / VERTEX_SIZE }, (_, vertex) => {
        const point = skinVertex(rig, posture, vertices, vertex).applyRotationQuaternion(yawRotation(1.1));
        point.multiplyInPlace({ _x: size, _y: -size, _z: size });
        return point.addInPlaceFromFloats((column + 0.5) * CELL.width, (row + 1) * CELL.height - CELL.floor, 0);
      });
      for (let at = 0; at < indices.length; at += 3)
        this.fill(points[indices[at]], points[indices[at + 1]], points[indices[at + 2]], TINTS[role]);
    }
  }

  fill(a, b, c, tint) {
    const { width, height, data } = this.png;
    const [u, v] = [b.subtract(a), c.subtract(a)];
    const normal = u.cross(v);
    if (normal.z === 0) return;
    const light =
      0.35 +
      0.65 * Math.max(0, (0.4 * normal.x - 0.5 * normal.y + 0.77 * normal.z) / normal.length() / Math.sign(normal.z));
    const span = (axis, limit) => [
      Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]))),
      Math.min(limit - 1, Math.max(a[axis], b[axis], c[axis])),
    ];
    const [[left, right], [top, bottom]] = [span('x', width), span('y', height)];
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x - a.x) * v.y - (y - a.y) * v.x) / normal.z;
        const t = ((y - a.y) * u.x - (x - a.x) * u.y) / normal.z;
        const depth = a.z + s * u.z + t * v.z;
        if (s < 0 || t < 0 || s + t > 1 || depth <= this.depths[y * width + x]) continue;
        this.depths[y * width + x] = depth;
        data.set(
          tint.map((channel) => channel * light),
          4 * (y * width + x),
        );
      }
    }
  }

  toBytes() {
    return PNG.sync.write(this.png);
  }
}
