// Reads one value as a designer typed it.
import { CAST } from '../babylon/characters/built-in/cast.ts';
import type { ChoiceField, Field, NumberField, TextField, Value, WeightsField } from './fields.ts';
import { foldKey } from './keys.ts';
import { nearest } from './spelling.ts';

/** Why a value could not be read. The message goes on from the quoted value: "is not a number". */
export class ValueError extends Error {
  readonly suggestion: string | undefined;

  constructor(reason: string, suggestion?: string) {
    super(reason);
    this.suggestion = suggestion;
  }
}

const YES = ['true', 'yes', 'y', 'on', '1'];
const NO = ['false', 'no', 'n', 'off', '0'];
const NEVER = ['never', 'infinity', 'inf'];
/** The zeros of the Arabic, Persian, Devanagari, Bengali and Thai digits. Full-width digits fold by themselves. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
/** Other units that a designer may name after a number, by the field's own unit. */
const CONVERSIONS: Record<string, Record<string, number>> = {
  m: { cm: 0.01, mm: 0.001 },
  'm/s': { 'cm/s': 0.01, 'km/h': 1 / 3.6 },
  s: { sec: 1, min: 60 },
  degrees: { '°': 1, deg: 1 },
};

/** Text without stray spaces and the invisible marks that pasting brings along. */
export function tidy(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** An object's name in the form in which names are compared. Going through capitals makes ß match SS, and ı match I. */
export function foldName(name: string): string {
  return tidy(name).normalize('NFKC').toUpperCase().toLowerCase().replaceAll('i\u0307', 'i');
}

/** Whether a value stands for "not set", as an empty text box does. */
export function isBlank(raw: unknown): boolean {
  return raw === undefined || raw === null || (typeof raw === 'string' && tidy(raw) === '');
}

function asText(raw: unknown): string {
  // Blender exports a property that points at an object as `{ name, type }`.
  const value = typeof raw === 'object' && raw !== null && 'name' in raw ? raw.name : raw;
  if (typeof value === 'object') throw new ValueError('should be one value, not a list or a group');
  return tidy(String(value));
}

function westernDigits(text: string): string {
  return text.normalize('NFKC').replace(/\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0)!;
    const zero = ZEROS.find((first) => code >= first && code <= first + 9);
    return zero ? String(code - zero) : digit;
  });
}

/** Every number that `raw` could mean. There are two for `1,500`, whose comma may mark decimals or thousands. */
export function numbersIn(raw: unknown, unit = ''): number[] {
  if (typeof raw === 'number') return Number.isFinite(raw) ? [raw] : [];
  const text = westernDigits(asText(raw)).toLowerCase().replace(/[−–]/g, '-').replace(/٫/g, ',').replace(/ /g, '');
  // Two marks or more can only part thousands.
  if (/^[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+$/.test(text)) return [Number(text.replace(/\D/g, ''))];
  const [, digits, suffix] = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)(.*)$/.exec(text) ?? [];
  const isOwnUnit = suffix === '' || suffix === unit.normalize('NFKC').replace(/ /g, '');
  const factor = isOwnUnit ? 1 : CONVERSIONS[unit]?.[suffix];
  if (digits === undefined || typeof factor !== 'number') return [];
  const readings = [digits.replace(',', '.')];
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) readings.push(digits.replace(',', ''));
  return readings.map((reading) => Number(reading) * factor).filter(Number.isFinite);
}

function readNumber(field: NumberField, raw: unknown): number {
  const { min, max, unit, whole } = field;
  const range = `${min} to ${max} ${unit}`.trim();
  // Blender keeps single precision, so its 0.05 arrives as 0.05000000074505806.
  const readings = numbersIn(raw, unit).map((value) =>
    Number.isInteger(value) ? value : Number(value.toPrecision(7)),
  );
  if (readings.length === 0) throw new ValueError(`is not a number from ${range}`, field.default?.toString());
  const valid = readings.filter((value) => value >= min && value <= max && (!whole || Number.isInteger(value)));
  if (valid.length > 1) throw new ValueError(`could mean ${valid[0]} or ${valid[1]}`, String(valid[0]));
  if (valid.length === 1) return valid[0];
  const clamped = Math.min(max, Math.max(min, readings[0]));
  const reason = clamped === readings[0] ? 'is not a whole number' : `is outside ${range}`;
  throw new ValueError(reason, String(whole ? Math.round(clamped) : clamped));
}

function readBoolean(raw: unknown): boolean {
  const text = asText(raw);
  const word = String(numbersIn(text)[0] ?? foldKey(text));
  if (YES.includes(word) || NO.includes(word)) return YES.includes(word);
  throw new ValueError('is neither yes nor no', nearest(text, ['yes', 'no', 'true', 'false'], foldKey));
}

/** Punctuation does not count, but for the minus of an axis, before it or after. */
function findChoice<Choice extends string>(choices: readonly Choice[], text: string): Choice | undefined {
  const alike = choices.filter((choice) => foldKey(choice) === foldKey(text));
  const negative = /[-−–—－]/.test(text);
  return alike.find((choice) => choice.startsWith('-') === negative) ?? alike[0];
}

