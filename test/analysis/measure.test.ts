import { measure } from 'babylon-footfall/analysis';
import { describe, expect, it } from 'vitest';
import { of, walk } from './tracks.ts';

describe('measure', () => {
  it('finds flow = density × speed × width in a steady stream', () => {
    const stream = Array.from({ length: 200 }, (_, i) => walk(`${i}`, [0.01, i % 2], [1.25, 0], { start: 0.4 * i }));
    const got = measure(of(...stream), { area: [4, -0.5, 8, 1.5], line: [6, -1, 6, 2] });
    expect(got.speed).toBeCloseTo(1.25, 6);
    expect(got.flow).toBeCloseTo(2.5, 2);
    expect(got.density).toBeCloseTo(2.5 / 1.25 / 2, 2);
    expect(got).toMatchObject({ people: 200, travelTime: 10, contacts: 0, jolts: 0, laneOrder: undefined });
    expect(got.spacing).toBeCloseTo(1, 6);
  });

  it('counts a contact once for each of the pair, and finds its depth', () => {
    const got = measure(of(walk('a', [-5, 0], [1, 0]), walk('b', [5, 0.25], [-1, 0])));
    expect(got.contacts).toBe(1);
    expect(got.deepest).toBeCloseTo(0.15, 6);
  });

  it('does not count people who use one place at different times', () => {
    expect(measure(of(walk('a', [0, 0], [1, 0]), walk('b', [0, 0], [1, 0], { start: 1e6 }))).contacts).toBe(0);
  });

  it.each([0, 0.7, Math.PI / 2])('tells lanes from a mix, in a corridor at %f rad', (angle) => {
    const turn = (x, z) => [x * Math.cos(angle) - z * Math.sin(angle), x * Math.sin(angle) + z * Math.cos(angle)];
    const counterflow = (apart) =>
      of(
        ...Array.from({ length: 40 }, (_, i) => {
          const way = i % 2 ? 1 : -1;
          return walk(`${i}`, turn(-5 * way, apart * way), turn(way, 0), { start: i / 2 });
        }),
      );
    expect(measure(counterflow(0.5)).laneOrder).toBe(1);
    expect(measure(counterflow(0), { from: 10, to: 20 }).laneOrder).toBeLessThan(0.2);
  });

  it('sees a dead stop as a jolt', () => {
    const track = walk('a', [0, 0], [1.4, 0], { seconds: 5 });
    track.xz.push(...walk('a', [7, 0], [0, 0], { seconds: 5 }).xz);
    expect(measure(of(track)).jolts).toBeCloseTo(60 / 9, 0);
  });

  it('names what is wrong with its input', () => {
    const one = of(walk('a', [0, 0], [1, 0]));
    expect(() => measure(undefined)).toThrow(/Expected trajectories/);
    expect(() => measure(of())).toThrow(/no samples/);
    expect(() => measure(of({ id: 'a', start: 0, xz: [0, NaN] }))).toThrow(/Track "a"/);
    expect(() => measure(one, { area: [1, 1, 0, 0] })).toThrow(/least x and z first/);
    expect(() => measure(one, { line: [0, 0, 1] })).toThrow(/line must be four numbers/);
  });
});
