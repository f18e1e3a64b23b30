// Tagged sources, sinks, places, queues, groups, roads and crossings.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { baseOf, headingOf } from '../babylon/node-mover.ts';
import * as behaviour from '../core/behaviour/index.ts';
import type { Npc, Point, ProfileName } from '../core/api/types.ts';
import type { People } from './people.ts';
import { withDefaults } from './schema.ts';
import type { SceneSetup } from './scene-setup.ts';
import type { Item } from './tag-scan.ts';
import { replaceStored } from './tag.ts';

const PARTY_SIZES = [1, 2, 3, 4, 5];

/** Routines find parts by name, so objects that share one act as one part with several sites. */
const nameOf = (node: TransformNode) => node.name;

/** The point some metres from the one under an object. */
function along({ crowd }: SceneSetup, node: TransformNode, direction: number, metres: number): Point {
  const [from, distance] = [baseOf(node), metres * crowd.unitsPerMetre];
  return { x: from.x + Math.sin(direction) * distance, y: from.y, z: from.z + Math.cos(direction) * distance };
}

/** A designer who sets only the shortest time above the usual longest, or the reverse, means just that time. */
function spanOf(least: number, most: number, setLeast: boolean): [number, number] {
  return setLeast ? [least, Math.max(least, most)] : [Math.min(least, most), most];
}

function addPlace(setup: SceneSetup, { node, settings }: Item<'place'>): void {
  const { slots: count, spacing, leastStay, mostStay } = withDefaults('place', settings);
  const facing = headingOf(node);
  const slots = Array.from({ length: count }, (_, i) => {
    return { position: along(setup, node, facing + Math.PI / 2, (i - (count - 1) / 2) * spacing), facing };
  });
  behaviour.addPlace(setup.crowd, {
    name: nameOf(node),
    slots,
    dwell: spanOf(leastStay, mostStay, 'leastStay' in settings),
  });
  setup.activities.set(node, { do: 'visit', place: nameOf(node) });
}

function addQueue(setup: SceneSetup, { node, settings, named }: Item<'queue'>): void {
  const { spacing, leastService, mostService, most } = withDefaults('queue', settings);
  const head = baseOf(node);
  const rest = named.line?.map((bend) => baseOf(bend)) ?? [along(setup, node, headingOf(node), -spacing)];
  const service = spanOf(leastService, mostService, 'leastService' in settings);
  behaviour.addQueue(setup.crowd, { name: nameOf(node), line: [head, ...rest], spacing, service, most });
  setup.activities.set(node, { do: 'queue', queue: nameOf(node) });
}

function addRoad(setup: SceneSetup, { node, settings, named }: Item<'road'>): void {
  const { lanes, laneWidth, oneWay, flow, speed } = withDefaults('road', settings);
  behaviour.addRoad(setup.crowd, {
    name: nameOf(node),
    from: baseOf(node),
    to: baseOf(named.target![0]),
    lanes: Array.from({ length: lanes }, (_, lane) => (oneWay || lane < lanes / 2 ? 1 : -1)),
    laneWidth,
    traffic: { flow, speed },
  });
}

/** Everything that NPCs' orders may name. */
export function addBehaviours(setup: SceneSetup): void {
  const { crowd } = setup;
  setup.each('road', (item) => addRoad(setup, item));
  setup.each('crossing', ({ node, settings }) => {
    behaviour.addCrossing(crowd, {
      ...withDefaults('crossing', settings),
      name: nameOf(node),
      position: baseOf(node),
    });
  });
  setup.each('place', (item) => addPlace(setup, item));
  setup.each('queue', (item) => addQueue(setup, item));
  setup.each('sink', ({ node, settings: { radius, weight, takesEveryone } }) => {
    const takes = takesEveryone ? 'everyone' : 'bound';
    behaviour.addSink(crowd, { name: nameOf(node), position: baseOf(node), radius, weight, takes });
    setup.activities.set(node, { do: 'leave', sink: nameOf(node) });
  });
}

export function addGroups(setup: SceneSetup, people: People): void {
  setup.each('group', ({ node, settings: { spacing }, named }) => {
    const members = named.members!.filter((member) => people.npcs.has(member));
    behaviour.addGroup(setup.crowd, {
      name: nameOf(node),
      members: members.map((member) => people.npcs.get(member)!),
      spacing,
    });
    for (const member of members.slice(1)) people.led.add(member);
  });
}

/** Gives an NPC a clone of `model`, which goes when the NPC does. */
function cloneFor(setup: SceneSetup, npc: Npc, model: TransformNode): TransformNode {
  const clone = model.instantiateHierarchy(model.parent as TransformNode | null, { doNotInstantiate: true })!;
  clone.name = `${model.name} ${npc}`;
  clone.doNotSerialize = true;
  clone.setEnabled(true);
  replaceStored(clone, {});
  setup.crowd.setNode(npc, clone);
  return clone;
}

export function addSources(setup: SceneSetup): void {
  const { crowd } = setup;
  const clones = new Map<Npc, TransformNode>();
  setup.each('source', (item) => {
    const { node, settings, named } = item;
    const { rate, radius, limit, most, profiles, groups } = settings;
    const tag = String(node.uniqueId);
    const mix = Object.entries(profiles ?? {}).map(([profile, weight]) => ({
      profile: profile as ProfileName,
      weight,
      tag,
    }));
    const destinationOf = (end: TransformNode) => (setup.activityAt(end).do === 'leave' ? nameOf(end) : baseOf(end));
    behaviour.addSource(crowd, {
      name: nameOf(node),
      position: baseOf(node),
      rate,
      radius,
      limit,
      most,
      people: mix.length > 0 ? mix : [{ tag }],
      groups: groups && PARTY_SIZES.map((size) => groups[size] ?? 0),
      routine: named.route?.map((stop) => setup.activityAt(stop)),
      destinations: named.target?.map((end) => ({ to: destinationOf(end) })),
    });
    const character = setup.characters.get(node);
    const [model] = named.model ?? [];
    const cast = Array.isArray(crowd.cast) && !model ? crowd.cast : [];
    const morphs = setup.morphsOf(item, character ? [character] : cast);
    if (model && crowd.getNpcOf(model) === undefined) model.setEnabled(false);
    behaviour.onBehaviour(crowd, 'entered', (entered) => {
      if (entered.tag !== tag) return;
      if (character) crowd.setCharacter(entered.npc, character);
      else if (model) clones.set(entered.npc, cloneFor(setup, entered.npc, model));
      if (morphs) crowd.setLook(entered.npc, { morphs });
    });
  });
  crowd.on('removed', ({ npc }) => {
    clones.get(npc)?.dispose();
    clones.delete(npc);
  });
  crowd.onDisposeObservable.add(() => clones.forEach((clone) => clone.dispose()));
}
