import { checkKeys } from '../../core/support/checks.ts';
import type { Npc } from '../../core/api/types.ts';
import { listen } from '../listen.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import { drawMind, drawNavmesh, drawRoute, drawVelocity, type Pen } from './drawings.ts';
import { Lines } from './lines.ts';

export type OverlayOptions = Partial<Pick<CrowdOverlay, 'navmesh' | 'routes' | 'velocities' | 'npc'>>;

/** Routes and velocities are drawn for this many NPCs at most: the nearest to the camera. */
const MOST_NPCS = 500;

/** Lines over the scene that show what a crowd is doing. Each part can be switched at any time. */
export class CrowdOverlay {
  /** Polygons, walls and off-mesh links. */
  navmesh = false;
  routes = false;
  velocities = false;
  /** The NPC whose sections, neighbours and next footfalls are shown. */
  npc: Npc | undefined;
  readonly #crowd: SceneCrowd;
  readonly #ground: Lines;
  readonly #people: Lines;
  readonly #release: (() => void)[];
  /** The version of the navmesh that is drawn. */
  #drawn: number | undefined;

  constructor(crowd: SceneCrowd, options: OverlayOptions = { navmesh: true, routes: true, velocities: true }) {
    checkKeys(options, 'CrowdOverlay: options', ['navmesh', 'routes', 'velocities', 'npc']);
    Object.assign(this, options);
    this.#crowd = crowd;
    this.#ground = new Lines('Footfall navmesh', crowd.scene, crowd.unitsPerMetre);
    this.#people = new Lines('Footfall overlay', crowd.scene, crowd.unitsPerMetre);
    this.#release = [
      listen(crowd.scene.onBeforeRenderObservable, () => this.#draw()),
      listen(crowd.onDisposeObservable, () => this.dispose()),
    ];
  }

  dispose(): void {
    for (const release of this.#release.splice(0)) release();
    this.#ground.mesh.dispose();
    this.#people.mesh.dispose();
  }

  #draw(): void {
    const { navigation } = this.#crowd;
    const wanted = this.navmesh ? navigation.version : undefined;
    if (wanted !== this.#drawn) this.#ground.draw((pen) => this.navmesh && drawNavmesh(pen, navigation));
    this.#drawn = wanted;
    this.#people.draw((pen) => this.#drawPeople(pen));
  }

  #drawPeople(pen: Pen): void {
    const { core } = this.#crowd;
    for (const npc of this.routes || this.velocities ? this.#nearest() : []) {
      if (this.routes) drawRoute(pen, core, npc);
      if (this.velocities) drawVelocity(pen, core, npc);
    }
    if (this.npc && core.has(this.npc)) drawMind(pen, core, this.npc);
  }

  #nearest(): Npc[] {
    const crowd = this.#crowd;
    const camera = crowd.scene.activeCamera;
    return (crowd.count > MOST_NPCS && camera ? crowd.findNear(camera.globalPosition, 1e6) : crowd.getNpcs()).slice(
      0,
      MOST_NPCS,
    );
  }
}
