// Checks what `addPhysics` is given.
import type { PhysicsEngine } from '@babylonjs/core/Physics/v2/physicsEngine.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkBoolean, checkKeys, checkNumber, checkPoint, describe } from '../../core/support/checks.ts';
import { isNode } from '../node-mover.ts';
import type { PhysicsOptions } from './types.ts';

const DEFAULTS = {
  reach: 30,
  most: 200,
  near: [],
  membershipMask: ~0,
  collideMask: ~0,
  avoid: true,
  debrisSize: 0.3,
  push: true,
  mass: undefined,
};

export type Settings = Required<Omit<PhysicsOptions, 'mass'>> & Pick<PhysicsOptions, 'mass'>;

function checkWhole(value: number, name: string, least: number, most: number): void {
  checkNumber(value, name, least, most);
  if (!Number.isInteger(value)) throw new RangeError(`${name} must be a whole number, but got ${value}.`);
}

export function readOptions(options: PhysicsOptions): Settings {
  const name = 'addPhysics: options';
  checkKeys(options, name, Object.keys(DEFAULTS));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings: Settings = { ...DEFAULTS, ...Object.fromEntries(given) };
  const { near, mass } = settings;
  checkNumber(settings.reach, `${name}.reach`, 0, 1000, 'metres');
  checkWhole(settings.most, `${name}.most`, 1, 10_000);
  for (const key of ['membershipMask', 'collideMask'] as const) {
    checkWhole(settings[key], `${name}.${key}`, -(2 ** 31), 2 ** 32 - 1);
    settings[key] >>>= 0;
  }
  for (const key of ['avoid', 'push'] as const) checkBoolean(settings[key], `${name}.${key}`);
  checkNumber(settings.debrisSize, `${name}.debrisSize`, 0, 1000, 'metres');
  if (mass !== undefined && typeof mass !== 'function') checkNumber(mass, `${name}.mass`, 0.001, Infinity, 'kg');
  if (!Array.isArray(near))
    throw new TypeError(`${name}.near must be an array of nodes and vectors, but got ${describe(near)}.`);
  near.forEach((target, i) => isNode(target) || checkPoint(target, `${name}.near[${i}]`));
  return settings;
}

/** The scene's physics engine, or an error that says how to get one. */
export function requireEngine(scene: Scene, call: string): PhysicsEngine {
  // A scene has no such method until the game has imported Babylon's physics.
  const engine = scene.getPhysicsEngine?.();
  if (engine?.getPluginVersion() === 2) return engine as PhysicsEngine;
  throw new Error(
    `${call}: the scene has ${engine ? 'physics v1, and this needs v2' : 'no physics'}. ` +
      'First call scene.enablePhysics(gravity, new HavokPlugin(true, await HavokPhysics())), with @babylonjs/havok.',
  );
}
