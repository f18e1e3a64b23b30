// Keeps one view, or two side by side, and plays them in step.
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import { Viewport } from '@babylonjs/core/Maths/math.viewport.js';
import { buildScene, FRAME, type SceneName } from '../../test/scenes/index.ts';
import { byId, setRows, setText } from '../shared/dom.ts';
import { Metronome } from '../shared/metronome.ts';
import { createLitScene } from '../shared/stage.ts';
import { openLevel } from './level-trial.ts';
import { openScene, type System } from './scene-trial.ts';
import { View } from './view.ts';

export interface Setup {
  /** A scene of the catalogue, or the bytes of the user's level. */
  subject: SceneName | Uint8Array;
  size: number;
  compare: boolean;
  character?: Uint8Array;
}

/** Seconds of the user's time between redrawings of the traces, and of the figures. */
const TRACES_INTERVAL = 0.1;
const FIGURES_INTERVAL = 1;
/** At a speed that the machine cannot keep up, a frame plays no more steps than this. */
const MOST_STEPS = 12;

export class Lab {
  views: View[] = [];
  playing = true;
  speed = 1;
  private owed = 0;
  private readonly beat = new Metronome();

  constructor(private readonly engine: Engine) {
    engine.onResizeObservable.add(() => this.arrange());
  }

  /** If the new setup cannot be opened, the old one plays on. */
  async open({ subject, size, compare, character }: Setup): Promise<void> {
    const systems: System[] = compare && typeof subject === 'string' ? ['Footfall', 'DetourCrowd'] : ['Footfall'];
    const scenes = systems.map(() => createLitScene(this.engine));
    const views: View[] = [];
    try {
      for (const [index, lit] of scenes.entries()) {
        const trial = await (typeof subject === 'string'
          ? openScene(lit, buildScene(subject, { size }), systems[index], character)
          : openLevel(lit, subject, size, character));
        // The first view has cleared the whole canvas.
        lit.scene.autoClear = index === 0;
        views.push(new View(lit, trial));
      }
    } catch (error) {
      for (const { scene } of scenes) scene.dispose();
      throw error;
    }
    for (const view of this.views) view.dispose();
    this.views = views;
    views[0].camera.attachControl();
    byId('names').replaceChildren(
      ...systems.map((system) => Object.assign(document.createElement('div'), { textContent: system })),
    );
    setRows('systems', systems.length > 1 ? [['', 'Footfall', 'Detour']] : []);
    setText('size-shown', views[0].trial.people().size);
    this.arrange();
    for (const view of views) view.frame();
    this.refresh();
  }

  step(): void {
    for (const view of this.views) view.step();
  }

  update(dt: number): void {
    this.beat.advance(dt);
    if (this.playing) {
      this.owed = Math.min(this.owed + (dt * this.speed) / FRAME, MOST_STEPS);
      // Rounding to the nearest keeps a 60 Hz screen at one step a frame, whatever its jitter.
      for (; this.owed >= 0.5; this.owed--) this.step();
      if (this.beat.every(TRACES_INTERVAL)) for (const view of this.views) view.drawTraces();
      if (this.beat.every(FIGURES_INTERVAL)) this.showFigures();
    }
    const lead = this.views[0].camera;
    for (const view of this.views) {
      const { camera } = view;
      if (camera !== lead)
        Object.assign(camera, { alpha: lead.alpha, beta: lead.beta, radius: lead.radius }).target.copyFrom(lead.target);
      view.light();
    }
  }

  refresh(): void {
    for (const view of this.views) view.drawTraces();
    this.showFigures();
  }

  private showFigures(): void {
    const columns = this.views.map(({ trial }) => trial.figures());
    setRows(
      'figures',
      Object.keys(columns[0]).map((name) => [name, ...columns.map((figures) => figures[name])]),
    );
  }

  /** Two views stand side by side, or one over the other if that shows the floor larger. */
  private arrange(): void {
    const { views, engine } = this;
    if (views.length === 0) return;
    const [x0, z0, x1, z1] = views[0].trial.area;
    const stacked = (x1 - x0) / (0.75 * (z1 - z0)) > engine.getRenderWidth() / engine.getRenderHeight();
    byId('names').classList.toggle('stacked', stacked);
    const share = 1 / views.length;
    views.forEach(({ camera }, index) => {
      camera.viewport = stacked
        ? new Viewport(0, 1 - (index + 1) * share, 1, share)
        : new Viewport(index * share, 0, share, 1);
    });
  }
}
