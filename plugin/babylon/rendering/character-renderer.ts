// Animates and draws the characters of one crowd, from each NPC's pose in the core.
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Observer } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Npc, NpcSettings, Point } from '../../core/api/types.ts';
import type { RootMotion } from '../../core/orders/state.ts';
import type { Character } from '../characters/character.ts';
import { checkChoice } from '../characters/options.ts';
import type { Posture } from '../characters/posture.ts';
import { checkPlayOptions, ClipPlayer, rootMotionOf, type PlayOptions } from '../animation/clip-player.ts';
import { Ground, type GroundGeometry } from '../animation/ground.ts';
import { Row, type GaitOverride, type Instance } from '../animation/instance.ts';
import { runGraph, type PoseReader } from '../animation/locomotion-graph.ts';
import type { Footing, NearAnimator } from '../animation/near-animator.ts';
import {
  applyLook,
  hashToUnit,
  pickColors,
  pickHeight,
  readLook,
  scaleBody,
  scaleGait,
  scaleMobility,
  type Look,
} from './appearance.ts';
import { BlendPass } from './blend-pass.ts';
import { boneMatrix, findBone, roughDistance, skinDistance } from './bones.ts';
import { CameraView } from './culling.ts';
import { Gazes } from './gazes.ts';
import { InstanceGroup } from './instance-group.ts';
import type { LevelChoice } from './level-choice.ts';
import { checkDetail, DEFAULTS, LodSelector, type DetailOptions } from './lod.ts';
import { Props } from './props.ts';
import { Puppets, type Puppet } from './puppets.ts';
import { TriangleBudget } from './triangle-budget.ts';

export type { PlayOptions } from '../animation/clip-player.ts';
export type { DetailOptions } from './lod.ts';
export type { Look } from './appearance.ts';

/** What the renderer needs of a crowd. */
export interface PoseSource extends PoseReader {
  has(id: Npc): boolean;
  getPosition(id: Npc, out: Point): Point;
  getFooting?(id: Npc, out: Footing): void;
  configure(npc: Npc, settings: NpcSettings): void;
  setRootMotion?(id: Npc, motion: RootMotion | null): void;
}

export interface RendererOptions extends DetailOptions {
  unitsPerMetre?: number;
  ground?: GroundGeometry;
}

const avoided = { x: NaN, y: NaN, z: NaN };

export class CharacterRenderer {
  readonly meshes: Mesh[] = [];
  /** Of the last frame: how many were drawn in each way and how many not at all, and the error that was tolerated. */
  readonly stats = { near: 0, far: 0, culled: 0, impostors: 0, triangles: 0, pixelError: 0 };
  readonly gazes = new Gazes();
  readonly puppets = new Puppets();
  private readonly scene: Scene;
  private readonly crowd: PoseSource;
  private readonly unitsPerMetre: number;
  private readonly groups = new Map<Character, InstanceGroup>();
  private readonly instances = new Map<Npc, Instance>();
  private readonly shadows = new Set<ShadowGenerator>();
  private readonly lod = new LodSelector();
  private readonly budget = new TriangleBudget();
  /** Of the characters that have levels of detail. The others are not counted in the budget. */
  private readonly choices: LevelChoice[] = [];
  /** Those with a clip of the game's, or recorded steps. */
  private readonly playing = new Set<Instance>();
  private readonly ended: (() => void)[] = [];
  private readonly ground: Ground | undefined;
  private readonly props: Props;
  private readonly view: CameraView;
  private readonly blendPass: BlendPass | undefined;
  private readonly observers: Observer<Scene>[];
  private detail: DetailOptions = {};
  private spawned = 0;
  private drawPending = false;

  constructor(scene: Scene, crowd: PoseSource, { unitsPerMetre = 1, ground, ...detail }: RendererOptions = {}) {
    this.setDetail(detail);
    this.ground = ground && new Ground(ground);
    this.scene = scene;
    this.crowd = crowd;
    this.unitsPerMetre = unitsPerMetre;
    this.props = new Props(unitsPerMetre);
    this.view = new CameraView(scene, unitsPerMetre);
    this.blendPass = BlendPass.for(scene.getEngine());
    if (this.blendPass) scene.addIsReadyCheck(this.blendPass);
    // Culling waits until the game has moved its camera. A frame graph gives no later moment than `onBeforeRender`.
    this.observers = [
      scene.onBeforeRenderObservable.add(() => (scene.customRenderFunction ? this.draw() : (this.drawPending = true))),
      scene.onBeforeRenderTargetsRenderObservable.add(() => this.drawPending && this.draw()),
    ];
  }

  setDetail(detail: DetailOptions): void {
    checkDetail(detail);
    this.detail = { ...this.detail, ...detail };
  }

