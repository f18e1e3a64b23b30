// Says what is probably wrong with a level that cannot, or should not, be baked.
import { NavigationError } from '../errors.ts';
import { cornersOf, type Level, UNWALKABLE } from './level.ts';
import type { BakeSettings } from './settings.ts';

/** The most cells of one bake: a square of 3.2 km at the default cell size. */
export const MOST_CELLS = 1024e6;
/** Under this many cells a bake takes seconds, so the units are not questioned. */
const QUICK_CELLS = 16e6;
/** Past these a level is more likely in centimetres, m: the usual wall, and with no walls the width and the usual triangle. */
const TALLEST_WALL = 80,
  WIDEST_BARE_FLOOR = 950,
  LONGEST_BARE_TRIANGLE = 50;
/** A level both wider and taller than these is too, m. */
const WIDEST_BUILDING = 1500,
  TALLEST_BUILDING = 150;
const SAMPLES = 2000;

const widthOf = ({ walkable }: Level) => Math.max(walkable.maxX - walkable.minX, walkable.maxZ - walkable.minZ);
const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];

export function checkUnits(level: Level, { cellSize }: BakeSettings): void {
  const width = widthOf(level);
  if (level.groundArea < QUICK_CELLS * cellSize * cellSize) return;
  const walls: number[] = [],
    floors: number[] = [];
  let low = Infinity,
    high = -Infinity;
  for (let triangle = 0; triangle < level.areas.length; triangle += Math.ceil(level.areas.length / SAMPLES)) {
    const c = cornersOf(level, triangle);
    const span = (axis: number) =>
      Math.max(c[axis], c[axis + 3], c[axis + 6]) - Math.min(c[axis], c[axis + 3], c[axis + 6]);
    const flatArea = Math.abs((c[3] - c[0]) * (c[8] - c[2]) - (c[5] - c[2]) * (c[6] - c[0]));
    if (level.areas[triangle] !== UNWALKABLE) floors.push(Math.max(span(0), span(2)));
    else if (flatArea < 0.05 * span(1) * Math.max(span(0), span(2))) walls.push(span(1));
    low = Math.min(low, c[1]);
    high = Math.max(high, c[1]);
  }
  // Hills have no upright faces, and are tall in any unit.
  const built = walls.length > floors.length / 4;
  const suspect = built
    ? median(walls) > TALLEST_WALL || (width > WIDEST_BUILDING && high - low > TALLEST_BUILDING && median(floors) > 5)
    : width > WIDEST_BARE_FLOOR && median(floors) > LONGEST_BARE_TRIANGLE;
  if (!suspect) return;
  throw new NavigationError(
    'units',
    `The level is ${Math.round(width)} m wide${built ? ` with walls ${Math.round(median(walls))} m tall` : ''}, so its units may be centimetres or millimetres. ` +
      'Scale it to metres. If it really is that large, pass checkUnits: false, and consider a larger cellSize.',
  );
}

export function tooLarge(level: Level, { cellSize }: BakeSettings): NavigationError {
  return new NavigationError(
    'too-large',
    `The level is ${Math.round(widthOf(level))} m wide, and at cellSize ${cellSize} its ground is past the limit of ${MOST_CELLS / 1e6} million cells. ` +
      'Check that its units are metres and not centimetres, raise cellSize, or leave out ground that nobody walks on.',
  );
}

export function nothingWalkable(level: Level, settings: BakeSettings): NavigationError {
  const { agentRadius, agentHeight, maxSlope, cellSize } = settings;
  let cause = `No ground is wider than two agentRadius (${agentRadius} m) and two cells (${cellSize} m), with ${agentHeight} m of headroom. Check the units, the winding of the floors and those options.`;
  if (!level.areas.length) cause = 'It has no triangles. Pass the floor as well as the walls.';
  else if (level.facingDown > 0.9)
    cause = 'Its floors face down. Reverse the winding: swap two indices of each triangle.';
  else if (!level.groundArea)
    cause = `Every triangle is steeper than maxSlope (${maxSlope}°). Check that y is up and that the floor is included, or raise the slope.`;
  else if (widthOf(level) < 4 * (agentRadius + cellSize))
    cause = `It is only ${+widthOf(level).toPrecision(2)} m wide. Check that its units are metres, or lower agentRadius and cellSize.`;
  return new NavigationError('nothing-walkable', `Nothing in the geometry is walkable. ${cause}`);
}
