// The room that people leave round someone who is down: a crowd body at the head, the hips and the knees.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Body, Npc } from '../../../core/api/types.ts';
import type { SceneCrowd } from '../../scene-crowd.ts';
import type { Anatomy } from './anatomy.ts';

/** The radius of each, in heights, and the least that `addBody` takes, m. */
const RADIUS = 0.17;
const LEAST_RADIUS = 0.05;

const [base, point] = [new Vector3(), new Vector3()];

export class Berth {
  private readonly crowd: SceneCrowd;
  private readonly npc: Npc;
  private readonly bones: string[];
  private readonly radius: number;
  private readonly discs: Body[] = [];

  constructor(crowd: SceneCrowd, npc: Npc, { rig, parts }: Anatomy, scale: number) {
    this.crowd = crowd;
    this.npc = npc;
    this.bones = [rig.head, parts[0].joint, rig.legs[0].knee].map((joint) => rig.names[joint]);
    this.radius = Math.max(LEAST_RADIUS, RADIUS * rig.height * scale);
  }

  /** Lays them where the NPC is drawn. */
  keep(): void {
    const { crowd, npc, bones, discs, radius } = this;
    const { core } = crowd;
    core.getPosition(npc, base);
    for (let at = 0; at < bones.length; at++) {
      crowd.getBonePosition(npc, bones[at], point).scaleInPlace(1 / crowd.unitsPerMetre).y = base.y;
      if (core.has(discs[at])) core.moveBody(discs[at], point);
      else core.loosenBody((discs[at] = core.addBody({ position: point, radius })));
    }
  }

  clear(): void {
    const { core } = this.crowd;
    while (this.discs.length > 0) {
      const disc = this.discs.pop()!;
      if (core.has(disc)) core.removeBody(disc);
    }
  }
}
