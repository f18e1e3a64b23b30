// Shows NPCs in Babylon's Inspector, through `inspectableCustomProperties`, which needs no import of it.
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { IInspectable } from '@babylonjs/core/Misc/iInspectable.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { baseOf } from '../babylon/node-mover.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import type { Npc } from '../core/api/types.ts';
import { labelOf, textOf, type Field, type Value } from './fields.ts';
import { keyOf } from './keys.ts';
import { sightOf } from './people.ts';
import { person, schema } from './schema.ts';
import { TagScan } from './tag-scan.ts';
import { readTag, writeTag } from './tag.ts';
import { isBlank, readValue } from './values.ts';

/** The values of Babylon's `InspectableType`. */
const Control = { checkbox: 0, slider: 1, text: 5, button: 6, options: 7, reading: 8 } as const;
/** Seconds between refreshes of the readings. */
const REFRESH = 0.25;

type Row = Omit<IInspectable, 'propertyName'>;

function controlOf(field: Field): Omit<Row, 'label'> {
  if (field.type === 'number')
    return { type: Control.slider, min: field.min, max: field.max, step: field.whole ? 1 : 0.01 };
  if (field.type === 'choice')
    return { type: Control.options, options: field.choices.map((value) => ({ label: value, value })) };
  return { type: field.type === 'boolean' ? Control.checkbox : Control.text };
}

/** The Inspector's rows for one node, bound to whichever NPC `current` gives. */
class Panel {
  private readonly node: TransformNode;
  private readonly crowd: SceneCrowd;
  private readonly current: () => Npc | undefined;
  private readonly rows: IInspectable[] = [];
  /** Whether the Inspector has ever read it. Only then is it worth refreshing. */
  private seen = false;
  private refreshing = false;

  constructor(node: TransformNode, crowd: SceneCrowd, current: () => Npc | undefined, first?: (panel: Panel) => void) {
    this.node = node;
    this.crowd = crowd;
    this.current = current;
    first?.(this);
    this.addReading('state', 'State', (npc) => crowd.getState(npc));
    const speedOf = (npc: Npc) => crowd.getVelocity(npc).length() / crowd.unitsPerMetre;
    this.addReading('pace', 'Pace', (npc) => `${speedOf(npc).toFixed(2)} m/s`);
    this.addReading('distanceLeft', 'Distance left', (npc) => `${crowd.getDistanceLeft(npc).toFixed(1)} m`);
    for (const [name, field] of Object.entries<Field>(person)) this.addSetting(name, field);
    this.addTarget();
    this.addLookAt();
    this.addMorphs();
    const stop = () => this.withNpc((npc) => crowd.stop(npc));
    this.rows.push({ label: 'Stop', propertyName: keyOf('stop'), type: Control.button, callback: stop });
    node.inspectableCustomProperties = [...(node.inspectableCustomProperties ?? []), ...this.rows];
  }

  /** The Inspector redraws a row when its property is written. */
  refresh(): void {
    if (!this.seen) return;
    const node = this.node as unknown as Record<string, unknown>;
    this.refreshing = true;
    for (const { propertyName, type } of this.rows)
      if (type !== Control.button) Reflect.set(node, propertyName, node[propertyName]);
    this.refreshing = false;
  }

  dispose(): void {
    const { node, rows } = this;
    for (const { propertyName } of rows) Reflect.deleteProperty(node, propertyName);
    node.inspectableCustomProperties = node.inspectableCustomProperties.filter((row) => !rows.includes(row));
  }

  addRow(name: string, row: Row, get: () => unknown, set?: (value: unknown) => void): void {
    this.rows.push({ ...row, propertyName: keyOf(name) });
    Object.defineProperty(this.node, keyOf(name), {
      configurable: true,
      get: () => {
        this.seen = true;
        return get();
      },
      set: (value) => {
        try {
          if (!this.refreshing) set?.(value);
        } catch (error) {
          // A throw would take the Inspector's whole pane down.
          Logger.Warn(`"${this.node.name}": ${row.label}: "${value}" ${(error as Error).message}`);
        }
      },
    });
  }

  private withNpc<T>(use: (npc: Npc) => T): T | undefined {
    const npc = this.current();
    return npc !== undefined && this.crowd.has(npc) ? use(npc) : undefined;
  }

  private addReading(name: string, label: string, read: (npc: Npc) => string): void {
    this.addRow(name, { label, type: Control.reading }, () => this.withNpc(read) ?? '');
  }

  private addSetting(name: string, field: Field): void {
    const get = () => {
      const value = this.withNpc((npc) => Reflect.get(this.crowd.getSettings(npc), name) as Value | undefined);
      if (field.type === 'weights') return textOf(value);
      if (value !== undefined && typeof value !== 'object') return value;
      return { number: 0, boolean: false }[field.type as 'number'] ?? '';
    };
    this.addRow(name, { label: labelOf(name, field), ...controlOf(field) }, get, (typed) => {
      const value = field.type === 'weights' && isBlank(typed) ? {} : readValue(field, typed);
      this.withNpc((npc) => this.crowd.configure(npc, { [name]: value }));
      this.remember(name, value);
    });
  }

