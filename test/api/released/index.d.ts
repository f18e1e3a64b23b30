// The released declarations. Written by `npm run api -- --release`.
import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { IAgentParameters } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { ICrowd } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { NavMesh } from "recast-navigation";
import type { Node as Node_2 } from "@babylonjs/core/node.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
export declare function addCrowd(scene: Scene, options?: AddCrowdOptions): Promise<SceneCrowd>;
export declare interface AddCrowdOptions extends Pick<T.CrowdOptions, "seed" | "defaults" | "features"> {
    walkable?: Node_2 | readonly Node_2[];
    areas?: Readonly<Record<string, Node_2 | readonly Node_2[]>>;
    bake?: BakeOptions;
    navigation?: Navigation_2 | Uint8Array | ArrayBuffer | Parameters<typeof navigationFromNavMesh>[0];
    unitsPerMetre?: number;
    worker?: boolean | (() => Worker);
    autoUpdate?: boolean;
    tags?: boolean;
    simulationDetail?: boolean | SimulationDetail;
    drawingDetail?: DrawingDetail;
}
export type { AgentCrowd };
declare class AgentCrowd implements ICrowd {
    #private;
    readonly onReachTargetObservable: Observable<{
        agentIndex: number;
        destination: Vector3;
    }>;
    readonly footfall: SceneCrowd;
    getNpc(index: number): Npc | undefined;
    addAgent(position: Vector3, parameters: IAgentParameters, transform: TransformNode): number;
    removeAgent(index: number): void;
    getAgents(): number[];
    updateAgentParameters(index: number, parameters: Partial<IAgentParameters>): void;
    agentGoto(index: number, destination: Vector3): void;
    agentTeleport(index: number, destination: Vector3): void;
    getAgentPosition(index: number): Vector3;
    getAgentPositionToRef(index: number, result: Vector3): Vector3;
    getAgentVelocity(index: number): Vector3;
    getAgentVelocityToRef(index: number, result: Vector3): Vector3;
    getAgentNextTargetPath(index: number): Vector3;
    getAgentNextTargetPathToRef(index: number, result: Vector3): void;
    getCorners(index: number): Vector3[];
    getAgentState(index: number): number;
    overOffmeshConnection(index: number): boolean;
    setDefaultQueryExtent(extent: Vector3): void;
    getDefaultQueryExtent(): Vector3;
    getDefaultQueryExtentToRef(result: Vector3): void;
    update(deltaTime: number): void;
    dispose(): void;
}
export declare type AgentCrowdOptions = Pick<AddCrowdOptions, "unitsPerMetre" | "seed" | "defaults" | "features">;
export declare interface Appearance extends NodeOptions, Look {
    node?: TransformNode;
    character?: Character;
    position?: T.Point;
}
declare const AXES: readonly [
    "+x",
    "-x",
    "+z",
    "-z"
];
declare type Axis = (typeof AXES)[number];
declare interface BakeOptions {
    agentRadius?: number;
    agentHeight?: number;
    stepHeight?: number;
    maxSlope?: number;
    cellSize?: number;
    onProgress?: (fraction: number) => void;
    signal?: AbortSignal;
    worker?: boolean;
    checkUnits?: boolean;
}
declare type Body_2 = number;
export type { Body_2 as Body };
declare interface BodyOptions {
    position: Point;
    radius?: number;
    height?: number;
}
export declare interface Character {
    readonly name: string;
    readonly height: number;
    readonly scale: number;
    readonly forward: Axis;
    readonly feet: readonly string[];
    readonly bones: readonly string[];
    readonly parts: readonly string[];
    readonly clips: readonly ClipInfo[];
    readonly gait: Gait;
    readonly mobility: Mobility;
}
export declare interface CharacterOptions {
    clipsFrom?: readonly CharacterSource[];
    clips?: Readonly<Record<string, ClipRole | ClipOverride>>;
    forward?: Axis;
    scale?: number;
    height?: number;
    bones?: Readonly<Partial<Record<(typeof PARTS)[number], string>>>;
    hide?: readonly string[];
    palettes?: Readonly<Record<string, readonly string[]>>;
    mobility?: Mobility;
}
export declare type CharacterSource = string | ArrayBufferView | File | AssetContainer;
export declare interface ClipInfo {
    name: string;
    role: ClipRole;
    used: boolean;
    duration: number;
    speed: number;
    direction: number;
    stride: number;
    rootMotion: boolean;
    contacts: {
        left: [
            number,
            number
        ][];
        right: [
            number,
            number
        ][];
    };
}
export declare interface ClipOverride {
    role?: ClipRole;
    speed?: number;
    direction?: number;
    contacts?: ClipInfo["contacts"];
}
export declare type ClipRole = (typeof ROLES)[number];
declare interface Counters {
    decisions: number;
    routes: number;
    percepts: number;
    milliseconds: Record<string, number>;
}
export declare function createAgentCrowd(from: NavigationPlugin | NavMesh_2 | SceneCrowd, scene: Scene, options?: AgentCrowdOptions): AgentCrowd;
declare class Crowd {
    #private;
    get navigation(): Navigation_2;
    get disposed(): boolean;
    get count(): number;
    get time(): number;
    get timing(): boolean;
    set timing(on: boolean);
    spawn(options: T.SpawnOptions): T.Npc;
    remove(npc: T.Npc): void;
    has(npc: T.Npc | T.Body): boolean;
    getNpcs(): T.Npc[];
    configure(npc: T.Npc, settings: T.NpcSettings): void;
    getSettings(npc: T.Npc): T.ResolvedSettings;
    goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void;
    goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void;
    follow(npc: T.Npc, target: T.Npc | T.Body | T.Point, options?: T.FollowOptions): void;
    steer(npc: T.Npc, velocity: T.Point): void;
    stop(npc: T.Npc): void;
    teleport(npc: T.Npc, position: T.Point, facing?: number): void;
    finishLink(npc: T.Npc): void;
    addBody(options: T.BodyOptions): T.Body;
    moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void;
    removeBody(body: T.Body): void;
    getPosition<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out?: P): P;
    getVelocity<P extends T.Point = T.Point>(npc: T.Npc | T.Body, out?: P): P;
    getFacing(npc: T.Npc): number;
    getState(npc: T.Npc): T.NpcState;
    getDistanceLeft(npc: T.Npc): number;
    getPose(npc: T.Npc, out?: T.Pose): T.Pose;
    getRoute(npc: T.Npc): T.Point[];
    getMind(npc: T.Npc): T.Mind;
    getCounters(): T.Counters;
    findNear(position: T.Point, radius: number): T.Npc[];
    setDetail(options: T.DetailOptions | null): void;
    on<K extends keyof T.CrowdEvents>(event: K, handler: (event: T.CrowdEvents[K]) => void): () => void;
    update(dt: number): void;
    dispose(): void;
}
declare interface CrowdEvents {
    arrived: {
        npc: Npc;
    };
    unreachable: {
        npc: Npc;
    };
    blocked: {
        npc: Npc;
    };
    waypoint: {
        npc: Npc;
        index: number;
    };
    footstep: {
        npc: Npc;
        foot: "left" | "right";
        position: Point;
        speed: number;
    };
    decision: {
        npc: Npc;
        cause: "footstep" | "order" | "threat" | "opening";
    };
    link: {
        npc: Npc;
        link: number;
        from: Point;
        to: Point;
        takeOver(): void;
    };
    spawned: {
        npc: Npc;
    };
    removed: {
        npc: Npc;
    };
    tick: {
        time: number;
    };
}
declare interface CrowdOptions {
    navigation: Navigation_2;
    seed?: number;
    rightHanded?: boolean;
    defaults?: NpcSettings;
    features?: Features;
}
export declare class CrowdOverlay {
    #private;
    navmesh: boolean;
    routes: boolean;
    velocities: boolean;
    npc: Npc | undefined;
    constructor(crowd: SceneCrowd, options?: OverlayOptions);
    dispose(): void;
}
declare interface DetailOptions {
    viewers: readonly Point[];
    near?: number;
    far?: number;
    budget?: number;
}
export declare interface DrawingDetail {
    nearDistance?: number;
    nearCount?: number;
    camera?: Camera;
    cull?: boolean;
}
export declare function driveByMobilityMap(crowd: SceneCrowd, npc: Npc): MobilityMapDrive;
declare interface Features {
    memory?: boolean;
    paceByDensity?: boolean;
    perceptionRange?: boolean;
}
declare class Figure {
    readonly npc: Npc;
    readonly repertoire: Repertoire;
    readonly table: FigureTable;
    slot: number;
    mix: Float32Array;
    playback: Playback | undefined;
    recording: {
        advance(dt: number): void;
        stop(): void;
    } | undefined;
    near: NearBody | undefined;
    remoteness: number;
    firstUpdate: number;
    readonly pose: Pose;
    sin: number;
    cos: number;
    scale: number;
    visible: boolean;
    forward: number;
    stepping: boolean;
    rung: number;
    rungWeight: number;
    constructor(npc: Npc, table: FigureTable, slot: number);
    seat(slot: number): void;
    write(column: number, value: number): void;
    read(): this;
}
declare class Figures {
    readonly meshes: Mesh[];
    readonly stats: {
        near: number;
        far: number;
        culled: number;
    };
    private readonly scene;
    private readonly crowd;
    private readonly unitsPerMetre;
    private readonly troupes;
    private readonly members;
    private readonly shadows;
    private readonly levels;
    private readonly performing;
    private readonly ended;
    private readonly props;
    private readonly view;
    private readonly blender;
    private readonly observers;
    private detail;
    private ground;
    private spawned;
    private due;
    constructor(scene: Scene, crowd: PoseSource, { unitsPerMetre, ground, ...detail }?: FiguresOptions);
    setDetail(detail: DrawingDetail): void;
    setGround(geometry: GroundGeometry | undefined): void;
    settingsFor(character: Character, options?: Look & NpcSettings): NpcSettings;
    add(npc: Npc, character: Character, look?: Look): void;
    has(npc: Npc): boolean;
    remove(npc: Npc): void;
    setLook(npc: Npc, look: Look): void;
    play(npc: Npc, clip: string, options?: PlayOptions): void;
    perform(npc: Npc, recording: Figure["recording"]): void;
    stopClip(npc: Npc): void;
    attach(npc: Npc, node: TransformNode, bone: string): void;
    detach(node: TransformNode): void;
    getBonePosition(npc: Npc, bone: string, out: Vector3): Vector3;
    read(npc: Npc): {
        figure: Figure;
        character: Character;
        posture: Posture;
    };
    pick(ray: Ray): {
        npc: Npc;
        distance: number;
        point: Vector3;
    } | null;
    addShadows(generator: ShadowGenerator): void;
    update(dt: number): void;
    draw(): void;
    dispose(): void;
    private member;
    private adopt;
    private look;
    private solveNear;
}
declare interface FiguresOptions extends DrawingDetail {
    unitsPerMetre?: number;
    ground?: GroundGeometry;
}
declare class FigureTable {
    readonly repertoire: Repertoire;
    readonly figures: Figure[];
    readonly npcs: Npc[];
    rows: Float64Array<ArrayBuffer>;
    mixes: Float32Array<ArrayBuffer>;
    constructor(repertoire: Repertoire);
    add(npc: Npc): Figure;
    remove({ slot }: Figure): void;
}
declare interface FollowOptions {
    distance?: number;
}
declare interface Gait {
    speeds: readonly number[];
    cadences: readonly number[];
}
export declare function getCrowd(scene: Scene): Promise<SceneCrowd> | undefined;
declare class Ground {
    readonly normal: Vector3;
    private readonly geometry;
    private readonly tiles;
    constructor(geometry: GroundGeometry);
    heightAt(point: Vector3): number;
    private read;
    private sortTile;
}
declare interface GroundGeometry {
    positions: ArrayLike<number>;
    indices: ArrayLike<number>;
}
declare interface Leg extends LegJoints {
    sole: Marker[];
}
declare interface LegJoints {
    hip: number;
    knee: number;
    ankle: number;
}
declare interface LinkOptions {
    from: Point;
    to: Point;
    oneWay?: boolean;
    cost?: number;
    area?: string;
}
export declare interface Look {
    height?: number;
    color?: Color3 | string;
    colors?: Readonly<Record<string, Color3 | string>>;
    visible?: boolean;
}
declare interface Marker {
    joint: number;
    offset: Vector3;
}
export declare interface Mind {
    wish: Point;
    choice: Point;
    sections: Section[];
    neighbours: {
        id: Npc | Body_2;
        position: Point;
        velocity: Point;
        radius: number;
    }[];
    density: number;
    range: number;
    horizon: number;
    footfalls: {
        foot: "left" | "right";
        position: Point;
        time: number;
    }[];
}
declare interface Mobility {
    forwardSpeed?: number;
    sideSpeed?: number;
    backSpeed?: number;
    acceleration?: number;
    turnRate?: number;
    turnRadius?: number;
}
export declare interface MobilityMapDrive {
    readonly clip: string | undefined;
    stop(): void;
}
declare class Navigation_2 {
    readonly agentRadius: number;
    readonly agentHeight: number;
    get areas(): string[];
    get version(): number;
    addObstacle(volume: Volume): number;
    moveObstacle(obstacle: number, position: Point, rotation?: number): void;
    setObstacleEnabled(obstacle: number, enabled: boolean): void;
    removeObstacle(obstacle: number): void;
    addDoor(door: Volume & {
        open?: boolean;
    }): number;
    setDoorOpen(door: number, open: boolean): void;
    isDoorOpen(door: number): boolean;
    removeDoor(door: number): void;
    addArea(name: string, volume: Volume): number;
    removeArea(area: number): void;
    addLink(link: LinkOptions): number;
    setLinkEnabled(link: number, enabled: boolean): void;
    removeLink(link: number): void;
    findNearestPoint(point: Point, options?: NearOptions): Point | undefined;
    findRandomPoint(from: Point, options?: RandomPointOptions): Point | undefined;
    findRoute(from: Point, to: Point, walker?: Walker): Route | undefined;
    hasRoute(from: Point, to: Point, walker?: Walker): boolean;
    moveAlong(from: Point, to: Point, walker?: Walker): Point | undefined;
    getGroundHeight(point: Point): number | undefined;
    getPolygons(walker?: Walker): NavigationPolygon[];
    getLinks(): {
        link: number;
        from: Point;
        to: Point;
        oneWay: boolean;
        enabled: boolean;
    }[];
    dispose(): void;
    private open;
    private put;
    private get;
    private activate;
    private areaNamed;
}
declare function navigationFromNavMesh(navMesh: Pick<NavMesh, "getMaxTiles" | "getTile">, options?: NavMeshOptions): Navigation_2;
export declare interface NavigationPlugin {
    navMesh?: NavMesh_2;
    timeFactor?: number;
    getDefaultQueryExtent(): Vector3;
    setDefaultQueryExtent(extent: Vector3): void;
}
declare interface NavigationPolygon {
    points: Point[];
    walls: boolean[];
    area: string | undefined;
}
declare type NavMesh_2 = Parameters<typeof navigationFromNavMesh>[0];
declare interface NavMeshOptions {
    unitsPerMetre?: number;
    agentRadius?: number;
    agentHeight?: number;
    areas?: Readonly<Record<string, number>>;
}
declare class NearBody {
    readonly posture: Posture;
    presence: number;
    wanted: boolean;
    private readonly feet;
    private readonly carriage;
    private sink;
    private readonly up;
    private readonly last;
    constructor({ repertoire: { rig } }: Figure, presence: number);
    solve(figure: Figure, bench: Workbench, ground: Ground | undefined, avoided: Point | undefined, dt: number): void;
    private lostFooting;
    private followSlope;
    private plantFeet;
}
declare interface NearOptions extends Walker {
    within?: number;
}
export declare interface NodeOptions {
    ownFacing?: boolean;
    facingOffset?: number;
    baseOffset?: number;
}
export declare type Npc = number;
export declare class NpcBehavior implements Behavior<TransformNode> {
    #private;
    readonly name = "FootfallNpc";
    readonly crowd: SceneCrowd;
    attachedNode: TransformNode | null;
    constructor(crowd: SceneCrowd, options?: Omit<SceneSpawnOptions, "node">);
    get npc(): Npc;
    goTo(target: Point, options?: OrderOptions): void;
    init(): void;
    attach(node: TransformNode): void;
    detach(): void;
}
export declare interface NpcSettings {
    profile?: ProfileName | Profile;
    speed?: number;
    radius?: number;
    height?: number;
    acceleration?: number;
    timeGap?: number;
    personalSpace?: number;
    crowdSlowing?: number;
    urgency?: number;
    side?: Side;
    priority?: number;
    givesWay?: boolean;
    areaCosts?: Readonly<Record<string, number>>;
    gait?: Gait;
    mobility?: Mobility;
}
export declare type NpcState = "idle" | "planning" | "walking" | "waiting" | "crossing";
export declare interface Obstacle {
    readonly node: TransformNode;
    enabled: boolean;
    dispose(): void;
}
declare interface OrderOptions {
    within?: number;
    facing?: number;
}
export declare type OverlayOptions = Partial<Pick<CrowdOverlay, "navmesh" | "routes" | "velocities" | "npc">>;
declare const PARTS: readonly [
    "leftFoot",
    "rightFoot",
    "spine",
    "chest",
    "head",
    "leftHand",
    "rightHand"
];
declare abstract class PeopledCrowd extends ScaledCrowd {
    #private;
    readonly scene: Scene;
    cast: readonly Character[] | ((npc: T.Npc) => Character | undefined);
    spawn(options: SceneSpawnOptions): T.Npc;
    addBody(options: SceneBodyOptions): T.Body;
    removeBody(body: T.Body): void;
    teleport(npc: T.Npc, position: T.Point, facing?: number): void;
    finishLink(npc: T.Npc): void;
    setNode(npc: T.Npc, node: TransformNode, options?: NodeOptions): void;
    getNode(npc: T.Npc | T.Body): TransformNode | undefined;
    getNpcOf(node: TransformNode): T.Npc | T.Body | undefined;
    loadCharacter(source: CharacterSource, options?: CharacterOptions): Promise<Character>;
    setCharacter(npc: T.Npc, character: Character, look?: Look): void;
    setLook(npc: T.Npc, look: Look): void;
    setDrawingDetail(detail: DrawingDetail): void;
    playClip(npc: T.Npc, clip: string, options?: PlayOptions): void;
    stopClip(npc: T.Npc): void;
    attach(npc: T.Npc, prop: TransformNode, bone: string): void;
    detach(prop: TransformNode): void;
    getBonePosition(npc: T.Npc, bone: string, out?: Vector3): Vector3;
    pick(ray: Ray): ReturnType<Figures["pick"]>;
    addShadows(generator: ShadowGenerator): void;
}
declare class Playback {
    private layers;
    get finished(): boolean;
    play(reel: Reel, options: PlayOptions): void;
    stop(): void;
    advance(dt: number, mix: Float32Array, ended: (() => void)[]): void;
}
export declare interface PlayOptions {
    loop?: boolean;
    hold?: boolean;
    upperBody?: boolean;
    speed?: number;
    fade?: number;
    onEnd?: () => void;
}
export declare interface Point {
    x: number;
    y: number;
    z: number;
}
export declare interface Pose extends Point {
    facing: number;
    turnRate: number;
    vx: number;
    vz: number;
    phase: number;
    cadence: number;
    squeeze: number;
    avoiding: Npc | Body_2;
}
declare interface PoseSource {
    has(id: Npc): boolean;
    getPose(npc: Npc, out: Pose): Pose;
    getPosition(id: Npc, out: Point): Point;
    configure(npc: Npc, settings: NpcSettings): void;
}
declare type Posture = Float32Array;
export declare interface Problem {
    object: string;
    key: string;
    suggestion?: string;
    message: string;
}
export declare interface Profile {
    version?: 1;
    name?: string;
    speed?: number;
    speedSpread?: number;
    radius?: number;
    height?: number;
    acceleration?: number;
    timeGap?: number;
    personalSpace?: number;
    crowdSlowing?: number;
}
export declare type ProfileName = "commuter" | "stroller" | "child" | "elderly" | "runner";
declare interface RandomPointOptions extends NearOptions {
    seed?: number;
    random?: () => number;
}
declare interface Reel {
    row: number;
    steps: number;
    duration: number;
}
declare interface Repertoire {
    rig: Rig;
    rows: Float32Array;
    speeds: Float32Array;
    cadences: Float32Array;
    duties: Float32Array;
    sideRows: number[];
    sideStride: number;
    idle: Reel;
    clips: Map<string, Reel>;
}
declare type ResolvedSettings = NpcSettings & Required<Omit<NpcSettings, "profile" | "areaCosts" | "gait" | "mobility">>;
declare interface Rig {
    names: string[];
    parents: number[];
    order: number[];
    branches: number[][];
    bind: Posture;
    height: number;
    legLength: number;
    left: number;
    legs: Leg[];
    stiff: boolean;
    wheels: Wheel[];
    spine: number;
    chest: number;
    head: number;
    hands: number[];
    scale: number;
    forward: Axis;
}
declare const ROLES: readonly [
    "idle",
    "walk",
    "run",
    "backward",
    "side",
    "start",
    "stop",
    "turn",
    "other"
];
declare interface Route {
    points: Point[];
    length: number;
    complete: boolean;
}
declare interface RouteOptions extends OrderOptions {
    loop?: boolean;
}
declare abstract class ScaledCrowd {
    readonly core: Crowd;
    readonly unitsPerMetre: number;
    protected constructor(core: Crowd, unitsPerMetre: number);
    get navigation(): Navigation_2;
    get disposed(): boolean;
    get count(): number;
    get time(): number;
    get timing(): boolean;
    set timing(on: boolean);
    toMetres(point: T.Point): T.Point;
    toScene<P extends T.Point = Vector3>(point: T.Point, out?: P): P;
    remove(npc: T.Npc): void;
    has(npc: T.Npc | T.Body): boolean;
    getNpcs(): T.Npc[];
    configure(npc: T.Npc, settings: T.NpcSettings): void;
    getSettings(npc: T.Npc): T.ResolvedSettings;
    goTo(npc: T.Npc, target: T.Point, options?: T.OrderOptions): void;
    goThrough(npc: T.Npc, points: readonly T.Point[], options?: T.RouteOptions): void;
    follow(npc: T.Npc, target: T.Npc | T.Body | T.Point | TransformNode, options?: T.FollowOptions): void;
    steer(npc: T.Npc, velocity: T.Point): void;
    stop(npc: T.Npc): void;
    teleport(npc: T.Npc, position: T.Point, facing?: number): void;
    moveBody(body: T.Body, position: T.Point, velocity?: T.Point): void;
    getPosition<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out?: P): P;
    getVelocity<P extends T.Point = Vector3>(npc: T.Npc | T.Body, out?: P): P;
    getFacing(npc: T.Npc): number;
    getState(npc: T.Npc): T.NpcState;
    getDistanceLeft(npc: T.Npc): number;
    getPose(npc: T.Npc, out?: T.Pose): T.Pose;
    getRoute(npc: T.Npc): Vector3[];
    getMind(npc: T.Npc): T.Mind;
    getCounters(): T.Counters;
    findNear(position: T.Point, radius: number): T.Npc[];
    findNearestPoint(position: T.Point, options?: NearOptions): Vector3 | undefined;
    findRandomPoint(from: T.Point, options?: RandomPointOptions): Vector3 | undefined;
    hasRoute(from: T.Point, to: T.Point, options?: Walker): boolean;
    protected track(target: T.Point | TransformNode): T.Point;
}
export declare interface SceneBodyOptions extends Omit<T.BodyOptions, "position">, Appearance {
}
export type { SceneCrowd };
declare class SceneCrowd extends PeopledCrowd {
    #private;
    readonly onArrivedObservable: Observable<{
        npc: Npc;
    }>;
    readonly onUnreachableObservable: Observable<{
        npc: Npc;
    }>;
    readonly onBlockedObservable: Observable<{
        npc: Npc;
    }>;
    readonly onWaypointObservable: Observable<{
        npc: Npc;
        index: number;
    }>;
    readonly onFootstepObservable: Observable<Omit<{
        npc: Npc;
        foot: "left" | "right";
        position: Point;
        speed: number;
    }, "position"> & {
        position: Vector3;
    }>;
    readonly onLinkObservable: Observable<Omit<{
        npc: Npc;
        link: number;
        from: Point;
        to: Point;
        takeOver(): void;
    }, "from" | "to"> & {
        from: Vector3;
        to: Vector3;
    }>;
    readonly onSpawnedObservable: Observable<{
        npc: Npc;
    }>;
    readonly onRemovedObservable: Observable<{
        npc: Npc;
    }>;
    readonly onUpdateObservable: Observable<number>;
    readonly onErrorObservable: Observable<Error>;
    readonly onDisposeObservable: Observable<SceneCrowd>;
    autoUpdate: boolean;
    readonly frameCost: {
        simulation: number;
        drawing: number;
    };
    readonly problems: Problem[];
    get timeScale(): number;
    set timeScale(scale: number);
    on<K extends keyof SceneEvents>(event: K, handler: (event: SceneEvents[K]) => void): () => void;
    addObstacle(node: TransformNode): Obstacle;
    setDetail(options?: SimulationDetail | null): void;
    update(dt: number): void;
    dispose(): void;
}
export declare interface SceneEvents extends Omit<T.CrowdEvents, "footstep" | "link"> {
    footstep: Omit<T.CrowdEvents["footstep"], "position"> & {
        position: Vector3;
    };
    link: Omit<T.CrowdEvents["link"], "from" | "to"> & {
        from: Vector3;
        to: Vector3;
    };
}
export declare interface SceneSpawnOptions extends Omit<T.SpawnOptions, "position">, Appearance {
}
declare interface Section {
    direction: number;
    passBehindSpeed: number;
    passAheadSpeed: number;
    wallDistance: number;
    speed: number;
    cost: number;
}
declare type Side = "right" | "left" | "none";
export declare interface SimulationDetail extends Omit<T.DetailOptions, "viewers"> {
    viewers?: readonly (T.Point | TransformNode)[];
}
declare interface SpawnOptions extends NpcSettings {
    position: Point;
    facing?: number;
}
declare namespace T {
    export { Point, Npc, Body_2 as Body, Side, ProfileName, Profile, Gait, Mobility, NpcSettings, ResolvedSettings, SpawnOptions, OrderOptions, RouteOptions, FollowOptions, BodyOptions, NpcState, Pose, Section, Mind, CrowdEvents, Features, CrowdOptions, Counters, DetailOptions };
}
declare type Volume = {
    position: Point;
    size: Point;
    rotation?: number;
} | {
    position: Point;
    radius: number;
    height: number;
} | {
    position: Point;
    outline: readonly {
        x: number;
        z: number;
    }[];
    height: number;
    rotation?: number;
};
declare interface Walker {
    radius?: number;
    areaCosts?: Readonly<Record<string, number>>;
}
declare interface Wheel {
    joint: number;
    axis: Vector3;
    radius: number;
}
declare class Workbench {
    readonly plain: Posture;
    readonly feet: Posture[];
    readonly layer: Posture;
    readonly upper: Posture;
    readonly spare: Posture;
    constructor({ rig }: Repertoire);
}
export {};
