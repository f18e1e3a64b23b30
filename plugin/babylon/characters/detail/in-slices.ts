// Loops over vertices or triangles that are too many for one frame.
import { breathe } from '../breathe.ts';

const STRETCH = 512;

/** Calls `visit` with each number below `count`, and breathes now and then. */
export async function forInSlices(count: number, visit: (index: number) => void): Promise<void> {
  for (let first = 0; first < count; first += STRETCH) {
    await breathe();
    for (let index = first, end = Math.min(count, first + STRETCH); index < end; index++) visit(index);
  }
}
