// Reads a file as loading does, and poses its vertices.
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { afterAll, beforeEach, vi } from 'vitest';
import { nameOf, openSource } from '../../../plugin/babylon/characters/open-file.ts';
import { getPosition, locate } from '../../../plugin/babylon/characters/posture.ts';
import { readModel } from '../../../plugin/babylon/characters/read-model.ts';

/** A scene in which any use of the network fails. */
export function offlineScene() {
  Logger.LogLevels = Logger.ErrorLogLevel;
  const scene = new Scene(new NullEngine());
  beforeEach(() => void vi.stubGlobal('fetch', (url) => Promise.reject(new Error(`Tried to fetch ${url}`))));
  afterAll(() => scene.getEngine().dispose());
  const open = (source) => openSource(scene, source);
  return { scene, open, read: async (source) => readModel(await open(source), nameOf(source)) };
}

export const jointAt = (file, name, posture = file.bind) =>
  getPosition(
    posture,
    file.names.findIndex((each) => each.replace('mixamorig:', '') === name),
  );

export const verticesOf = (file, posture = file.bind) =>
  file.surfaces.flatMap(({ positions, joints, weights }) =>
    Array.from({ length: positions.length / 3 }, (_, vertex) => {
      const point = new Vector3();
      for (let slot = vertex * 4; slot < vertex * 4 + 4; slot++) {
        const offset = Vector3.FromArray(positions, vertex * 3).subtract(getPosition(file.bind, joints[slot]));
        locate(posture, { joint: joints[slot], offset }).scaleAndAddToRef(weights[slot], point);
      }
      return point;
    }),
  );

/** How far some points of each set are, at most, from the other set. Compression puts vertices in another order. */
export function gapBetween(a, b) {
  const nearest = (point, others) =>
    others.reduce((least, other) => Math.min(least, Vector3.Distance(point, other)), Infinity);
  const oneWay = (own, others) =>
    Math.max(
      ...own.filter((_, index) => index % Math.ceil(own.length / 100) === 0).map((point) => nearest(point, others)),
    );
  return Math.max(oneWay(a, b), oneWay(b, a));
}

/** The same, for two files a third of the way through their first clips. */
export function gapInMotion(a, b) {
  const posed = (file) => verticesOf(file, file.clips[0].frames[Math.floor(file.clips[0].frames.length / 3)]);
  return gapBetween(posed(a), posed(b));
}
