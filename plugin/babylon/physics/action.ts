// Where the action is, and so where NPCs need colliders.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { readPosition } from '../../core/api/reading.ts';
import type { Point } from '../../core/api/types.ts';
import { Kind } from '../../core/world/components.ts';
import { isNode } from '../node-mover.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import { Motion } from './owners.ts';
import type { Rigid } from './rigid.ts';
import { Focus, type Selection } from './selection.ts';

/** A moving body has colliders on its way for this many steps, and this many metres to each side. */
const STEPS_AHEAD = 2;
const MARGIN = 0.5;
/** Slower than this, in m/s, a dynamic body hits nobody. */
const RESTING_SPEED = 0.05;
/**
 * Whoever is at a body or in a trigger counts as being as far from a camera as that is large, less this many metres.
 * So a bullet is served first, and a zone that covers the level last.
 */
const HEAD_START = 5;

const view = /* @__PURE__ */ new Focus();
const box = /* @__PURE__ */ new Focus();

function addFocus({ core }: SceneCrowd, selection: Selection, focus: Focus): void {
  if (Number.isFinite(focus.centre.lengthSquared() + focus.way.lengthSquared())) selection.add(core.simulation, focus);
}

/** Round the active cameras, the crowd's bodies, and whatever the game names. */
export function selectInView(
  crowd: SceneCrowd,
  selection: Selection,
  near: ReadonlySet<Point | TransformNode>,
  reach: number,
): void {
  const sim = crowd.core.simulation;
  const { activeCameras, activeCamera } = crowd.scene;
  const metres = 1 / crowd.unitsPerMetre;
  const { centre } = view;
  view.rank = 0;
  view.reach = reach;
  for (let i = 0, count = activeCameras?.length || (activeCamera ? 1 : 0); i < count; i++) {
    const camera = activeCameras?.[i] ?? activeCamera!;
    camera.getWorldMatrix().getTranslationToRef(centre).scaleInPlace(metres);
    addFocus(crowd, selection, view);
  }
  for (const target of near) {
    if (!isNode(target)) centre.set(target.x, target.y, target.z);
    else if (target.isDisposed()) continue;
    else target.computeWorldMatrix(true).getTranslationToRef(centre);
    centre.scaleInPlace(metres);
    addFocus(crowd, selection, view);
  }
  const { kind } = sim.identity;
  for (let body = kind.indexOf(Kind.body); body >= 0; body = kind.indexOf(Kind.body, body + 1)) {
    if (sim.kinematic.loose[body]) continue;
    readPosition(sim, body, centre);
    addFocus(crowd, selection, view);
  }
}

/** In each trigger, and on the way of each body that moves or that the game animates. */
export function selectInReach(crowd: SceneCrowd, selection: Selection, rigids: readonly Rigid[], dt: number): void {
  for (const { shape, motion, velocity, spin, centre, radius, sides } of rigids) {
    const swing = spin.length() * radius;
    const isStill =
      motion === Motion.static || (motion === Motion.dynamic && velocity.length() + swing < RESTING_SPEED);
    if (isStill && !shape!.isTrigger) continue;
    box.centre.copyFrom(centre);
    box.sides = sides;
    velocity.scaleToRef(STEPS_AHEAD * dt, box.way);
    box.reach = MARGIN + Math.min(radius, STEPS_AHEAD * dt * swing);
    box.rank = radius - HEAD_START;
    addFocus(crowd, selection, box);
  }
}
