// The drawn bodies of one crowd. It reads each NPC's pose from the core, animates it, and draws it.
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Observer } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Npc, NpcSettings, Point } from '../../core/world/types.ts';
import type { Character } from '../characters/character.ts';
import { Row, type Figure } from '../animation/instance.ts';
import { Ground, type GroundGeometry } from '../animation/ground.ts';
import { runGraph, type PoseReader } from '../animation/locomotion-graph.ts';
import type { NearBody } from '../animation/near-animator.ts';
import { checkChoice } from '../characters/options.ts';
import { checkPlayOptions, Playback, type PlayOptions } from '../animation/clip-player.ts';
import type { Posture } from '../characters/posture.ts';
import { Blender } from './blend-pass.ts';
import { boneMatrix, findBone, roughDistance, skinDistance } from './bones.ts';
import { checkDetail, Levels, type DetailOptions } from './lod.ts';
import { chance, drawHeight, dress, dressAtRandom, readLook, scaleGait, type Look } from './appearance.ts';
import { Props } from './props.ts';
import { Troupe } from './instance-group.ts';
import { View } from './culling.ts';

export type { PlayOptions } from '../animation/clip-player.ts';
export type { DetailOptions } from './lod.ts';
export type { Look } from './appearance.ts';

/** What the figures need of a crowd. */
export interface PoseSource extends PoseReader {
  has(id: Npc): boolean;
  getPosition(id: Npc, out: Point): Point;
  configure(npc: Npc, settings: NpcSettings): void;
}

export interface FiguresOptions extends DetailOptions {
  unitsPerMetre?: number;
  ground?: GroundGeometry;
}

const avoided = { x: NaN, y: NaN, z: NaN };

export class Figures {
  readonly meshes: Mesh[] = [];
  /** How many were drawn at each level in the last frame, and how many not at all. */
  readonly stats = { near: 0, far: 0, culled: 0 };
  private readonly scene: Scene;
  private readonly crowd: PoseSource;
  private readonly unitsPerMetre: number;
  private readonly troupes = new Map<Character, Troupe>();
  private readonly members = new Map<Npc, Figure>();
  private readonly shadows = new Set<ShadowGenerator>();
  private readonly levels = new Levels();
  /** Those with a clip of the game's, or recorded steps. */
  private readonly performing = new Set<Figure>();
  private readonly ended: (() => void)[] = [];
  private readonly ground: Ground | undefined;
  private readonly props: Props;
  private readonly view: View;
  private readonly blender: Blender | undefined;
  private readonly observers: Observer<Scene>[];
  private detail: DetailOptions = {};
  private spawned = 0;
  private due = false;

