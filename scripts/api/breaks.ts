// What a build has lost of a release: entries, exports, and whatever their types promised.
import type ts from 'typescript';
import { Comparison } from './comparison.ts';
import { type Entries, exportsOf } from './entries.ts';

/** One message for each break, with its cure. `program` holds the files of both. */
export function findBreaks(program: ts.Program, released: Entries, current: Entries): string[] {
  const breaks: string[] = [];
  const pairs = { value: [] as [ts.Type, ts.Type, string][], type: [] as [ts.Type, ts.Type, string][] };
  for (const [entry, file] of released) {
    const path = entry === 'index' ? '"."' : `"./${entry}"`;
    if (!current.has(entry)) {
      breaks.push(`The entry ${path} is gone. Put it back in the exports of package.json.`);
      continue;
    }
    const exports = exportsOf(program, current.get(entry)!);
    for (const [name, before] of exportsOf(program, file)) {
      for (const meaning of ['value', 'type'] as const) {
        const [old, now] = [before[meaning], exports.get(name)?.[meaning]];
        if (old && now) pairs[meaning].push([old, now, name]);
        else if (old) breaks.push(`${path} no longer exports the ${meaning} ${name}. Export it again, or an alias.`);
      }
    }
  }

  // The first pass only finds the handles, which the second must know from its start.
  const handles = new Map<string, ts.Type>();
  const survey = new Comparison(program, new Map(), handles);
  for (const [old, now, name] of pairs.value) survey.compare(old, now, 'output', name);

  const comparison = new Comparison(program, handles);
  for (const [old, now, name] of pairs.value) breaks.push(...comparison.compare(old, now, 'output', name));
  // The signatures have tested each type in the way that it is used. On its own, it may hold either way.
  for (const [old, now, name] of pairs.type) {
    const [asOutput, asInput] = (['output', 'input'] as const).map((flow) => comparison.compare(old, now, flow, name));
    if (old.isClass() || asInput.length > 0) breaks.push(...asOutput);
  }
  return [...new Set(breaks)];
}
