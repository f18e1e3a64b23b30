// The panel in the corner: crowd size, overlays, and what a frame costs.
import { SceneInstrumentation } from '@babylonjs/core/Instrumentation/sceneInstrumentation.js';
import { CrowdOverlay } from 'babylon-footfall';
import { bind, byId, setRows, setText } from '../shared/dom.ts';
import type { LitScene } from '../shared/stage.ts';
import type { Game } from './game.ts';

/** Costs are means over this many seconds. */
const REPORT_INTERVAL = 0.5;

const noTotals = () => ({ since: performance.now(), seconds: 0, frames: 0, simulation: 0, drawing: 0 });

export class Tools {
  private readonly overlay: CrowdOverlay;
  private readonly instrumentation: SceneInstrumentation;
  private totals = noTotals();

  constructor(
    { scene }: LitScene,
    private readonly game: Game,
  ) {
    this.overlay = new CrowdOverlay(game.crowd, { navmesh: false, routes: false, velocities: false });
    this.instrumentation = new SceneInstrumentation(scene);
    bind('people', ({ valueAsNumber }) => setText('people-wanted', valueAsNumber));
    byId('people').addEventListener('change', () => game.life.populate(byId('people').valueAsNumber));
    for (const layer of ['navmesh', 'routes', 'velocities'] as const)
      bind(layer, ({ checked }) => (this.overlay[layer] = checked));
    bind('shadows', ({ checked }) => (scene.shadowsEnabled = checked));
    bind('sound', ({ checked }) => (game.sound.muted = !checked));
    byId('train').addEventListener('click', () => game.life.train.call());
    byId('alarm').addEventListener('click', () => game.life.soundAlarm());
    // After a click in the panel, the keys go back to the courier.
    byId('tools').addEventListener('pointerup', () =>
      setTimeout(() => game.screen === 'playing' && byId('canvas').focus()),
    );
  }

  update(dt: number): void {
    const { totals, game } = this;
    const { crowd } = game;
    totals.seconds += dt;
    totals.frames++;
    totals.simulation += crowd.frameCost.simulation;
    totals.drawing += crowd.frameCost.drawing;
    if (totals.seconds < REPORT_INTERVAL) return;

    this.overlay.npc = byId('sections').checked ? crowd.core.findNear(game.courier.position, 10)[0] : undefined;
    const mean = (total: number) => `${(total / totals.frames).toFixed(2)} ms`;
    setText('headline', `${crowd.count} people, ${mean(totals.simulation + totals.drawing)}`);
    setRows('costs', [
      ['Simulation', mean(totals.simulation)],
      ['Animation', mean(totals.drawing)],
      ['Draw calls', `${this.instrumentation.drawCallsCounter.current}`],
      ['Frames a second', ((1000 * totals.frames) / (performance.now() - totals.since)).toFixed(0)],
    ]);
    this.totals = noTotals();
  }
}
