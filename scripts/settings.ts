// Writes the reference of tags, and their JSON Schema, from the one schema: `npm run settings`.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createJsonSchema, keyOf, schema, type Field } from 'babylon-footfall/editor';
import { format, resolveConfig } from 'prettier';

const INTRODUCTION = `# Settings

<!-- Written by \`npm run settings\` from plugin/editor/schema.ts. -->

An object's custom property \`footfall\` names its kind, and the properties below set it up. Lengths are in metres, whatever the scene's units. [Editors](editors.md) says where to type them, and [tag.schema.json](tag.schema.json) holds the same rules as a JSON Schema.
`;

function valuesOf(field: Field): string {
  switch (field.type) {
    case 'number':
      return `${field.min} to ${field.max} ${field.unit}`;
    case 'boolean':
      return 'yes, no';
    case 'choice':
      return field.choices.join(', ');
    case 'text': {
      const allowed = field.keys ?? field.values;
      if (allowed) return field.keys ? `one of ${allowed.join(', ')}: a name` : `a name: one of ${allowed.join(', ')}`;
      return field.form ?? 'text';
    }
    default:
      return { object: "an object's name", objects: "objects' names", weights: 'names with numbers' }[field.type];
  }
}

function defaultOf(field: Field): string {
  if (field.type === 'boolean') return field.default ? 'yes' : 'no';
  return field.required ? '**required**' : String(('default' in field ? field.default : field.otherwise) ?? '');
}

function sectionOf(kind: string, help: string, fields: Record<string, Field>): string {
  const rows = Object.entries(fields).map(([name, field]) => {
    return `| \`${keyOf(name)}\` | ${valuesOf(field)} | ${defaultOf(field)} | ${field.help} |`;
  });
  const table = ['| property | values | default | meaning |', '|---|---|---|---|', ...rows].join('\n');
  return `## ${kind}\n\n${help}\n\n${rows.length > 0 ? table : ''}\n`;
}

/** Each file's text, by its path from the project's root. */
export async function generated(): Promise<Record<string, string>> {
  const sections = Object.entries(schema).map(([kind, { help, fields }]) => sectionOf(kind, help, fields));
  const files = {
    'docs/settings.md': [INTRODUCTION, ...sections].join('\n'),
    'docs/tag.schema.json': JSON.stringify(createJsonSchema()),
  };
  const tidy = async ([filepath, text]: [string, string]) => [
    filepath,
    await format(text, { ...(await resolveConfig(filepath)), filepath }),
  ];
  return Object.fromEntries(await Promise.all(Object.entries(files).map(tidy)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(await generated())) writeFileSync(path, text);
}
