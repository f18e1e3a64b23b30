// A crowd in a Babylon scene: it updates and disposes with the scene, and its events are Observables.
// oxlint-disable typescript/no-unsafe-declaration-merging -- `relay` gives the class the members of its interface.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from '../core/api/crowd.ts';
import type * as T from '../core/api/types.ts';
import type { NearOptions, RandomPointOptions, Walker } from '../core/navigation/index.ts';
import { checkNumber } from '../core/support/checks.ts';
import { toMetres } from '../core/support/vectors.ts';
import { LONGEST_FRAME } from '../core/world/clock.ts';
import type { CastMember } from './characters/built-in/cast.ts';
import type { Character, CharacterOptions, CharacterSource } from './characters/character.ts';
import { Appearances, type CrowdParts } from './appearances.ts';
import { onEachFrame } from './frames.ts';
import { listen } from './listen.ts';
import { checkNode, type NodeOptions } from './node-mover.ts';
import { NodeObstacle, type Obstacle } from './obstacle.ts';
import { relay } from './relay.ts';
import type { DetailOptions, Look, PlayOptions } from './rendering/character-renderer.ts';
import { track, Viewers } from './tracking.ts';
import type { Problem, SceneBodyOptions, SceneEvents, SceneSpawnOptions, SimulationDetail } from './types.ts';

/** The core's members that the scene's crowd has in a form of its own. */
type Adapted =
  | 'spawn'
  | 'addBody'
  | 'slideBody'
  | 'follow'
  | 'flee'
  | 'setDetail'
  | 'getPosition'
  | 'getVelocity'
  | 'getRoute'
  | 'on'
  | 'raycast'
  | 'overlapSphere';
export interface SceneCrowd extends Omit<Crowd, Adapted | 'simulation'> {}

/** A crowd that lives in a scene. Make one with `addCrowd`. Vectors are in scene units, plain numbers in metres. */
export class SceneCrowd {
  readonly scene: Scene;
  /** The engine-free crowd underneath, in metres. */
  readonly core: Crowd;
  /** 100 in a scene in centimetres. */
  readonly unitsPerMetre: number;

  static {
    relay(this.prototype);
  }

  /** An order ended at its target. */
  readonly onArrivedObservable = this.#observe('arrived');
  /** An order ended as near as the NPC could get. */
  readonly onUnreachableObservable = this.#observe('unreachable');
  /** An NPC has been held up for a while, and knows no way round. Its order goes on. */
  readonly onBlockedObservable = this.#observe('blocked');
  readonly onWaypointObservable = this.#observe('waypoint');
  /** A foot landed. The event and its position are reused: copy what you keep. */
  readonly onFootstepObservable = this.#observe('footstep');
  /** An NPC is at the start of an off-mesh link. */
  readonly onLinkObservable = this.#observe('link');
  readonly onSpawnedObservable = this.#observe('spawned');
  readonly onRemovedObservable = this.#observe('removed');
  /** After each update, with everyone in place. It gives the seconds that passed. */
  readonly onUpdateObservable = new Observable<number>();
  /** The worker died, and the crowd stands still from now on. With no observer, the error is logged. */
  readonly onErrorObservable = new Observable<Error>();
  /** Just before the crowd is disposed. */
  readonly onDisposeObservable = new Observable<SceneCrowd>();

  /** Whether the scene's frames drive the crowd. */
  autoUpdate = true;
  /** Milliseconds of the main thread that the last update took. */
  readonly frameCost = { simulation: 0, drawing: 0 };
  /** What could not be used in the scene's tags. */
  readonly problems: Problem[] = [];

  /** @internal */
  readonly appearances: Appearances;
  readonly #viewers: Viewers;
  readonly #obstacles = new Set<NodeObstacle>();
  readonly #release: (() => void)[];
  #timeScale = 1;
  #disposing = false;

