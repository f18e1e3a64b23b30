// One NPC's mind: on the floor, and in the panel.
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Npc, Point } from 'babylon-footfall/core';
import { byId, setRows, setText } from '../shared/dom.ts';
import { at } from '../town/layout.ts';
import { GroundLines, type Line } from './lines.ts';
import { drawSections, drawSpaceTime, NEIGHBOUR_COLOURS } from './mind-pictures.ts';

const INK = Color4.FromHexString('#23293aff');

/** Several circles close together, since a line is one pixel wide. */
const ring = (colour: Color4, { x, y, z }: Point, radius: number): Line[] =>
  [0, 0.015, 0.03, 0.045].map((inset) => ({
    colour,
    points: Array.from({ length: 21 }, (_, step) => {
      const angle = (step * Math.PI) / 10;
      return at(x + (radius - inset) * Math.sin(angle), z + (radius - inset) * Math.cos(angle), y);
    }),
  }));

const speedOf = ({ x, z }: Point) => `${Math.hypot(x, z).toFixed(2)} m/s`;

export class MindView {
  npc?: Npc;
  private readonly lines: GroundLines;

  constructor(
    scene: Scene,
    private readonly crowd: Crowd,
  ) {
    this.lines = new GroundLines(scene);
  }

  draw(): void {
    const { crowd } = this;
    const npc = (this.npc = this.npc !== undefined && crowd.has(this.npc) ? this.npc : undefined);
    byId('mind').hidden = npc === undefined;
    if (npc === undefined) return this.lines.draw([]);

    const mind = crowd.getMind(npc);
    const position = crowd.getPosition(npc, at(0, 0));
    const thinker = { mind, position, facing: crowd.getFacing(npc), radius: crowd.getSettings(npc).radius };
    this.lines.draw([
      ...ring(INK, position, thinker.radius + 0.2),
      ...mind.footfalls.flatMap((footfall) => ring(INK, footfall.position, 0.07)),
      ...mind.neighbours.flatMap((other, index) => {
        const colour = Color4.FromHexString(`${NEIGHBOUR_COLOURS[index % NEIGHBOUR_COLOURS.length]}ff`);
        return [...ring(colour, other.position, other.radius + 0.15), { colour, points: [position, other.position] }];
      }),
    ]);
    drawSections(byId<HTMLCanvasElement>('sections-picture'), thinker);
    drawSpaceTime(byId<HTMLCanvasElement>('space-time-picture'), thinker);
    setText('mind-state', crowd.getState(npc));
    const costs = mind.sections.map(({ cost }) => cost).filter(Number.isFinite);
    setRows('mind-figures', [
      ['Wish, choice', `${speedOf(mind.wish)}, ${speedOf(mind.choice)}`],
      ['Costs', costs.length > 0 ? `${Math.min(...costs).toFixed(2)} to ${Math.max(...costs).toFixed(2)}` : 'none'],
      ['Remembers', `${mind.neighbours.length}, within ${mind.range.toFixed(1)} m`],
      ['Density', `${mind.density.toFixed(2)} /m²`],
      [
        'Footfalls',
        mind.footfalls
          .slice(0, 2)
          .map(({ foot, time }) => `${foot} ${time.toFixed(1)} s`)
          .join(', '),
      ],
    ]);
  }
}
