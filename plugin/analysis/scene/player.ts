import type { Point } from '../../core/api/types.ts';
import type { Place, Track, Trajectories } from '../trajectories.ts';
import type { Driver, Simulation } from './driver.ts';
import { polar } from './layout.ts';
import { BODY_RADIUS, CELL_SIZE, geometryOf, type Person, type Scene } from './scene.ts';

/** Seconds in one step of a player. */
export const FRAME = 1 / 60;
const FRAMES_PER_SAMPLE = 6;
const SAMPLES_PER_SECOND = 10;
/** Whoever comes this near its goal has arrived, m. */
const REACHED = 0.5;

/** One person of a scene as it is played. Its track is empty until it enters. */
export interface Walker extends Track {
  person: Person;
  /** Its number in the simulation, while it is present. */
  agent: number;
  /** When it reached its goal and left, s. */
  arrived?: number;
}

/** What playing a scene leaves behind. */
export interface Run extends Trajectories {
  scene: Scene;
  tracks: Walker[];
  /** Milliseconds that each frame's update took. */
  frameCosts: number[];
}

const point = ([x, z]: Place): Point => ({ x, y: 0, z });

/** Plays a scene frame by frame. It judges arrival from positions alone, so all systems are treated alike. */
export class Player<S extends Simulation = Simulation> implements Run {
  readonly interval = 1 / SAMPLES_PER_SECOND;
  readonly tracks: Walker[];
  readonly frameCosts: number[] = [];
  /** Those on the floor now. To draw one: `simulation.read(walker.agent, out)`. */
  present: Walker[] = [];
  done = false;
  private waiting: Walker[];
  private readonly position = point([0, 0]);

  static async open<S extends Simulation>(scene: Scene, driver: Driver<S>): Promise<Player<S>> {
    const { radius = BODY_RADIUS, cellSize = CELL_SIZE, people } = scene;
    const simulation = await driver.open({ geometry: geometryOf(scene), radius, cellSize, capacity: people.length });
    return new Player(scene, simulation);
  }

  private constructor(
    readonly scene: Scene,
    readonly simulation: S,
  ) {
    this.tracks = scene.people.map((person, i) => ({ id: `${i + 1}`, start: 0, xz: [], person, agent: -1 }));
    this.waiting = this.tracks;
    this.admit();
  }

  get time(): number {
    return this.frameCosts.length / (FRAMES_PER_SAMPLE * SAMPLES_PER_SECOND);
  }

  /** Advances one frame, unless the scene is over. Returns whether there is more to play. */
  step(): boolean {
    if (this.done) return false;
    const start = performance.now();
    this.simulation.update(FRAME);
    this.frameCosts.push(performance.now() - start);
    if (this.frameCosts.length % FRAMES_PER_SAMPLE !== 0) return true;
    this.present = this.present.filter((walker) => this.follow(walker));
    this.admit();
    const walking = this.waiting.length > 0 || this.present.some(({ person }) => person.to ?? person.lap);
    this.done = !walking || this.time >= this.scene.limit;
    return !this.done;
  }

  dispose(): void {
    this.simulation.dispose();
  }

  private sample(walker: Walker): Point {
    const { position } = this;
    this.simulation.read(walker.agent, position);
    if (!Number.isFinite(position.x + position.z)) {
      throw new Error(`The position of person ${walker.id} is not finite at ${this.time} s.`);
    }
    walker.xz.push(position.x, position.z);
    return position;
  }

  /** Samples a walker and keeps its order up to date. False once it has left. */
  private follow(walker: Walker): boolean {
    const { x, z } = this.sample(walker);
    const { to, stays } = walker.person;
    if (Number.isInteger(this.time)) this.aimAlongLap(walker, x, z);
    if (!to || stays || (x - to[0]) * (x - to[0]) + (z - to[1]) * (z - to[1]) > REACHED * REACHED) return true;
    walker.arrived = this.time;
    this.simulation.remove(walker.agent);
    return false;
  }

  private aimAlongLap({ agent, person: { lap } }: Walker, x: number, z: number): void {
    if (lap) this.simulation.goTo(agent, point(polar(lap.radius, Math.atan2(z, x) + lap.lead)));
  }

  private admit(): void {
    this.waiting = this.waiting.filter((walker) => {
      const { from, to, speed, at } = walker.person;
      if (at !== undefined && (at > this.time || this.isTaken(from))) return true;
      walker.agent = this.simulation.add(point(from), speed);
      walker.start = this.time;
      if (to) this.simulation.goTo(walker.agent, point(to));
      this.aimAlongLap(walker, ...from);
      this.sample(walker);
      this.present.push(walker);
      return false;
    });
  }

  private isTaken([x, z]: Place): boolean {
    const room = 2 * (this.scene.radius ?? BODY_RADIUS);
    return this.present.some(({ xz }) => {
      const dx = xz[xz.length - 2] - x;
      const dz = xz[xz.length - 1] - z;
      return dx * dx + dz * dz < room * room;
    });
  }
}

/** Plays a scene to its end. `watch` is called after every frame. */
export async function play<S extends Simulation>(
  scene: Scene,
  driver: Driver<S>,
  watch?: (player: Player<S>) => void,
): Promise<Run> {
  const player = await Player.open(scene, driver);
  try {
    while (!player.done) {
      player.step();
      watch?.(player);
    }
  } finally {
    player.dispose();
  }
  return { scene, interval: player.interval, tracks: player.tracks, frameCosts: player.frameCosts };
}
