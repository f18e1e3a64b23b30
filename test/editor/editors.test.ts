import '@babylonjs/core/Cameras/universalCamera.js';
import '@babylonjs/core/Loading/Plugins/babylonFileLoader.js';
import { AppendSceneAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { SceneSerializer } from '@babylonjs/core/Misc/sceneSerializer.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/glTFSerializer.js';
import { addCrowd, getCrowd } from 'babylon-footfall';
import * as editor from 'babylon-footfall/editor';
import { loadScene } from 'babylonjs-editor-tools/loading/loader';
import { describe, expect, test } from 'vitest';
import { across, at, makeScene, run } from '../babylon/scenes.ts';
import { buildYard, expectTheYardWalk, fixture, openGlb, yard } from './yard.ts';

const { loadLayout, readTag, saveLayout, schema, showInInspector, writeTag } = editor;
const scriptOf = (kind) => Reflect.get(editor, `${kind[0].toUpperCase()}${kind.slice(1)}Script`);
const asFile = (scene) => `data:${JSON.stringify(SceneSerializer.Serialize(scene))}`;

describe('Blender', () => {
  test('its export comes to life with no options', async () => {
    await expectTheYardWalk(await addCrowd(await openGlb(fixture('yard.glb'))));
  });

  test.each([false, true])(
    'a tagged skinned mesh is one NPC, and its rig walks; right-handed: %s',
    async (rightHanded) => {
      const scene = await openGlb(fixture('rigged.glb'), { rightHanded });
      const crowd = await addCrowd(scene);
      expect([crowd.count, crowd.problems]).toEqual([1, []]);
      run(scene, 12);
      const figure = scene.meshes.find((mesh) => mesh.skeleton).refreshBoundingInfo(true);
      expect(
        across(figure.getBoundingInfo().boundingBox.centerWorld, scene.getNodeByName('Door').absolutePosition),
      ).toBeLessThan(0.35);
    },
  );
});

describe('Babylon.js Editor', () => {
  /** The yard in centimetres, with scripts as the Editor saves them: every field has a value, and nodes go by id. */
  async function loadYard(change = () => {}) {
    const attach = (node, { kind, settings }) => {
      node.id = `id of ${node.name}`;
      const values = scriptOf(kind)._VisibleInInspector.map(
        ({ propertyKey: key, defaultValue, configuration: { type } }) => {
          return [
            key,
            {
              type,
              value: key in settings && type === 'entity' ? `id of ${settings[key]}` : (settings[key] ?? defaultValue),
            },
          ];
        },
      );
      node.metadata = { scripts: [{ key: kind, enabled: true, values: Object.fromEntries(values) }] };
    };
    const source = buildYard(makeScene(), attach, 100);
    change(source, attach);
    const scene = makeScene();
    const scripts = Object.fromEntries(Object.keys(schema).map((kind) => [kind, { default: scriptOf(kind) }]));
    await loadScene('', asFile(source), scene, scripts);
    return scene;
  }

  test('its scripts start the crowd by themselves', async () => {
    const scene = await loadYard();
    scene.render();
    await Promise.resolve();
    await expectTheYardWalk(await getCrowd(scene));
  });

  test('or the game adds it, and they add no second one', async () => {
    const scene = await loadYard((source, attach) => attach(source, { kind: 'crowd', settings: { side: ' LEFT' } }));
    const crowd = await addCrowd(scene, { seed: 5 });
    const observers = scene.onBeforeAnimationsObservable.observers.length;
    scene.render();
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(scene.onBeforeAnimationsObservable.observers).toHaveLength(observers);
    expect([crowd.unitsPerMetre, crowd.getSettings(crowd.getNpcs()[0]).side]).toEqual([100, 'left']);
  });

  test('a target that was deleted is reported', async () => {
    const scene = await loadYard((source) => source.getNodeByName('Café').dispose());
    expect(editor.findProblems(scene)).toMatchObject([{ object: 'Ann', key: 'footfall_target' }]);
  });

  test('every kind has a script, whose fields are plain data', () => {
    for (const [kind, { fields }] of Object.entries(schema)) {
      expect(structuredClone(scriptOf(kind)._VisibleInInspector).map(({ propertyKey }) => propertyKey)).toEqual(
        Object.keys(fields),
      );
    }
  });
});

describe('the Inspector', () => {
  /** What the Inspector does with a row: it reads and writes the named property of the node. */
  const row = (node, label) => node.inspectableCustomProperties.find((each) => each.label.startsWith(label));
  const type = (node, label, value) => (node[row(node, label).propertyName] = value);
  const read = (node, label) => node[row(node, label).propertyName];

  test('sets the yard up, live, and the tags keep the changes', async () => {
    const scene = buildYard(makeScene(), (node, { kind }) => writeTag(node, kind));
    const crowd = await addCrowd(scene);
    const [ann, bo] = ['Ann', 'Bo'].map((name) => scene.getNodeByName(name));
    type(ann, 'Speed', 1.4);
    type(ann, 'Target', 'café');
    type(bo, 'Profile', 'elderly');
    type(bo, 'Speed', 0.9);
    type(bo, 'Target', '北門');
    expect([read(ann, 'State'), read(ann, 'Distance left')]).toEqual(['planning', '12.0 m']);
    await expectTheYardWalk(crowd);
    expect([readTag(ann).settings, readTag(bo).settings]).toEqual([yard[4].settings, yard[5].settings]);
    crowd.remove(crowd.getNpcOf(ann));
    expect(ann.inspectableCustomProperties).toEqual([]);
  });

  test('reaches an NPC who has no node', async () => {
    const scene = buildYard(makeScene(), () => {});
    const crowd = await addCrowd(scene, { walkable: scene.getNodeByName('Floor') });
    showInInspector(crowd);
    const npcs = [-3, 3].map((x) => crowd.spawn({ position: at(x, 0), speed: 1 }));
    const node = scene.getNodeByName('Footfall NPC');
    type(node, 'Number', '2');
    type(node, 'Speed', 2);
    type(node, 'Target', 'Café');
    run(scene, 0.5);
    expect(npcs.map((npc) => crowd.getSettings(npc).speed)).toEqual([1, 2]);
    expect(read(node, 'State')).toBe('walking');
    row(node, 'Stop').callback();
    expect(read(node, 'State')).toBe('idle');
  });
});

describe('tags survive', () => {
  test("Babylon's serializer", async () => {
    const scene = makeScene();
    await AppendSceneAsync(asFile(buildYard(makeScene())), scene, { pluginExtension: '.babylon' });
    expect(scene.getNodeByName('Ann').metadata.gltf.extras.footfall_version).toBe(1);
    await expectTheYardWalk(await addCrowd(scene));
  });

  test("Babylon's glTF export", async () => {
    const { files } = await GLTF2Export.GLBAsync(buildYard(makeScene()), 'yard');
    await expectTheYardWalk(await addCrowd(await openGlb(await files['yard.glb'].arrayBuffer())));
  });

  test.each([
    ['as written', (text) => text],
    ['with a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['with numbers as text', (text) => text.replace('[-6,0.85,0]', '["-6", "0,85", 0]')],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('a layout file %s', async (_, save) => {
    const text = saveLayout(buildYard(makeScene()));
    const scene = buildYard(makeScene(), (node) => node.position.setAll(9));
    loadLayout(scene, save(text));
    expect(saveLayout(scene)).toBe(text);
    await expectTheYardWalk(await addCrowd(scene));
  });
});

test('a layout that is cut off, foreign, newer or broken changes nothing', () => {
  const text = saveLayout(buildYard(makeScene()));
  const scene = makeScene();
  expect(() => loadLayout(scene, text.slice(0, -20))).toThrow('not whole, valid JSON');
  expect(() => loadLayout(scene, '[]')).toThrow('not a layout');
  expect(() => loadLayout(scene, text.replace('"version": 1', '"version": 2'))).toThrow('Update');
  expect(() => loadLayout(scene, text.replace('[6,0,1]', '[6,0]'))).toThrow('"Café" needs three numbers');
  expect(() => loadLayout(scene, Buffer.from(text, 'latin1'))).toThrow('Save it again as UTF-8');
  expect(scene.transformNodes).toEqual([]);
});
