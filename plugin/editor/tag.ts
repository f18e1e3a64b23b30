// Reads and writes one object's tag.
import type { Problem } from '../babylon/types.ts';
import { textOf, type Field, type Value } from './fields.ts';
import { extrasOf, isTagKey, keyOf, PREFIX, foldKey, type Taggable } from './keys.ts';
import { fieldsOf, kinds, type Kind, type Settings, type Tag } from './schema.ts';
import { nearest } from './spelling.ts';
import { isBlank, ValueError, readChoice, readValue } from './values.ts';

/** The version of the stored form. A tag without one, as designers type them, is read as version 1. */
export const TAG_VERSION = 1;
export const VERSION_KEY = 'footfall_version';

export function problemWith(owner: Taggable, key: string, reason: string, suggestion?: string): Problem {
  const object = owner.name ?? 'the scene';
  const hint = suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
  return { object, key, suggestion, message: `"${object}": ${key} ${reason.replace(/\.$/, '')}.${hint}` };
}

const QUOTED_LETTERS = 60;

function quote(raw: unknown): string {
  const text = typeof raw === 'object' ? JSON.stringify(raw) : String(raw);
  return `"${text.length > QUOTED_LETTERS ? `${text.slice(0, QUOTED_LETTERS)}…` : text}"`;
}

/** Runs `read`, and turns a `ValueError` into a problem. */
function attempt<T>(owner: Taggable, [key, raw]: [string, unknown], problems: Problem[], read: () => T) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    problems.push(problemWith(owner, key, `${quote(raw)} ${error.message}`, error.suggestion));
    return undefined;
  }
}

function readKind(owner: Taggable, entries: [string, unknown][], problems: Problem[]): Kind | undefined {
  const entry = entries.find(([key]) => foldKey(key) === PREFIX);
  if (entry) return attempt(owner, entry, problems, () => readChoice({ choices: kinds }, entry[1]));
  const keys = entries.map(([key]) => key);
  const key = nearest(PREFIX, keys, foldKey)!;
  const reason = `does nothing without a property named ${PREFIX} that holds one of ${kinds.join(', ')}`;
  problems.push(problemWith(owner, key, reason, foldKey(key).length <= PREFIX.length + 1 ? PREFIX : undefined));
  return undefined;
}

function isReadableVersion(owner: Taggable, entries: [string, unknown][], problems: Problem[]): boolean {
  const entry = entries.find(([key]) => foldKey(key) === foldKey(VERSION_KEY));
  if (!entry || isBlank(entry[1])) return true;
  const field: Field = { type: 'number', unit: '', min: 1, max: Number.MAX_SAFE_INTEGER, whole: true, help: '' };
  const version = attempt(owner, entry, problems, () => readValue(field, entry[1]) as number) ?? TAG_VERSION;
  if (version <= TAG_VERSION) return true;
  const reason = `is ${version}, but this Footfall reads up to ${TAG_VERSION}. Update babylon-footfall`;
  problems.push(problemWith(owner, entry[0], reason));
  return false;
}

/**
 * The clean form of a node's tag, or undefined if it has none that can be used.
 * A setting that cannot be read is left out, and explained in `problems`.
 */
export function readTag(owner: Taggable, problems: Problem[] = []): Tag | undefined {
  const entries = Object.entries(extrasOf(owner)).filter(([key]) => isTagKey(key));
  if (entries.length === 0 || !isReadableVersion(owner, entries, problems)) return undefined;
  const kind = readKind(owner, entries, problems);
  if (!kind) return undefined;
  const fields = fieldsOf(kind);
  const settings: Record<string, Value> = {};
  for (const entry of entries) {
    const [key, raw] = entry;
    if (foldKey(key) === PREFIX || foldKey(key) === foldKey(VERSION_KEY)) continue;
    const [name, field] = fields.find(([setting]) => foldKey(keyOf(setting)) === foldKey(key)) ?? [];
    if (!name || !field) {
      const keys = fields.map(([setting]) => keyOf(setting));
      const suggestion = nearest(key, keys, (text) => foldKey(text).replace(PREFIX, ''));
      problems.push(problemWith(owner, key, `is not a setting of the kind "${kind}"`, suggestion));
      continue;
    }
    const value = isBlank(raw) ? undefined : attempt(owner, entry, problems, () => readValue(field, raw));
    if (value === undefined) continue;
    if (name in settings && textOf(settings[name]) !== textOf(value)) {
      const reason = `is set twice. The first value, ${quote(textOf(settings[name]))}, is used`;
      problems.push(problemWith(owner, key, reason));
    } else settings[name] = value;
  }
  return { kind, settings } as Tag;
}

/** A tag as flat custom properties. Lists become text, which every editor can show. */
export function storedForm(kind: Kind, settings: object): Record<string, unknown> {
  const stored: Record<string, unknown> = { [PREFIX]: kind, [VERSION_KEY]: TAG_VERSION };
  for (const [name, value] of Object.entries(settings)) {
    if (!isBlank(value)) stored[keyOf(name)] = typeof value === 'object' ? textOf(value) : value;
  }
  return stored;
}

/** Replaces our custom properties on a node, and keeps everybody else's. */
export function replaceStored(owner: Taggable, stored: Record<string, unknown>): void {
  const others = Object.entries(extrasOf(owner)).filter(([key]) => !isTagKey(key));
  // Clones share their source's metadata, so it is copied and never changed in place.
  const gltf = { ...owner.metadata?.gltf, extras: { ...Object.fromEntries(others), ...stored } };
  owner.metadata = { ...owner.metadata, gltf };
}

/** Tags a node from code, in the form that Babylon's serializer and its glTF export keep. Throws on a bad setting. */
export function writeTag<K extends Kind>(owner: Taggable, kind: K, settings?: Settings<K>): void {
  const stored = storedForm(kind, settings ?? {});
  const problems: Problem[] = [];
  readTag({ name: owner.name, metadata: { gltf: { extras: stored } } }, problems);
  if (problems.length > 0) throw new Error(problems.map(({ message }) => message).join('\n'));
  replaceStored(owner, stored);
}
