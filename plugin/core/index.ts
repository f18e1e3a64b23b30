// The entry "./core": no Babylon and no DOM, so it runs in Node and in a worker.
export type { AnyCrowd, Crowd } from './api/crowd.ts';
export type { Ecs } from './api/ecs.ts';
export type * from './api/types.ts';
export { bakeNavigation } from './bake.ts';
export * from './behaviour/index.ts';
export { createCrowd, restoreCrowd } from './crowd.ts';
export * from './navigation/index.ts';
export { saveCrowd } from './saving/save-crowd.ts';
export { profiles } from './simulation/profiles.ts';
