// Joins the crowd to the code that animates and draws characters. It is loaded by the first `loadCharacter`.
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from '../core/api/crowd.ts';
import type { Body, CrowdEvents, Gait, Npc, Point, Pose } from '../core/api/types.ts';
import { sideStepCadence } from '../core/locomotion/quick-steps.ts';
import { Mode } from '../core/world/components.ts';
import { entityOf, isSuspended } from '../core/world/entities.ts';
import type { Footing } from './animation/near-animator.ts';
import { lookTarget, type Sight } from './look-target.ts';
import type { NodeMover } from './node-mover.ts';
import { CharacterRenderer, type RendererOptions } from './rendering/character-renderer.ts';

export { loadCharacter } from './characters/character.ts';

/** Seconds in which a body's drawn velocity, and its facing, get halfway to the real ones. */
const VELOCITY_HALF_LIFE = 0.05;
const FACING_HALF_LIFE = 0.07;
/** Slower than this, in m/s, a body keeps its facing. Faster than that, its move is taken for a teleport. */
const LEAST_SPEED = 0.15;
const MOST_SPEED = 40;

function cadenceAt({ speeds, cadences }: Gait, speed: number): number {
  const above = speeds.findIndex((listed) => listed >= speed);
  if (above <= 0) return cadences.at(above)!;
  const share = (speed - speeds[above - 1]) / (speeds[above] - speeds[above - 1]);
  return cadences[above - 1] + share * (cadences[above] - cadences[above - 1]);
}

function readFooting({ simulation: sim }: Crowd, id: Npc | Body, out: Footing): void {
  const entity = entityOf(sim, id);
  const forced = sim.motion.mode[entity] === Mode.forced;
  out.shoveX = forced ? sim.shove.x[entity] : 0;
  out.shoveZ = forced ? sim.shove.z[entity] : 0;
  out.suspended = isSuspended(sim, entity);
}

/** The core keeps no gait for a body that the game moves, so one that has a character gets it here. */
class BodyGait {
  readonly pose: Pose;
  private readonly gait: Gait;
  private readonly aim: NodeMover | undefined;

  constructor(at: Point, gait: Gait, mover: NodeMover | undefined) {
    const facing = mover?.getFacing() ?? 0;
    this.pose = { ...at, facing, turnRate: 0, vx: 0, vz: 0, phase: 0, cadence: 1, squeeze: 0, avoiding: 0 };
    this.gait = gait;
    this.aim = mover?.ownFacing ? mover : undefined;
  }

  /** Returns the foot that has landed, if one has. */
  advance(at: Point, dt: number): 'left' | 'right' | undefined {
    const { pose } = this;
    const [vx, vz] = [(at.x - pose.x) / dt, (at.z - pose.z) / dt];
    const uptake = Math.hypot(vx, vz) > MOST_SPEED ? 0 : 1 - 0.5 ** (dt / VELOCITY_HALF_LIFE);
    Object.assign(pose, at);
    pose.vx += uptake * (vx - pose.vx);
    pose.vz += uptake * (vz - pose.vz);
    const speed = Math.hypot(pose.vx, pose.vz);
    const wanted = this.aim?.getFacing() ?? (speed > LEAST_SPEED ? Math.atan2(pose.vx, pose.vz) : pose.facing);
    const off = Math.atan2(Math.sin(wanted - pose.facing), Math.cos(wanted - pose.facing));
    const turn = off * (1 - 0.5 ** (dt / FACING_HALF_LIFE));
    pose.facing += turn;
    pose.turnRate = turn / dt;
    const sideways = pose.vx * Math.cos(pose.facing) - pose.vz * Math.sin(pose.facing);
    pose.cadence = sideStepCadence(cadenceAt(this.gait, speed), sideways, speed);
    const onLeft = pose.phase < 0.5;
    pose.phase = (pose.phase + (pose.cadence / 2) * dt) % 1;
    if (speed < LEAST_SPEED || onLeft === pose.phase < 0.5 || this.gait.footsteps === false) return undefined;
    return onLeft ? 'right' : 'left';
  }
}

export class Characters {
  readonly renderer: CharacterRenderer;
  private readonly core: Crowd;
  private readonly unitsPerMetre: number;
  private readonly bodies = new Map<Body, BodyGait>();
  private readonly at = { x: 0, y: 0, z: 0 };

  constructor(scene: Scene, core: Crowd, options: RendererOptions) {
    const { bodies } = this;
    this.core = core;
    this.unitsPerMetre = options.unitsPerMetre ?? 1;
    this.renderer = new CharacterRenderer(
      scene,
      {
        has: (id) => core.has(id),
        getPose: (id, out) => {
          const body = bodies.size > 0 ? bodies.get(id) : undefined;
          return body ? Object.assign(out, body.pose) : core.getPose(id, out);
        },
        getPosition: (id, out) => core.getPosition(id, out),
        configure: (id, settings) => void (bodies.has(id) || core.configure(id, settings)),
        getFooting: (id, out) => readFooting(core, id, out),
        setRootMotion(id, motion) {
          if (motion && bodies.has(id))
            throw new Error('playClip: rootMotion moves only NPCs. The game moves a body, so leave the option out.');
          if (core.has(id) && !bodies.has(id)) core.setRootMotion(id, motion);
        },
      },
      options,
    );
  }

  addBody(body: Body, gait: Gait, mover: NodeMover | undefined): void {
    this.bodies.set(body, new BodyGait(this.core.getPosition(body), gait, mover));
  }

  lookAt(npc: Npc | Body, sight: Sight | null): void {
    const { renderer } = this;
    const { instance } = renderer.read(npc);
    if (sight === npc) throw new Error('lookAt: nobody can look at themselves. Give another target, or null.');
    renderer.gazes.set(
      instance,
      sight === null ? undefined : lookTarget(sight, this.core, renderer, this.unitsPerMetre),
    );
  }

  remove(handle: number): void {
    this.renderer.remove(handle);
    this.bodies.delete(handle);
  }

  update(dt: number): void {
    const steps: CrowdEvents['footstep'][] = [];
    for (const [npc, gait] of dt > 0 ? this.bodies : []) {
      const foot = gait.advance(this.core.getPosition(npc, this.at), dt);
      if (foot) steps.push({ npc, foot, position: { ...this.at }, speed: Math.hypot(gait.pose.vx, gait.pose.vz) });
    }
    this.renderer.update(dt);
    if (steps.length === 0) return;
    const { events } = this.core.simulation;
    for (const step of steps) events.emit('footstep', step);
    events.rethrow();
  }
}
