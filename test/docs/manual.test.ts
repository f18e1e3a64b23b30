import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { manualPages, withFreshSnippets } from '../../scripts/snippets.ts';

const prose = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```$/gm, '');

/** The anchors of a page's headings, as GitHub makes them, and those written by hand. */
function anchorsOf(page) {
  const anchors = new Set([...prose(page).matchAll(/<a id="([^"]+)"/g)].map(([, id]) => id));
  const counts = new Map();
  for (const [, heading] of prose(page).matchAll(/^#+ (.*)/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    anchors.add(counts.has(slug) ? `${slug}-${counts.get(slug)}` : slug);
    counts.set(slug, (counts.get(slug) ?? 0) + 1);
  }
  return anchors;
}

describe.each(manualPages())('%s', (page) => {
  const text = readFileSync(page, 'utf8');

  it('shows its examples as they are (npm run docs copies them)', () => {
    expect(text).toBe(withFreshSnippets(text));
    expect(text).not.toMatch(/^<!-- example: .* -->(?!\s*```)/m);
  });

  it('links only to files and headings that exist', () => {
    const links = [
      ...prose(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"/g),
    ];
    const local = new Set(links.map(([, a, b]) => a ?? b).filter((link) => !/^\w+:/.test(link)));
    const anchors = new Map();
    const broken = [...local].filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), decodeURI(path)) : page;
      if (!existsSync(target)) return true;
      if (!anchor || !target.endsWith('.md')) return false;
      if (!anchors.has(target)) anchors.set(target, anchorsOf(target));
      return !anchors.get(target).has(anchor);
    });
    expect(broken).toEqual([]);
  });

  it('names only commands that exist', () => {
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(
      [...text.matchAll(/npm run (\w[\w:-]*)/g)].map(([, name]) => name).filter((name) => !(name in scripts)),
    ).toEqual([]);
  });
});