  /** Checks the look, and gives what the core must know of this body. What `options` sets itself is kept. */
  settingsFor(character: Character, options: Look & NpcSettings = {}): NpcSettings {
    if (!character?.baked)
      throw new TypeError('character must be what loadCharacter resolved to. Is an await missing?');
    if (character.baked.scene !== this.scene)
      throw new Error(`"${character.name}" belongs to another scene. Load it in this one.`);
    readLook(character, options);
    const height = options.height ?? pickHeight(character, this.spawned);
    const gait = options.gait ?? scaleGait(character, height);
    const { radius, length } = scaleBody(character, height);
    const body = radius === undefined ? {} : { radius: options.radius ?? radius, length: options.length ?? length };
    return { height, gait, ...body, mobility: { ...scaleMobility(character, height), ...options.mobility } };
  }

  add(npc: Npc, character: Character, look: Look = {}): void {
    this.remove(npc);
    const group = this.groupOf(character);
    const instance = group.add(npc);
    instance.firstUpdate = this.lod.updates;
    instance.write(Row.idleTime, hashToUnit(npc, 99));
    pickColors(instance);
    applyLook(instance, look);
    if (look.morphs) group.morphs?.set(instance, look.morphs);
    runGraph(group.table, this.crowd, 0, instance.slot);
    this.instances.set(npc, instance);
    this.spawned++;
  }

  has(npc: Npc): boolean {
    return this.instances.has(npc);
  }

  remove(npc: Npc): void {
    const instance = this.instances.get(npc);
    if (!instance) return;
    this.props.drop(instance);
    this.gazes.drop(instance);
    this.puppets.drop(instance);
    instance.gaitOverride?.stop();
    if (instance.player) this.crowd.setRootMotion?.(npc, null);
    this.lod.drop(instance);
    this.playing.delete(instance);
    this.groupOf(instance.table.character).remove(instance);
    this.instances.delete(npc);
  }

  setLook(npc: Npc, look: Look): void {
    const instance = this.instanceOf(npc);
    const { character } = instance.table;
    readLook(character, look);
    const { height } = look;
    if (height !== undefined)
      this.crowd.configure(npc, { height, gait: scaleGait(character, height), ...scaleBody(character, height) });
    applyLook(instance, look);
    if (look.morphs) this.groupOf(character).morphs?.set(instance, look.morphs);
  }

  play(npc: Npc, clip: string, options: PlayOptions = {}): void {
    const instance = this.instanceOf(npc);
    checkChoice('The clip', String(clip), [...instance.clipSet.clips.keys()]);
    checkPlayOptions(options);
    const baked = instance.clipSet.clips.get(clip)!;
    this.crowd.setRootMotion?.(npc, options.rootMotion ? rootMotionOf(baked, options, instance.read().scale) : null);
    (instance.player ??= new ClipPlayer()).play(baked, options);
    this.playing.add(instance);
  }

  /** Lets `gaitOverride` change the NPC's mix in each frame, until it removes itself from the instance. */
  overrideGait(npc: Npc, gaitOverride: GaitOverride): void {
    const instance = this.instanceOf(npc);
    instance.gaitOverride = gaitOverride;
    this.playing.add(instance);
  }

  stopClip(npc: Npc): void {
    this.instanceOf(npc).player?.stop();
    this.crowd.setRootMotion?.(npc, null);
  }

  attach(npc: Npc, node: TransformNode, bone: string): void {
    const instance = this.instanceOf(npc);
    this.props.attach(node, instance, findBone(instance.rig, bone));
  }

  detach(node: TransformNode): void {
    this.props.detach(node);
  }

  getBonePosition(npc: Npc, bone: string, out: Vector3): Vector3 {
    const { instance, posture } = this.read(npc);
    return boneMatrix(instance, posture, findBone(instance.rig, bone), this.unitsPerMetre).getTranslationToRef(out);
  }

  /** The instance and its posture as drawn, which holds until the next call. */
  read(npc: Npc): { instance: Instance; character: Character; posture: Posture } {
    const instance = this.instanceOf(npc).read();
    return { instance, character: instance.table.character, posture: instance.getPosture() };
  }

  /** The first NPC whose posed skin the ray meets. */
  pick(ray: Ray): { npc: Npc; distance: number; point: Vector3 } | null {
    const candidates = [...this.instances.values()]
      .filter((instance) => instance.read().visible)
      .map((instance) => ({ instance, rough: roughDistance(instance, ray, this.unitsPerMetre) }))
      .filter(({ rough }) => rough < Infinity)
      .sort((a, b) => a.rough - b.rough);
    let [npc, distance] = [0, Infinity];
    for (const { instance, rough } of candidates) {
      if (rough > distance) break;
      const exact = skinDistance(instance, ray, this.unitsPerMetre);
      if (exact < distance) [npc, distance] = [instance.npc, exact];
    }
    if (distance === Infinity) return null;
    return { npc, distance, point: ray.direction.normalizeToNew().scaleInPlace(distance).addInPlace(ray.origin) };
  }

