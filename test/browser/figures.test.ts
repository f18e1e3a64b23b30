// What the GPU draws, on both back ends, checked against where the CPU has the bones.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { noBrowser } from '../support/browser.ts';
import { altered, castFile } from '../support/rigs.ts';
import { openTestPage } from '../support/shared-pages.ts';
import { withMorph, withSpareJoints } from '../support/skins.ts';

const FILES = ['/assets/cast/citizen.glb', '/assets/cast/wheelchair.glb'];
const BONES = ['head', 'hips', 'leftHand', 'rightHand', 'leftFoot', 'rightFoot'];
const SIDE_ON = [5, 0, 0];

const count = ({ letters }, pattern) => letters.match(pattern)?.length ?? 0;
const body = (picture) => count(picture, /[^.]/g);
/** The share of the first picture's figure by which the outlines of two pictures differ. */
const change = (a, b) =>
  [...a.letters].filter((letter, at) => (letter === '.') !== (b.letters[at] === '.')).length / body(a);
const recoloured = (a, b) => [...a.letters].filter((letter, at) => letter !== b.letters[at]).length;

function extent({ letters, width }) {
  const filled = [...letters].flatMap((letter, at) => (letter === '.' ? [] : [at]));
  const columns = filled.map((at) => at % width);
  return {
    width: Math.max(...columns) - Math.min(...columns),
    height: Math.floor((filled.at(-1) - filled[0]) / width),
  };
}

