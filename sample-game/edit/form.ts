// The selected object's fields, made from the schema.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { labelOf, readTag, schema, textOf, type Field } from 'babylon-footfall/editor';
import { byId, messageOf, setText } from '../shared/dom.ts';
import type { Editor } from './editor.ts';
import { isSolid } from './markers.ts';

type Control = HTMLInputElement | HTMLSelectElement;

interface Row {
  name: string;
  label: string;
  field: Field;
  read(): unknown;
  write(typed: string | boolean): void;
}

const DEGREE = Math.PI / 180;

function controlFor(field: Field): Control {
  const blank = 'default' in field ? String(field.default) : (field.otherwise ?? '');
  if (field.type === 'choice') {
    const select = document.createElement('select');
    select.append(new Option(`(${blank})`, ''), ...field.choices.map((choice) => new Option(choice)));
    return select;
  }
  const input = document.createElement('input');
  Object.assign(input, { type: field.type === 'boolean' ? 'checkbox' : 'text', placeholder: blank });
  if (field.type.startsWith('object')) input.setAttribute('list', 'names');
  return input;
}

function transformRows(editor: Editor, node: TransformNode): Row[] {
  const row = (name: string, label: string, of: 'position' | 'rotation' | 'scaling', axis: 'x' | 'y' | 'z'): Row => {
    const unit = of === 'rotation' ? DEGREE : 1;
    const write = (typed: string | boolean) => {
      const value = Number(String(typed).trim().replace(',', '.') || NaN);
      if (!(Math.abs(value) <= 1000) || (of === 'scaling' && value <= 0)) {
        throw new Error(`${label} must be a number from ${of === 'scaling' ? 'above 0' : -1000} to 1000.`);
      }
      node[of][axis] = value * unit;
      editor.commit();
    };
    return {
      name,
      label,
      field: { type: 'text', help: '' },
      read: () => Number((node[of][axis] / unit).toFixed(2)),
      write,
    };
  };
  const place = (['x', 'y', 'z'] as const).map((axis) => row(axis, `${axis} (m)`, 'position', axis));
  const size = (['x', 'y', 'z'] as const).map((axis) => row(`size-${axis}`, `Size in ${axis} (m)`, 'scaling', axis));
  return [...place, row('turn', 'Turn (degrees)', 'rotation', 'y'), ...(isSolid(readTag(node)?.kind) ? size : [])];
}

function rowsOf(editor: Editor, node: TransformNode): Row[] {
  const kind = readTag(node)?.kind;
  const settings = Object.entries<Field>(kind ? schema[kind].fields : {})
    // The sample chooses the looks itself.
    .filter(([name]) => !['character', 'model', 'ownFacing', 'facingOffset'].includes(name))
    .map(([name, field]): Row => {
      const read = () =>
        Reflect.get(readTag(node)!.settings, name) ?? (field.type === 'boolean' ? field.default : undefined);
      return { name, label: labelOf(name, field), field, read, write: (typed) => editor.set(node, name, typed) };
    })
    .sort((a, b) => Number(b.name === 'target') - Number(a.name === 'target'));
  const rename = (typed: string | boolean) => editor.rename(node, String(typed));
  return [
    { name: 'name', label: 'Name', field: { type: 'text', help: '' }, read: () => node.name, write: rename },
    ...settings,
    ...transformRows(editor, node),
  ];
}

/** Returns a function that brings the form up to date. It keeps its controls, and so the focus, while the selection stays. */
export function createForm(editor: Editor, tell: (message: string) => void): () => void {
  let shown: TransformNode | undefined;
  let controls: [Row, Control][] = [];
  const build = (row: Row) => {
    const control = Object.assign(controlFor(row.field), { name: row.name });
    control.addEventListener('change', () => {
      try {
        row.write(control.type === 'checkbox' ? (control as HTMLInputElement).checked : control.value);
      } catch (error) {
        control.ariaInvalid = 'true';
        tell(messageOf(error));
      }
    });
    controls.push([row, control]);
    const label = Object.assign(document.createElement('label'), { title: row.field.help });
    label.append(row.label, control);
    return label;
  };
  return () => {
    const node = editor.selected;
    byId('selection').hidden = !node;
    if (node !== shown) {
      controls = [];
      shown = node;
      byId('fields').replaceChildren(...(node ? rowsOf(editor, node) : []).map(build));
      const kind = node && readTag(node)?.kind;
      setText('about', kind ? schema[kind].help : '');
    }
    for (const [row, control] of controls) {
      control.ariaInvalid = null;
      Object.assign(
        control,
        control.type === 'checkbox' ? { checked: row.read() } : { value: textOf(row.read() as string) },
      );
    }
  };
}
