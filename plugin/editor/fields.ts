// The kinds of value that a setting can have.

interface Common {
  /** One or two sentences for a designer. */
  help: string;
  /** What applies when the setting is left out and has no `default`, such as "from the profile". */
  otherwise?: string;
  /** The object does nothing without it. */
  required?: boolean;
}

export interface NumberField extends Common {
  type: 'number';
  /** Empty for a plain count or ratio. */
  unit: string;
  min: number;
  max: number;
  whole?: boolean;
  default?: number;
}

export interface BooleanField extends Common {
  type: 'boolean';
  default: boolean;
}

export interface ChoiceField<Choice extends string = string> extends Common {
  type: 'choice';
  choices: readonly Choice[];
  default?: Choice;
}

/** Free text, such as a file's address. An editor shows a text box, whatever its form. */
export interface TextField extends Common {
  type: 'text';
  /** Several things with commas between: files' addresses, names, or pairs such as `head: Skull`. */
  form?: 'addresses' | 'names' | 'pairs';
  /** For pairs, what is allowed before the colon and after it. Left out, any name is. */
  keys?: readonly string[];
  values?: readonly string[];
}

/** The name of one other object (`object`), or of several with commas between (`objects`). */
export interface ObjectField<Type extends 'object' | 'objects' = 'object' | 'objects'> extends Common {
  type: Type;
  /** The kinds that the other object may have. Left out, any object will do. */
  kinds?: readonly string[];
  /** A camera will do too. */
  cameras?: boolean;
}

/** Names with a number each, as in `commuter: 3, child: 1`. A name alone counts 1. */
export interface WeightsField extends Common {
  type: 'weights';
  /** The names allowed. Left out, any name is. */
  choices?: readonly string[];
  min: number;
  /** The names are those of a file, and keep their letter case. */
  exact?: boolean;
}

export type Field = NumberField | BooleanField | ChoiceField | TextField | ObjectField | WeightsField;

/** The clean value of a field. */
export type ValueOf<F> = F extends NumberField
  ? number
  : F extends BooleanField
    ? boolean
    : F extends ChoiceField<infer Choice>
      ? Choice
      : F extends WeightsField
        ? Record<string, number>
        : F extends { type: 'objects' } | { form: 'names' }
          ? string[]
          : F extends { form: 'pairs' }
            ? Record<string, string>
            : string;

export type Value = ValueOf<Field> | string[] | Record<string, string>;

/** `givesWay` becomes `Gives way`, with the unit after it if it has one. */
export function labelOf(name: string, field: Field): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words[0].toUpperCase() + words.slice(1) + (field.type === 'number' && field.unit ? ` (${field.unit})` : '');
}

/** A clean value as a designer would type it. */
export function textOf(value: Value | undefined): string {
  if (typeof value !== 'object') return String(value ?? '');
  const items = Array.isArray(value)
    ? value
    : Object.entries(value).map(([name, given]) => `${name}: ${given === Infinity ? 'never' : given}`);
  if (!items.some((item) => String(item).includes(','))) return items.join(', ');
  // A semicolon anywhere keeps commas from parting the list.
  return items.join('; ') + (items.length === 1 ? ';' : '');
}
