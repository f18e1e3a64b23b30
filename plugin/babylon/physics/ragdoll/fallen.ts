// One NPC, from the moment that it goes limp until it stands again.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Npc, Point } from '../../../core/api/types.ts';
import type { Instance } from '../../animation/instance.ts';
import type { Character } from '../../characters/character.ts';
import { smoothstep, wrapAngle } from '../../characters/maths.ts';
import { getPosition, type Posture } from '../../characters/posture.ts';
import { listen } from '../../listen.ts';
import { hashToUnit } from '../../rendering/appearance.ts';
import type { Placement, Puppet } from '../../rendering/puppets.ts';
import type { SceneCrowd } from '../../scene-crowd.ts';
import { getPhysics } from '../crowd-physics.ts';
import { anatomyOf, type Anatomy } from './anatomy.ts';
import { Berth } from './berth.ts';
import { Bodies } from './bodies.ts';
import { Foothold, vectorOf } from './foothold.ts';
import { GettingUp } from './getting-up.ts';
import { Rest } from './rest.ts';
import type { Ragdoll, RagdollOptions, RagdollState } from './types.ts';

/** The mass of an adult, kg, and their height, m. Between people, mass goes as the square of height. */
const ADULT = { mass: 70, height: 1.75 };
/** It looks for ground this often, s, since a crate may come to rest by it or be moved. */
const LOOK_INTERVAL = 0.2;
/** If the ground is cut from under one who rises, they shift to what is left at this speed, m/s. */
const SHIFT_SPEED = 1;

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
  private readonly berth: Berth;
  private readonly engine: unknown;
  private readonly release: (() => void)[];
  /** The state that observers last heard of. They hear after the crowd's update, when any call is safe. */
  private told: RagdollState = 'falling';
  private limp: { bodies: Bodies; rest: Rest } | undefined;
  /** `from` and `facing` are the NPC's as it began, and `spot` is where it is to stand. */
  private rising: { gettingUp: GettingUp; from: Vector3; facing: number; spot: Vector3 } | undefined;
  private lookIn = 0;
  /** Whether it lost its character or its physics while it was down, and is yet to be put back on its feet. */
  private abandoned = false;
  private getUpAfter = Infinity;

  constructor(crowd: SceneCrowd, npc: Npc) {
    const { renderer } = crowd.appearances;
    const { instance, character } = renderer.read(npc);
    this.crowd = crowd;
    this.npc = npc;
    this.instance = instance;
    this.character = character;
    this.anatomy = anatomyOf(character);
    this.scale = instance.scale;
    this.posture = renderer.puppets.getAnimated(instance).slice();
    this.placement = { ...crowd.core.getPosition(npc), facing: crowd.getFacing(npc) };
    this.berth = new Berth(crowd, npc, this.anatomy, this.scale);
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
    this.limp = { bodies, rest: new Rest(bodies.list, crowd.unitsPerMetre) };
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
    this.reach =
      anatomy.span + getPosition(posture, anatomy.parts[0].joint, point).addInPlaceFromFloats(0, -y, 0).length();
  }

  drop(): void {
    if (this.state === 'ended') return;
    this.limp?.bodies.dispose();
    this.limp = this.rising = undefined;
    this.crowd.appearances.renderer.puppets.set(this.instance, undefined);
    this.state = 'ended';
    this.abandoned = this.crowd.has(this.npc) && this.crowd.getState(this.npc) === 'suspended';
  }

  private tell(): void {
    const { state } = this;
    if (state === this.told) return;
    this.told = state;
    if (state === 'ended') for (const release of this.release) release();
    this.onStateObservable.notifyObservers(state);
  }

  private update(dt: number): void {
    const { crowd, limp } = this;
    this.lookIn -= dt;
    if (this.state === 'ended' || crowd.getState(this.npc) !== 'suspended') this.drop();
    else if (crowd.scene.getPhysicsEngine() !== this.engine || limp?.bodies.broken) this.drop();
    else if (limp) this.updateLimp(dt);
    else this.updateRising(dt);
    if (this.abandoned) this.giveBack();
    // One who is to stay down could block a door for good, so people do not go round them.
    const isPassing = this.state !== 'ended' && this.state !== 'stranded' && this.getUpAfter < Infinity;
    if (isPassing && getPhysics(crowd)) this.berth.keep();
    else this.berth.clear();
    this.tell();
  }

  private look(position: Point): Foothold | undefined {
    this.lookIn = LOOK_INTERVAL;
    return Foothold.find(this.crowd.core, this.npc, position);
  }

  private updateLimp(dt: number): void {
    const { crowd, npc, state } = this;
    const { bodies, rest } = this.limp!;
    rest.advance(dt);
    bodies.partOverlaps();
    crowd.teleport(npc, bodies.findBase(feet));
    const isDue = state === 'lying' && rest.rested >= this.getUpAfter;
    if (rest.rested < 0) this.state = rest.lost ? 'stranded' : 'falling';
    else if (isDue || this.lookIn <= 0) {
      const foothold = this.look(crowd.core.getPosition(npc));
      if (foothold && isDue) this.rise(foothold);
      else this.state = foothold ? 'lying' : 'stranded';
    }
  }

  private rise(foothold: Foothold): void {
    const { crowd, npc, posture, placement, scale } = this;
    const gettingUp = new GettingUp(this.character, { posture, placement, scale }, foothold);
    const [from, facing] = [crowd.core.getPosition(npc, new Vector3()), crowd.getFacing(npc)];
    this.rising = { gettingUp, from, facing, spot: vectorOf(gettingUp.placement) };
    this.limp!.bodies.dispose();
    this.limp = undefined;
    this.state = 'rising';
  }

  private updateRising(dt: number): void {
    const { crowd, npc } = this;
    const { gettingUp, from, facing, spot } = this.rising!;
    const { placement, progress } = gettingUp;
    if (this.lookIn <= 0 || progress === 1) {
      const foothold = this.look(spot);
      if (!foothold) return this.fall({ getUpAfter: this.getUpAfter });
      spot.copyFrom(foothold.point);
    }
    const left = Vector3.Distance(point.set(placement.x, placement.y, placement.z), spot);
    const { x, y, z } = Vector3.LerpToRef(point, spot, left > SHIFT_SPEED * dt ? (SHIFT_SPEED * dt) / left : 1, point);
    Object.assign(placement, { x, y, z });
    // The NPC, and with it its node and any camera on that, comes smoothly to where the figure will stand.
    const share = smoothstep(0, 1, progress);
    crowd.toScene(Vector3.LerpToRef(from, point, share, feet), feet);
    crowd.teleport(npc, feet, wrapAngle(facing + share * wrapAngle(placement.facing - facing)));
    if (progress === 1 && left <= SHIFT_SPEED * dt) crowd.resume(npc, feet);
  }

  private giveBack(): void {
    const { crowd, npc } = this;
    this.abandoned = false;
    if (!crowd.has(npc) || crowd.appearances.renderer.getPuppet(npc)) return;
    const foothold = this.look(crowd.core.getPosition(npc));
    if (foothold) crowd.resume(npc, crowd.toScene(foothold.point));
  }
}
