// Engines round Math.sin, Math.exp and their kin differently, and a crowd amplifies the last bit.
// These stand-ins use only operations that IEEE 754 fixes, so every engine gives the same crowd.

/** Anything with `x`, `y` and `z`, so a Babylon `Vector3` fits. */
export interface Point {
  x: number;
  y: number;
  z: number;
}

/** A plain copy. A Babylon vector keeps its numbers under other names. */
export const pointOf = ({ x, y, z }: Point): Point => ({ x, y, z });

export const TAU = 2 * Math.PI;

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

export function length(x: number, z: number): number {
  return Math.sqrt(x * x + z * z);
}

/** e to the x, within a millionth for x from -10 to 10: a Taylor series of x/64, squared six times. */
export function exp(x: number): number {
  if (x < -40) return 0;
  const t = x / 64;
  let y = 1 + t * (1 + t * (1 / 2 + t * (1 / 6 + t * (1 / 24 + t * (1 / 120 + t / 720)))));
  for (let i = 0; i < 6; i++) y *= y;
  return y;
}

export function sin(angle: number): number {
  let x = angle - TAU * Math.round(angle / TAU);
  if (x > Math.PI / 2) x = Math.PI - x;
  else if (x < -Math.PI / 2) x = -Math.PI - x;
  const s = x * x;
  return x * (1 - (s / 6) * (1 - (s / 20) * (1 - (s / 42) * (1 - (s / 72) * (1 - (s / 110) * (1 - s / 156))))));
}

export function cos(angle: number): number {
  return sin(angle + Math.PI / 2);
}

/** The same angle, from -π to π. */
export const wrap = (angle: number) => angle - TAU * Math.round(angle / TAU);

/** As `Math.atan2`, within a hundred-millionth: the angle is halved four times, and then a short series will do. */
export function atan2(y: number, x: number): number {
  if (x < 0) return (y < 0 ? -Math.PI : Math.PI) - atan2(y, -x);
  for (let i = 0; i < 4; i++) x += Math.sqrt(x * x + y * y);
  const t = y / (x || 1);
  return 16 * t * (1 - t * t * (1 / 3 - t * t * (1 / 5 - (t * t) / 7)));
}

/** A seeded stream of random numbers (Tommy Ettinger's Mulberry32), whose whole state is one integer. */
export class Random {
  state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 4294967296;
  }

  /** Bell-shaped, with mean 0 and standard deviation 1, and never beyond 3. */
  bell(): number {
    return 2 * (this.next() + this.next() + this.next()) - 3;
  }
}
