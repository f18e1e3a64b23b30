// The objects being edited, the selection with its gizmo, and every change that can be undone.
import '@babylonjs/core/Culling/ray.js';
import { GizmoManager } from '@babylonjs/core/Gizmos/gizmoManager.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import { loadLayout, readTag, saveLayout, schema, writeTag, type Field, type Kind } from 'babylon-footfall/editor';
import { History } from './history.ts';
import { isSolid, palette } from './markers.ts';
import type { View } from './view.ts';

export type Tool = 'move' | 'turn' | 'size';

/** The settings of a node that name other objects, each with those names. */
export function namesIn(node: TransformNode): [setting: string, names: string[]][] {
  const tag = readTag(node);
  if (!tag) return [];
  const fields: Record<string, Field> = schema[tag.kind].fields;
  return Object.entries(tag.settings)
    .filter(([setting]) => fields[setting].type.startsWith('object'))
    .map(([setting, value]) => [setting, [value as string | string[]].flat()]);
}

export class Editor {
  readonly view: View;
  readonly history: History;
  readonly gizmos: GizmoManager;
  /** After any change to the objects or the selection. */
  readonly onChangeObservable = new Observable<void>();
  nodes: TransformNode[] = [];
  selected: TransformNode | undefined;
  tool: Tool = 'move';

  constructor(view: View, layout: string) {
    this.view = view;
    const gizmos = (this.gizmos = new GizmoManager(view.scene, 2));
    gizmos.usePointerToAttachGizmos = false;
    gizmos.positionGizmoEnabled = gizmos.rotationGizmoEnabled = gizmos.scaleGizmoEnabled = true;
    const { positionGizmo, rotationGizmo, scaleGizmo } = gizmos.gizmos;
    positionGizmo!.updateGizmoRotationToMatchAttachedMesh =
      rotationGizmo!.updateGizmoRotationToMatchAttachedMesh = false;
    positionGizmo!.planarGizmoEnabled = true;
    positionGizmo!.xPlaneGizmo.isEnabled = positionGizmo!.zPlaneGizmo.isEnabled = false;
    for (const gizmo of [positionGizmo, rotationGizmo, scaleGizmo]) gizmo!.onDragEndObservable.add(() => this.commit());
    this.open(layout);
    this.history = new History(saveLayout(view.scene));
  }

  select(node: TransformNode | undefined, tool = this.tool): void {
    const solid = isSolid(node && readTag(node)?.kind);
    const { gizmos } = this;
    this.selected = node;
    this.tool = tool === 'size' && !solid ? 'move' : tool;
    gizmos.positionGizmoEnabled = this.tool === 'move';
    gizmos.rotationGizmoEnabled = this.tool === 'turn';
    gizmos.scaleGizmoEnabled = this.tool === 'size';
    const { xGizmo, zGizmo } = gizmos.gizmos.rotationGizmo!;
    xGizmo.isEnabled = zGizmo.isEnabled = solid && this.tool === 'turn';
    gizmos.attachToNode(node ?? null);
    this.onChangeObservable.notifyObservers();
  }

  add(kind: Kind, ground: Vector3): void {
    const { label, size } = palette.find((entry) => entry.kind === kind)!;
    let number = 1;
    while (this.named(`${label} ${number}`)) number++;
    const node = new TransformNode(`${label} ${number}`, this.view.scene);
    node.position.fromArray(ground.asArray().map((value) => Math.round(value * 100) / 100));
    if (size) {
      node.scaling.fromArray(size);
      node.position.y += (kind === 'walkable' ? -size[1] : size[1]) / 2;
    }
    writeTag(node, kind);
    this.view.show(node);
    this.nodes.push(node);
    this.selected = node;
    this.commit();
  }

  removeSelected(): void {
    this.selected?.dispose();
    this.nodes = this.nodes.filter((node) => node !== this.selected);
    this.selected = undefined;
    this.commit();
  }

  /** Takes a value as it was typed. One that cannot be read throws, and changes nothing. */
  set(node: TransformNode, setting: string, typed: unknown): void {
    this.write(node, setting, typed);
    this.view.show(node);
    this.commit();
  }

  /** Whatever named the object by its old name goes on naming it. */
  rename(node: TransformNode, typed: string): void {
    const name = typed.trim();
    if (!name || (this.named(name) ?? node) !== node) throw new Error('Give a name that no other object has.');
    for (const other of this.nodes) {
      for (const [setting, names] of namesIn(other)) {
        if (names.some((each) => this.named(each) === node))
          this.write(
            other,
            setting,
            names.map((each) => (this.named(each) === node ? name : each)),
          );
      }
    }
    node.name = name;
    this.commit();
  }

  named(name: string): TransformNode | undefined {
    return this.nodes.find((node) => node.name.localeCompare(name, undefined, { sensitivity: 'accent' }) === 0);
  }

  commit(): void {
    this.history.record(saveLayout(this.view.scene));
    this.select(this.selected);
  }

  /** A file that is no layout throws, and changes nothing. */
  open(file: string | ArrayBuffer): void {
    const name = this.selected?.name;
    const nodes = loadLayout(this.view.scene, file);
    for (const node of this.nodes) if (!nodes.includes(node)) node.dispose();
    this.nodes = nodes;
    nodes.forEach(this.view.show);
    this.select(name === undefined ? undefined : this.named(name));
  }

  private write(node: TransformNode, setting: string, value: unknown): void {
    const { kind, settings } = readTag(node)!;
    writeTag(node, kind, { ...settings, [setting]: value });
    // Once more, so that it is stored in the clean form.
    writeTag(node, kind, readTag(node)!.settings);
  }
}
