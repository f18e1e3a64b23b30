// Lets an NPC walk by the recorded steps of its character's motion capture, through a mobility map.
import type { Walker } from '../core/behaviour/recorded-steps/choice.ts';
import { walkersOf } from '../core/behaviour/recorded-steps/driver.ts';
import { buildMobilityMap, type MobilityMap } from '../core/locomotion/mobility-map/sequences.ts';
import { entityOf } from '../core/world/entities.ts';
import type { Npc } from '../core/api/types.ts';
import type { Character } from './characters/character.ts';
import { smoothstep } from './characters/maths.ts';
import { cutSteps, type RecordedStep } from './characters/clips/recorded-steps.ts';
import type { Instance } from './animation/instance.ts';
import { Mix } from './animation/mix.ts';
import type { SceneCrowd } from './scene-crowd.ts';

/** Seconds over which one recorded step takes over from another, or from the blended gait. */
const JOIN_TIME = 0.22;

/** An NPC's use of its mobility map. */
export interface MobilityMapDrive {
  /** The clip whose step is being played, or `undefined` while the NPC is off the map and its gait is blended. */
  readonly clip: string | undefined;
  /** Gives the NPC back its blended gait. */
  stop(): void;
}

const maps = new WeakMap<Character, MobilityMap>();

/** One step as it is drawn. Its phase runs on past its end while it fades out. */
interface Playing {
  step: RecordedStep | undefined;
  progress: number;
}

/** Puts the recorded steps into an instance's mix in place of the blend space, so that feet are locked as usual. */
class StepPlayer {
  now: Playing = { step: undefined, progress: 0 };
  stopped = false;
  private before: Playing = { step: undefined, progress: 0 };
  private joined = 1;
  private phase = 0;
  private readonly walker: Walker;

  constructor(walker: Walker) {
    this.walker = walker;
  }

  advance(instance: Instance, dt: number): void {
    const { pose, mix } = instance;
    const foot = Math.floor(2 * pose.phase);
    const step = this.walker.map.steps[this.walker.steps[foot]] as RecordedStep | undefined;
    this.walker.scale = instance.scale;
    const advance = 2 * ((pose.phase - this.phase + 1) % 1);
    this.phase = pose.phase;
    this.before.progress += advance;
    this.now.progress += advance;
    if (step !== this.now.step) {
      // A step that goes straight on in its own clip needs no join.
      if (step?.firstRow !== this.now.step?.lastRow) [this.before, this.joined] = [this.now, 0];
      this.now = { step, progress: 2 * pose.phase - foot };
    }
    this.joined = Math.min(1, this.joined + dt / JOIN_TIME);
    const weight = smoothstep(0, 1, this.joined);
    const { now, before } = this;
    if (now.step && before.step) {
      mix[Mix.lowerRow] = rowOf(before);
      mix[Mix.upperRow] = rowOf(now);
      mix[Mix.upperWeight] = weight;
      mix[Mix.sideWeight] = mix[Mix.otherWeight] = mix[Mix.heading] = 0;
      mix[Mix.moving] = 1;
    } else if (now.step || (before.step && weight < 1)) {
      // The idle clip's place in the mix is free while the NPC walks.
      mix[Mix.idleRow] = rowOf(now.step ? now : before);
      mix[Mix.moving] = now.step ? 1 - weight : weight;
      mix[Mix.heading] *= mix[Mix.moving];
    } else if (this.stopped) instance.gaitOverride = undefined;
  }
}

function rowOf({ step, progress }: Playing): number {
  return Math.min(step!.clipEnd, step!.firstRow + progress * (step!.lastRow - step!.firstRow));
}

/**
 * Drives an NPC by the recorded steps of its character's clips, with the sway and the turns of the person who was
 * captured. Orders, events and avoidance work as before. The crowd must run on the main thread.
 */
export function driveByMobilityMap(crowd: SceneCrowd, npc: Npc): MobilityMapDrive {
  const sim = crowd.core.simulation;
  if (sim.remote) throw new Error('driveByMobilityMap needs a crowd on the main thread. Leave out the worker option.');
  const renderer = crowd.appearances.characters?.renderer;
  if (!renderer?.has(npc)) throw new Error(`driveByMobilityMap: NPC ${npc} has no character. Spawn it with one.`);
  crowd.getState(npc);
  const { instance, character } = renderer.read(npc);
  const map = maps.get(character) ?? buildMobilityMap(cutSteps(character));
  if (map.options.length === 0) {
    throw new Error(
      `The clips of "${character.name}" have ${map.steps.length} steps with root motion, and they do not join up ` +
        'into a walk. Load it with motion capture in clipsFrom.',
    );
  }
  maps.set(character, map);
  const entity = entityOf(sim, npc);
  const walker = { map, scale: instance.scale, steps: [-1, -1], bend: 0 };
  const player = new StepPlayer(walker);
  const walkers = walkersOf(sim).set(entity, walker);
  const stop = () => {
    if (walkers.get(entity) === walker) walkers.delete(entity);
    walker.steps.fill(-1);
    player.stopped = true;
  };
  renderer.overrideGait(npc, { advance: (dt) => player.advance(instance.read(), dt), stop });
  return {
    get clip() {
      return player.now.step?.clip;
    },
    stop,
  };
}
