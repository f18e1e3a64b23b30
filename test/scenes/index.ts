// The scenes that tests, validation, benchmarks and the sample game's lab share, and what plays them.
// The peers' drivers are imported from ./drivers, so that only those who compare pay for them.
export { createRandom, normal, type Random } from '../../plugin/analysis/random.ts';
export type { Driver, Simulation } from '../../plugin/analysis/scene/driver.ts';
export { footfall, type FootfallOptions, type FootfallSimulation } from '../../plugin/analysis/scene/footfall.ts';
export { box, circle, group, outline, pace, polar, ring, scatter } from '../../plugin/analysis/scene/layout.ts';
export { FRAME, play, Player, type Run, type Walker } from '../../plugin/analysis/scene/player.ts';
export { BODY_RADIUS, boundsOf, geometryOf, WALL_HEIGHT } from '../../plugin/analysis/scene/scene.ts';
export type { Person, Scene } from '../../plugin/analysis/scene/scene.ts';
export { buildScene, catalogue, sceneNames, type SceneName } from './catalogue.ts';
export { judge, type Verdict } from './judge.ts';
export { plaza } from './plaza.ts';
export { turned } from './turned.ts';
