import { greatest, least } from '../../plugin/analysis/statistics.ts';
import { COLOURS, element, Sheet } from '../../plugin/analysis/plots/svg.ts';

export interface Series {
  name: string;
  points: readonly (readonly [x: number, y: number])[];
  /** The default is a line with a dot at each point. */
  style?: 'line' | 'dots';
  /** Any CSS colour. */
  colour?: string;
}

export interface ChartOptions {
  title: string;
  /** The axes' labels. */
  x: string;
  y: string;
}

/** From zero or below, to a little past the greatest value. */
function extent(values: number[]): [number, number] {
  const [from, to] = [Math.min(0, least(values)), Math.max(0, greatest(values))];
  return [1.06 * from, to > from ? 1.06 * to : 1];
}

/** Draws series of points on shared axes, as SVG. Points that are not finite are left out. */
export function plotChart(series: readonly Series[], { title, x, y }: ChartOptions): string {
  const drawn = series.map(({ points }) => points.filter(([px, py]) => Number.isFinite(px + py)));
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => extent(drawn.flat().map((point) => point[axis])));
  const sheet = new Sheet([x0, y0, x1, y1], 480, 250);
  sheet.axes(x, y);
  series.forEach(({ name, style, colour: own }, i) => {
    const colour = own ?? COLOURS[i % COLOURS.length];
    sheet.key(name, colour);
    if (style !== 'dots') sheet.line(drawn[i].flat(), { stroke: colour, 'stroke-width': 2 });
    if (style === 'line') return;
    for (const [px, py] of drawn[i]) {
      sheet.add(element('circle', { cx: sheet.x(px), cy: sheet.y(py), r: 4, fill: colour }));
    }
  });
  return sheet.finish(title);
}
