// The released declarations. Written by `npm run api -- --release`.
import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
declare interface Appearance extends NodeOptions, Look {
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
declare type Body_2 = number;
declare interface BodyOptions {
    position: Point;
    radius?: number;
    height?: number;
}
export declare const BodyScript: EditorScript;
declare interface BooleanField extends Common {
    type: "boolean";
    default: boolean;
}
declare interface Character {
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
declare interface CharacterOptions {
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
declare type CharacterSource = string | ArrayBufferView | File | AssetContainer;
declare interface ChoiceField<Choice extends string = string> extends Common {
    type: "choice";
    choices: readonly Choice[];
    default?: Choice;
}
declare interface ClipInfo {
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
declare interface ClipOverride {
    role?: ClipRole;
    speed?: number;
    direction?: number;
    contacts?: ClipInfo["contacts"];
}
declare type ClipRole = (typeof ROLES)[number];
declare interface Common {
    help: string;
    otherwise?: string;
    required?: boolean;
}
declare interface Counters {
    decisions: number;
    routes: number;
    percepts: number;
    milliseconds: Record<string, number>;
}
export declare function createJsonSchema(): object;
export declare const CrossingScript: EditorScript;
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
export declare const CrowdScript: EditorScript;
declare interface DetailOptions {
    viewers: readonly Point[];
    near?: number;
    far?: number;
    budget?: number;
}
declare interface DetailOptions_2 {
    nearDistance?: number;
    nearCount?: number;
    camera?: Camera;
    cull?: boolean;
}
export declare interface EditorScript {
    new (owner: TransformNode | Scene): {
        onStart(): void;
    };
    readonly _VisibleInInspector: readonly object[];
}
declare interface Features {
    memory?: boolean;
    paceByDensity?: boolean;
    perceptionRange?: boolean;
}
export declare type Field = NumberField | BooleanField | ChoiceField | TextField | ObjectField | WeightsField;
declare type Fields<K extends Kind> = (typeof schema)[K]["fields"];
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
    setDetail(detail: DetailOptions_2): void;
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
declare interface FiguresOptions extends DetailOptions_2 {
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
export declare function findProblems(scene: Scene): Problem[];
declare interface FollowOptions {
    distance?: number;
}
declare interface Gait {
    speeds: readonly number[];
    cadences: readonly number[];
}
export declare const GoalScript: EditorScript;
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
export declare const GroupScript: EditorScript;
export declare function keyOf(setting: string): string;
export declare type Kind = keyof typeof schema;
export declare function labelOf(name: string, field: Field): string;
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
export declare const LinkScript: EditorScript;
export declare function loadLayout(scene: Scene, file: string | Uint8Array | ArrayBuffer): TransformNode[];
declare interface Look {
    height?: number;
    color?: Color3 | string;
    colors?: Readonly<Record<string, Color3 | string>>;
    visible?: boolean;
}
declare interface Marker {
    joint: number;
    offset: Vector3;
}
declare interface Mind {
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
declare interface NavigationPolygon {
    points: Point[];
    walls: boolean[];
    area: string | undefined;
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
declare interface NodeOptions {
    ownFacing?: boolean;
    facingOffset?: number;
    baseOffset?: number;
}
declare type Npc = number;
export declare const NpcScript: EditorScript;
declare interface NpcSettings {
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
declare type NpcState = "idle" | "planning" | "walking" | "waiting" | "crossing";
declare interface NumberField extends Common {
    type: "number";
    unit: string;
    min: number;
    max: number;
    whole?: boolean;
    default?: number;
}
declare interface ObjectField<Type extends "object" | "objects" = "object" | "objects"> extends Common {
    type: Type;
    kinds?: readonly string[];
}
declare interface Obstacle {
    readonly node: TransformNode;
    enabled: boolean;
    dispose(): void;
}
export declare const ObstacleScript: EditorScript;
declare interface OrderOptions {
    within?: number;
    facing?: number;
}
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
    setDrawingDetail(detail: DetailOptions_2): void;
    playClip(npc: T.Npc, clip: string, options?: PlayOptions): void;
    stopClip(npc: T.Npc): void;
    attach(npc: T.Npc, prop: TransformNode, bone: string): void;
    detach(prop: TransformNode): void;
    getBonePosition(npc: T.Npc, bone: string, out?: Vector3): Vector3;
    pick(ray: Ray): ReturnType<Figures["pick"]>;
    addShadows(generator: ShadowGenerator): void;
}
export declare const PlaceScript: EditorScript;
declare class Playback {
    private layers;
    get finished(): boolean;
    play(reel: Reel, options: PlayOptions): void;
    stop(): void;
    advance(dt: number, mix: Float32Array, ended: (() => void)[]): void;
}
declare interface PlayOptions {
    loop?: boolean;
    hold?: boolean;
    upperBody?: boolean;
    speed?: number;
    fade?: number;
    onEnd?: () => void;
}
declare interface Point {
    x: number;
    y: number;
    z: number;
}
declare interface Pose extends Point {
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
declare interface Problem {
    object: string;
    key: string;
    suggestion?: string;
    message: string;
}
declare interface Profile {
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
declare type ProfileName = "commuter" | "stroller" | "child" | "elderly" | "runner";
export declare const QueueScript: EditorScript;
declare interface RandomPointOptions extends NearOptions {
    seed?: number;
    random?: () => number;
}
export declare function readTag(owner: Taggable, problems?: Problem[]): Tag | undefined;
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
export declare const RoadScript: EditorScript;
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
export declare function saveLayout(scene: Scene): string;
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
declare interface SceneBodyOptions extends Omit<T.BodyOptions, "position">, Appearance {
}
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
declare interface SceneEvents extends Omit<T.CrowdEvents, "footstep" | "link"> {
    footstep: Omit<T.CrowdEvents["footstep"], "position"> & {
        position: Vector3;
    };
    link: Omit<T.CrowdEvents["link"], "from" | "to"> & {
        from: Vector3;
        to: Vector3;
    };
}
declare interface SceneSpawnOptions extends Omit<T.SpawnOptions, "position">, Appearance {
}
export declare const schema: {
    readonly npc: {
        readonly help: "A person. The object walks, with its +z axis as its front (in Blender, -Y).";
        readonly fields: {
            readonly target: {
                readonly type: "object";
                readonly help: string;
            };
            readonly route: {
                readonly type: "objects";
                readonly help: string;
            };
            readonly loop: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
            readonly within: NumberField;
            readonly follow: {
                readonly type: "object";
                readonly help: string;
            };
            readonly wander: NumberField;
            readonly character: {
                readonly type: "text";
                readonly help: string;
            };
            readonly ownFacing: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
            readonly facingOffset: NumberField;
            readonly profile: {
                readonly type: "choice";
                readonly choices: ProfileName[];
                readonly otherwise: "an adult";
                readonly help: "The kind of person.";
            };
            readonly speed: NumberField;
            readonly radius: NumberField;
            readonly height: NumberField;
            readonly acceleration: NumberField;
            readonly timeGap: NumberField;
            readonly personalSpace: NumberField;
            readonly crowdSlowing: NumberField;
            readonly urgency: NumberField;
            readonly side: {
                readonly type: "choice";
                readonly choices: readonly [
                    "right",
                    "left",
                    "none"
                ];
                readonly otherwise: "the crowd's";
                readonly help: "The side on which oncoming people are passed.";
            };
            readonly priority: NumberField;
            readonly givesWay: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
            readonly areaCosts: {
                readonly type: "weights";
                readonly min: 0.1;
                readonly help: "The cost of named areas, as in \"grass: 3, staff: never\". Plain ground is 1.";
            };
        };
    };
    readonly goal: {
        readonly help: "A marker for others to name. It is never baked.";
        readonly fields: {};
    };
    readonly body: {
        readonly help: "Something that the game moves, such as the player. NPCs avoid it.";
        readonly fields: {
            readonly radius: NumberField;
            readonly height: NumberField;
        };
    };
    readonly walkable: {
        readonly help: "Part of the level, with all its children: floors, stairs and the walls on them. Once anything has this tag, untagged meshes are not baked.";
        readonly fields: {
            readonly area: {
                readonly type: "text";
                readonly help: string;
            };
        };
    };
    readonly obstacle: {
        readonly help: "Something to walk round, with all its children. An object without a mesh counts as a cube of one unit, times its scale.";
        readonly fields: {
            readonly shape: {
                readonly type: "choice";
                readonly choices: readonly [
                    "auto",
                    "hull",
                    "exact"
                ];
                readonly default: "auto";
                readonly help: "A hull wraps each mesh, and follows it when it moves. Exact is baked, and keeps hollows and doorways. Auto is a hull for convex meshes, and exact for others.";
            };
        };
    };
    readonly link: {
        readonly help: "The start of a jump or a ladder.";
        readonly fields: {
            readonly target: {
                readonly required: true;
                readonly type: "object";
                readonly help: string;
            };
            readonly oneWay: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
            readonly cost: NumberField;
            readonly area: {
                readonly type: "text";
                readonly help: string;
            };
        };
    };
    readonly source: {
        readonly help: "Where people come in.";
        readonly fields: {
            readonly rate: NumberField;
            readonly radius: NumberField;
            readonly limit: NumberField;
            readonly most: NumberField;
            readonly profiles: {
                readonly type: "weights";
                readonly choices: ProfileName[];
                readonly min: 0;
                readonly help: "The mix, as in \"commuter: 3, child: 1\".";
            };
            readonly groups: {
                readonly type: "weights";
                readonly choices: readonly [
                    "1",
                    "2",
                    "3",
                    "4",
                    "5"
                ];
                readonly min: 0;
                readonly help: "The mix of party sizes, as in \"1: 6; 2: 3\".";
            };
            readonly route: {
                readonly type: "objects";
                readonly help: string;
            };
            readonly target: {
                readonly otherwise: "any sink; with none, they wander";
                readonly type: "objects";
                readonly help: string;
            };
            readonly model: {
                readonly type: "object";
                readonly help: string;
            };
            readonly character: {
                readonly otherwise: "the crowd's characters";
                readonly type: "text";
                readonly help: string;
            };
        };
    };
    readonly sink: {
        readonly help: "Where people leave.";
        readonly fields: {
            readonly radius: NumberField;
            readonly weight: NumberField;
            readonly takesEveryone: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
        };
    };
    readonly place: {
        readonly help: "A stall or a bench. Its slots lie in a row along the object's x axis, and visitors look along its +z axis.";
        readonly fields: {
            readonly slots: NumberField;
            readonly spacing: NumberField;
            readonly leastStay: NumberField;
            readonly mostStay: NumberField;
        };
    };
    readonly queue: {
        readonly help: "The head of a queue. People face along the object's +z axis.";
        readonly fields: {
            readonly line: {
                readonly otherwise: "straight back";
                readonly type: "objects";
                readonly help: string;
            };
            readonly spacing: NumberField;
            readonly leastService: NumberField;
            readonly mostService: NumberField;
            readonly most: NumberField;
        };
    };
    readonly group: {
        readonly help: "People who walk together.";
        readonly fields: {
            readonly members: {
                readonly kinds: readonly [
                    "npc"
                ];
                readonly required: true;
                readonly type: "objects";
                readonly help: string;
            };
            readonly spacing: NumberField;
        };
    };
    readonly road: {
        readonly help: "One end of a straight road's centre line. People cross it when there is a gap.";
        readonly fields: {
            readonly target: {
                readonly required: true;
                readonly type: "object";
                readonly help: string;
            };
            readonly lanes: NumberField;
            readonly laneWidth: NumberField;
            readonly oneWay: {
                readonly type: "boolean";
                readonly default: boolean;
                readonly help: string;
            };
            readonly flow: NumberField;
            readonly speed: NumberField;
        };
    };
    readonly crossing: {
        readonly help: "A crossing. Put it on a road.";
        readonly fields: {
            readonly type: {
                readonly type: "choice";
                readonly choices: readonly [
                    "zebra",
                    "signal"
                ];
                readonly default: "zebra";
                readonly help: "Whether it has lights.";
            };
            readonly width: NumberField;
            readonly drive: NumberField;
            readonly walk: NumberField;
        };
    };
    readonly crowd: {
        readonly help: "Settings for the whole crowd, on any one object. Options given to addCrowd win over them.";
        readonly fields: {
            readonly unitsPerMetre: NumberField;
            readonly seed: NumberField;
            readonly agentRadius: NumberField;
            readonly agentHeight: NumberField;
            readonly stepHeight: NumberField;
            readonly maxSlope: NumberField;
            readonly cellSize: NumberField;
            readonly urgency: NumberField;
            readonly side: {
                readonly type: "choice";
                readonly choices: readonly [
                    "right",
                    "left",
                    "none"
                ];
                readonly default: "right";
                readonly help: "The side on which oncoming people are passed.";
            };
            readonly characters: {
                readonly type: "text";
                readonly help: string;
            };
        };
    };
};
declare interface Section {
    direction: number;
    passBehindSpeed: number;
    passAheadSpeed: number;
    wallDistance: number;
    speed: number;
    cost: number;
}
export declare type Settings<K extends Kind> = K extends Kind ? {
    -readonly [F in keyof Fields<K>]?: ValueOf<Fields<K>[F]>;
} : never;
export declare function showInInspector(crowd: SceneCrowd): void;
declare type Side = "right" | "left" | "none";
declare interface SimulationDetail extends Omit<T.DetailOptions, "viewers"> {
    viewers?: readonly (T.Point | TransformNode)[];
}
export declare const SinkScript: EditorScript;
export declare const SourceScript: EditorScript;
declare interface SpawnOptions extends NpcSettings {
    position: Point;
    facing?: number;
}
declare namespace T {
    export { Point, Npc, Body_2 as Body, Side, ProfileName, Profile, Gait, Mobility, NpcSettings, ResolvedSettings, SpawnOptions, OrderOptions, RouteOptions, FollowOptions, BodyOptions, NpcState, Pose, Section, Mind, CrowdEvents, Features, CrowdOptions, Counters, DetailOptions };
}
export declare type Tag = {
    [K in Kind]: {
        kind: K;
        settings: Settings<K>;
    };
}[Kind];
declare interface Taggable {
    name?: string;
    metadata?: {
        gltf?: {
            extras?: unknown;
        };
    } | null;
}
declare interface TextField extends Common {
    type: "text";
}
export declare function textOf(value: Value | undefined): string;
declare type Value = ValueOf<Field> | string[];
declare type ValueOf<F> = F extends NumberField ? number : F extends BooleanField ? boolean : F extends ChoiceField<infer Choice> ? Choice : F extends WeightsField ? Record<string, number> : F extends {
    type: "objects";
} ? string[] : string;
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
export declare const WalkableScript: EditorScript;
declare interface Walker {
    radius?: number;
    areaCosts?: Readonly<Record<string, number>>;
}
declare interface WeightsField extends Common {
    type: "weights";
    choices?: readonly string[];
    min: number;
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
export declare function writeTag<K extends Kind>(owner: Taggable, kind: K, settings?: Settings<K>): void;
export {};
