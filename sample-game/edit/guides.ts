// Names over the objects, and lines to what each one names.
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateLineSystem } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import type { LinesMesh } from '@babylonjs/core/Meshes/linesMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { readTag } from 'babylon-footfall/editor';
import { byId } from '../shared/dom.ts';
import { namesIn, type Editor } from './editor.ts';

const LINE_LIFT = new Vector3(0, 0.05, 0);

export function addGuides(editor: Editor): void {
  const { scene, camera } = editor.view;
  let lines: LinesMesh | undefined;
  let labels: [TransformNode, HTMLElement][] = [];

  editor.onChangeObservable.add(() => {
    labels = editor.nodes
      .filter((node) => readTag(node)?.kind !== 'walkable')
      .map((node) => [node, Object.assign(document.createElement('span'), { textContent: node.name })]);
    byId('labels').replaceChildren(...labels.map(([, label]) => label));
    const ways = editor.nodes.map((node) => {
      const named = namesIn(node).toSorted(([a], [b]) => Number(a === 'target') - Number(b === 'target'));
      const stops = named.flatMap(([, names]) => names.flatMap((name) => editor.named(name) ?? []));
      return [node, ...stops].map(({ position }) => position.add(LINE_LIFT));
    });
    lines?.dispose();
    lines = undefined;
    if (ways.every((way) => way.length < 2)) return;
    lines = CreateLineSystem('guides', { lines: ways.filter((way) => way.length > 1) }, scene);
    Object.assign(lines, { color: Color3.FromHexString('#23293a'), isPickable: false });
  });

  scene.onAfterRenderObservable.add(() => {
    const { clientWidth, clientHeight } = byId('canvas');
    const screen = camera.viewport.toGlobal(clientWidth, clientHeight);
    for (const [node, label] of labels) {
      const top = new Vector3(node.position.x, node.getHierarchyBoundingVectors().max.y + 0.3, node.position.z);
      const { x, y, z } = Vector3.Project(top, Matrix.IdentityReadOnly, scene.getTransformMatrix(), screen);
      label.hidden = z < 0 || z > 1;
      label.style.transform = `translate(${x}px, ${y}px) translate(-50%, -100%)`;
    }
  });
}
