// The entry "./editor": the schema of tags, and an adapter for each editor.
export { labelOf, textOf, type Field } from './fields.ts';
export { showInInspector } from './inspector.ts';
export { createJsonSchema } from './json-schema.ts';
export { keyOf } from './keys.ts';
export { loadLayout, saveLayout } from './layout.ts';
export { schema, type Kind, type Settings, type Tag } from './schema.ts';
export * from './scripts.ts';
export { findProblems } from './tag-scan.ts';
export { readTag, writeTag } from './tag.ts';
