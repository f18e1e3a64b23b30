// One NPC, from the moment that it goes limp until it stands again.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Npc } from '../../../core/api/types.ts';
import type { Instance } from '../../animation/instance.ts';
import type { Character } from '../../characters/character.ts';
import { smoothstep, wrapAngle } from '../../characters/maths.ts';
import { getPosition, type Posture } from '../../characters/posture.ts';
import { listen } from '../../listen.ts';
import { hashToUnit } from '../../rendering/appearance.ts';
import type { Placement, Puppet } from '../../rendering/puppets.ts';
import type { SceneCrowd } from '../../scene-crowd.ts';
import { anatomyOf, type Anatomy } from './anatomy.ts';
import { Bodies } from './bodies.ts';
import { Footing, vectorOf } from './footing.ts';
import { GettingUp } from './getting-up.ts';
import { Rest } from './rest.ts';
import type { Ragdoll, RagdollOptions, RagdollState } from './types.ts';

/** The mass of an adult, kg, and their height, m. Between people, mass goes as the square of height. */
const ADULT = { mass: 70, height: 1.75 };
/** One who lies still looks for ground this often, s, since a crate may be moved or a bridge built. */
const LOOK_INTERVAL = 0.5;

const [point, feet] = [new Vector3(), new Vector3()];

export class Fallen implements Ragdoll, Puppet {
  readonly npc: Npc;
  state: RagdollState = 'falling';
  readonly onStateObservable = new Observable<RagdollState>();
  readonly posture: Posture;
  readonly placement: Placement;
  reach = 0;
  private readonly crowd: SceneCrowd;
  private readonly instance: Instance;
  private readonly character: Character;
  private readonly anatomy: Anatomy;
  private readonly scale: number;
  private readonly engine: unknown;
  private readonly release: (() => void)[];
  /** The state that observers last heard of. They hear after the crowd's update, when any call is safe. */
  private told: RagdollState = 'falling';
  private limp: { bodies: Bodies; rest: Rest; lookIn: number } | undefined;
  /** `from` and `facing` are the NPC's as it began. */
  private rising: { gettingUp: GettingUp; from: Vector3; facing: number } | undefined;
  private getUpAfter = Infinity;

  constructor(crowd: SceneCrowd, npc: Npc) {
    const { renderer } = crowd.appearances;
    const { instance, character, posture } = renderer.read(npc);
    const { x, y, z, facing } = instance.pose;
    // One who was teleported since the last frame falls there.
    const moved = crowd.getState(npc) !== 'suspended' && { ...crowd.core.getPosition(npc), facing: crowd.getFacing(npc) };
    this.crowd = crowd;
    this.npc = npc;
    this.instance = instance;
    this.character = character;
    this.anatomy = anatomyOf(character);
    this.scale = instance.scale;
    this.posture = posture.slice();
    this.placement = moved || { x, y, z, facing };
    this.engine = crowd.scene.getPhysicsEngine();
    renderer.puppets.set(instance, this);
    this.release = [
      listen(crowd.onUpdateObservable, (dt) => this.update(dt)),
      // Physics steps after the crowd, and the picture must not be a frame behind it.
      listen(crowd.scene.onAfterPhysicsObservable, () => this.limp && renderer.repose(instance)),
      listen(crowd.onDisposeObservable, () => {
        this.drop();
        this.tell();
      }),
    ];
  }

  get bodies(): readonly PhysicsBody[] {
    return this.limp?.bodies.list ?? [];
  }

  getUp(): void {
    this.getUpAfter = 0;
  }

  /** Goes limp, if it is not so already, and takes the blow. */
  fall({ velocity, point: at, getUpAfter = Infinity, mass }: RagdollOptions): void {
    const { crowd, npc, anatomy, posture, placement, scale } = this;
    let bodies = this.limp?.bodies;
    if (!bodies) {
      mass ??= ADULT.mass * ((scale * anatomy.rig.height) / ADULT.height) ** 2;
      bodies = new Bodies(crowd, npc, anatomy, { posture, placement, scale }, mass);
      bodies.strike(crowd.getVelocity(npc));
      bodies.flinch(hashToUnit(npc, 0) < 0.5 ? -1 : 1);
      crowd.suspend(npc);
    }
    if (velocity) bodies.strike(vectorOf(velocity), at && vectorOf(at));
    this.limp = { bodies, rest: new Rest(bodies.list, crowd.unitsPerMetre), lookIn: 0 };
    this.rising = undefined;
    this.getUpAfter = getUpAfter;
    crowd.appearances.renderer.repose(this.instance);
    this.state = 'falling';
  }

