// The released declarations. Written by `npm run api -- --release`.
import type { NavMesh } from "recast-navigation";
export declare type Activity = {
    do: "goTo";
    to: Point;
    within?: number;
    facing?: number;
} | {
    do: "wait";
    seconds: Span;
} | {
    do: "wander";
    around?: Point;
    radius?: number;
    seconds?: Span;
    pause?: Span;
} | {
    do: "patrol";
    points: readonly Point[];
    laps?: number;
    pause?: Span;
} | {
    do: "visit";
    place: string;
    seconds?: Span;
} | {
    do: "queue";
    queue: string;
} | {
    do: "gather";
    around: Point;
    radius?: number;
    seconds?: Span;
} | {
    do: "flee";
    from: Point;
    distance?: number;
} | {
    do: "flow";
    flow: string;
    seconds?: Span;
} | {
    do: "leave";
    sink?: string;
} | {
    do: "choose";
    among: readonly {
        weight?: number;
        routine: readonly Activity[];
    }[];
};
export declare type ActivityStage = "going" | "waiting" | "dwelling" | "suspended";
export declare interface ActivityState {
    do: Activity["do"];
    stage: ActivityStage;
    name?: string;
}
export declare function addCrossing(crowd: Crowd, options: CrossingOptions): Crossing;
export declare function addFlow(crowd: Crowd, options: FlowOptions): Flow;
export declare function addGroup(crowd: Crowd, options: GroupOptions): Group;
export declare function addPlace(crowd: Crowd, options: PlaceOptions): Place;
export declare function addPopulation(crowd: Crowd, options: PopulationOptions): Population;
export declare function addQueue(crowd: Crowd, options: QueueOptions): Queue;
export declare function addRoad(crowd: Crowd, options: RoadOptions): Road;
export declare function addSink(crowd: Crowd, options: SinkOptions): Sink;
export declare function addSource(crowd: Crowd, options: SourceOptions): Source;
export declare interface Alarm extends Part<"alarm"> {
    readonly remaining: number;
    dispose(): void;
}
export declare interface AlarmOptions extends PartOptions {
    exits?: readonly Region[];
    delay?: Span;
    urgency?: number;
    congestion?: number;
}
declare type AnyPart = Source | Sink | Population | Place | Queue | Group | Road | Crossing | Flow | Alarm;
export declare interface Arrivals {
    people?: readonly PersonKind[];
    groups?: readonly number[];
    routine?: readonly Activity[];
    destinations?: readonly {
        to: Point | string;
        weight?: number;
    }[];
}
export declare function bakeNavigation(geometry: Geometry, options?: BakeOptions): Promise<Navigation_2>;
export declare interface BakeOptions {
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
export declare interface BehaviourEvents {
    entered: {
        npc: Npc;
        name: string;
        tag?: string;
    };
    left: {
        npc: Npc;
        name: string;
        exit?: number;
    };
    activity: {
        npc: Npc;
        do: Activity["do"];
        stage: ActivityStage | "done";
        name?: string;
    };
    crossing: {
        npc: Npc;
        name: string;
        at: "zebra" | "signal" | "gap";
        waited: number;
        timeToCollision: number;
    };
}
declare type Body_2 = number;
export type { Body_2 as Body };
export declare interface BodyOptions {
    position: Point;
    radius?: number;
    height?: number;
}
export declare function clearRoutine(crowd: Crowd, npc: Npc): void;
export declare interface Counters {
    decisions: number;
    routes: number;
    percepts: number;
    milliseconds: Record<string, number>;
}
export declare function createCrowd(options: T.CrowdOptions): Crowd;
export declare interface Crossing extends Part<"crossing"> {
    readonly phase: CrossingPhase;
    readonly waiting: number;
}
export declare interface CrossingOptions extends PartOptions {
    position: Point;
    type?: "zebra" | "signal";
    width?: number;
    drive?: number;
    walk?: number;
}
export declare type CrossingPhase = "drive" | "amber" | "walk" | "clear";
export type { Crowd };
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
export declare interface CrowdEvents {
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
export declare interface CrowdOptions {
    navigation: Navigation_2;
    seed?: number;
    rightHanded?: boolean;
    defaults?: NpcSettings;
    features?: Features;
}
export declare interface DetailOptions {
    viewers: readonly Point[];
    near?: number;
    far?: number;
    budget?: number;
}
export declare interface Features {
    memory?: boolean;
    paceByDensity?: boolean;
    perceptionRange?: boolean;
}
export declare interface Flow extends Part<"flow"> {
    send(npc: Npc): void;
    getDirection(point: Point): Point | undefined;
}
export declare type FlowOptions = GoalFlowOptions | LaneFlowOptions;
export declare interface FollowOptions {
    distance?: number;
}
export declare interface Gait {
    speeds: readonly number[];
    cadences: readonly number[];
}
export declare interface Geometry {
    positions: ArrayLike<number>;
    indices: ArrayLike<number>;
    areas?: Readonly<Record<string, ArrayLike<number>>>;
}
export declare function getActivity(crowd: Crowd, npc: Npc): ActivityState | undefined;
export declare function getParts<K extends PartKind = PartKind>(crowd: Crowd, kind?: K): Extract<AnyPart, {
    kind: K;
}>[];
export declare interface GoalFlowOptions extends PartOptions {
    goals: readonly Region[];
    congestion?: number;
}
export declare interface Group extends Part<"group"> {
    readonly members: Npc[];
}
export declare interface GroupOptions extends PartOptions {
    members: readonly Npc[];
    spacing?: number;
}
export declare interface LaneFlowOptions extends PartOptions {
    lane: readonly Point[];
    width?: number;
    loop?: boolean;
}
export declare interface LinkOptions {
    from: Point;
    to: Point;
    oneWay?: boolean;
    cost?: number;
    area?: string;
}
export declare function loadNavigation(bytes: Uint8Array | ArrayBuffer): Navigation_2;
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
export declare interface Mobility {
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
export type { Navigation_2 as Navigation };
export declare class NavigationError extends Error {
    readonly name = "NavigationError";
    readonly code: "nothing-walkable" | "too-large" | "units";
    constructor(code: NavigationError["code"], message: string);
}
export declare function navigationFromNavMesh(navMesh: Pick<NavMesh, "getMaxTiles" | "getTile">, options?: NavMeshOptions): Navigation_2;
export declare interface NavigationPolygon {
    points: Point[];
    walls: boolean[];
    area: string | undefined;
}
export declare interface NavMeshOptions {
    unitsPerMetre?: number;
    agentRadius?: number;
    agentHeight?: number;
    areas?: Readonly<Record<string, number>>;
}
export declare interface NearOptions extends Walker {
    within?: number;
}
export declare type Npc = number;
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
export declare function onBehaviour<K extends keyof BehaviourEvents>(crowd: Crowd, event: K, handler: (event: BehaviourEvents[K]) => void): () => void;
export declare interface OrderOptions {
    within?: number;
    facing?: number;
}
export declare interface Part<K extends PartKind = PartKind> {
    readonly kind: K;
    readonly name: string;
    readonly disposed: boolean;
    dispose(): void;
}
export declare type PartKind = "source" | "sink" | "population" | "place" | "queue" | "group" | "road" | "crossing" | "flow" | "alarm";
export declare interface PartOptions {
    name?: string;
}
export declare interface PersonKind extends NpcSettings {
    weight?: number;
    tag?: string;
}
export declare interface Place extends Part<"place"> {
    readonly visitors: Npc[];
}
export declare interface PlaceOptions extends PartOptions {
    slots: readonly Slot[];
    dwell?: Span;
    weight?: number;
}
export declare interface Point {
    x: number;
    y: number;
    z: number;
}
export declare interface Population extends Part<"population"> {
    count: number;
    readonly present: number;
    setViewer(position: Point, direction?: Point): void;
    setOcclusion(isHidden: ((point: Point) => boolean) | null): void;
}
export declare interface PopulationOptions extends PartOptions, Arrivals {
    count: number;
    centre?: Point;
    radius?: number;
    sight?: number;
    fieldOfView?: number;
    doors?: readonly Region[];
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
export declare const profiles: Readonly<Record<ProfileName, Readonly<Required<Profile>>>>;
export declare interface Queue extends Part<"queue"> {
    readonly waiting: Npc[];
    readonly serving: Npc[];
    readonly served: number;
    finish(npc?: Npc): boolean;
}
export declare interface QueueOptions extends PartOptions {
    line: readonly Point[];
    spacing?: number;
    counters?: readonly Slot[];
    service?: Span | "manual";
    most?: number;
}
export declare function raiseAlarm(crowd: Crowd, options?: AlarmOptions): Alarm;
export declare interface RandomPointOptions extends NearOptions {
    seed?: number;
    random?: () => number;
}
export declare interface Region {
    position: Point;
    radius?: number;
    size?: {
        x: number;
        z: number;
    };
    rotation?: number;
}
export declare type ResolvedSettings = NpcSettings & Required<Omit<NpcSettings, "profile" | "areaCosts" | "gait" | "mobility">>;
export declare function restoreCrowd(bytes: Uint8Array | ArrayBuffer, options: {
    navigation: Navigation_2;
}): Crowd;
export declare function resumeRoutine(crowd: Crowd, npc: Npc): boolean;
export declare interface Road extends Part<"road"> {
    flow: number;
    getVehicles(): Vehicle[];
    addVehicle(options: {
        position: Point;
        length?: number;
        width?: number;
    }): number;
    moveVehicle(vehicle: number, position: Point, velocity?: Point): void;
    removeVehicle(vehicle: number): void;
}
export declare interface RoadOptions extends PartOptions {
    from: Point;
    to: Point;
    lanes?: readonly (1 | -1)[];
    laneWidth?: number;
    traffic?: {
        flow: number;
        speed?: number;
    };
    willingness?: Span;
    area?: string;
    cost?: number;
}
export declare interface Route {
    points: Point[];
    length: number;
    complete: boolean;
}
export declare interface RouteOptions extends OrderOptions {
    loop?: boolean;
}
export declare function saveCrowd(crowd: Crowd): Uint8Array;
export declare function saveNavigation(navigation: Navigation_2): Uint8Array;
export declare interface Section {
    direction: number;
    passBehindSpeed: number;
    passAheadSpeed: number;
    wallDistance: number;
    speed: number;
    cost: number;
}
export declare function setRoutine(crowd: Crowd, npc: Npc, routine: readonly Activity[], options?: {
    loop?: boolean;
}): void;
export declare type Side = "right" | "left" | "none";
export declare interface Sink extends Part<"sink"> {
    open: boolean;
    readonly taken: number;
}
export declare interface SinkOptions extends PartOptions, Region {
    takes?: "bound" | "everyone";
    weight?: number;
}
export declare interface Slot {
    position: Point;
    facing?: number;
}
export declare interface Source extends Part<"source"> {
    rate: number;
    readonly entered: number;
    readonly present: number;
    burst(count: number): void;
}
export declare interface SourceOptions extends PartOptions, Region, Arrivals {
    rate?: number;
    limit?: number;
    most?: number;
    facing?: number;
}
export declare type Span = number | readonly [
    least: number,
    most: number
];
export declare interface SpawnOptions extends NpcSettings {
    position: Point;
    facing?: number;
}
declare namespace T {
    export { Point, Npc, Body_2 as Body, Side, ProfileName, Profile, Gait, Mobility, NpcSettings, ResolvedSettings, SpawnOptions, OrderOptions, RouteOptions, FollowOptions, BodyOptions, NpcState, Pose, Section, Mind, CrowdEvents, Features, CrowdOptions, Counters, DetailOptions };
}
export declare interface Vehicle {
    id: number;
    own: boolean;
    position: Point;
    facing: number;
    speed: number;
    length: number;
    width: number;
}
export declare type Volume = {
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
export declare interface Walker {
    radius?: number;
    areaCosts?: Readonly<Record<string, number>>;
}
export {};
