import { plotHeatMap, plotTracks } from 'babylon-footfall/analysis';
import { expect, it } from 'vitest';
import { of, walk } from './tracks.ts';

it('draws each track in the colour of its way, and keeps its corners', () => {
  const bent = walk('a', [0, 0], [1, 0]);
  bent.xz.push(...walk('a', [10, 0], [0, 0.3]).xz);
  const svg = plotTracks(of(bent, walk('b', [10, 2], [-1, 0])));
  const lines = [...svg.matchAll(/<polyline points="([^"]*)"[^>]*stroke="(#\w+)" opacity/g)];
  expect(lines.map(([, points]) => points.split(' ').length / 2)).toEqual([3, 2]);
  expect(lines[0][2]).not.toBe(lines[1][2]);
});

it('scales a heat map to the density', () => {
  // One person in a cell of 0.5 × 0.5 m is 4 people/m², and the last of six bands starts at five sixths of that.
  expect(plotHeatMap(of(walk('a', [0.1, 0.1], [0, 0])))).toContain('3.35+ people/m²');
  expect(plotHeatMap(of(walk('a', [0, 0], [1.2, 0])), { show: 'speed' })).toContain('1+ m/s');
});

it('keeps a title as text', () => {
  expect(plotTracks(of(walk('a', [0, 0], [1, 0])), { title: '</title><script>&' })).not.toMatch(/<script|&[^#]/);
});

it('refuses a grid too fine to draw', () => {
  expect(() => plotHeatMap(of(walk('a', [0, 0], [1, 0])), { cellSize: 1e-6 })).toThrow(/cellSize/);
});