  constructor(scene: Scene, crowd: PoseSource, { unitsPerMetre = 1, ground, ...detail }: FiguresOptions = {}) {
    this.setDetail(detail);
    this.ground = ground && new Ground(ground);
    this.scene = scene;
    this.crowd = crowd;
    this.unitsPerMetre = unitsPerMetre;
    this.props = new Props(unitsPerMetre);
    this.view = new View(scene, unitsPerMetre);
    this.blender = Blender.for(scene.getEngine());
    if (this.blender) scene.addIsReadyCheck(this.blender);
    // Culling waits until the game has moved its camera. A frame graph gives no later moment than `onBeforeRender`.
    this.observers = [
      scene.onBeforeRenderObservable.add(() => (scene.customRenderFunction ? this.draw() : (this.due = true))),
      scene.onBeforeRenderTargetsRenderObservable.add(() => this.due && this.draw()),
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
    const height = options.height ?? drawHeight(character, this.spawned);
    const gait = options.gait ?? scaleGait(character, height);
    return { height, gait, mobility: { ...character.mobility, ...options.mobility } };
  }

  add(npc: Npc, character: Character, look: Look = {}): void {
    this.remove(npc);
    const troupe = this.troupes.get(character) ?? new Troupe(character, this.unitsPerMetre, (mesh) => this.adopt(mesh));
    this.troupes.set(character, troupe);
    const figure = troupe.add(npc);
    figure.firstUpdate = this.levels.updates;
    figure.write(Row.idleTime, chance(npc, 99));
    dressAtRandom(figure);
    dress(figure, look);
    runGraph(troupe.table, this.crowd, 0, figure.slot);
    this.members.set(npc, figure);
    this.spawned++;
  }

  has(npc: Npc): boolean {
    return this.members.has(npc);
  }

  remove(npc: Npc): void {
    const figure = this.members.get(npc);
    if (!figure) return;
    this.props.drop(figure);
    figure.recording?.stop();
    this.levels.drop(figure);
    this.performing.delete(figure);
    figure.table.remove(figure);
    this.members.delete(npc);
  }

  setLook(npc: Npc, look: Look): void {
    const figure = this.member(npc);
    const { character } = figure.table;
    readLook(character, look);
    const { height } = look;
    if (height !== undefined) this.crowd.configure(npc, { height, gait: scaleGait(character, height) });
    dress(figure, look);
  }

  play(npc: Npc, clip: string, options: PlayOptions = {}): void {
    const figure = this.member(npc);
    checkChoice('The clip', String(clip), [...figure.repertoire.clips.keys()]);
    checkPlayOptions(options);
    (figure.playback ??= new Playback()).play(figure.repertoire.clips.get(clip)!, options);
    this.performing.add(figure);
  }

  /** Lets `recording` change the NPC's mix in each frame, until it takes itself off the figure. */
  perform(npc: Npc, recording: Figure['recording']): void {
    const figure = this.member(npc);
    figure.recording = recording;
    this.performing.add(figure);
  }

  stopClip(npc: Npc): void {
    this.member(npc).playback?.stop();
  }

  attach(npc: Npc, node: TransformNode, bone: string): void {
    const figure = this.member(npc);
    this.props.attach(node, figure, findBone(figure.rig, bone));
  }

  detach(node: TransformNode): void {
    this.props.detach(node);
  }

  getBonePosition(npc: Npc, bone: string, out: Vector3): Vector3 {
    const figure = this.member(npc).read();
    return boneMatrix(figure, findBone(figure.rig, bone), this.unitsPerMetre).getTranslationToRef(out);
  }

  /** The figure and its posture as drawn, which holds until the next call. */
  read(npc: Npc): { figure: Figure; character: Character; posture: Posture } {
    const figure = this.member(npc).read();
    return { figure, character: figure.table.character, posture: figure.getPosture() };
  }

  /** The first NPC whose posed skin the ray meets. */
  pick(ray: Ray): { npc: Npc; distance: number; point: Vector3 } | null {
    const candidates = [...this.members.values()]
      .filter((figure) => figure.read().visible)
      .map((figure) => ({ figure, rough: roughDistance(figure, ray, this.unitsPerMetre) }))
      .filter(({ rough }) => rough < Infinity)
      .sort((a, b) => a.rough - b.rough);
    let [npc, distance] = [0, Infinity];
    for (const { figure, rough } of candidates) {
      if (rough > distance) break;
      const exact = skinDistance(figure, ray, this.unitsPerMetre);
      if (exact < distance) [npc, distance] = [figure.npc, exact];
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
    const { ended, levels } = this;
    for (const { table } of this.troupes.values()) runGraph(table, this.crowd, dt);
    for (const figure of this.performing) {
      figure.recording?.advance(dt);
      figure.playback?.advance(dt, figure.mix, ended);
      if (figure.playback?.finished) figure.playback = undefined;
      if (!figure.playback && !figure.recording) this.performing.delete(figure);
    }
    this.look();
    this.stats.near = levels.choose(this.troupes.values(), this.view, this.detail);
    for (const animator of levels.near.values()) this.solveNear(animator, dt);
    this.props.update();
    // A handler may do anything, even throw: those after it are then called in the next update.
    while (ended.length > 0) ended.shift()!();
  }

  /** Culls, and poses what is left on the GPU. The scene calls it in each frame. */
  draw(): void {
    this.due = false;
    this.look();
    let drawn = 0;
    for (const troupe of this.troupes.values()) drawn += troupe.draw(this.view, this.blender);
    this.stats.near = Math.min(this.stats.near, drawn);
    this.stats.far = drawn - this.stats.near;
    this.stats.culled = this.members.size - drawn;
    if (this.blender && drawn > 0) this.scene.resetCachedMaterial();
  }

  dispose(): void {
    for (const observer of this.observers.splice(0)) observer.remove();
    this.props.drop();
    for (const troupe of this.troupes.values()) troupe.dispose();
    if (this.blender) this.scene.removeIsReadyCheck(this.blender);
    this.blender?.dispose();
    for (const collection of [this.troupes, this.members, this.shadows, this.performing, this.levels.near])
      collection.clear();
    this.meshes.length = this.ended.length = 0;
  }

  private member(npc: Npc): Figure {
    const member = this.members.get(npc);
    if (!member) throw new Error(`NPC ${npc} has no character: it was removed, or was spawned without one.`);
    return member;
  }

  private adopt(mesh: Mesh): void {
    this.meshes.push(mesh);
    for (const generator of this.shadows) generator.addShadowCaster(mesh, false);
  }

  private look(): void {
    const lights = [...this.shadows]
      .filter((generator) => generator.getShadowMap())
      .map((generator) => generator.getLight());
    this.view.look(this.detail.camera, this.detail.cull ?? true, lights);
  }

  private solveNear(animator: NearBody, dt: number): void {
    const { avoiding } = animator.figure.read().pose;
    const other = avoiding && this.crowd.has(avoiding) ? this.crowd.getPosition(avoiding, avoided) : undefined;
    animator.solve(this.ground, other, dt);
  }
}
