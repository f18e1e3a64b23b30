// Plots of the ground, seen from above.
import { checkNumber } from '../../core/support/checks.ts';
import { checkLayout, sampledTracks, quote } from '../checks.ts';
import { forEachStride } from '../measures/speed.ts';
import { greatest, least } from '../statistics.ts';
import { displacementOf, extentOf, grow, type Layout, type Track, type Trajectories } from '../trajectories.ts';
import { COLOURS, element, Sheet } from './svg.ts';

export interface PlanOptions extends Layout {
  title?: string;
  /** The longer side of the plotted ground, in pixels. The default is 640. */
  size?: number;
}

export interface HeatMapOptions extends PlanOptions {
  /** The default is `density`. */
  show?: 'density' | 'speed';
  /** The side of a cell, m. The default is 0.5, or more for a large place. */
  cellSize?: number;
}

/** A sample nearer than this many pixels to the line through its neighbours is not drawn. */
const TOLERANCE = 0.3;
const MOST_CELLS_A_SIDE = 400;
/** From pale yellow to deep red, darker at each step. */
const HEAT = ['#fff3b0', '#fdd26e', '#fca044', '#ee6530', '#c42b26', '#7a0a24'];
const WAYS = ['towards +x', 'towards −x', 'towards +z', 'towards −z'];
const WAY_COLOURS = [COLOURS[0], COLOURS[1], COLOURS[3], COLOURS[4]];

function openPlan(trajectories: Trajectories, options: PlanOptions) {
  const tracks = sampledTracks(trajectories);
  checkLayout(options);
  const { walls, size = 640 } = options;
  checkNumber(size, 'size', 50, 20_000);
  const bounds = grow(extentOf(tracks, walls), 0.5);
  const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const scale = size / Math.max(width, height);
  const sheet = new Sheet(bounds, scale * width, scale * height);
  sheet.axes('x, m', 'z, m');
  return { sheet, bounds, scale, tracks };
}

function drawLayout(sheet: Sheet, { walls = [], area, line }: Layout): void {
  for (const wall of walls) sheet.line(wall, { stroke: '#222', 'stroke-width': 2, 'stroke-linecap': 'square' });
  const dashed = { stroke: '#222', 'stroke-dasharray': '4 3' };
  if (line) sheet.line(line, dashed);
  if (!area) return;
  const [x0, z0, x1, z1] = area;
  sheet.line([x0, z0, x1, z0, x1, z1, x0, z1, x0, z0], dashed);
}

/** Douglas and Peucker's simplification. */
function simplify(xz: number[], tolerance: number): number[] {
  const kept = xz.slice(0, 2);
  const ends = [xz.length - 2];
  for (let a = 0; ends.length > 0;) {
    const b = ends[ends.length - 1];
    const [dx, dz] = [xz[b] - xz[a], xz[b + 1] - xz[a + 1]];
    let [farthest, distance] = [0, tolerance];
    for (let i = a + 2; i < b; i += 2) {
      const [px, pz] = [xz[i] - xz[a], xz[i + 1] - xz[a + 1]];
      const along = Math.max(0, Math.min(1, (px * dx + pz * dz) / (dx * dx + dz * dz) || 0));
      const off = Math.hypot(px - along * dx, pz - along * dz);
      if (off > distance) [farthest, distance] = [i, off];
    }
    if (farthest) ends.push(farthest);
    else {
      a = ends.pop()!;
      kept.push(xz[a], xz[a + 1]);
    }
  }
  return kept;
}

function wayOf(track: Track): number {
  const [dx, dz] = displacementOf(track);
  // The border lies off the diagonal, where it would split a stream that runs at 45°.
  return Math.abs(dx) >= 0.8 * Math.abs(dz) ? Number(dx < 0) : 2 + Number(dz < 0);
}

/** Draws every track as SVG, coloured by the way it goes, with a dot at its end. */
export function plotTracks(trajectories: Trajectories, options: PlanOptions = {}): string {
  const { sheet, scale, tracks } = openPlan(trajectories, options);
  const opacity = tracks.length > 20 ? 0.5 : 1;
  for (const track of tracks) {
    const colour = WAY_COLOURS[wayOf(track)];
    const [x, z] = track.xz.slice(-2);
    sheet.line(simplify(track.xz, TOLERANCE / scale), { stroke: colour, opacity });
    sheet.add(element('circle', { cx: sheet.x(x), cy: sheet.y(z), r: 2, fill: colour }));
  }
  for (const way of [...new Set(tracks.map(wayOf))].sort()) sheet.key(WAYS[way], WAY_COLOURS[way]);
  drawLayout(sheet, options);
  return sheet.finish(options.title ?? 'Tracks');
}

/** Draws the mean density, or the mean speed, in each cell of a grid as SVG. */
export function plotHeatMap(trajectories: Trajectories, options: HeatMapOptions = {}): string {
  const { sheet, bounds, scale, tracks } = openPlan(trajectories, options);
  const [x0, z0, x1, z1] = bounds;
  const longest = Math.max(x1 - x0, z1 - z0);
  const { show = 'density', cellSize = Math.max(0.5, longest / 100) } = options;
  if (show !== 'density' && show !== 'speed') throw new RangeError(`show is "density" or "speed", not ${quote(show)}.`);
  checkNumber(cellSize, 'cellSize', +(longest / MOST_CELLS_A_SIDE).toPrecision(2), Infinity);

  const columns = Math.ceil((x1 - x0) / cellSize);
  const cells = new Map<number, { sum: number; count: number }>();
  const add = (x: number, z: number, value: number) => {
    const index = Math.floor((z - z0) / cellSize) * columns + Math.floor((x - x0) / cellSize);
    const { sum, count } = cells.get(index) ?? { sum: 0, count: 0 };
    cells.set(index, { sum: sum + value, count: count + 1 });
  };
  const { interval } = trajectories;
  for (const track of tracks) {
    if (show === 'speed') forEachStride(track, interval, add);
    else for (let i = 0; i < track.xz.length; i += 2) add(track.xz[i], track.xz[i + 1], 1);
  }
  const samples =
    greatest(tracks.map(({ start, xz }) => start / interval + xz.length / 2)) -
    least(tracks.map(({ start }) => start / interval));
  const values = [...cells.values()].map(
    ({ sum, count }) => sum / (show === 'speed' ? count : samples * cellSize ** 2),
  );

  const band = +(Math.max(1e-6, greatest(values)) / HEAT.length).toPrecision(2);
  [...cells.keys()].forEach((index, i) => {
    const x = sheet.x(x0 + (index % columns) * cellSize);
    const y = sheet.y(z0 + (Math.floor(index / columns) + 1) * cellSize);
    const fill = HEAT[Math.min(HEAT.length - 1, Math.floor(values[i] / band))];
    const side = cellSize * scale + 0.1;
    sheet.add(element('rect', { x, y, width: side, height: side, fill, 'shape-rendering': 'crispEdges' }));
  });
  const unit = show === 'speed' ? 'm/s' : 'people/m²';
  HEAT.forEach((colour, i) =>
    sheet.key(`${+(i * band).toPrecision(3)}+${i === HEAT.length - 1 ? ` ${unit}` : ''}`, colour),
  );
  drawLayout(sheet, options);
  return sheet.finish(options.title ?? `Mean ${show}`);
}
