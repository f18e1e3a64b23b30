// The entry "./core": no Babylon and no DOM, so it runs in Node and in a worker.
export * from './behaviour/index.ts';
export * from './navigation/index.ts';
export { createCrowd, type Crowd } from './api/crowd.ts';
export { profiles } from './simulation/profiles.ts';
export { restoreCrowd, saveCrowd } from './saving/save-crowd.ts';
export type * from './world/types.ts';
