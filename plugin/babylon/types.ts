// The public types of a scene's crowd.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { BakeOptions, Navigation, navigationFromNavMesh } from '../core/navigation/index.ts';
import type * as T from '../core/api/types.ts';
import type { Character } from './characters/character.ts';
import type { NodeOptions } from './node-mover.ts';
import type { DetailOptions as DrawingDetail, Look } from './rendering/character-renderer.ts';

export interface AddCrowdOptions extends Pick<T.CrowdOptions, 'seed' | 'defaults' | 'features'> {
  /**
   * The level: floors, and the walls that stand on them. Descendants, instances and thin instances count.
   * Left out, it is whatever is tagged `walkable`, or else every visible mesh.
   */
  walkable?: Node | readonly Node[];
  /** Named parts of the level, for an NPC's `areaCosts`. They are walkable too. */
  areas?: Readonly<Record<string, Node | readonly Node[]>>;
  /** How the level is baked. Lengths are in metres. */
  bake?: BakeOptions;
  /** Instead of a bake: a navigation, its saved bytes, or a `NavMesh` of recast-navigation in scene units. */
  navigation?: Navigation | Uint8Array | ArrayBuffer | Parameters<typeof navigationFromNavMesh>[0];
  /** The bytes of `saveCrowd`, to go on from. Give the `navigation` that was saved with them. Tags are then ignored. */
  saved?: Uint8Array | ArrayBuffer;
  /** 100 for a scene in centimetres. The default is 1. */
  unitsPerMetre?: number;
  /** Runs the simulation in a Web Worker. Give a function to make the worker yourself. */
  worker?: boolean | (() => Worker);
  /** False leaves it to the game to call `update`. */
  autoUpdate?: boolean;
  /** False ignores objects that an editor has tagged. */
  tags?: boolean;
  /** Turns on levels of simulation detail, by distance from the active cameras. */
  simulationDetail?: boolean | SimulationDetail;
  /** How many characters get planted feet and the like, and how far from the camera. */
  drawingDetail?: DrawingDetail;
}

/** As the core's, but the viewers are vectors or nodes of the scene. Left out, they are the active cameras. */
export interface SimulationDetail extends Omit<T.DetailOptions, 'viewers'> {
  viewers?: readonly (T.Point | TransformNode)[];
}

/** What shows an NPC or a body: a node of the game's, a character, or both. */
export interface Appearance extends NodeOptions, Look {
  node?: TransformNode;
  /** From `loadCharacter`. */
  character?: Character;
  /** Left out, it is where the node stands. */
  position?: T.Point;
}

export interface SceneSpawnOptions extends Omit<T.SpawnOptions, 'position'>, Appearance {}

/** The crowd reads a body's node on every frame, and never moves it. */
export interface SceneBodyOptions extends Omit<T.BodyOptions, 'position'>, Appearance {}

/** The core's events, with vectors in scene units. */
export interface SceneEvents extends Omit<T.CrowdEvents, 'footstep' | 'link'> {
  /** A foot landed. The event and its position are reused: copy what you keep. */
  footstep: Omit<T.CrowdEvents['footstep'], 'position'> & { position: Vector3 };
  /** It is at the start of an off-mesh link. After `takeOver` its node is the game's, until `finishLink`. */
  link: Omit<T.CrowdEvents['link'], 'from' | 'to'> & { from: Vector3; to: Vector3 };
}

/** Something in a tag that could not be used. The rest of the scene runs without it. */
export interface Problem {
  /** The name of the tagged object. */
  object: string;
  /** The custom property at fault. */
  key: string;
  /** The nearest valid choice, where there is one. */
  suggestion?: string;
  /** A sentence with all of the above. */
  message: string;
}
