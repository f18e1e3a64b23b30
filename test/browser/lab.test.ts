import { readFileSync } from 'node:fs';
import { Document, NodeIO } from '@gltf-transform/core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sceneNames } from '../scenes/index.ts';
import { noBrowser } from '../support/browser.ts';
import { openSampleGame } from '../support/shared-pages.ts';

/** A bare floor, 12 m square. */
function floorGlb() {
  const document = new Document();
  const corners = [-6, 0, -6, -6, 0, 6, 6, 0, 6, -6, 0, -6, 6, 0, 6, 6, 0, -6];
  const positions = document
    .createAccessor()
    .setType('VEC3')
    .setArray(new Float32Array(corners))
    .setBuffer(document.createBuffer());
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setAttribute('POSITION', positions));
  document.createScene().addChild(document.createNode('floor').setMesh(mesh));
  return new NodeIO().writeBinary(document);
}

describe.skipIf(noBrowser())('the lab', () => {
  let open, page;
  beforeAll(async () => {
    open = await openSampleGame('lab/index.html?manual&scene=head-on&compare=detour', { width: 720, height: 400 });
    page = open.page;
    await page.waitForFunction('window.footfall');
  });
  afterAll(() => open?.close());

  const step = (seconds) => page.evaluate(`footfall.step(${seconds})`);
  const time = () => page.evaluate('footfall.lab.views[0].trial.time');
  const figures = (name) => page.locator('#figures tr', { hasText: name }).locator('td').allTextContents();
  const drop = async (name, bytes) => {
    await page.setInputFiles('#file', { name, mimeType: 'model/gltf-binary', buffer: Buffer.from(bytes) });
    await page.evaluate('footfall.settled()');
  };

  it('lists the whole catalogue, and opens the scene in its address', async () => {
    expect(await page.locator('#scene option').evaluateAll((all) => all.map(({ value }) => value))).toEqual(sceneNames);
    expect(await page.inputValue('#scene')).toBe('head-on');
    expect(await page.textContent('#size-shown')).toBe('2');
  });

  it('pauses, steps and changes speed', async () => {
    await page.click('#play');
    await step(1);
    expect(await time()).toBe(0);
    await page.click('#step');
    expect(await time()).toBeCloseTo(1 / 60);
    await page.fill('#speed', '1');
    await page.click('#play');
    await step(2);
    expect(await time()).toBeCloseTo(4, 1);
  });

  it('shows the mind of whoever is clicked', async () => {
    await page.evaluate('footfall.draw()');
    const { x, y } = await page.evaluate(() => {
      const [{ trial, camera }] = footfall.lab.views;
      const [feet] = trial.people().values();
      const Vector3 = camera.target.constructor;
      const clip = Vector3.TransformCoordinates(new Vector3(feet.x, 1, feet.z), camera.getTransformationMatrix());
      const { left, top, width, height } = document.getElementById('canvas').getBoundingClientRect();
      const port = camera.viewport;
      return {
        x: left + width * (port.x + (port.width * (1 + clip.x)) / 2),
        y: top + height * (1 - port.y - (port.height * (1 + clip.y)) / 2),
      };
    });
    await page.mouse.click(x, y);
    expect(await page.textContent('#mind-figures')).toMatch(/Remembers1, within.*Footfalls(left|right)/);
    await page.click('#close-mind');
  });

  it('plays Footfall and DetourCrowd to the end, side by side', async () => {
    await step(7);
    expect(await figures('Arrived')).toEqual(['100%', '100%']);
  });

  it('gives each scene and crowd size an address', async () => {
    await page.uncheck('#compare');
    await page.selectOption('#scene', 'circle-12');
    await page.fill('#size', '2');
    await page.evaluate('footfall.settled()');
    expect(page.url()).toMatch(/scene=circle-12&size=2$/);
    expect(await page.textContent('#size-shown')).toBe('24');
  });

  it('takes a .glb as a level and as a character', async () => {
    await drop('<b>floor.glb', await floorGlb());
    await drop('elder.glb', readFileSync('assets/cast/elder.glb'));
    expect(await page.locator('#scene option:checked').textContent()).toBe('<b>floor.glb');
    await page.check('#density');
    await step(6);
    await page.evaluate('footfall.draw()');
    expect(await page.isHidden('#notice')).toBe(true);
    expect(Number((await figures('Trips'))[0])).toBeGreaterThan(3);
  });

  it('says what is wrong with a bad file, and plays on', async () => {
    const before = await time();
    await drop('notes.glb', 'not a model');
    expect(await page.textContent('#notice')).toMatch(/notes\.glb.*Export it as \.glb/);
    await drop('short.glb', readFileSync('assets/cast/elder.glb').subarray(0, 500));
    expect(await page.textContent('#notice')).toMatch(/cut short/);
    await step(1);
    expect(await time()).toBeGreaterThan(before);
  });
});
