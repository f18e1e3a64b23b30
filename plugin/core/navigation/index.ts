export type { BakeOptions, Geometry } from './bake.ts';
export { NavigationError } from './errors.ts';
export type { Volume } from './features.ts';
export { type NavMeshOptions, navigationFromNavMesh } from './from-navmesh.ts';
export type { LinkOptions, Navigation } from './navigation.ts';
export type { NavigationPolygon, NearOptions, RandomPointOptions, Route, Walker } from './queries.ts';
export { loadNavigation, saveNavigation } from './saving.ts';
