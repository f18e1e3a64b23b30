// Character controllers as crowd bodies.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsCharacterController } from '@babylonjs/core/Physics/v2/characterController.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { requireBody } from '../../core/api/handles.ts';
import type { Body } from '../../core/api/types.ts';
import type { Navigation } from '../../core/navigation/index.ts';
import { describe } from '../../core/support/checks.ts';
import type { SceneCrowd } from '../scene-crowd.ts';

/** The crowd body is this much wider than the controller keeps clear, so that leaning on an NPC shoulders it aside, m. */
const SHOULDER = 0.08;

const feet = /* @__PURE__ */ new Vector3();

/** A controller does not say that it was disposed, but its own body does. */
const isDisposed = (controller: PhysicsCharacterController) => (controller['_body'] as PhysicsBody).isDisposed;

function feetOf(controller: PhysicsCharacterController): Vector3 {
  return controller.up.scaleToRef(-controller.footOffset, feet).addInPlace(controller.getPosition());
}

export class Controllers {
  readonly #bodies = new Map<PhysicsCharacterController, Body>();
  readonly #navigation: Navigation;

  constructor(private readonly crowd: SceneCrowd) {
    this.#navigation = crowd.navigation;
  }

  add(controller: PhysicsCharacterController, given?: Body): Body {
    const { crowd } = this;
    if (typeof controller?.checkSupport !== 'function')
      throw new TypeError(`addController takes a PhysicsCharacterController, but got ${describe(controller)}.`);
    if (isDisposed(controller)) throw new Error('addController: this controller has been disposed. Give a live one.');
    if (crowd.has(this.#bodies.get(controller)!))
      throw new Error('addController: this controller is in the crowd already. Remove its body first.');
    if (given !== undefined) requireBody(crowd.core.simulation, given, 'addController');
    const { x, y, z } = controller.shape.getBoundingBox().extendSize;
    const radius = (Math.max(x, z) + controller.keepDistance) / crowd.unitsPerMetre + SHOULDER;
    const body =
      given ?? crowd.addBody({ position: feetOf(controller), radius, height: (2 * y) / crowd.unitsPerMetre });
    this.#bodies.set(controller, body);
    return body;
  }

  update(): void {
    this.#bodies.forEach(this.#follow);
  }

  dispose(): void {
    for (const body of this.#bodies.values())
      if (this.crowd.has(body) && !this.#navigation.disposed) this.crowd.removeBody(body);
    this.#bodies.clear();
  }

  readonly #follow = (body: Body, controller: PhysicsCharacterController): void => {
    const { core, unitsPerMetre } = this.crowd;
    if (core.has(body) && isDisposed(controller)) core.removeBody(body);
    if (core.has(body)) core.moveBody(body, feetOf(controller).scaleInPlace(1 / unitsPerMetre));
    else this.#bodies.delete(controller);
  };
}
