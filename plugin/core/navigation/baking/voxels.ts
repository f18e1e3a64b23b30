// Recast's voxels, read straight from the heap: its binding makes a lasting wrapper object for each struct that it is asked for.
import type { RawModule } from 'recast-navigation';

type Module = typeof RawModule;

/** An rcSpan is two words: 13 bits of bottom, 13 of top and 6 of area; then the address of the span above. */
const topOf = (word: number) => (word >>> 13) & 0x1fff;
const AREA_SHIFT = 26;
/** Regions from this number up are a tile's rim, on every storey alike. */
export const RIM_REGION = 0x8000;

/**
 * Makes ground of narrow, steep strips that have ground on both sides: the grooves between bevelled floor tiles, and
 * sills. A foot spans them, where Recast would part the floor. `width` is in cells, and `climb` in voxels.
 */
export function bridgeGrooves(module: Module, field: RawModule.rcHeightfield, width: number, climb: number): void {
  const heap = module.HEAPU32,
    side = field.width;
  // After the two sizes, the two corners and the two cell sizes comes the address of the columns.
  const columns = heap[(module.getPointer(field) >>> 2) + 10] >>> 2;
  /** The area of the first ground along one direction, and how many cells away it is, as area * 256 + cells. */
  const groundToward = (column: number, step: number, top: number) => {
    for (let cells = 1; cells <= width; cells++) {
      let span = heap[columns + column + cells * step] >>> 2;
      while (span && Math.abs(topOf(heap[span]) - top) > climb) span = heap[span + 1] >>> 2;
      if (!span) return 0;
      if (heap[span] >>> AREA_SHIFT) return (heap[span] >>> AREA_SHIFT) * 256 + cells;
    }
    return 0;
  };
  const bridged: number[] = [];
  for (let row = width; row < side - width; row++) {
    for (let column = row * side + width; column < (row + 1) * side - width; column++) {
      for (let span = heap[columns + column] >>> 2; span; span = heap[span + 1] >>> 2) {
        if (heap[span] >>> AREA_SHIFT) continue;
        // Across, along, and both diagonals, for where two grooves meet.
        for (const step of [1, side, side + 1, side - 1]) {
          const ahead = groundToward(column, step, topOf(heap[span]));
          const behind = ahead && groundToward(column, -step, topOf(heap[span]));
          if (!behind || (ahead & 255) + (behind & 255) > width + 1) continue;
          bridged.push(span, ahead >>> 8);
          break;
        }
      }
    }
  }
  for (let i = 0; i < bridged.length; i += 2) heap[bridged[i]] |= bridged[i + 1] << AREA_SHIFT;
}

/** The open spans of a baked tile, each with its height in voxels and its region. Valid until Recast next allocates. */
export class Floors {
  private readonly cells: Uint32Array;
  private readonly spans: Uint16Array;
  private readonly side: number;

  constructor(module: Module, compact: RawModule.rcCompactHeightfield) {
    this.cells = module.HEAPU32.subarray(module.getPointer(compact.get_cells(0)) >>> 2);
    this.spans = module.HEAPU16.subarray(module.getPointer(compact.get_spans(0)) >>> 1);
    this.side = compact.width;
  }

  /** Whether any region lies above itself. */
  winds(): boolean {
    for (const cell of this.cells.subarray(0, this.side * this.side)) {
      for (let span = cell & 0xffffff, end = span + (cell >>> 24); span < end - 1; span++) {
        const region = this.spans[4 * span + 1];
        if (region === 0 || region >= RIM_REGION) continue;
        for (let above = span + 1; above < end; above++) if (this.spans[4 * above + 1] === region) return true;
      }
    }
    return false;
  }

  /** Whether `accept` takes the region of any span in or beside a cell whose height is within `slack` of `height`. */
  some(column: number, row: number, height: number, slack: number, accept: (region: number) => boolean): boolean {
    for (let k = 0; k < 9; k++) {
      const cell = this.cells[(row + Math.floor(k / 3) - 1) * this.side + column + (k % 3) - 1];
      for (let span = cell & 0xffffff, end = span + (cell >>> 24); span < end; span++) {
        if (Math.abs(this.spans[4 * span] - height) <= slack && accept(this.spans[4 * span + 1])) return true;
      }
    }
    return false;
  }
}
