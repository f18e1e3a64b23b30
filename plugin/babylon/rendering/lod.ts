// Chooses the NPCs who get the near level: the nearest in view, up to a count.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Row, type Figure, type FigureTable } from '../animation/instance.ts';
import { NearBody } from '../animation/near-animator.ts';
import { checkEachKey } from '../characters/options.ts';
import type { Troupe } from './instance-group.ts';
import type { View } from './culling.ts';

const USUAL = { nearDistance: 15, nearCount: 40 };
/** Someone who is near already counts as this much nearer, so that nobody flickers between levels. */
const LOYALTY = 0.85;

export interface DetailOptions {
  /** NPCs within this many metres of the camera get locked feet, a lean and a glance. The default is 15. */
  nearDistance?: number;
  /** Only so many of them do, nearest first. The default is 40. */
  nearCount?: number;
  /** The camera that counts. The default is the scene's active cameras. */
  camera?: Camera;
  /** False draws NPCs who are out of view too, as a mirror needs. */
  cull?: boolean;
}

export function checkDetail(options: DetailOptions): void {
  checkEachKey('A detail option', options, ['nearDistance', 'nearCount', 'camera', 'cull']);
  for (const key of ['nearDistance', 'nearCount'] as const) {
    const value = options[key] ?? 0;
    if (typeof value !== 'number' || !(value >= 0))
      throw new RangeError(`${key} must be 0 or more, but is ${String(value)}.`);
  }
}

const nearestFirst = (a: Figure, b: Figure) => a.remoteness - b.remoteness;

export class Levels {
  /** Those who have a near body, whether it is coming, there or going. */
  readonly near = new Map<Figure, NearBody>();
  /** How many times the levels have been chosen. */
  updates = 0;
  private readonly candidates: Figure[] = [];

  /** Returns how many are wanted at the near level. */
  choose(troupes: Iterable<Troupe>, view: View, options: DetailOptions): number {
    const { nearDistance = USUAL.nearDistance, nearCount = USUAL.nearCount } = options;
    const { candidates } = this;
    for (const animator of this.near.values()) {
      if (!animator.wanted && animator.presence === 0) this.drop(animator.figure);
      else animator.wanted = false;
    }
    if (nearCount > 0) for (const { table } of troupes) this.gather(table, view, nearDistance ** 2);
    if (candidates.length > nearCount) candidates.sort(nearestFirst).length = Math.floor(nearCount);
    for (const figure of candidates) {
      const animator = this.near.get(figure) ?? new NearBody(figure, figure.firstUpdate === this.updates ? 1 : 0);
      animator.wanted = true;
      figure.solved = animator.posture;
      figure.write(Row.near, 1);
      this.near.set(figure, animator);
    }
    this.updates++;
    return candidates.splice(0).length;
  }

  drop(figure: Figure): void {
    figure.solved = undefined;
    figure.write(Row.near, 0);
    this.near.delete(figure);
  }

  private gather({ rows, figures, repertoire }: FigureTable, view: View, limit: number): void {
    for (let slot = 0, at = 0; slot < figures.length; slot++, at += Row.size) {
      view.measure(rows, at);
      const remoteness = view.remoteness * (rows[at + Row.near] ? LOYALTY ** 2 : 1);
      if (remoteness >= limit || !view.shows(rows, at, repertoire.rig)) continue;
      figures[slot].remoteness = remoteness;
      this.candidates.push(figures[slot]);
    }
  }
}
