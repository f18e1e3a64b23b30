// Brings a scene's tagged objects to life.
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import { startCrowd } from '../babylon/start.ts';
import type { AddCrowdOptions, Problem } from '../babylon/types.ts';
import { inspectNodes } from './inspector.ts';
import { People } from './people.ts';
import { Stage } from './stage.ts';
import { Survey } from './survey.ts';
import { describeLevel, isBaked } from './tagged-level.ts';
import { addGroups, addSources, addTown } from './town.ts';
import { foldName } from './values.ts';

function report(problems: Problem[]): void {
  if (problems.length === 0) return;
  const count = problems.length === 1 ? 'a problem' : `${problems.length} problems`;
  const list = problems.map(({ message }) => `- ${message}`).join('\n');
  Logger.Warn(`Footfall found ${count} in the scene's tags:\n${list}`);
}

async function populate(stage: Stage, hulls: Set<unknown>): Promise<void> {
  const { crowd } = stage;
  stage.each('link', ({ node, settings: { oneWay, cost, area }, named }) => {
    const [from, to] = [node, named.target![0]].map((end) => stage.pointOf(end));
    const { navigation } = crowd;
    const link = navigation.addLink({ from, to, oneWay, cost, area: area && foldName(area) });
    crowd.onDisposeObservable.add(() => navigation.disposed || navigation.removeLink(link));
  });
  stage.each('obstacle', ({ node }) => hulls.has(node) && crowd.addObstacle(node));
  // So that nobody is spawned where an obstacle is about to be cut out.
  crowd.navigation.settled();
  stage.each('body', ({ node, settings }) => crowd.addBody({ ...settings, node }));
  await stage.loadCharacters();
  addTown(stage);
  const people = new People(stage);
  stage.each('npc', (item) => people.spawn(item));
  addGroups(stage, people);
  stage.each('npc', (item) => people.order(item));
  addSources(stage);
  inspectNodes(crowd);
}

/** As `addCrowd`, for a scene that has tags. Their problems are logged together, and kept in `crowd.problems`. */
export async function startTaggedCrowd(scene: Scene, options: AddCrowdOptions): Promise<SceneCrowd> {
  const survey = new Survey(scene);
  let crowd: SceneCrowd | undefined;
  try {
    const obstacles = survey.all('obstacle');
    const solids = options.navigation ? [] : obstacles.filter(isBaked).map(({ node }) => node);
    const hulls = new Set(obstacles.map(({ node }) => node).filter((node) => !solids.includes(node)));
    const [merged, hints] = describeLevel(survey, options, solids);
    // It stands still until everyone is there, however long their characters take to load.
    crowd = await startCrowd(scene, { ...merged, autoUpdate: false }, hints);
    await populate(new Stage(crowd, survey), hulls);
    crowd.autoUpdate = options.autoUpdate ?? true;
    crowd.problems.push(...survey.problems);
    return crowd;
  } catch (error) {
    crowd?.dispose();
    throw error;
  } finally {
    report(survey.problems);
  }
}