export function readChoice<Choice extends string>({ choices }: Pick<ChoiceField<Choice>, 'choices'>, raw: unknown) {
  const text = asText(raw);
  const choice = findChoice(choices, text);
  if (choice) return choice;
  throw new ValueError(`is not one of ${choices.join(', ')}`, nearest(text, choices, foldKey));
}

/** Semicolons and line ends win over commas, so that a list can hold a name with a comma in it. */
function splitList(raw: unknown, comma: RegExp): string[] {
  if (Array.isArray(raw)) return raw.map(asText).filter(Boolean);
  const text = typeof raw === 'string' ? raw.trim() : asText(raw);
  const strong = /[;；؛\r\n]/;
  return text
    .split(strong.test(text) ? strong : comma)
    .map(tidy)
    .filter(Boolean);
}

const COMMA = /[,，、،]/;
const COLON = /[:=：]/g;

/**
 * An address may hold commas itself, as a data URL does. So one ends only before a space, at a line end, or after a
 * file's extension or the name of a member of the cast.
 */
const ADDRESS_END = /* @__PURE__ */ new RegExp(
  `[,;]\\s+|[\\r\\n，、،；]|[,;]$|(?<=\\.[a-z][a-z\\d]{2,7}|(?:^|[\\s,;])(?:${CAST.join('|')}) ?)[,;]`,
  'i',
);

export function splitAddresses(raw: unknown): string[] {
  if (Array.isArray(raw)) return raw.map(asText).filter(Boolean);
  return (typeof raw === 'string' ? raw : asText(raw)).split(ADDRESS_END).map(tidy).filter(Boolean);
}

/** Names in a file may hold colons, as `mixamorig:Head` does, so a pair parts at the colon next to its other half. */
function splitPairs(raw: unknown, comma: RegExp, colon: 'first' | 'last'): [name: string, given?: unknown][] {
  if (typeof raw === 'object' && raw !== null && !Array.isArray(raw)) return Object.entries(raw);
  return splitList(raw, comma).map((item) => {
    const at = [...item.matchAll(COLON)].at(colon === 'first' ? 0 : -1)?.index;
    return at === undefined ? [item] : [item.slice(0, at), item.slice(at + 1)];
  });
}

function readPairs({ keys, values }: TextField, raw: unknown): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const [typed, given] of splitPairs(raw, COMMA, keys ? 'first' : 'last')) {
    if (isBlank(typed) || isBlank(given)) {
      throw new ValueError(`needs a name, a colon and a value in each pair, which "${tidy(typed)}" lacks`);
    }
    const name = keys ? readPart(keys, typed) : tidy(typed);
    const value = values ? readPart(values, given) : asText(given);
    if ((pairs.get(name) ?? value) !== value) throw new ValueError(`gives "${name}" two values`);
    pairs.set(name, value);
  }
  return Object.fromEntries(pairs);
}

/** One half of a pair that has choices. A problem says which half it is. */
function readPart(choices: readonly string[], raw: unknown): string {
  const text = asText(raw);
  const choice = findChoice(choices, text);
  if (choice) return choice;
  throw new ValueError(`has "${text}", which is not one of ${choices.join(', ')}`, nearest(text, choices, foldKey));
}

function readText(field: TextField, raw: unknown): Value {
  if (field.form === 'pairs') return readPairs(field, raw);
  if (field.form === 'names') return splitList(raw, COMMA);
  return field.form === 'addresses' ? splitAddresses(raw).join(', ') : asText(raw);
}

function readWeights(field: WeightsField, raw: unknown): Record<string, number> {
  // A comma between two digits is a decimal comma.
  const pairs = splitPairs(raw, /(?<!\d),|,(?!\d)|[，、،]/, 'last');
  const weights = pairs.map(([name, typed = 1]) => {
    const isNever = !field.choices && !field.exact && NEVER.includes(foldKey(String(typed)));
    const weight = isNever ? Infinity : numbersIn(typed)[0];
    if (!(weight >= field.min)) {
      throw new ValueError(`needs a number of at least ${field.min} after "${tidy(name)}:"`, `${tidy(name)}: 1`);
    }
    return [
      field.choices ? readChoice({ choices: field.choices }, name) : field.exact ? tidy(name) : foldName(name),
      weight,
    ];
  });
  return Object.fromEntries(weights);
}

/** The clean form of a value that is not blank. Throws a `ValueError` when there is none. */
export function readValue(field: Field, raw: unknown): Value {
  switch (field.type) {
    case 'number':
      return readNumber(field, raw);
    case 'boolean':
      return readBoolean(raw);
    case 'choice':
      return readChoice(field, raw);
    case 'objects':
      return splitList(raw, COMMA);
    case 'weights':
      return readWeights(field, raw);
    case 'text':
      return readText(field, raw);
    default:
      return asText(raw);
  }
}
