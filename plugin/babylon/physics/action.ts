// Where the action is, and so where NPCs need colliders.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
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
/** Those about to be touched are served before those in a trigger, and both before those who are only in view. */
const RANK = { body: -2000, trigger: -1000, viewer: 0 };

const focus = /* @__PURE__ */ new Focus();
const place = /* @__PURE__ */ new Vector3();

function addFocus({ core }: SceneCrowd, selection: Selection, from: Point): void {
  focus.from.x = from.x;
  focus.from.y = from.y;
  focus.from.z = from.z;
  if (Number.isFinite(from.x + from.y + from.z)) selection.add(core.simulation, focus);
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
  focus.way.x = focus.way.y = focus.way.z = 0;
  focus.rank = RANK.viewer;
  focus.reach = reach;
  for (let i = 0, count = activeCameras?.length || (activeCamera ? 1 : 0); i < count; i++) {
    const camera = activeCameras?.[i] ?? activeCamera!;
    // This brings its place up to date, which it is not before the first frame.
    camera.getViewMatrix();
    addFocus(crowd, selection, camera.globalPosition.scaleToRef(metres, place));
  }
  for (const target of near) {
    if (!isNode(target)) place.set(target.x, target.y, target.z);
    else if (target.isDisposed()) continue;
    else target.computeWorldMatrix(true).getTranslationToRef(place);
    addFocus(crowd, selection, place.scaleInPlace(metres));
  }
  const { kind } = sim.identity;
  for (let body = kind.indexOf(Kind.body); body >= 0; body = kind.indexOf(Kind.body, body + 1))
    if (!sim.kinematic.loose[body]) addFocus(crowd, selection, readPosition(sim, body, place));
}

/** In each trigger, and on the way of each body that moves or that the game animates. */
export function selectInReach(crowd: SceneCrowd, selection: Selection, rigids: readonly Rigid[], dt: number): void {
  for (const { shape, motion, velocity, spin, centre, radius } of rigids) {
    const isStill = velocity.length() + spin.length() * radius < RESTING_SPEED;
    if (!shape!.isTrigger && (motion === Motion.static || (motion === Motion.dynamic && isStill))) continue;
    focus.way.x = STEPS_AHEAD * dt * velocity.x;
    focus.way.y = STEPS_AHEAD * dt * velocity.y;
    focus.way.z = STEPS_AHEAD * dt * velocity.z;
    focus.reach = radius + MARGIN;
    focus.rank = shape!.isTrigger ? RANK.trigger : RANK.body;
    addFocus(crowd, selection, centre);
  }
}
