// Chooses the NPCs who get the near level: the nearest in view, up to a count.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { Figure } from '../animation/figure.ts';
import { NearBody } from '../animation/near-body.ts';
import { checkChoice } from '../animation/options.ts';
import type { Troupe } from './troupe.ts';
import type { View } from './view.ts';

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
  for (const key of Object.keys(options))
    checkChoice('A detail option', key, ['nearDistance', 'nearCount', 'camera', 'cull']);
  for (const key of ['nearDistance', 'nearCount'] as const) {
    const value = options[key] ?? 0;
    if (typeof value !== 'number' || !(value >= 0))
      throw new RangeError(`${key} must be 0 or more, but is ${String(value)}.`);
  }
}

const candidates: Figure[] = [];
const nearestFirst = (a: Figure, b: Figure) => a.remoteness - b.remoteness;

export function chooseLevels(troupes: Iterable<Troupe>, view: View, options: DetailOptions): void {
  const { nearDistance = USUAL.nearDistance, nearCount = USUAL.nearCount } = options;
  for (const { figures } of troupes) {
    for (const figure of figures) {
      view.measure(figure);
      if (figure.near) {
        figure.remoteness *= LOYALTY ** 2;
        figure.near.wanted = false;
      }
      if (figure.remoteness < nearDistance ** 2 && figure.visible && view.shows(figure)) candidates.push(figure);
      else figure.fresh = false;
    }
  }
  if (candidates.length > nearCount) candidates.sort(nearestFirst);
  candidates.forEach((figure, rank) => {
    if (rank < nearCount) (figure.near ??= new NearBody(figure, figure.fresh ? 1 : 0)).wanted = true;
    figure.fresh = false;
  });
  candidates.length = 0;
}