  addShadows(generator: ShadowGenerator): void {
    if (typeof generator?.addShadowCaster !== 'function') throw new TypeError('addShadows takes a ShadowGenerator.');
    this.shadows.add(generator);
    for (const mesh of this.meshes) generator.addShadowCaster(mesh, false);
  }

  /** Animates everyone to the crowd's present poses. */
  update(dt: number): void {
    const { ended, lod } = this;
    this.puppets.lift(lod.near);
    for (const { table } of this.groups.values()) runGraph(table, this.crowd, dt);
    for (const instance of this.playing) {
      instance.gaitOverride?.advance(dt);
      instance.player?.advance(dt, instance.mix, ended);
      if (instance.player?.finished) instance.player = undefined;
      if (!instance.player && !instance.gaitOverride) this.playing.delete(instance);
    }
    this.updateView();
    this.stats.near = lod.choose(this.groups.values(), this.view, this.detail);
    for (const animator of lod.near.values()) this.solveNear(animator, dt);
    this.gazes.update(lod.near, this.view, dt);
    this.puppets.pose(dt);
    this.props.update();
    // A handler may do anything, even throw: those after it are then called in the next update.
    while (ended.length > 0) ended.shift()!();
  }

  getPuppet(npc: Npc): Puppet | undefined {
    return this.puppets.get(this.instances.get(npc));
  }

  /** Brings a puppet, and what it carries, up to date between two updates, as after a step of physics. */
  repose(instance: Instance): void {
    this.puppets.repose(instance);
    this.props.update(instance);
  }

  /** Culls, and poses what is left on the GPU. The scene calls it in each frame. */
  draw(): void {
    this.drawPending = false;
    this.updateView();
    const { stats, blendPass } = this;
    const { pixelError = DEFAULTS.pixelError, triangles } = this.detail;
    for (const group of this.groups.values()) group.look(this.view, blendPass !== undefined);
    this.budget.fit(this.choices, pixelError, triangles);
    let drawn = (stats.impostors = stats.triangles = 0);
    for (const group of this.groups.values()) {
      const { choice, skin } = group;
      if (skin.errors.length === 1) choice.try(0);
      group.draw(this.lod.near, blendPass);
      drawn += choice.count;
      stats.triangles += choice.taken + choice.fades.taken;
      if (skin.impostor) stats.impostors += choice.counts.at(-1)!;
    }
    stats.near = Math.min(stats.near, drawn);
    stats.far = drawn - stats.near;
    stats.culled = this.instances.size - drawn;
    stats.pixelError = pixelError * this.budget.strain;
    if (blendPass) this.scene.resetCachedMaterial();
  }

  dispose(): void {
    for (const observer of this.observers.splice(0)) observer.remove();
    this.props.drop();
    this.gazes.drop();
    this.puppets.drop();
    for (const group of this.groups.values()) group.dispose();
    if (this.blendPass) this.scene.removeIsReadyCheck(this.blendPass);
    this.blendPass?.dispose();
    for (const collection of [this.groups, this.instances, this.shadows, this.playing, this.lod.near])
      collection.clear();
    this.meshes.length = this.ended.length = this.choices.length = 0;
  }

  private instanceOf(npc: Npc): Instance {
    const instance = this.instances.get(npc);
    if (!instance) throw new Error(`NPC ${npc} has no character: it was removed, or was spawned without one.`);
    return instance;
  }

  private groupOf(character: Character): InstanceGroup {
    let group = this.groups.get(character);
    if (group) return group;
    group = new InstanceGroup(character, this.unitsPerMetre, (mesh) => this.addMesh(mesh));
    this.groups.set(character, group);
    if (group.skin.errors.length > 1) this.choices.push(group.choice);
    return group;
  }

  private addMesh(mesh: Mesh): void {
    this.meshes.push(mesh);
    for (const generator of this.shadows) generator.addShadowCaster(mesh, false);
  }

  private updateView(): void {
    const casting = [...this.shadows].filter((generator) => generator.getShadowMap());
    const lights = casting.map((generator) => generator.getLight());
    this.view.update(this.detail.camera, this.detail.cull ?? true, lights);
  }

  private solveNear(animator: NearAnimator, dt: number): void {
    const { avoiding } = animator.instance.read().pose;
    const other = avoiding && this.crowd.has(avoiding) ? this.crowd.getPosition(avoiding, avoided) : undefined;
    this.crowd.getFooting?.(animator.instance.npc, animator.footing);
    animator.solve(this.ground, other, dt);
  }
}
