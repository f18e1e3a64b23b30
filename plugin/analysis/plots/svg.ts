// What every plot shares: a sheet with a title, axes and a scale from data to the page.
import type { Area } from '../trajectories.ts';

/** Okabe and Ito's colours, which stay apart for the colour-blind. */
export const COLOURS = ['#0072b2', '#d55e00', '#222222', '#009e73', '#cc79a7', '#e69f00'];

const MARGIN = { left: 56, right: 20, top: 56, bottom: 44 };

/** Keeps text as text, in an element or an attribute. XML has no way to write a control character. */
const escapeXml = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const short = (value: number) => `${+value.toFixed(1)}`;

export function element(name: string, attributes: Record<string, string | number>, text?: string): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? short(value) : escapeXml(value)}"`)
    .join('');
  return text === undefined ? `<${name}${written}/>` : `<${name}${written}>${escapeXml(text)}</${name}>`;
}

/** Round values between two bounds, about `count` of them. */
function ticks(from: number, to: number, count: number): number[] {
  const rough = (to - from) / Math.max(2, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.99 * rough)!;
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => +((first + i) * step).toPrecision(10));
}

export class Sheet {
  private readonly parts: string[] = [];
  private keyEnd = MARGIN.left;

  /** `width` and `height` are those of the plotted area, in pixels. */
  constructor(
    private readonly bounds: Area,
    private readonly width: number,
    private readonly height: number,
  ) {}

  x(value: number): number {
    return MARGIN.left + (this.width * (value - this.bounds[0])) / (this.bounds[2] - this.bounds[0]);
  }

  y(value: number): number {
    return MARGIN.top + (this.height * (this.bounds[3] - value)) / (this.bounds[3] - this.bounds[1]);
  }

  add(part: string): void {
    this.parts.push(part);
  }

  /** A line through x and y values in turn. */
  line(xy: readonly number[], style: Record<string, string | number>): void {
    const points = xy.map((value, i) => short(i % 2 ? this.y(value) : this.x(value))).join(' ');
    this.add(element('polyline', { points, fill: 'none', ...style }));
  }

  /** Adds an entry to the key under the title. */
  key(label: string, colour: string): void {
    this.add(element('rect', { x: this.keyEnd, y: 35, width: 11, height: 11, fill: colour }));
    this.add(element('text', { x: this.keyEnd + 15, y: 45 }, label));
    this.keyEnd += 28 + 6.6 * label.length;
  }

  axes(xLabel: string, yLabel: string): void {
    const [x0, y0, x1, y1] = this.bounds;
    const [bottom, grid] = [this.y(y0), { stroke: '#e6e6e6' }];
    for (const x of ticks(x0, x1, this.width / 60)) {
      this.line([x, y0, x, y1], grid);
      this.add(element('text', { x: this.x(x), y: bottom + 16, 'text-anchor': 'middle' }, `${x}`));
    }
    for (const y of ticks(y0, y1, this.height / 35)) {
      this.line([x0, y, x1, y], grid);
      this.add(element('text', { x: MARGIN.left - 6, y: this.y(y) + 4, 'text-anchor': 'end' }, `${y}`));
    }
    this.add(element('text', { x: this.x((x0 + x1) / 2), y: bottom + 35, 'text-anchor': 'middle' }, xLabel));
    const transform = `translate(16 ${short(this.y((y0 + y1) / 2))}) rotate(-90)`;
    this.add(element('text', { transform, 'text-anchor': 'middle' }, yLabel));
  }

  finish(title: string): string {
    const right = Math.max(MARGIN.left + this.width, this.keyEnd, MARGIN.left + 8.5 * title.length);
    const [width, height] = [Math.ceil(right + MARGIN.right), Math.ceil(MARGIN.top + this.height + MARGIN.bottom)];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
        ' role="img" font-family="sans-serif" font-size="12" fill="#222" stroke-linejoin="round">',
      element('title', {}, title),
      element('rect', { width, height, fill: '#fff' }),
      element('text', { x: MARGIN.left, y: 22, 'font-size': 14, 'font-weight': 'bold' }, title),
      ...this.parts,
      '</svg>\n',
    ].join('\n');
  }
}
