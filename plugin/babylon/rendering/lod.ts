// Chooses the NPCs who get the near level: the nearest in view, up to a count.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { checkEachKey } from '../characters/options.ts';
import { Row, type Instance, type InstanceTable } from '../animation/instance.ts';
import { NearAnimator } from '../animation/near-animator.ts';
import type { CameraView } from './culling.ts';
import type { InstanceGroup } from './instance-group.ts';

export const DEFAULTS = { nearDistance: 15, nearCount: 40, pixelError: 1 };
const NUMBERS = ['nearDistance', 'nearCount', 'pixelError', 'triangles'] as const;
/** Someone who is near already counts as this much nearer, so that nobody flickers between levels. */
const HYSTERESIS = 0.85;

export interface DetailOptions {
  /** NPCs within this many metres of the camera get locked feet, a lean and a glance. The default is 15. */
  nearDistance?: number;
  /** Only so many of them do, nearest first. The default is 40. */
  nearCount?: number;
  /** The camera that counts. The default is the scene's active cameras. */
  camera?: Camera;
  /** False draws NPCs who are out of view too, as a mirror needs. */
  cull?: boolean;
  /** Pixels by which a simplified mesh or an impostor may differ from the whole mesh. The default is 1; 0 is none. */
  pixelError?: number;
  /**
   * The most triangles for this crowd's characters in one pass. `pixelError` is raised as far as that needs. The
   * default is 1.1 million, and 250 more for each NPC who is drawn.
   */
  triangles?: number;
}

export function checkDetail(options: DetailOptions): void {
  checkEachKey('A detail option', options, [...NUMBERS, 'camera', 'cull']);
  for (const key of NUMBERS) {
    const value = options[key] ?? 0;
    if (typeof value !== 'number' || !(value >= 0))
      throw new RangeError(`${key} must be 0 or more, but is ${String(value)}.`);
  }
}

const nearestFirst = (a: Instance, b: Instance) => a.distanceSquared - b.distanceSquared;

export class LodSelector {
  /** The instances at the near level, with those that are fading in or out of it. */
  readonly near = new Map<Instance, NearAnimator>();
  /** How many times the levels have been chosen. */
  updates = 0;
  private readonly candidates: Instance[] = [];

  /** Returns how many are wanted at the near level. */
  choose(groups: Iterable<InstanceGroup>, view: CameraView, options: DetailOptions): number {
    const { nearDistance = DEFAULTS.nearDistance, nearCount = DEFAULTS.nearCount } = options;
    const { candidates } = this;
    for (const animator of this.near.values()) {
      if (!animator.wanted && animator.weight === 0) this.drop(animator.instance);
      else animator.wanted = false;
    }
    if (nearCount > 0) for (const { table } of groups) this.gather(table, view, nearDistance ** 2);
    if (candidates.length > nearCount) candidates.sort(nearestFirst).length = Math.floor(nearCount);
    for (const instance of candidates) {
      const animator =
        this.near.get(instance) ?? new NearAnimator(instance, instance.firstUpdate === this.updates ? 1 : 0);
      animator.wanted = true;
      instance.solved = animator.posture;
      instance.write(Row.near, 1);
      this.near.set(instance, animator);
    }
    this.updates++;
    return candidates.splice(0).length;
  }

  drop(instance: Instance): void {
    instance.solved = undefined;
    instance.write(Row.near, 0);
    this.near.delete(instance);
  }

  private gather(table: InstanceTable, view: CameraView, limit: number): void {
    const { rows, instances } = table;
    for (let slot = 0, at = 0; slot < instances.length; slot++, at += Row.size) {
      view.measure(rows, at);
      const distanceSquared = view.distanceSquared * (rows[at + Row.near] ? HYSTERESIS ** 2 : 1);
      if (distanceSquared >= limit || !view.isVisible(table, slot)) continue;
      instances[slot].distanceSquared = distanceSquared;
      this.candidates.push(instances[slot]);
    }
  }
}
