import { bridge, canal } from './layout.ts';
import type { Shapes } from './shapes.ts';

const PARAPET = 0.3;

/** The bridge's steps and deck, each a block from the ground up, with a parapet on both sides. */
export function addBridge(shapes: Shapes, stone: string, paving: string[]): void {
  const { south, north, steps, rise, tread } = bridge;
  const { west, east } = canal;
  const slab = (x0: number, x1: number, bottom: number, top: number) => {
    shapes.block(stone, [x0, south, x1, north], bottom, top, 0, paving[Math.round(top / rise) % paving.length]);
    for (const z of [south - PARAPET, north]) shapes.block(stone, [x0, z, x1, z + PARAPET], bottom, top + 0.8);
  };
  for (let step = 0; step < steps; step++) {
    const top = (steps - step) * rise;
    slab(west - (step + 1) * tread, west - step * tread, 0, top);
    slab(east + step * tread, east + (step + 1) * tread, 0, top);
  }
  slab(west, east, steps * rise - 0.35, steps * rise);
}
