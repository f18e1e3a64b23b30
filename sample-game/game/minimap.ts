import type { Crowd, Point } from 'babylon-footfall/core';
import { palette } from '../scenery/palette.ts';
import * as town from '../town/layout.ts';

const PIXELS_PER_METRE = 4;

/** The town from above, with everyone in it, so that the player can choose a way round the thick of the crowd. */
export function drawMinimap(canvas: HTMLCanvasElement, crowd: Crowd, courier: Point, route: Point[]): void {
  const [west, south, east, north] = town.extent;
  canvas.width = (east - west) * PIXELS_PER_METRE;
  canvas.height = (north - south) * PIXELS_PER_METRE;
  const context = canvas.getContext('2d')!;
  context.setTransform(PIXELS_PER_METRE, 0, 0, -PIXELS_PER_METRE, -west * PIXELS_PER_METRE, north * PIXELS_PER_METRE);
  const fill = (colour: string, ...plots: town.Rect[]) => {
    context.fillStyle = colour;
    for (const [x0, z0, x1, z1] of plots) context.fillRect(x0, z0, x1 - x0, z1 - z0);
  };
  const dot = (colour: string, { x, z }: Point, radius: number) => {
    context.fillStyle = colour;
    context.beginPath();
    context.arc(x, z, radius, 0, 2 * Math.PI);
    context.fill();
  };

  fill(palette.grass, town.extent);
  fill(palette.water, [town.canal.west, south, town.canal.east, north]);
  fill(palette.roofs[0], ...[...town.houses, town.hall].map(({ plot }) => plot));
  fill(palette.trim, ...Object.values(town.floors), [
    town.canal.west,
    town.bridge.south,
    town.canal.east,
    town.bridge.north,
  ]);
  fill(palette.asphalt, town.road.plot);
  dot(palette.water, town.at(town.fountain.x, town.fountain.z), town.fountain.radius);

  context.fillStyle = palette.iron;
  const person = town.at(0, 0);
  for (const npc of crowd.getNpcs()) {
    crowd.getPosition(npc, person);
    context.fillRect(person.x - 0.3, person.z - 0.3, 0.6, 0.6);
  }
  if (route.length > 0) {
    Object.assign(context, { strokeStyle: palette.red, lineWidth: 0.7 }).beginPath();
    for (const { x, z } of [courier, ...route]) context.lineTo(x, z);
    context.stroke();
    dot(palette.red, route.at(-1)!, 2.2);
  }
  dot(palette.iron, courier, 2.4);
  dot(palette.gold, courier, 1.7);
}
