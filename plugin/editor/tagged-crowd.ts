// Brings a scene's tagged objects to life.
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { baseOf } from '../babylon/node-mover.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import { startCrowd } from '../babylon/start.ts';
import type { AddCrowdOptions, Problem } from '../babylon/types.ts';
import { inspectNodes } from './inspector.ts';
import { People } from './people.ts';
import { SceneSetup } from './scene-setup.ts';
import { TagScan } from './tag-scan.ts';
import { describeLevel, isBaked } from './tagged-level.ts';
import { addGroups, addSources, addBehaviours } from './behaviours.ts';
import { foldName } from './values.ts';

function report(problems: Problem[]): void {
  if (problems.length === 0) return;
  const count = problems.length === 1 ? 'a problem' : `${problems.length} problems`;
  const list = problems.map(({ message }) => `- ${message}`).join('\n');
  Logger.Warn(`Footfall found ${count} in the scene's tags:\n${list}`);
}

async function populate(setup: SceneSetup, hulls: Set<unknown>): Promise<void> {
  const { crowd } = setup;
  setup.each('link', ({ node, settings: { oneWay, cost, area }, named }) => {
    const [from, to] = [node, named.target![0]].map((end) => crowd.toMetres(baseOf(end)));
    const { navigation } = crowd;
    const link = navigation.addLink({ from, to, oneWay, cost, area: area && foldName(area) });
    crowd.onDisposeObservable.add(() => navigation.disposed || navigation.removeLink(link));
  });
  setup.each('obstacle', ({ node }) => hulls.has(node) && crowd.addObstacle(node));
  // So that nobody is spawned where an obstacle is about to be cut out.
  crowd.navigation.settled();
  setup.each('body', ({ node, settings }) => crowd.addBody({ ...settings, node }));
  const physics = setup.scan.all('physics').length > 0 ? await import('./physics.ts') : undefined;
  await setup.loadCharacters();
  addBehaviours(setup);
  const people = new People(setup);
  setup.each('npc', (item) => people.spawn(item));
  addGroups(setup, people);
  setup.each('npc', (item) => people.order(item));
  setup.each('npc', (item) => people.look(item));
  addSources(setup);
  physics?.addTaggedPhysics(setup);
  inspectNodes(crowd);
}

/** As `addCrowd`, for a scene that has tags. Their problems are logged together, and kept in `crowd.problems`. */
export async function startTaggedCrowd(scene: Scene, options: AddCrowdOptions): Promise<SceneCrowd> {
  const scan = new TagScan(scene);
  let crowd: SceneCrowd | undefined;
  try {
    const obstacles = scan.all('obstacle');
    const solids = options.navigation ? [] : obstacles.filter(isBaked).map(({ node }) => node);
    const hulls = new Set(obstacles.map(({ node }) => node).filter((node) => !solids.includes(node)));
    const [merged, hints] = describeLevel(scan, options, solids);
    // It stands still until everyone is there, however long their characters take to load.
    crowd = await startCrowd(scene, { ...merged, autoUpdate: false }, hints);
    await populate(new SceneSetup(crowd, scan), hulls);
    crowd.autoUpdate = options.autoUpdate ?? true;
    crowd.problems.push(...scan.problems);
    return crowd;
  } catch (error) {
    crowd?.dispose();
    throw error;
  } finally {
    report(scan.problems);
  }
}
