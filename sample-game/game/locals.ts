import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Body, Character, SceneCrowd } from 'babylon-footfall';
import { nth } from '../scenery/palette.ts';
import type { Cast } from '../shared/cast.ts';
import { before, cart, stalls, type Placed } from '../town/layout.ts';
import { deliveries, type Delivery } from './round.ts';

/** Those who keep their posts: traders, and whoever waits for a parcel. They are bodies, so nothing moves them. */
export class Locals {
  private readonly recipients = new Map<Delivery | undefined, Body>();
  private waving?: Body;

  constructor(
    private readonly crowd: SceneCrowd,
    cast: Cast,
  ) {
    [...stalls, cart].forEach((post, index) =>
      this.add(nth([cast.worker, cast.shopper, cast.citizen], index), { ...before(post, -0.85), facing: post.facing }),
    );
    for (const delivery of deliveries) {
      const [who, east, north] = delivery.recipient;
      const { x, z } = delivery.place;
      this.recipients.set(
        delivery,
        this.add(cast[who], { x: x + east, z: z + north, facing: Math.atan2(-east, -north) }),
      );
    }
  }

  /** Has the recipient of this delivery wave, and nobody else. */
  expect(delivery: Delivery | undefined): void {
    const body = this.recipients.get(delivery);
    if (body === this.waving) return;
    if (this.waving) this.crowd.stopClip(this.waving);
    if (body) this.crowd.playClip(body, 'Wave', { loop: true });
    this.waving = body;
  }

  private add(character: Character, { x, z, facing }: Placed): Body {
    const node = new TransformNode('local', this.crowd.scene);
    node.position.set(x, 0, z);
    node.rotation.y = facing;
    return this.crowd.addBody({ node, character, ownFacing: true, radius: 0.22 });
  }
}
