// The edit mode: lay out a crowd with gizmos and fields, play it, and save it as a file that a game can load.
import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { SceneCrowd } from 'babylon-footfall';
import { findProblems, readTag, type Kind } from 'babylon-footfall/editor';
import { byId, messageOf, setText } from '../shared/dom.ts';
import { createEngine, run } from '../shared/stage.ts';
import { Editor } from './editor.ts';
import { createForm } from './form.ts';
import { addGuides } from './guides.ts';
import { isSolid, palette } from './markers.ts';
import { play } from './play.ts';
import square from './square.json' with { type: 'json' };
import { createView } from './view.ts';

const TOOLS = ['move', 'turn', 'size'] as const;
const GROUND = new Plane(0, 1, 0, 0);

const engine = createEngine(byId<HTMLCanvasElement>('canvas'));
const editor = new Editor(createView(engine), JSON.stringify(square));
const { history, view } = editor;
const refreshForm = createForm(editor, tell);
const state: { editor: Editor; crowd?: SceneCrowd; placing?: Kind } = { editor };

function tell(message: string): void {
  setText('notice', message);
  byId('notice').hidden = !message;
}

const paletteButtons = palette.map(({ kind, label }) => {
  const button = Object.assign(document.createElement('button'), { textContent: label, id: `add-${kind}` });
  button.addEventListener('click', () => {
    state.placing = state.placing === kind ? undefined : kind;
    refresh();
  });
  return button;
});

function refresh(): void {
  const { nodes, selected } = editor;
  const problems = state.crowd?.problems ?? findProblems(view.scene);
  byId('problems').replaceChildren(
    ...problems.map(({ message }) => Object.assign(document.createElement('li'), { textContent: message })),
  );
  byId('objects').replaceChildren(
    new Option('Nothing selected'),
    ...nodes.map((node) => new Option(node.name, node.name, false, node === selected)),
  );
  byId('names').replaceChildren(...nodes.filter((node) => node !== selected).map((node) => new Option(node.name)));
  paletteButtons.forEach((button, i) => (button.ariaPressed = String(palette[i].kind === state.placing)));
  for (const tool of TOOLS) byId(tool).ariaPressed = String(tool === editor.tool);
  byId('size').disabled = !isSolid(selected && readTag(selected)?.kind);
  byId('undo').disabled = !history.canUndo;
  byId('redo').disabled = !history.canRedo;
  byId('tools').disabled = byId('labels').hidden = !!state.crowd;
  setText('play', state.crowd ? 'Stop' : 'Play');
  refreshForm();
  tell('');
}

function onTap(): void {
  const { scene, camera } = view;
  if (editor.gizmos.isHovered) return;
  const { pointerX: x, pointerY: y } = scene;
  const kind = state.placing;
  if (!kind) return editor.select((scene.pick(x, y).pickedMesh?.parent ?? undefined) as TransformNode | undefined);
  const onFloor = scene.pick(x, y, (mesh) => !!mesh.parent && readTag(mesh.parent)?.kind === 'walkable').pickedPoint;
  const ray = scene.createPickingRay(x, y, null, camera);
  const distance = ray.intersectsPlane(GROUND);
  if (!onFloor && distance === null) return;
  state.placing = undefined;
  editor.add(kind, onFloor ?? ray.origin.add(ray.direction.scale(distance!)));
}

async function togglePlay(): Promise<void> {
  if (state.crowd) {
    state.crowd.scene.dispose();
    state.crowd = undefined;
    view.scene.attachControl();
    return refresh();
  }
  byId('play').disabled = byId('tools').disabled = true;
  view.scene.detachControl();
  let failure = '';
  try {
    state.crowd = await play(engine, history.present, view);
  } catch (error) {
    view.scene.attachControl();
    failure = messageOf(error);
  }
  byId('play').disabled = false;
  refresh();
  tell(failure);
}

function save(): void {
  const href = URL.createObjectURL(new Blob([history.present], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: 'crowd-layout.json' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

async function load(input: HTMLInputElement): Promise<void> {
  const [file] = input.files ?? [];
  if (!file) return;
  try {
    editor.open(await file.arrayBuffer());
    editor.commit();
  } catch (error) {
    tell(`${file.name}: ${messageOf(error)}`);
  }
  input.value = '';
}

const actions: Record<string, () => unknown> = {
  play: togglePlay,
  undo: () => editor.open(history.undo()),
  redo: () => editor.open(history.redo()),
  save,
  load: () => byId('file').click(),
  delete: () => editor.removeSelected(),
  ...Object.fromEntries(TOOLS.map((tool) => [tool, () => editor.select(editor.selected, tool)])),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener('click', action);
byId('palette').append(...paletteButtons);
byId('file').addEventListener('change', () => load(byId('file')));
byId('objects').addEventListener('change', () =>
  editor.select(editor.nodes[byId<HTMLSelectElement>('objects').selectedIndex - 1]),
);
addEventListener('keydown', ({ key, ctrlKey, metaKey, shiftKey, target }) => {
  if (byId('tools').disabled || target instanceof HTMLInputElement) return;
  if ((ctrlKey || metaKey) && key.toLowerCase() === 'z') actions[shiftKey ? 'redo' : 'undo']();
  else if (key === 'Delete' || key === 'Backspace') actions.delete();
});

// Babylon reports a tap that soon follows another as a double tap, and only as that.
view.scene.onPointerObservable.add(onTap, PointerEventTypes.POINTERTAP | PointerEventTypes.POINTERDOUBLETAP);
editor.onChangeObservable.add(refresh);
addGuides(editor);
editor.select(undefined);
run(engine, { update: (dt) => state.crowd?.update(dt), scenes: () => [state.crowd?.scene ?? view.scene] }, state);