  pose(dt: number, animated?: Posture): void {
    const { placement, posture, limp, anatomy } = this;
    const { y } = this.character.baked.skin.bounds;
    if (limp) {
      // The model goes with the pelvis, which stays at the centre of its bounds.
      limp.bodies.root.scaleToRef(1 / this.crowd.unitsPerMetre, point);
      placement.x = point.x;
      placement.y = point.y - y * this.scale;
      placement.z = point.z;
      limp.bodies.read(placement, posture);
    } else if (animated) {
      Object.assign(placement, this.rising!.gettingUp.placement);
      this.rising!.gettingUp.advance(dt, animated, posture);
    }
    this.reach = anatomy.span + getPosition(posture, anatomy.parts[0].joint, point).addInPlaceFromFloats(0, -y, 0).length();
  }

  drop(): void {
    if (this.state === 'ended') return;
    this.limp?.bodies.dispose();
    this.limp = this.rising = undefined;
    this.crowd.appearances.renderer.puppets.set(this.instance, undefined);
    this.state = 'ended';
  }

  private tell(): void {
    const { state } = this;
    if (state === this.told) return;
    this.told = state;
    if (state === 'ended') for (const release of this.release) release();
    this.onStateObservable.notifyObservers(state);
  }

  private update(dt: number): void {
    const { crowd } = this;
    if (this.state === 'ended' || crowd.getState(this.npc) !== 'suspended') this.drop();
    else if (!this.limp) this.updateRising();
    // With its physics gone, it is left suspended for the game to deal with.
    else if (crowd.scene.getPhysicsEngine() !== this.engine || this.limp.bodies.broken) this.drop();
    else this.updateLimp(dt);
    this.tell();
  }

  private updateLimp(dt: number): void {
    const { crowd, npc } = this;
    const limp = this.limp!;
    const { bodies, rest } = limp;
    rest.advance(dt);
    bodies.partOverlaps();
    crowd.teleport(npc, bodies.findBase(feet));
    if (rest.rested < 0) {
      limp.lookIn = 0;
      this.state = rest.lost ? 'stranded' : 'falling';
      return;
    }
    const isDue = this.state === 'lying' && rest.rested >= this.getUpAfter;
    if ((limp.lookIn -= dt) > 0 && !isDue) return;
    limp.lookIn = LOOK_INTERVAL;
    const footing = Footing.find(crowd.core, npc, crowd.core.getPosition(npc));
    if (footing && isDue) this.rise(footing);
    else this.state = footing ? 'lying' : 'stranded';
  }

  private rise(footing: Footing): void {
    const { crowd, npc, posture, placement, scale } = this;
    const gettingUp = new GettingUp(this.character, { posture, placement, scale }, footing);
    this.rising = { gettingUp, from: crowd.core.getPosition(npc, new Vector3()), facing: crowd.getFacing(npc) };
    this.limp!.bodies.dispose();
    this.limp = undefined;
    this.state = 'rising';
  }

  /** The NPC, and with it its node and any camera on that, comes smoothly to where the figure will stand. */
  private updateRising(): void {
    const { crowd, npc } = this;
    const { gettingUp, from, facing } = this.rising!;
    const { placement, progress } = gettingUp;
    const share = smoothstep(0, 0.7, progress);
    Vector3.LerpToRef(from, point.set(placement.x, placement.y, placement.z), share, feet);
    crowd.teleport(npc, crowd.toScene(feet, feet), wrapAngle(facing + share * wrapAngle(placement.facing - facing)));
    if (progress < 1) return;
    // The ground may have been cut away meanwhile.
    const footing = Footing.find(crowd.core, npc, placement);
    if (footing) crowd.resume(npc, crowd.toScene(footing.point));
    else this.fall({ getUpAfter: this.getUpAfter });
  }
}
