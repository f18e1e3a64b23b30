// A crowd in a Babylon scene: it updates and disposes with the scene, and its events are Observables.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import { checkKeys, checkNumber } from '../core/support/checks.ts';
import { LONGEST_FRAME } from '../core/world/clock.ts';
import type { CrowdEvents, Point } from '../core/world/types.ts';
import { onEachFrame } from './frames.ts';
import { listen } from './listen.ts';
import { checkNode } from './node-mover.ts';
import { NodeObstacle, type Obstacle } from './obstacle.ts';
import { PeopledCrowd, type CrowdParts } from './peopled-crowd.ts';
import type { Problem, SceneEvents, SimulationDetail } from './types.ts';

/** A crowd that lives in a scene. Make one with `addCrowd`. Vectors are in scene units, plain numbers in metres. */
export class SceneCrowd extends PeopledCrowd {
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

  readonly #obstacles = new Set<NodeObstacle>();
  readonly #release: (() => void)[];
  #timeScale = 1;
  #disposing = false;
  /** Set while the levels of detail follow the active cameras. */
  #cameraDetail: { options: SimulationDetail; viewers: Point[] } | undefined;

  /** @internal `release` frees whatever was made for this crowd alone. */
  constructor(parts: CrowdParts, release: () => void) {
    super(parts);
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
    if (options !== null) checkKeys(options, 'setDetail: options', ['viewers', 'near', 'far', 'budget']);
    const { viewers = [] } = options ?? {};
    const tracked = Array.isArray(viewers) ? viewers.map((viewer) => this.track(viewer)) : (viewers as Point[]);
    this.core.setDetail(options && { ...options, viewers: tracked });
    this.#cameraDetail = options && !options.viewers ? { options: { ...options }, viewers: tracked } : undefined;
  }

  /** Advances by `dt` seconds. The scene calls this on every frame, unless `autoUpdate` is off. */
  update(dt: number): void {
    checkNumber(dt, 'update: dt', 0, Infinity, 'seconds since the last update');
    const start = performance.now();
    try {
      this.nodes.readBodies();
      for (const obstacle of this.#obstacles) obstacle.follow();
      if (this.#cameraDetail) this.#readCameras(this.#cameraDetail);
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
      this.nodes.dispose();
      this.characters?.figures.dispose();
      this.core.dispose();
      for (const release of this.#release) release();
      for (const member of Object.values(this)) if (member instanceof Observable) member.clear();
    }
  }

  #draw(dt: number, start: number): void {
    const simulated = performance.now();
    this.nodes.placeNpcs();
    this.characters?.update(dt);
    this.frameCost.simulation = simulated - start;
    this.frameCost.drawing = performance.now() - simulated;
    this.onUpdateObservable.notifyObservers(dt);
  }

  #readCameras(detail: { options: SimulationDetail; viewers: Point[] }): void {
    const { activeCameras, activeCamera } = this.scene;
    const count = activeCameras?.length || (activeCamera ? 1 : 0);
    if (count !== detail.viewers.length) {
      detail.viewers = Array.from({ length: count }, () => new Vector3());
      this.core.setDetail({ ...detail.options, viewers: detail.viewers });
    }
    for (let i = 0; i < count; i++) {
      (activeCameras?.[i] ?? activeCamera!).globalPosition.scaleToRef(
        1 / this.unitsPerMetre,
        detail.viewers[i] as Vector3,
      );
    }
  }

  #toSceneLink(link: CrowdEvents['link']): SceneEvents['link'] {
    const takeOver = () => {
      link.takeOver();
      const mover = this.nodes.get(link.npc);
      if (mover) mover.lent = true;
    };
    return { ...link, from: this.toScene(link.from), to: this.toScene(link.to), takeOver };
  }

  /** The core gathers footsteps only for a listener, so an Observable listens only while it has observers. */
  #observe<K extends keyof SceneEvents>(name: K): Observable<SceneEvents[K]> {
    let off: (() => void) | undefined;
    const relay = (event: SceneEvents[K]) => {
      if (observable.hasObservers()) return void observable.notifyObservers(event);
      off?.();
      off = undefined;
    };
    const observable = new Observable<SceneEvents[K]>(() => (off ??= this.on(name, relay)));
    return observable;
  }
}
