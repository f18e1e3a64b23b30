/** NaN for no values. */
export const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

/** The value below which the share `q` of the values lie. NaN for no values. */
export function quantile(values: readonly number[], q: number): number {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(q * values.length))] ?? NaN;
}

export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

/** Unlike `Math.max(...values)`, it takes any number of values. */
export const greatest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

export const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
