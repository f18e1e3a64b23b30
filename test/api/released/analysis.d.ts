// The released declarations. Written by `npm run api -- --release`.
declare interface AlarmOptions extends PartOptions {
    exits?: readonly Region[];
    delay?: Span;
    urgency?: number;
    congestion?: number;
}
export declare type Area = readonly [
    x0: number,
    z0: number,
    x1: number,
    z1: number
];
declare type Body_2 = number;
declare interface BodyOptions {
    position: Point;
    radius?: number;
    height?: number;
}
export declare function calibrate(options: CalibrateOptions): Promise<Calibration>;
export declare interface CalibrateOptions {
    recordings?: readonly Recording[];
    targets?: Targets;
    start?: Profile;
    evaluations?: number;
    seed?: number;
    onProgress?(done: number, total: number): void;
}
export declare interface Calibration {
    profile: Profile;
    figures: {
        name: string;
        target: number;
        before: number;
        after: number;
    }[];
    error: {
        before: number;
        after: number;
    };
}
declare interface Counters {
    decisions: number;
    routes: number;
    percepts: number;
    milliseconds: Record<string, number>;
}
export declare function createRecorder(crowd: Recordable, { interval, unitsPerMetre }?: RecorderOptions): Recorder;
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
declare interface DetailOptions {
    viewers: readonly Point[];
    near?: number;
    far?: number;
    budget?: number;
}
export declare function evacuate(crowd: Crowd, options?: EvacuationOptions): EvacuationReport;
export declare interface EvacuationOptions extends AlarmOptions {
    limit?: number;
    walls?: readonly Segment[];
}
export declare interface EvacuationReport {
    seconds: number;
    times: number[];
    exits: ExitReport[];
    stuck: Npc[];
    trajectories: Trajectories;
    heatMap: string;
}
export declare interface ExitReport {
    count: number;
    times: number[];
    flow: number;
}
declare interface Features {
    memory?: boolean;
    paceByDensity?: boolean;
    perceptionRange?: boolean;
}
export declare type FileContent = string | Uint8Array | ArrayBuffer;
declare interface FollowOptions {
    distance?: number;
}
declare interface Gait {
    speeds: readonly number[];
    cadences: readonly number[];
}
export declare interface HeatMapOptions extends PlanOptions {
    show?: "density" | "speed";
    cellSize?: number;
}
export declare interface Layout {
    walls?: readonly Segment[];
    area?: Area;
    line?: Segment;
}
export declare interface LayoutProblem {
    navigation: Navigation_2;
    obstacles: readonly MovableObstacle[];
    populate(crowd: Crowd, seed: number): void;
    seeds?: readonly number[];
    limit?: number;
}
export declare interface LayoutResult {
    positions: Point[];
    seconds: number;
    arrived: number;
}
export declare interface LayoutSearchOptions {
    layouts?: number;
    seed?: number;
    onProgress?(done: number, best: LayoutResult): void;
    signal?: AbortSignal;
}
declare interface LinkOptions {
    from: Point;
    to: Point;
    oneWay?: boolean;
    cost?: number;
    area?: string;
}
export declare function measure(trajectories: Trajectories, options?: MeasureOptions): Measures;
export declare function measureLayout(problem: LayoutProblem, positions: readonly Point[]): LayoutResult;
export declare interface MeasureOptions extends Layout {
    from?: number;
    to?: number;
    radius?: number;
}
export declare interface Measures {
    people: number;
    duration: number;
    speed?: number;
    speedSpread?: number;
    density: number;
    spacing?: number;
    flow?: number;
    travelTime: number;
    contacts: number;
    deepest: number;
    laneOrder?: number;
    acceleration: number;
    jolts: number;
}
declare const METRES_IN: {
    m: number;
    cm: number;
    mm: number;
};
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
export declare interface MovableObstacle {
    size: Point;
    rotation?: number;
    within: Region;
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
declare interface NearOptions extends Walker {
    within?: number;
}
declare type Npc = number;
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
declare interface OrderOptions {
    within?: number;
    facing?: number;
}
declare interface PartOptions {
    name?: string;
}
export declare interface PlanOptions extends Layout {
    title?: string;
    size?: number;
}
export declare function plotHeatMap(trajectories: Trajectories, options?: HeatMapOptions): string;
export declare function plotTracks(trajectories: Trajectories, options?: PlanOptions): string;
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
declare interface RandomPointOptions extends NearOptions {
    seed?: number;
    random?: () => number;
}
export declare interface ReadOptions {
    frameRate?: number;
    unit?: "m" | "cm" | "mm";
    columns?: readonly string[];
}
export declare function readProfile(content: FileContent): Profile;
export declare function readTrajectories(content: FileContent, options?: ReadOptions): Trajectories & {
    unit: Unit;
};
export declare interface Recordable {
    readonly time: number;
    getNpcs(): Npc[];
    getPosition(npc: Npc, out: Point): unknown;
}
export declare interface Recorder {
    readonly trajectories: Trajectories;
    sample(): void;
}
export declare interface RecorderOptions {
    interval?: number;
    unitsPerMetre?: number;
}
export declare interface Recording extends Layout {
    trajectories: Trajectories;
    name?: string;
}
declare interface Region {
    position: Point;
    radius?: number;
    size?: {
        x: number;
        z: number;
    };
    rotation?: number;
}
declare type ResolvedSettings = NpcSettings & Required<Omit<NpcSettings, "profile" | "areaCosts" | "gait" | "mobility">>;
declare interface Route {
    points: Point[];
    length: number;
    complete: boolean;
}
declare interface RouteOptions extends OrderOptions {
    loop?: boolean;
}
export declare function searchLayouts(problem: LayoutProblem, options?: LayoutSearchOptions): Promise<LayoutResult[]>;
declare interface Section {
    direction: number;
    passBehindSpeed: number;
    passAheadSpeed: number;
    wallDistance: number;
    speed: number;
    cost: number;
}
export declare type Segment = readonly [
    x1: number,
    z1: number,
    x2: number,
    z2: number
];
declare type Side = "right" | "left" | "none";
declare type Span = number | readonly [
    least: number,
    most: number
];
declare interface SpawnOptions extends NpcSettings {
    position: Point;
    facing?: number;
}
declare namespace T {
    export { Point, Npc, Body_2 as Body, Side, ProfileName, Profile, Gait, Mobility, NpcSettings, ResolvedSettings, SpawnOptions, OrderOptions, RouteOptions, FollowOptions, BodyOptions, NpcState, Pose, Section, Mind, CrowdEvents, Features, CrowdOptions, Counters, DetailOptions };
}
export declare interface Targets {
    version?: 1;
    speed?: number;
    speedSpread?: number;
    corridor?: {
        density: number;
        speed: number;
    }[];
    door?: {
        width: number;
        flow: number;
    }[];
    singleFile?: {
        people: number;
        speed: number;
    }[];
}
export declare function toCsv(trajectories: Trajectories): string;
export declare interface Track {
    id: string;
    start: number;
    xz: number[];
}
export declare interface Trajectories {
    interval: number;
    tracks: Track[];
}
declare type Unit = keyof typeof METRES_IN;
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
export {};
