// The NPCs who have been told to look at something. They are posed on the CPU, near or not, while they can be seen.
import { Gaze, type LookTarget } from '../animation/gaze.ts';
import { Row, type Instance } from '../animation/instance.ts';
import type { Posture } from '../characters/posture.ts';
import type { CameraView } from './culling.ts';

/** Metres from the camera beyond which a head is too small for its turn to show. */
const FARTHEST = 50;

export class Gazes {
  private readonly looking = new Map<Instance, { gaze: Gaze; posture: Posture }>();

  /** With no target, the head comes back. */
  set(instance: Instance, target: LookTarget | undefined): void {
    const { gaze } = this.looking.get(instance) ?? {};
    if (gaze) gaze.target = target;
    else if (target) this.looking.set(instance, { gaze: new Gaze(target), posture: instance.rig.bind.slice() });
  }

  /** Forgets one instance, or all. */
  drop(instance?: Instance): void {
    if (instance) this.looking.delete(instance);
    else this.looking.clear();
  }

  /** Call it when those who are `near` have been solved. */
  update(near: ReadonlyMap<Instance, unknown>, view: CameraView, dt: number): void {
    if (this.looking.size === 0) return;
    for (const [instance, { gaze, posture }] of this.looking) {
      if (!near.has(instance)) {
        const shows = !gaze.finished && this.shows(instance, view);
        if (shows) posture.set(instance.getFarPosture());
        instance.solved = shows ? posture : undefined;
        instance.write(Row.near, shows ? 1 : 0);
      }
      if (gaze.finished || (!gaze.target && !instance.solved)) this.looking.delete(instance);
      else if (instance.solved) gaze.apply(instance.read(), instance.solved, dt);
    }
  }

  private shows({ table, slot }: Instance, view: CameraView): boolean {
    view.measure(table.rows, slot * Row.size);
    return view.distanceSquared < FARTHEST ** 2 && view.isVisible(table, slot);
  }
}