describe.skipIf(noBrowser()).each([
  { backEnd: 'WebGL2', webgpu: false, rightHanded: false, unitsPerMetre: 100 },
  { backEnd: 'WebGPU', webgpu: true, rightHanded: true, unitsPerMetre: 1 },
])('characters in $backEnd', ({ webgpu, rightHanded, unitsPerMetre }) => {
  let page;
  const call = (...args) => page.call(...args);

  beforeAll(async () => {
    page = await openTestPage('figures', { webgpu, width: 160, height: 160 });
    expect(await call('open', { webgpu, rightHanded, unitsPerMetre, files: FILES })).toBe(webgpu);
  });
  afterAll(() => page?.close());

  async function alone(character, options, target) {
    for (const npc of await call('callCrowd', 'getNpcs')) await call('callCrowd', 'remove', npc);
    await call('showLevel', false);
    await call('setDetail', { nearCount: 0, pixelError: 1 });
    return call('spawn', character, [0, 0, -10], { speed: 1.3, height: 1.75, ...options }, target);
  }

  async function snap(npc, offset = SIDE_ON) {
    await call('follow', npc, offset);
    return call('picture');
  }

  async function expectWhole(npc, picture) {
    // At this distance a metre is about 63 pixels.
    expect(extent(picture).height).toBeGreaterThan(100);
    expect(extent(picture).height).toBeLessThan(135);
    expect(extent(picture).width).toBeLessThan(80);
    expect(body(picture)).toBeGreaterThan(1000);
    expect(body(picture)).toBeLessThan(3200);
    for (const bone of BONES) {
      const [x, y] = await call('pixelOf', npc, bone);
      expect(picture.letters[y * picture.width + x], bone).not.toBe('.');
    }
  }

  it.each([0, 1])('walks, neither frozen nor exploded, with %i at the near level', async (nearCount) => {
    const npc = await alone(0, {}, [0, 0, 15]);
    await call('setDetail', { nearCount });
    await call('step', 2);
    let last = await snap(npc);
    for (const seconds of [0.15, 0.15, 0.15]) {
      await call('step', seconds);
      const picture = await snap(npc);
      await expectWhole(npc, picture);
      expect(change(last, picture)).toBeGreaterThan(0.1);
      last = picture;
    }
  });

  it('changes level without a pop', async () => {
    const npc = await alone(0, {}, [0, 0, 15]);
    await call('step', 2.1);
    const far = await snap(npc);
    await call('setDetail', { nearCount: 1 });
    await call('callCrowd', 'update', 0);
    expect(await call('nearCount')).toBe(1);
    expect(change(far, await snap(npc))).toBeLessThan(0.005);
  });

  it('plays the upper body of a clip on the GPU as the CPU does', async () => {
    const npc = await alone(0, {}, [0, 0, 15]);
    await call('step', 1);
    await call('callCrowd', 'playClip', npc, 'Wave', { upperBody: true, loop: true });
    await call('step', 0.7);
    const far = await snap(npc, [3, 0, 4]);
    await expectWhole(npc, far);
    await call('setDetail', { nearCount: 1 });
    await call('callCrowd', 'update', 0);
    expect(change(far, await snap(npc, [3, 0, 4]))).toBeLessThan(0.005);
  });

  it('turns wheels on the GPU as the CPU does', async () => {
    const npc = await alone(1, {}, [3, 0, 15]);
    await call('step', 3);
    const far = await snap(npc, [3, 0, 0]);
    await call('setDetail', { nearCount: 1 });
    await call('callCrowd', 'update', 0);
    expect(change(far, await snap(npc, [3, 0, 0]))).toBeLessThan(0.005);
  });

  it('gives each instance its own colour and height, and picks the one under the pointer', async () => {
    const tall = await alone(0, { height: 1.9, colors: { top: '#ff0000', bottom: '#00ff00' } });
    const short = await call('spawn', 0, [0.8, 0, -10], { height: 1.2, colors: { top: '#0000ff', bottom: '#00ff00' } });
    await call('step', 0.1);
    const picture = await snap(tall, [0, 0, -5]);
    expect(count(picture, /b/g)).toBeGreaterThan(150);
    expect(count(picture, /r/g) / count(picture, /b/g)).toBeGreaterThan(1.8);
    for (const [npc, letter] of [
      [tall, 'r'],
      [short, 'b'],
    ]) {
      const [x, y] = await call('pixelOf', npc, 'chest');
      expect(picture.letters[y * picture.width + x]).toBe(letter);
      expect(await call('pickAt', x, y)).toBe(npc);
    }
    const [x, y] = await call('pixelOf', short, 'head');
    expect(await call('pickAt', x, y - 25)).toBe(0);
  });

  it('draws an impostor in the pose and the colours of the mesh, from the side and from above', async () => {
    const npc = await alone(0, { colors: { top: '#ff0000', bottom: '#0000ff' } }, [0, 0, 15]);
    await call('step', 2);
    const compare = async (offset) => {
      await call('setDetail', { pixelError: 0 });
      const mesh = await snap(npc, offset);
      await call('setDetail', { pixelError: 100 });
      const impostor = await snap(npc, offset);
      expect(await call('impostors')).toBe(1);
      expect(change(mesh, impostor)).toBeLessThan(0.45);
      expect(body(impostor) / body(mesh)).toBeCloseTo(1, 0.4);
      return { mesh, impostor };
    };
    const { mesh, impostor } = await compare(SIDE_ON);
    for (const color of [/r/g, /b/g]) expect(count(impostor, color) / count(mesh, color)).toBeGreaterThan(0.4);
    await compare([0, 5, 0.1]);
    await call('callCrowd', 'playClip', npc, 'Sit', { hold: true });
    await call('step', 1.5);
    expect(extent((await compare(SIDE_ON)).impostor).height).toBeLessThan(0.9 * extent(impostor).height);
  });

  it('dissolves the last mesh into the impostor, a little in each frame', async () => {
    const npc = await alone(0, {});
    await call('setDetail', { pixelError: 0 });
    await snap(npc, SIDE_ON);
    const pictures = await call('coarsen');
    const steps = pictures.slice(1).map((picture, frame) => change(pictures[frame], picture));
    const whole = change(pictures[0], pictures.at(-1));
    expect(whole).toBeGreaterThan(0.05);
    expect(Math.max(...steps)).toBeLessThan(0.2 * whole);
    for (const picture of pictures)
      expect(body(picture)).toBeGreaterThan(0.9 * Math.min(body(pictures[0]), body(pictures.at(-1))));
  });

  it('morphs and colours each near NPC alone, with standard materials and 250 joints', async () => {
    const bytes = await altered(castFile('citizen'), withMorph('wide', 'Wave'), withSpareJoints(230));
    const character = await call('loadWithStandardMaterials', [...bytes]);
    const npc = await alone(character, { colors: { top: '#ff0000' } });
    await call('spawn', character, [0.9, 0, -10], { height: 1.75, colors: { top: '#0000ff', bottom: '#00ff00' } });
    await call('callCrowd', 'setLook', npc, { colors: { bottom: '#00ff00' } });
    await call('setDetail', { nearCount: 2 });
    const areas = async (seconds) => {
      await call('follow', npc, [0, 0, -5]);
      await call('step', seconds);
      const picture = await call('picture');
      return [count(picture, /r/g), count(picture, /b/g)];
    };
    const [red, blue] = await areas(0.5);
    expect(Math.min(red, blue)).toBeGreaterThan(300);
    const expectWidths = async (seconds, widths) => {
      const [nowRed, nowBlue] = await areas(seconds);
      expect([nowRed / red, nowBlue / blue]).toEqual(widths.map((width) => expect.closeTo(width, 0.5)));
    };
    await call('callCrowd', 'setLook', npc, { morphs: { wide: 1 } });
    await expectWidths(0, [1.5, 1]);
    await call('setDetail', { nearCount: 0 });
    await expectWidths(0.6, [1, 1]);
    await call('setDetail', { nearCount: 2 });
    await call('callCrowd', 'setLook', npc, { morphs: { wide: 0 } });
    await call('callCrowd', 'playClip', npc, 'Wave', { loop: true });
    expect((await areas(0.6))[0] / red).toBeGreaterThan(1.3);
  });

  it('casts a moving shadow from out of view, and culls whoever casts none', async () => {
    const npc = await alone(0, {});
    await call('spawn', 0, [12, 0, 12], {});
    await call('showLevel', true);
    // Straight down at the ground to the side of the NPC where its shadow falls.
    await call('aim', [-0.8, 2, -9.05], [-0.8, 0, -9.04]);
    await call('step', 0.1);
    const standing = await call('picture');
    expect(await call('instancesDrawn')).toBe(1);
    expect(count(standing, /d/g)).toBeGreaterThan(500);
    await call('callCrowd', 'playClip', npc, 'Sit', { hold: true });
    await call('step', 1);
    expect(recoloured(standing, await call('picture'))).toBeGreaterThan(500);
  });

  it('poses every instance under a camera that has part of the screen', async () => {
    await alone(0, {});
    let npc;
    for (let i = 1; i < 32; i++) npc = await call('spawn', 0, [i - 16, 0, i < 31 ? 15 : -15], { height: 1.75 });
    await call('setDetail', { cull: false });
    await call('setViewport', 0, 0, 0.5, 0.5);
    await call('step', 0.1);
    await call('follow', npc, [-5, 0, 0]);
    await call('picture');
    expect(extent(await call('picture')).height).toBeGreaterThan(50);
  });
});
