import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { loadCharacter } from '../../../plugin/babylon/characters/character.ts';
import { withJson } from '../../support/formats.ts';
import { altered, castFile, scissoring, withClips } from '../../support/rigs.ts';
import { offlineScene } from './read.ts';

const { scene, read } = offlineScene();
const WALKER = await altered(castFile('citizen'), withClips('Walk'));
const BVH = scissoring(true);
const changed = (change) => withJson(WALKER, change);

it.each([
  ['nothing', '', /is empty/],
  ['half a file', WALKER.subarray(0, WALKER.length / 2), /is cut off.*export it again/],
  ['half of the JSON', '{"asset":{"version":"2.0"},"nodes":[', /is cut off/],
  ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\noid sha256:0\n', /git lfs pull/],
  ['a web page', '\n<!DOCTYPE html><title>Not found</title>', /is a web page. Check the address/],
  ['an error as JSON', '{"error":"Forbidden"}', /is JSON, but not glTF/],
  ['a zip', 'PK\x03\x04\x14', /is an archive. Unpack it/],
  ['a gzip', gzipSync(WALKER), /is compressed. Unpack it/],
  ['a .blend', 'BLENDER-v304', /Blender project.*glTF 2.0/],
  ['an .obj', '# cube\no Cube\nv 1.0 -1.0 0\n', /holds no skeleton/],
  ['a .dae', '<?xml version="1.0"?>\n<COLLADA>', /Collada.*Export it as a .glb/],
  ['glTF 1', '{"asset":{"version":"1.0"},"nodes":{}}', /is glTF 1. Convert it/],
  ['a .gltf without its buffer', changed((json) => (json.buffers[0].uri = 'body.bin')), /needs "body.bin"/],
  [
    'an unknown extension',
    changed((json) => (json.extensionsRequired = ['ACME_lock'])),
    /needs the extension ACME_lock/,
  ],
  ['lost accessors', changed((json) => (json.accessors.length = 2)), /is damaged.*Validator/],
  ['a lost sampler', changed((json) => (json.animations[0].samplers = [])), /is damaged\. Export/],
  [
    'a short accessor',
    changed((json) => (json.accessors[json.animations[0].samplers[0].output].count = 1)),
    /"Walk" has keys that are not numbers/,
  ],
  ['a short buffer', changed((json) => json.accessors.forEach((each) => (each.count *= 50))), /is damaged/],
  ['half a capture', BVH.slice(0, -400), /does not hold the frames/],
  ['a misspelt capture', BVH.replace('JOINT Spine', 'JIONT Spine'), /stray word "JIONT"/],
  [
    'a bone with no place',
    changed((json) => (json.nodes[json.skins[0].joints[1]].translation = ['n/a', 0, 0])),
    /not given in numbers/,
  ],
  ['a capture with no time', BVH.replace('0.0333', '0'), /Frame Time .* must be in seconds/],
  ['a capture as the character', BVH, /no mesh.*clipsFrom/],
])('refuses %s, and leaves the scene as it was', async (_, contents, message) => {
  const count = () =>
    [scene.meshes, scene.transformNodes, scene.materials, scene.geometries, scene.rootNodes].map((list) => list.length);
  const before = count();
  const error = await loadCharacter(scene, new File([contents], 'hero.glb')).catch((thrown) => thrown);
  expect(error.message).toMatch(/^Cannot load "hero" as a character/);
  expect(error.message).toMatch(message);
  expect(count()).toEqual(before);
});

it('tells a format by its content, behind any address', async () => {
  const files = { '/avatars/17?v=2': WALKER, '/walk.glb': BVH };
  vi.stubGlobal('fetch', async (url) => new Response(files[url], { status: files[url] ? 200 : 404 }));
  expect((await read('/avatars/17?v=2')).clips[0].name).toBe('Walk');
  expect((await read('/walk.glb')).names).toContain('KneeA');
  expect((await read(`data:base64,${Buffer.from(WALKER).toString('base64')}`)).clips[0].name).toBe('Walk');
  await expect(read('/lost.vrm')).rejects.toThrow('/lost.vrm could not be fetched: the server answered 404');
});
