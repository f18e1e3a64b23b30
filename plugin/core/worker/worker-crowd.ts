// A crowd whose steps run in a worker.
import { Commands } from '../api/commands.ts';
import { Crowd } from '../api/crowd.ts';
import type * as T from '../api/types.ts';
import { findDirector } from '../behaviour/director.ts';
import { saveNavigation } from '../navigation/saving.ts';
import type { Simulation } from '../simulation/state.ts';
import { entityOf } from '../world/entities.ts';
import { Connection } from './connection.ts';
import { Mirror } from './mirror.ts';
import type { Reading, Setup } from './protocol.ts';

class WorkerCrowd extends Crowd {
  readonly #mirror: Mirror;
  readonly #release: () => void;

  static {
    for (const name of Object.getOwnPropertyNames(Commands.prototype) as 'stop'[]) {
      if ((name as string) === 'constructor') continue;
      this.prototype[name] = function (this: WorkerCrowd, ...args: unknown[]) {
        return this.#mirror.relay([name, ...args], () => Reflect.apply(Commands.prototype[name], this, args));
      };
    }
  }

  constructor(sim: Simulation, connection: Connection) {
    super(sim, (_, dt) => this.#mirror.exchange(dt));
    this.#mirror = new Mirror(sim, connection);
    // The behaviours of a restored crowd are to give their orders here, and the worker has yet to hear of their parts.
    const director = findDirector(sim);
    if (director) director.crowd = this;
    director?.state.parts.forEach((part) => director.touch(part));
    const { navigation } = sim;
    const before = navigation.onChange;
    const onChange = (navigation.onChange = (change) => {
      before?.(change);
      this.#mirror.send('change', change);
    });
    this.#release = () => {
      connection.close();
      if (navigation.onChange === onChange) navigation.onChange = before;
    };
  }

  override getPose(npc: T.Npc, out = {} as T.Pose): T.Pose {
    const found = typeof out === 'object' && out && this.#mirror.findPose(entityOf(this.simulation, npc), out);
    return found && (out.avoiding === 0 || this.has(out.avoiding)) ? out : super.getPose(npc, out);
  }

  override getDistanceLeft(npc: T.Npc): number {
    const straight = super.getDistanceLeft(npc);
    return this.getState(npc) === 'idle' ? 0 : (this.#ask('getDistanceLeft', npc) ?? straight);
  }

  override getRoute(npc: T.Npc): T.Point[] {
    return this.getState(npc) === 'idle' ? [] : (this.#ask('getRoute', npc) ?? []);
  }

  override getMind(npc: T.Npc): T.Mind {
    const blank = { ...super.getMind(npc), neighbours: [] };
    return this.#ask('getMind', npc) ?? blank;
  }

  override dispose(): void {
    this.#release();
    super.dispose();
  }

  #ask<A>(reading: Reading, npc: T.Npc): A | undefined {
    return this.#mirror.questions.ask(reading, npc, entityOf(this.simulation, npc));
  }
}

/** Starts a worker with a copy of a crowd that has just been made from `setup`. `onError` hears if it dies later. */
export async function moveToWorker(
  { simulation }: Crowd,
  setup: Omit<Setup, 'navigation'>,
  onError: (error: Error) => void,
  makeWorker?: () => Worker,
): Promise<Crowd> {
  const navigation = saveNavigation(simulation.navigation);
  const connection = new Connection(makeWorker);
  const crowd = new WorkerCrowd(simulation, connection);
  try {
    await connection.open({ ...setup, navigation }, onError);
  } catch (error) {
    crowd.dispose();
    throw error;
  }
  return crowd;
}
