// Babylon's `ICrowd` on a Footfall crowd, for games that were written against Detour's.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { IAgentParameters, ICrowd } from '@babylonjs/core/Navigation/INavigationEngine.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createCrowd } from '../core/crowd.ts';
import { navigationFromNavMesh } from '../core/navigation/from-navmesh.ts';
import { SNAP_REACH } from '../core/orders/tuning.ts';
import { ADULT } from '../core/simulation/profiles.ts';
import { mergeSettings, type NpcSettings } from '../core/simulation/settings.ts';
import { checkKeys, checkPoint } from '../core/support/checks.ts';
import { clamp } from '../core/support/maths.ts';
import { LONGEST_FRAME } from '../core/world/clock.ts';
import type { Npc } from '../core/api/types.ts';
import { onEachFrame } from './frames.ts';
import { SceneCrowd } from './scene-crowd.ts';
import type { AddCrowdOptions } from './types.ts';

type NavMesh = Parameters<typeof navigationFromNavMesh>[0];

/** What is used of the navigation plugin of `@babylonjs/addons`. */
export interface NavigationPlugin {
  navMesh?: NavMesh;
  timeFactor?: number;
  getDefaultQueryExtent(): Vector3;
  setDefaultQueryExtent(extent: Vector3): void;
}

export type AgentCrowdOptions = Pick<AddCrowdOptions, 'unitsPerMetre' | 'seed' | 'defaults' | 'features'>;

interface Agent {
  /** 0 while it is off the navmesh, where Detour keeps an agent in its invalid state. It then stays at `strandedAt`. */
  npc: Npc;
  strandedAt?: Vector3;
  settings: NpcSettings;
  transform: TransformNode | undefined;
  /** In scene units. */
  reachRadius: number;
  /** Set until the arrival has been reported. */
  destination?: Vector3;
}

/** Detour's `CrowdAgentState`. */
const State = { invalid: 0, walking: 1, offMesh: 2 } as const;
/** The most that one update simulates, in several of the core's, s. */
const LONGEST_UPDATE = 1;

/** An `ICrowd` whose agents walk like people. Make one with `createAgentCrowd`. */
export class AgentCrowd implements ICrowd {
  /** Fires once for each `agentGoto`, when the agent comes within its `reachRadius` or settles among others there. */
  readonly onReachTargetObservable = new Observable<{ agentIndex: number; destination: Vector3 }>();
  /** The crowd underneath, for all that `ICrowd` has no word for. */
  readonly footfall: SceneCrowd;
  readonly #plugin: NavigationPlugin | undefined;
  readonly #agents: (Agent | undefined)[] = [];
  readonly #settled = new Set<Npc>();
  readonly #extent = new Vector3(1, 1, 1);
  readonly #position = new Vector3();
  /** No index under this one is free. */
  #firstFree = 0;

