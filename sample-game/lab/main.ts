// The lab's controls. The address holds the scene and its settings, so any of them can be linked to.
import { catalogue, sceneNames, type SceneName } from '../../test/scenes/index.ts';
import { bind, byId, messageOf, setText } from '../shared/dom.ts';
import { withLoadingBar } from '../shared/loading.ts';
import { createEngine, run } from '../shared/stage.ts';
import { Lab } from './lab.ts';
import { onOwnFile, readOwnFile, type OwnFile } from './own-files.ts';

const FIRST_SCENE: SceneName = 'counterflow';
const OWN_LEVEL = 'own';
/** A pointer that moves further than this many pixels turns the view, and chooses nobody. */
const CLICK_SLOP = 6;

const menu = byId<HTMLSelectElement>('scene');
const canvas = byId<HTMLCanvasElement>('canvas');
let own: Partial<Record<OwnFile['kind'], OwnFile>> = {};
let work = Promise.resolve();

function notify(text: string): void {
  setText('notice', text);
  byId('notice').hidden = !text;
}

/** Runs one change after another, and tells the user of any that fails. */
function enqueue(what: string, change: () => Promise<void>): void {
  work = work.then(async () => {
    notify(`Opening ${what}…`);
    await change().then(
      () => notify(''),
      (error) => notify(`Could not open ${what}. ${messageOf(error)}`),
    );
  });
}

/** Returns the name in the address, if the catalogue has no such scene. */
function readAddress(): string | undefined {
  const query = new URLSearchParams(location.search);
  const name = query.get('scene') ?? FIRST_SCENE;
  const known = sceneNames.includes(name as SceneName);
  menu.value = known ? name : FIRST_SCENE;
  byId('size').value = `${Number(query.get('size')) || 1}`;
  byId('compare').checked = query.has('compare');
  return known ? undefined : name;
}

function writeAddress(): void {
  const query = new URLSearchParams(location.search);
  const values = { scene: menu.value, size: byId('size').value, compare: byId('compare').checked ? 'detour' : '' };
  for (const [key, value] of Object.entries(values)) {
    if (['', '1', OWN_LEVEL].includes(value)) query.delete(key);
    else query.set(key, value);
  }
  if (`?${query}` !== location.search) history.pushState(null, '', `?${query}`);
}

async function open(lab: Lab, files = own, name = menu.value): Promise<void> {
  const entry = name === OWN_LEVEL ? undefined : catalogue[name as SceneName];
  await lab.open({
    subject: entry ? (name as SceneName) : files.level!.bytes,
    size: byId('size').valueAsNumber,
    compare: byId('compare').checked,
    character: files.character?.bytes,
  });
  if (files.level !== own.level) menu.options[sceneNames.length] = new Option(files.level!.name, OWN_LEVEL, true, true);
  own = files;
  byId('compare').disabled = !entry;
  setText('about', entry?.about ?? 'People wander between random points of your level.');
  document.title = `${menu.selectedOptions[0].text}: Footfall lab`;
}

function connectPlayback(lab: Lab): void {
  const setPlaying = (playing: boolean) => {
    lab.playing = playing;
    setText('play', playing ? 'Pause' : 'Play');
    lab.refresh();
  };
  byId('play').addEventListener('click', () => setPlaying(!lab.playing));
  byId('step').addEventListener('click', () => {
    lab.step();
    setPlaying(false);
  });
  bind('speed', ({ valueAsNumber }) => setText('speed-shown', `×${(lab.speed = 2 ** valueAsNumber)}`));
  for (const id of ['trails', 'density', 'navmesh']) bind(id, () => lab.refresh());

  let pressed = { x: 0, y: 0 };
  canvas.addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
  canvas.addEventListener('pointerup', ({ x, y, offsetX, offsetY }) => {
    if (Math.hypot(x - pressed.x, y - pressed.y) > CLICK_SLOP) return;
    lab.views[0].choose(offsetX, offsetY);
    lab.refresh();
  });
  byId('close-mind').addEventListener('click', () => {
    lab.views[0].mind!.npc = undefined;
    lab.refresh();
  });
}

function connectSetup(lab: Lab): void {
  const reopen = () => enqueue('the scene', () => open(lab));
  byId('restart').addEventListener('click', reopen);
  for (const id of ['scene', 'size', 'compare']) {
    byId(id).addEventListener('change', () => {
      writeAddress();
      reopen();
    });
  }
  addEventListener('popstate', () => {
    readAddress();
    reopen();
  });
  onOwnFile((file) =>
    enqueue(file.name, async () => {
      const read = await readOwnFile(file);
      await open(lab, { ...own, [read.kind]: read }, read.kind === 'level' ? OWN_LEVEL : menu.value);
    }),
  );
}

void withLoadingBar(async (report) => {
  menu.append(...sceneNames.map((name) => new Option(catalogue[name].title, name)));
  const unknown = readAddress();
  const engine = createEngine(canvas);
  const lab = new Lab(engine);
  report(0.5, 'Setting the scene');
  await open(lab);
  if (unknown) notify(`There is no scene "${unknown}". Choose one from the list.`);
  connectPlayback(lab);
  connectSetup(lab);
  const scenes = () => lab.views.map(({ lit }) => lit.scene);
  run(engine, { update: (dt) => lab.update(dt), scenes }, { lab, settled: () => work });
});
