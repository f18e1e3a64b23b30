import type { Field } from './fields.ts';
import { keyOf, PREFIX } from './keys.ts';
import { fieldsOf, kinds, schema } from './schema.ts';
import { TAG_VERSION, VERSION_KEY } from './tag.ts';

function describe(field: Field): object {
  const unit = field.type === 'number' && field.unit ? ` In ${field.unit}.` : '';
  const common = { description: field.help + unit, ...('default' in field ? { default: field.default } : {}) };
  if (field.type === 'number') {
    return { ...common, type: field.whole ? 'integer' : 'number', minimum: field.min, maximum: field.max };
  }
  if (field.type === 'choice') return { ...common, enum: field.choices };
  return { ...common, type: field.type === 'boolean' ? 'boolean' : 'string' };
}

/** A JSON Schema for the clean form of one object's custom properties. Keys that are not Footfall's are allowed. */
export function createJsonSchema(): object {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Footfall tag',
    type: 'object',
    required: [PREFIX],
    properties: { [PREFIX]: { enum: kinds }, [VERSION_KEY]: { const: TAG_VERSION } },
    oneOf: kinds.map((kind) => {
      const fields = fieldsOf(kind).map(([name, field]) => [keyOf(name), field] as const);
      return {
        title: kind,
        description: schema[kind].help,
        required: fields.filter(([, field]) => field.required).map(([key]) => key),
        properties: {
          [PREFIX]: { const: kind },
          [VERSION_KEY]: true,
          ...Object.fromEntries(fields.map(([key, field]) => [key, describe(field)])),
        },
        patternProperties: { [`^(?!${PREFIX})`]: true },
        additionalProperties: false,
      };
    }),
  };
}