  /** @internal */
  constructor(crowd: SceneCrowd, plugin: NavigationPlugin | undefined) {
    this.footfall = crowd;
    this.#plugin = plugin;
    crowd.autoUpdate = false;
    crowd.on('arrived', ({ npc }) => this.#settled.add(npc));
    const stop = onEachFrame(crowd.scene, (dt) => this.update(dt * (plugin?.timeFactor ?? 1) * crowd.timeScale));
    crowd.onDisposeObservable.add(() => {
      stop();
      this.#agents.length = 0;
      this.onReachTargetObservable.clear();
    });
    if (!plugin) return;
    // The plugin's `dispose` ends the crowd that it keeps here, and then destroys the navmesh that this one reads.
    const earlier = Reflect.get(plugin, '_crowd') as ICrowd | undefined;
    Reflect.set(plugin, '_crowd', { dispose: () => [earlier, this].forEach((each) => each?.dispose()) });
  }

  /** The Footfall handle of an agent, or undefined if there is no such agent. */
  getNpc(index: number): Npc | undefined {
    return this.#agent(index)?.npc;
  }

  addAgent(position: Vector3, parameters: IAgentParameters, transform: TransformNode): number {
    const reachRadius = parameters.reachRadius || parameters.radius || ADULT.radius * this.footfall.unitsPerMetre;
    const agent = { npc: 0, settings: this.#settingsOf(parameters), transform, reachRadius };
    this.#put(agent, position, 'addAgent: position');
    while (this.#agents[this.#firstFree]) this.#firstFree++;
    this.#agents[this.#firstFree] = agent;
    return this.#firstFree;
  }

  removeAgent(index: number): void {
    const agent = this.#agents[index];
    if (!agent) return;
    this.#agents[index] = undefined;
    this.#firstFree = Math.min(this.#firstFree, index);
    if (this.footfall.has(agent.npc)) this.footfall.remove(agent.npc);
  }

  getAgents(): number[] {
    return [...this.#agents.keys()].filter((index) => this.#agent(index) ?? this.#agents[index]?.strandedAt);
  }

  updateAgentParameters(index: number, parameters: Partial<IAgentParameters>): void {
    const agent = this.#agents[index];
    if (!agent) return;
    const settings = mergeSettings(agent.settings, this.#settingsOf(parameters));
    if (this.footfall.has(agent.npc)) this.footfall.configure(agent.npc, this.#settingsOf(parameters));
    agent.settings = settings;
    agent.reachRadius = parameters.reachRadius || agent.reachRadius;
  }

  agentGoto(index: number, destination: Vector3): void {
    const agent = this.#agent(index);
    if (!agent) return;
    checkPoint(destination, 'agentGoto: destination');
    const within = clamp(agent.reachRadius / this.footfall.unitsPerMetre / 2, 0.01, 0.1);
    this.footfall.goTo(agent.npc, destination, { within });
    this.#settled.delete(agent.npc);
    agent.destination = new Vector3(destination.x, destination.y, destination.z);
  }

  /** As in Detour, the agent forgets where it was going. */
  agentTeleport(index: number, destination: Vector3): void {
    const agent = this.#agents[index];
    if (agent) this.#put(agent, destination, 'agentTeleport: destination');
  }

  getAgentPosition(index: number): Vector3 {
    return this.getAgentPositionToRef(index, new Vector3());
  }

  getAgentPositionToRef(index: number, result: Vector3): Vector3 {
    const npc = this.getNpc(index);
    if (npc !== undefined) return this.footfall.getPosition(npc, result);
    return result.copyFrom(this.#agents[index]?.strandedAt ?? Vector3.ZeroReadOnly);
  }

  getAgentVelocity(index: number): Vector3 {
    return this.getAgentVelocityToRef(index, new Vector3());
  }

  getAgentVelocityToRef(index: number, result: Vector3): Vector3 {
    const npc = this.getNpc(index);
    return npc === undefined ? result.setAll(0) : this.footfall.getVelocity(npc, result);
  }

  getAgentNextTargetPath(index: number): Vector3 {
    return this.getCorners(index)[0] ?? this.getAgentPosition(index);
  }

  getAgentNextTargetPathToRef(index: number, result: Vector3): void {
    result.copyFrom(this.getAgentNextTargetPath(index));
  }

  getCorners(index: number): Vector3[] {
    const npc = this.getNpc(index);
    return npc === undefined ? [] : this.footfall.getRoute(npc);
  }

  getAgentState(index: number): number {
    const npc = this.getNpc(index);
    if (npc === undefined) return State.invalid;
    return this.footfall.getState(npc) === 'crossing' ? State.offMesh : State.walking;
  }

  overOffmeshConnection(index: number): boolean {
    return this.getAgentState(index) === State.offMesh;
  }

  setDefaultQueryExtent(extent: Vector3): void {
    this.#extent.copyFrom(extent);
    this.#plugin?.setDefaultQueryExtent(extent);
  }

  getDefaultQueryExtent(): Vector3 {
    return this.#plugin?.getDefaultQueryExtent() ?? this.#extent.clone();
  }

  getDefaultQueryExtentToRef(result: Vector3): void {
    result.copyFrom(this.getDefaultQueryExtent());
  }

  /** The scene calls this on every frame, as it does for Babylon's own crowd. */
  update(deltaTime: number): void {
    if (deltaTime <= 0) return;
    let left = Math.min(deltaTime, LONGEST_UPDATE);
    do this.footfall.update(Math.min(left, LONGEST_FRAME));
    while ((left -= LONGEST_FRAME) > 0 && !this.footfall.disposed);
    for (let index = 0; index < this.#agents.length; index++) this.#follow(index);
    this.#settled.clear();
  }

  /** The game's navmesh is left as it is. */
  dispose(): void {
    this.footfall.dispose();
  }

  #agent(index: number): Agent | undefined {
    const agent = this.#agents[index];
    return agent && this.footfall.has(agent.npc) ? agent : undefined;
  }

  #put(agent: Agent, position: Vector3, name: string): void {
    const crowd = this.footfall;
    checkPoint(position, name);
    const within = clamp(this.getDefaultQueryExtent().length() / crowd.unitsPerMetre, SNAP_REACH, 100);
    const ground = crowd.findNearestPoint(position, { within, radius: agent.settings.radius });
    if (ground && crowd.has(agent.npc)) {
      crowd.teleport(agent.npc, ground);
      return crowd.stop(agent.npc);
    }
    if (crowd.has(agent.npc)) crowd.remove(agent.npc);
    agent.npc = ground ? crowd.spawn({ ...agent.settings, position: ground }) : 0;
    agent.strandedAt = ground ? undefined : new Vector3(position.x, position.y, position.z);
    if (agent.strandedAt) agent.transform?.position.copyFrom(agent.strandedAt);
  }

  #follow(agentIndex: number): void {
    const agent = this.#agent(agentIndex);
    if (!agent) return;
    const { destination, reachRadius } = agent;
    const position = this.footfall.getPosition(agent.npc, this.#position);
    agent.transform?.position.copyFrom(position);
    if (!destination) return;
    const across = Math.hypot(position.x - destination.x, position.z - destination.z);
    const near = across < reachRadius && Math.abs(position.y - destination.y) < reachRadius;
    if (!near && !this.#settled.has(agent.npc)) return;
    agent.destination = undefined;
    this.onReachTargetObservable.notifyObservers({ agentIndex, destination });
  }

  /** Detour takes any number, so each is brought into Footfall's range. */
  #settingsOf({ radius, height, maxSpeed, maxAcceleration }: Partial<IAgentParameters>): NpcSettings {
    const metres = (value: number | undefined, least: number, most: number) =>
      value === undefined ? undefined : clamp(value / this.footfall.unitsPerMetre, least, most);
    return {
      radius: metres(radius, 0.02, 10),
      height: metres(height, 0.05, 30),
      speed: metres(maxSpeed, 0, 30),
      acceleration: metres(maxAcceleration, 0.1, 200),
    };
  }
}

/**
 * Stands in for `navigationPlugin.createCrowd(maxAgents, maxAgentRadius, scene)`, on the navmesh that the plugin
 * already has, on a bare `NavMesh` of recast-navigation, or on a crowd from `addCrowd`. It follows obstacles that the
 * plugin adds later.
 */
export function createAgentCrowd(
  from: NavigationPlugin | NavMesh | SceneCrowd,
  scene: Scene,
  options: AgentCrowdOptions = {},
): AgentCrowd {
  checkKeys(options, 'createAgentCrowd: options', ['unitsPerMetre', 'seed', 'defaults', 'features']);
  if (!scene?.onBeforeAnimationsObservable)
    throw new TypeError('createAgentCrowd: the second argument must be the scene.');
  if (from instanceof SceneCrowd) return new AgentCrowd(from, undefined);
  const plugin = from && 'getDefaultQueryExtent' in from ? from : undefined;
  const navMesh = plugin ? plugin.navMesh : (from as NavMesh);
  if (typeof navMesh?.getMaxTiles !== 'function') {
    throw new TypeError(
      'createAgentCrowd needs the navigation plugin of @babylonjs/addons after its createNavMesh, or a NavMesh of ' +
        'recast-navigation. With the older RecastJSPlugin, bake the meshes with addCrowd and pass the crowd instead.',
    );
  }
  const { unitsPerMetre = 1, ...settings } = options;
  const navigation = navigationFromNavMesh(navMesh, { unitsPerMetre });
  const core = createCrowd({ ...settings, navigation, rightHanded: scene.useRightHandedSystem });
  return new AgentCrowd(new SceneCrowd({ scene, core, unitsPerMetre }, () => navigation.dispose()), plugin);
}
