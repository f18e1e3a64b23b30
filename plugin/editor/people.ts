// Tagged NPCs, and their first orders.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { meshesUnder } from '../babylon/geometry.ts';
import { baseOf } from '../babylon/node-mover.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import { onBehaviour, setRoutine } from '../core/behaviour/index.ts';
import type { Npc, NpcSettings } from '../core/api/types.ts';
import { isTagged, keyOf } from './keys.ts';
import { person, type Settings } from './schema.ts';
import { nearest } from './spelling.ts';
import type { SceneSetup } from './scene-setup.ts';
import type { Item } from './tag-scan.ts';
import { foldName } from './values.ts';

/** glTF ignores a skinned mesh's own transform, so it is its armature that stands somewhere and can be moved. */
function walkerOf(node: TransformNode): TransformNode {
  const rig = node.parent as TransformNode | null;
  const skeleton = [node, ...node.getChildren()].map((part) => (part as AbstractMesh).skeleton).find(Boolean);
  const hips = skeleton?.bones[0]?.getTransformNode();
  if (!rig?.parent || !hips || hips.isDescendantOf(node) || isTagged(rig)) return node;
  return rig.getDescendants().some((other) => other.name !== node.name && isTagged(other)) ? node : rig;
}

/** An NPC or a body is looked in the face. Any other object, even one that they carry, is looked at where it is. */
export const sightOf = (crowd: SceneCrowd, node: TransformNode) => crowd.appearances.nodes.handles.get(node) ?? node;

export class People {
  /** By tagged object. */
  readonly npcs = new Map<TransformNode, Npc>();
  /** Members of a group other than its first, who take no orders of their own. */
  readonly led = new Set<TransformNode>();
  private readonly setup: SceneSetup;

  constructor(setup: SceneSetup) {
    this.setup = setup;
    const { crowd } = setup;
    if (setup.activities.size === 0) return;
    onBehaviour(crowd, 'left', ({ npc }) => crowd.getNode(npc)?.setEnabled(false));
  }

  spawn(item: Item<'npc'>): void {
    const { node: tagged, settings } = item;
    const { crowd, characters } = this.setup;
    const node = walkerOf(tagged);
    const meshes = meshesUnder([node]);
    const cast = Array.isArray(crowd.cast) && meshes.length === 0 ? crowd.cast : [];
    const character = characters.get(tagged) ?? cast[this.npcs.size % cast.length];
    const npc = crowd.spawn({
      ...(Object.fromEntries(Object.entries(settings).filter(([name]) => name in person)) as NpcSettings),
      areaCosts: this.knownAreas(tagged, settings),
      mobility: settings.mobility,
      node,
      character,
      morphs: this.setup.morphsOf(item, character ? [character] : []),
      ownFacing: settings.ownFacing,
      facingOffset: ((settings.facingOffset ?? 0) * Math.PI) / 180,
    });
    if (character) for (const mesh of meshes) mesh.isVisible = false;
    this.npcs.set(tagged, npc);
  }

  order({ node, settings: { loop, within, wander, fleeDistance }, named }: Item<'npc'>): void {
    const { setup } = this;
    const { crowd } = setup;
    const npc = this.npcs.get(node);
    if (npc === undefined || this.led.has(node)) return;
    const [leader] = named.follow ?? [];
    const [threat] = named.flee ?? [];
    const whoIs = (other: TransformNode) => this.npcs.get(other) ?? crowd.getNpcOf(other) ?? other;
    if (leader) return crowd.follow(npc, whoIs(leader), { distance: within });
    if (threat) return crowd.flee(npc, whoIs(threat), { distance: fleeDistance });
    const stops = [...(named.route ?? []), ...(named.target ?? [])];
    if (wander || stops.some((stop) => setup.activities.has(stop))) {
      const routine = stops.map((stop) => setup.activityAt(stop, within));
      if (wander && !(loop && stops.length > 0)) routine.push({ do: 'wander', radius: wander });
      return setRoutine(crowd, npc, routine, { loop });
    }
    const points = stops.map((stop) => baseOf(stop));
    // With one stop, a loop goes there and back.
    if (loop && points.length === 1) points.push(crowd.getPosition(npc));
    if (points.length > 1) crowd.goThrough(npc, points, { loop, within });
    else if (points.length === 1) crowd.goTo(npc, points[0], { within });
  }

  look({ node, named, camera }: Item<'npc'>): void {
    const { crowd } = this.setup;
    const npc = this.npcs.get(node);
    const [seen] = named.lookAt ?? [];
    if (npc === undefined || !(seen ?? camera)) return;
    try {
      crowd.lookAt(npc, camera ?? this.npcs.get(seen) ?? sightOf(crowd, seen));
    } catch (error) {
      this.setup.reportProblem(node, keyOf('lookAt'), `cannot be followed. ${(error as Error).message}`);
    }
  }

  private knownAreas(node: TransformNode, { areaCosts }: Settings<'npc'>): NpcSettings['areaCosts'] {
    const { areas } = this.setup.crowd.navigation;
    const known = Object.entries(areaCosts ?? {}).flatMap(([name, cost]) => {
      const area = areas.find((candidate) => foldName(candidate) === name);
      if (area) return [[area, cost]];
      this.setup.reportProblem(
        node,
        keyOf('areaCosts'),
        `names "${name}", which is no area`,
        nearest(name, areas, foldName),
      );
      return [];
    });
    return known.length > 0 ? Object.fromEntries(known) : undefined;
  }
}
