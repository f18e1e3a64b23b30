export { type BakeOptions, bakeNavigation, type Geometry } from './bake.ts';
export type { Navigation } from './navigation.ts';
