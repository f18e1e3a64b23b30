// One picture of the lab: a scene with a crowd, a camera, and the traces that the crowd leaves.
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { CreatePickingRay } from '@babylonjs/core/Culling/ray.core.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CrowdOverlay } from 'babylon-footfall';
import { byId } from '../shared/dom.ts';
import type { LitScene } from '../shared/stage.ts';
import { MindView } from './mind-view.ts';
import { DensityMap, TRACE_INTERVAL, Trails } from './traces.ts';
import type { Trial } from './trial.ts';

/** A click this many pixels from someone's middle still chooses them, since far people are small. */
const CLICK_REACH = 24;
/** Metres of a corridor that are in view at first. */
const CORRIDOR_SHOWN = 28;

export class View {
  readonly camera: ArcRotateCamera;
  /** Only Footfall has a mind to show. */
  readonly mind?: MindView;
  private readonly overlay: CrowdOverlay;
  private readonly trails: Trails;
  private readonly density: DensityMap;
  private readonly span: number;
  private traced = -Infinity;

  constructor(
    readonly lit: LitScene,
    readonly trial: Trial,
  ) {
    const { scene } = lit;
    const [x0, z0, x1, z1] = trial.area;
    this.span = Math.max(x1 - x0, z1 - z0);
    const middle = new Vector3((x0 + x1) / 2, trial.floorHeight, (z0 + z1) / 2);
    this.camera = Object.assign(new ArcRotateCamera('camera', -Math.PI / 2, 0.85, this.span, middle, scene), {
      fov: 0.42,
      upperBetaLimit: 1.5,
      lowerRadiusLimit: 3,
      upperRadiusLimit: 8 * this.span,
      wheelDeltaPercentage: 0.02,
      pinchDeltaPercentage: 0.002,
      panningSensibility: 200,
      minZ: 0.5,
      maxZ: 12 * this.span,
    });
    this.overlay = new CrowdOverlay(trial.crowd, {});
    this.trails = new Trails(scene);
    this.density = new DensityMap(scene, trial.area, trial.floorHeight);
    if (trial.thinks) this.mind = new MindView(scene, trial.crowd.core);
  }

  /** Stands back until the floor fits the viewport, or the middle of a long corridor does. */
  frame(): void {
    const { camera } = this;
    const [x0, z0, x1, z1] = this.trial.area;
    const width = Math.min(x1 - x0, Math.max(CORRIDOR_SHOWN, 3 * (z1 - z0)));
    const height = Math.max(width / camera.getEngine().getAspectRatio(camera), (z1 - z0) * 0.75);
    camera.radius = (0.55 * height) / Math.tan(camera.fov / 2) + 0.15 * (z1 - z0);
  }

  step(): void {
    this.trial.step();
    if (this.trial.time - this.traced < TRACE_INTERVAL) return;
    this.traced = this.trial.time;
    this.trails.record(this.trial.people());
  }

  drawTraces(): void {
    this.overlay.navmesh = byId('navmesh').checked && this.trial.thinks;
    this.trails.draw(byId('trails').checked);
    this.density.draw(this.trial.people(), byId('density').checked);
    this.mind?.draw();
  }

  /** Call before each frame is drawn. */
  light(): void {
    this.lit.shadeAround(this.camera.target, Math.min(1.5 * this.span, 8 * Math.ceil(this.camera.radius / 5)));
  }

  /** Chooses whoever is under these canvas pixels, or nobody. */
  choose(x: number, y: number): void {
    if (!this.mind) return;
    const { camera } = this;
    const { origin, direction } = CreatePickingRay(this.lit.scene, x, y, null, camera);
    let least = (CLICK_REACH * camera.fov) / (byId('canvas').clientHeight * camera.viewport.height);
    this.mind.npc = undefined;
    for (const [npc, feet] of this.trial.people()) {
      const sight = new Vector3(feet.x, feet.y + 1, feet.z).subtract(origin);
      const angle = Math.acos(Math.min(1, sight.dot(direction) / sight.length())) - 0.5 / sight.length();
      if (angle < least) [least, this.mind.npc] = [angle, npc];
    }
  }

  dispose(): void {
    this.trial.dispose();
    this.lit.scene.dispose();
  }
}