  private addTarget(): void {
    const tag = readTag(this.node);
    let shown = (tag?.kind === 'npc' && tag.settings.target) || '';
    const send = (typed: unknown) => {
      if (isBlank(typed)) return;
      const scan = new TagScan(this.crowd.scene);
      const problems: typeof scan.problems = [];
      const [{ named }] = scan.resolve(this.node, { kind: 'npc', settings: { target: String(typed) } }, problems);
      shown = String(typed);
      if (!named.target) return Logger.Warn(problems[0].message);
      this.withNpc((npc) => this.crowd.goTo(npc, baseOf(named.target![0])));
      this.remember('target', named.target[0].name);
    };
    this.addRow('target', { label: 'Target', type: Control.text }, () => shown, send);
  }

  /** A text box for a setting that the crowd cannot be asked for. It shows what last took effect. */
  private addText(name: 'lookAt' | 'morphs', apply: (npc: Npc, typed: string) => Value): void {
    const tag = readTag(this.node);
    let shown = textOf(tag?.kind === 'npc' ? tag.settings[name] : undefined);
    const set = (typed: unknown) => {
      const value = this.withNpc((npc) => apply(npc, String(typed ?? '')));
      if (value === undefined) return;
      shown = textOf(value);
      this.remember(name, value);
    };
    this.addRow(name, { label: labelOf(name, schema.npc.fields[name]), type: Control.text }, () => shown, set);
  }

  private addLookAt(): void {
    this.addText('lookAt', (npc, lookAt) => {
      const scan = new TagScan(this.crowd.scene);
      const problems: typeof scan.problems = [];
      const settings = isBlank(lookAt) ? {} : { lookAt };
      const [{ named, camera }] = scan.resolve(this.node, { kind: 'npc', settings }, problems);
      const [seen] = named.lookAt ?? [];
      if (!seen && problems.length > 0) throw new Error(`was not found. ${problems[0].message}`);
      this.crowd.lookAt(npc, camera ?? (seen ? sightOf(this.crowd, seen) : null));
      return seen?.name ?? lookAt;
    });
  }

  private addMorphs(): void {
    this.addText('morphs', (npc, typed) => {
      const morphs = readValue(schema.npc.fields.morphs, typed) as Record<string, number>;
      this.crowd.setLook(npc, { morphs });
      return morphs;
    });
  }

  /** A change to a tagged NPC goes into its tag too, so that saving the scene keeps it. */
  private remember(name: string, value: Value): void {
    const tag = readTag(this.node);
    if (tag?.kind === 'npc') writeTag(this.node, 'npc', { ...tag.settings, [name]: value });
  }
}

const inspected = /* @__PURE__ */ new WeakMap<SceneCrowd, Map<Npc, Panel>>();

/** Gives every NPC's node its rows, now and later. Returns the panels, which it keeps fresh. */
export function inspectNodes(crowd: SceneCrowd): Map<Npc, Panel> {
  if (inspected.has(crowd)) return inspected.get(crowd)!;
  const panels = new Map<Npc, Panel>();
  inspected.set(crowd, panels);
  const add = (npc: Npc) => {
    const node = crowd.getNode(npc);
    if (node) panels.set(npc, new Panel(node, crowd, () => npc));
  };
  crowd.getNpcs().forEach(add);
  crowd.on('spawned', ({ npc }) => add(npc));
  crowd.on('removed', ({ npc }) => {
    panels.get(npc)?.dispose();
    panels.delete(npc);
  });
  let waited = 0;
  crowd.onUpdateObservable.add((dt) => {
    if ((waited += dt) < REFRESH) return;
    waited = 0;
    for (const panel of panels.values()) panel.refresh();
  });
  crowd.onDisposeObservable.add(() => panels.forEach((panel) => panel.dispose()));
  return panels;
}

/**
 * Lets the Inspector show each NPC's state and change its settings: on the NPC's own node, and on a new node named
 * "Footfall NPC", which stands for any NPC by its number and so also reaches those that are only a character.
 */
export function showInInspector(crowd: SceneCrowd): void {
  const panels = inspectNodes(crowd);
  if (panels.has(0)) return;
  const node = new TransformNode('Footfall NPC', crowd.scene);
  node.doNotSerialize = true;
  let number = 1;
  let chosen: Npc | undefined;
  const current = () => (chosen = chosen !== undefined && crowd.has(chosen) ? chosen : crowd.getNpcs()[number - 1]);
  const choose = (typed: unknown) => {
    number = readValue({ type: 'number', unit: '', min: 1, max: crowd.count, whole: true, help: '' }, typed) as number;
    chosen = undefined;
  };
  const addNumber = (panel: Panel) =>
    panel.addRow('number', { label: 'Number', type: Control.text }, () => String(number), choose);
  // No handle is 0.
  panels.set(0, new Panel(node, crowd, current, addNumber));
  crowd.onUpdateObservable.add(() => current() && crowd.getPosition(chosen!, node.position));
  crowd.onDisposeObservable.add(() => node.dispose());
}
