import { addCrowd, onBehaviour, type CastMember } from 'babylon-footfall';
import { Game } from './game/game.ts';
import { Tools } from './game/tools.ts';
import { matte, meshOf } from './scenery/paint.ts';
import { loadCast } from './shared/cast.ts';
import { byId } from './shared/dom.ts';
import { withLoadingBar } from './shared/loading.ts';
import { createEngine, createLitScene, run } from './shared/stage.ts';
import { addLevel, bakeTown } from './town/level.ts';
import { TownLife } from './town/life.ts';
import { townsfolk } from './town/townsfolk.ts';

void withLoadingBar(async (report) => {
  const engine = createEngine(byId<HTMLCanvasElement>('canvas'));
  const lit = createLitScene(engine);
  const navigation = await bakeTown((share) => report(0.1 + 0.3 * share, 'Mapping the streets'));
  // With the level's own triangles, feet are set on each step of the stairs.
  const walkable = Object.assign(meshOf('level', matte(lit.scene, 'level'), addLevel), { isVisible: false });
  const crowd = await addCrowd(lit.scene, { navigation, walkable, seed: 1, autoUpdate: false });
  const names = [...new Set(townsfolk.map(({ tag }) => tag)), 'courier' as const];
  const cast = await loadCast(crowd, names, (share) => report(0.4 + 0.5 * share, 'Waking the townsfolk'));
  crowd.addShadows(lit.shadows);

  // The town's life knows nothing of Babylon. These two handlers give it faces, and let people sit down.
  onBehaviour(crowd, 'entered', ({ npc, tag }) => crowd.setCharacter(npc, cast[tag as CastMember]));
  onBehaviour(crowd, 'activity', ({ npc, name, stage }) => {
    if (name === 'bench' && stage === 'dwelling') crowd.playClip(npc, 'Sit', { loop: true });
    else if (name === 'bench') crowd.stopClip(npc);
  });

  const people = byId('people');
  people.value = new URLSearchParams(location.search).get('people') ?? people.value;
  const game = new Game(lit, crowd, new TownLife(crowd.core, people.valueAsNumber), cast);
  const tools = new Tools(lit, game);
  const update = (dt: number) => {
    game.update(dt);
    tools.update(dt);
  };
  report(0.95, 'Opening the market');
  // The town fills and finds its routes behind the loading bar.
  for (let frame = 0; frame < 5; frame++) game.update(0.1);
  await lit.scene.whenReadyAsync();
  game.show('title');
  run(engine, { update, scenes: () => [lit.scene] }, { game });
});