  /** @internal `release` frees whatever was made for this crowd alone. */
  constructor(parts: CrowdParts, release: () => void) {
    this.scene = parts.scene;
    this.core = parts.core;
    this.unitsPerMetre = parts.unitsPerMetre;
    this.appearances = new Appearances(parts);
    this.#viewers = new Viewers(parts.core, parts.unitsPerMetre);
    const stopWatching = listen(parts.scene.onDisposeObservable, () => this.dispose());
    const stopFrames = onEachFrame(parts.scene, (dt) => this.autoUpdate && this.update(dt * this.#timeScale));
    this.#release = [stopFrames, stopWatching, release];
  }

  /** How fast the scene's frames drive the crowd: 0 pauses it, and 0.5 is slow motion. */
  get timeScale(): number {
    return this.#timeScale;
  }

  set timeScale(scale: number) {
    checkNumber(scale, 'timeScale', 0, 100);
    this.#timeScale = scale;
  }

  /**
   * Characters for NPCs who come with neither a character nor a node, such as those of a source.
   * A list is dealt out in turn; a function chooses for each NPC.
   */
  get cast(): readonly Character[] | ((npc: T.Npc) => Character | undefined) {
    return this.appearances.cast;
  }

  set cast(cast) {
    this.appearances.cast = cast;
  }

  /** A point of the scene as `core` and `navigation` take it. */
  toMetres(point: T.Point): T.Point {
    return toMetres(point, this.unitsPerMetre);
  }

  /** A point from `core` or `navigation`, in the scene's units. Fills and returns `out`. */
  toScene<P extends T.Point = Vector3>(point: T.Point, out: P = new Vector3() as T.Point as P): P {
    out.x = point.x * this.unitsPerMetre;
    out.y = point.y * this.unitsPerMetre;
    out.z = point.z * this.unitsPerMetre;
    return out;
  }

  /** Adds an NPC, on the nearest walkable ground. It needs a position or a node. */
  spawn(options: SceneSpawnOptions): T.Npc {
    return this.appearances.spawn(options);
  }

  /** Adds something that the game moves, such as the player. NPCs predict and avoid it, and never move it. */
  addBody(options: SceneBodyOptions): T.Body {
    return this.appearances.addBody(options);
  }

  /** Keeps near an NPC, a body, a node, or a vector that the game goes on changing, until the next order. */
  follow(npc: T.Npc, target: T.Npc | T.Body | T.Point | TransformNode, options?: T.FollowOptions): void {
    this.core.follow(npc, typeof target === 'number' ? target : track(target, this.unitsPerMetre), options);
  }

  /** Gets away from an NPC, a body, a node, or a vector that the game may go on changing. */
  flee(npc: T.Npc, threat: T.Npc | T.Body | T.Point | TransformNode, options?: T.FleeOptions): void {
    this.core.flee(npc, typeof threat === 'number' ? threat : track(threat, this.unitsPerMetre), options);
  }

  /** Puts an NPC on the navmesh somewhere else. Its order goes on from there. */
  teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    this.core.teleport(npc, this.toMetres(position), facing);
    this.appearances.nodes.place(npc);
  }

  /** Gives an NPC and its node to the game until `resume`. The crowd neither moves it nor sees it, and its order waits. */
  suspend(npc: T.Npc): void {
    this.core.suspend(npc);
    this.appearances.nodes.lend(npc);
  }

  /** Takes a suspended NPC back, on the ground nearest to `position` or to where it lies. Its order goes on from there. */
  resume(npc: T.Npc, position?: T.Point): void {
    this.appearances.nodes.read(npc);
    this.core.resume(npc, position && this.toMetres(position));
    this.appearances.characters?.renderer.getPuppet(npc)?.drop();
    this.appearances.nodes.place(npc);
  }

  /**
   * Moves a body toward `target` as far as walls and people allow, and its node with it. Those who can give way are
   * shouldered aside. Fills and returns `out`, where its feet are.
   */
  slideBody<P extends T.Point = Vector3>(body: T.Body, target: T.Point, out: P = new Vector3() as T.Point as P): P {
    const reached = this.core.slideBody(body, this.toMetres(target), out);
    this.appearances.nodes.get(body)?.standOn(reached);
    return this.toScene(reached, out);
  }

  /** Where its feet are. Fills and returns `out`. */
  getPosition<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out: P = new Vector3() as T.Point as P): P {
    return this.toScene(this.core.getPosition(npc, out), out);
  }

