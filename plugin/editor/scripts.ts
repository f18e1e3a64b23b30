// Scripts for the Babylon.js Editor. Each shows the schema's fields, and tags its node when the scene loads.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { getCrowd, register } from '../babylon/registry.ts';
import { labelOf, type Field } from './fields.ts';
import { extrasOf, keyOf } from './keys.ts';
import { fieldsOf, type Kind } from './schema.ts';
import { startTaggedCrowd } from './tagged-crowd.ts';
import { replaceStored, storedForm } from './tag.ts';

/** The Editor's scenes are in centimetres. */
const EDITOR_UNITS_PER_METRE = 100;

/** A class that the Babylon.js Editor can attach to a node. */
export interface EditorScript {
  new (owner: TransformNode | Scene): { onStart(): void };
  /** What the Editor's `visibleAs…` decorators would write. It is how the Editor learns of the fields. */
  readonly _VisibleInInspector: readonly object[];
}

/** The Editor has no empty number box. So 0 stands for "not set" where 0 is not a valid value, and -1 where it is. */
function unsetValue(field: Field): unknown {
  if (field.type === 'number') return field.default ?? (field.min > 0 ? 0 : -1);
  if (field.type === 'boolean') return field.default;
  return field.type === 'object' ? null : '';
}

function inspectorField(name: string, field: Field) {
  const defaultValue = unsetValue(field);
  let configuration: object = { type: 'string' };
  let description = field.help;
  if (field.type === 'number') {
    const min = Math.min(field.min, defaultValue as number);
    configuration = { type: 'number', min, max: field.max, step: field.whole ? 1 : 0.01 };
    if (field.otherwise) description += ` At ${defaultValue}: ${field.otherwise}.`;
  }
  if (field.type === 'boolean') configuration = { type: 'boolean' };
  if (field.type === 'object') configuration = { type: 'entity', entityType: 'node' };
  if ('choices' in field && field.choices) description += ` Choices: ${field.choices.join(', ')}.`;
  configuration = { ...configuration, description };
  return { label: labelOf(name, field), propertyKey: name, defaultValue, configuration };
}

function sceneOf(owner: TransformNode | Scene): Scene {
  return 'getScene' in owner ? owner.getScene() : owner;
}

function savedId(scripts: unknown, field: string): unknown {
  const saved = (scripts ?? []) as { enabled: boolean; values?: Record<string, { type: string; value: unknown }> }[];
  return saved.find(({ enabled, values }) => enabled && values?.[field]?.type === 'entity')?.values![field].value;
}

function scriptFor(kind: Kind): EditorScript {
  const fields = fieldsOf(kind).map(([name, field]): [string, Field] => {
    return [name, name === 'unitsPerMetre' ? ({ ...field, default: EDITOR_UNITS_PER_METRE } as Field) : field];
  });
  return class {
    static readonly _VisibleInInspector = fields.map(([name, field]) => inspectorField(name, field));
    [setting: string]: unknown;
    readonly #owner: TransformNode | Scene;
    /** The Editor's record of the node's scripts, which its loader is about to drop. */
    readonly #saved: unknown;
    #tagged = false;

    constructor(owner: TransformNode | Scene) {
      this.#owner = owner;
      this.#saved = owner.metadata?.scripts;
      for (const [name, field] of fields) this[name] = unsetValue(field);
      // The loader fills in the fields after this, and the tag must be there by the time that `loadScene` returns.
      // To learn the defaults, the Editor itself makes a script for a stand-in that is no node.
      if (typeof owner === 'object') queueMicrotask(() => this.#tag());
    }

    onStart(): void {
      this.#tag();
      const scene = sceneOf(this.#owner);
      // After the other scripts' `onStart`, one of which may add the crowd with options of its own.
      queueMicrotask(() => {
        if (scene.isDisposed || getCrowd(scene)) return;
        register(scene, startTaggedCrowd(scene, {})).catch((error: Error) => Logger.Error(error.message));
      });
    }

    #tag(): void {
      if (this.#tagged) return;
      this.#tagged = true;
      const scene = sceneOf(this.#owner);
      const values = fields.map(([name, field]) => {
        // A node that has been deleted leaves only its id, which is then reported as a missing name.
        if (field.type === 'object')
          return [name, (this[name] as TransformNode | null)?.name ?? savedId(this.#saved, name)];
        return [name, name === 'unitsPerMetre' || this[name] !== unsetValue(field) ? this[name] : undefined];
      });
      // The crowd's settings go on the scene, so that their node can have a script of another kind too.
      replaceStored(kind === 'crowd' ? scene : this.#owner, storedForm(kind, Object.fromEntries(values)));
      if (keyOf('unitsPerMetre') in extrasOf(scene)) return;
      replaceStored(scene, storedForm('crowd', { unitsPerMetre: EDITOR_UNITS_PER_METRE }));
    }
  };
}

export const CrowdScript = /* @__PURE__ */ scriptFor('crowd');
export const NpcScript = /* @__PURE__ */ scriptFor('npc');
export const GoalScript = /* @__PURE__ */ scriptFor('goal');
export const BodyScript = /* @__PURE__ */ scriptFor('body');
export const WalkableScript = /* @__PURE__ */ scriptFor('walkable');
export const ObstacleScript = /* @__PURE__ */ scriptFor('obstacle');
export const LinkScript = /* @__PURE__ */ scriptFor('link');
export const SourceScript = /* @__PURE__ */ scriptFor('source');
export const SinkScript = /* @__PURE__ */ scriptFor('sink');
export const PlaceScript = /* @__PURE__ */ scriptFor('place');
export const QueueScript = /* @__PURE__ */ scriptFor('queue');
export const GroupScript = /* @__PURE__ */ scriptFor('group');
export const RoadScript = /* @__PURE__ */ scriptFor('road');
export const CrossingScript = /* @__PURE__ */ scriptFor('crossing');
export const PhysicsScript = /* @__PURE__ */ scriptFor('physics');
