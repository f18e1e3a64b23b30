// Units are converted in one place, by shape: whatever has an `x` and a `z` is a vector, however deep in an argument.

/** No options have more keys. An engine's object that was given by mistake is left for the checks to refuse. */
const MOST_KEYS = 32;

/** A copy in plain data, with every vector multiplied by `times` and divided by `over`. */
export function copyVectors<T>(value: T, times = 1, over = 1, parents: unknown[] = []): T {
  if (typeof value !== 'object' || value === null || parents.includes(value)) return value;
  const { x, y, z } = value as Record<string, unknown>;
  if (typeof x === 'number' && typeof z === 'number')
    return { x: (x * times) / over, y: typeof y === 'number' ? (y * times) / over : y, z: (z * times) / over } as T;
  const inside = [...parents, value];
  if (Array.isArray(value)) return value.map((item) => copyVectors(item, times, over, inside)) as T;
  if (Object.keys(value).length > MOST_KEYS) return value;
  const copy = {} as T;
  for (const key in value) {
    // Areas have names of the game's choosing, which may be x and z.
    if (key === 'areaCosts' && value[key]?.constructor === Object) copy[key] = { ...value[key] };
    else copy[key] = copyVectors(value[key], times, over, inside);
  }
  return copy;
}

export const toMetres = <T>(value: T, units: number): T => (units === 1 ? value : copyVectors(value, 1, units));
export const fromMetres = <T>(value: T, units: number): T => (units === 1 ? value : copyVectors(value, units));