  /** In scene units a second. Fills and returns `out`. */
  getVelocity<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out: P = new Vector3() as T.Point as P): P {
    return this.toScene(this.core.getVelocity(npc, out), out);
  }

  /** Its position and velocity are in scene units. Fills and returns `out`. */
  getPose(npc: T.Npc, out?: T.Pose): T.Pose {
    const pose = this.core.getPose(npc, out);
    pose.vx *= this.unitsPerMetre;
    pose.vz *= this.unitsPerMetre;
    return this.toScene(pose, pose);
  }

  /** The corners still ahead, and the end of the route. */
  getRoute(npc: T.Npc): Vector3[] {
    return this.core.getRoute(npc).map((corner) => this.toScene(corner));
  }

  /** The first NPC on the line between two points, as a capsule where it is drawn. Walls do not stop it. */
  raycast(from: T.Point, to: T.Point, options?: T.RaycastOptions): T.Hit<Vector3> | undefined {
    const hit = this.core.raycast(this.toMetres(from), this.toMetres(to), options);
    return hit && this.#toSceneHit(hit);
  }

  /** The NPCs whose capsules come within `radius` metres of a point, nearest first. */
  overlapSphere(centre: T.Point, radius: number, options?: T.OverlapOptions): T.Hit<Vector3>[] {
    return this.core.overlapSphere(this.toMetres(centre), radius, options).map((hit) => this.#toSceneHit(hit));
  }

  /** The nearest walkable point, if there is one close by. */
  findNearestPoint(position: T.Point, options?: NearOptions): Vector3 | undefined {
    const found = this.navigation.findNearestPoint(this.toMetres(position), options);
    return found && this.toScene(found);
  }

  /** A random point that can be reached on foot from `from`. */
  findRandomPoint(from: T.Point, options?: RandomPointOptions): Vector3 | undefined {
    const found = this.navigation.findRandomPoint(this.toMetres(from), options);
    return found && this.toScene(found);
  }

  hasRoute(from: T.Point, to: T.Point, options?: Walker): boolean {
    return this.navigation.hasRoute(this.toMetres(from), this.toMetres(to), options);
  }

  /** Gives an NPC a node in place of whatever showed it, as for someone whom a source has spawned. */
  setNode(npc: T.Npc, node: TransformNode, options: NodeOptions = {}): void {
    this.appearances.setNode(npc, node, options);
  }

  /** The node of an NPC or a body, if it has one. */
  getNode(npc: T.Npc | T.Body): TransformNode | undefined {
    return this.appearances.nodes.get(npc)?.node;
  }

  /** The NPC or body that a node stands for, or is a part of. It suits a picked mesh. */
  getNpcOf(node: TransformNode): T.Npc | T.Body | undefined {
    const parent = node.parent as TransformNode | null;
    return this.appearances.nodes.handles.get(node) ?? (parent ? this.getNpcOf(parent) : undefined);
  }

  /**
   * Loads a character from a file, or a member of Footfall's own cast by name: with no argument, the citizen.
   * One character serves any number of NPCs.
   */
  loadCharacter(source?: CastMember | CharacterSource, options?: CharacterOptions): Promise<Character> {
    return this.appearances.loadCharacter(source, options);
  }

  /** Gives an NPC a character, or another one. */
  setCharacter(npc: T.Npc, character: Character, look: Look = {}): void {
    this.appearances.setCharacter(npc, character, look);
  }

  /** Changes the height, colours, morph targets or visibility of an NPC's character. */
  setLook(npc: T.Npc, look: Look): void {
    this.appearances.renderer.setLook(npc, look);
  }

  /** Changes how many characters get planted feet and the like, and how much their meshes are simplified. */
  setDrawingDetail(detail: DetailOptions): void {
    this.appearances.renderer.setDetail(detail);
  }

  /** Plays one of the character's clips. The NPC's order goes on. */
  playClip(npc: T.Npc, clip: string, options?: PlayOptions): void {
    this.appearances.renderer.play(npc, clip, options);
  }

  stopClip(npc: T.Npc): void {
    this.appearances.renderer.stopClip(npc);
  }

  /**
   * Turns a character's head and chest toward someone's face, a node, a camera or a point, as far as a person can,
   * and follows it as it moves. The NPC's order goes on. `null` looks ahead again.
   */
  lookAt(npc: T.Npc | T.Body, target: T.Npc | T.Body | T.Point | TransformNode | Camera | null): void {
    this.appearances.loaded.lookAt(npc, target);
  }

  /** Makes a prop follow a bone: one named in the file, or `head`, `hips`, `leftHand`, `rightFoot` and so on. */
  attach(npc: T.Npc, prop: TransformNode, bone: string): void {
    this.appearances.renderer.attach(npc, prop, bone);
  }

  detach(prop: TransformNode): void {
    this.appearances.characters?.renderer.detach(prop);
  }

  /** Where a bone is drawn. Fills and returns `out`. */
  getBonePosition(npc: T.Npc, bone: string, out = new Vector3()): Vector3 {
    return this.appearances.renderer.getBonePosition(npc, bone, out);
  }

  /** The nearest character along a ray, such as one from `scene.createPickingRay`. */
  pick(ray: Ray): { npc: T.Npc; distance: number; point: Vector3 } | null {
    return this.appearances.characters?.renderer.pick(ray) ?? null;
  }

  /** Makes every character, now and later, cast shadows. Call it after the first `loadCharacter`. */
  addShadows(generator: ShadowGenerator): void {
    this.appearances.renderer.addShadows(generator);
  }

  /** As the Observables, for those who prefer the core's way. Returns a function that unsubscribes. */
  on<K extends keyof SceneEvents>(event: K, handler: (event: SceneEvents[K]) => void): () => void {
    const call = handler as (event: unknown) => void;
    if (typeof handler === 'function' && event === 'footstep') {
      const step: SceneEvents['footstep'] = { npc: 0, foot: 'left', position: new Vector3(), speed: 0 };
      return this.core.on('footstep', ({ npc, foot, position, speed }) => {
        step.npc = npc;
        step.foot = foot;
        step.speed = speed;
        this.toScene(position, step.position);
        call(step);
      });
    }
    if (typeof handler === 'function' && event === 'link')
      return this.core.on('link', (link) => call(this.#toSceneLink(link)));
    return this.core.on(event, call);
  }

  /** Cuts a node's meshes out of the navmesh, and follows the node as it moves, is disabled or is disposed. */
  addObstacle(node: TransformNode): Obstacle {
    checkNode(node, this.scene, 'addObstacle: node');
    return new NodeObstacle(node, this.navigation, this.unitsPerMetre, this.#obstacles);
  }

  /** Turns levels of simulation detail on, or with `null` off. */
  setDetail(options: SimulationDetail | null = {}): void {
    this.#viewers.set(options);
  }

  /** Advances by `dt` seconds. The scene calls this on every frame, unless `autoUpdate` is off. */
  update(dt: number): void {
    checkNumber(dt, 'update: dt', 0, Infinity, 'seconds since the last update');
    const start = performance.now();
    try {
      this.appearances.nodes.readBodies();
      for (const obstacle of this.#obstacles) obstacle.follow();
      this.#viewers.readCameras(this.scene);
      this.core.update(dt);
    } finally {
      // A handler may have thrown, or disposed the crowd.
      if (!this.disposed) this.#draw(Math.min(dt, LONGEST_FRAME), start);
    }
  }

  /** Safe to call twice. Nodes stay where they are, and a navigation that the game passed in stays usable. */
  dispose(): void {
    if (this.#disposing) return;
    this.#disposing = true;
    try {
      this.onDisposeObservable.notifyObservers(this);
    } finally {
      for (const obstacle of this.#obstacles) obstacle.dispose();
      this.appearances.nodes.dispose();
      this.appearances.characters?.renderer.dispose();
      this.core.dispose();
      for (const release of this.#release) release();
      for (const member of Object.values(this)) if (member instanceof Observable) member.clear();
    }
  }

  #draw(dt: number, start: number): void {
    const simulated = performance.now();
    this.appearances.nodes.placeNpcs();
    this.appearances.characters?.update(dt);
    this.frameCost.simulation = simulated - start;
    this.frameCost.drawing = performance.now() - simulated;
    this.onUpdateObservable.notifyObservers(dt);
  }

  #toSceneHit({ npc, point, normal, distance }: T.Hit): T.Hit<Vector3> {
    return { npc, point: this.toScene(point), normal: new Vector3(normal.x, normal.y, normal.z), distance };
  }

  #toSceneLink(link: T.CrowdEvents['link']): SceneEvents['link'] {
    const takeOver = () => {
      link.takeOver();
      const mover = this.appearances.nodes.get(link.npc);
      if (mover) mover.lent = true;
    };
    return { ...link, from: this.toScene(link.from), to: this.toScene(link.to), takeOver };
  }

  /** The core gathers footsteps only for a listener, so an Observable listens only while it has observers. */
  #observe<K extends keyof SceneEvents>(name: K): Observable<SceneEvents[K]> {
    let off: (() => void) | undefined;
    const notify = (event: SceneEvents[K]) => {
      if (observable.hasObservers()) return void observable.notifyObservers(event);
      off?.();
      off = undefined;
    };
    const observable = new Observable<SceneEvents[K]>(() => (off ??= this.on(name, notify)));
    return observable;
  }
}
