import { buffer } from 'node:stream/consumers';
import { addCrowd } from 'babylon-footfall';
import { loadLayout } from 'babylon-footfall/editor';
import { describe, expect, test } from 'vitest';
import { box, makeScene } from '../babylon/scenes.ts';
import { expectTheYardWalk, yard } from '../editor/yard.ts';
import { noBrowser, usePage } from '../support/browser.ts';
import { openSampleGame } from '../support/shared-pages.ts';

const EMPTY = '\ufeff{ "format": "footfall-layout",\r\n"version": 1, "objects": [] }';

/** What a designer does with the page. */
function designer(page) {
  const draw = () => page.evaluate('footfall.draw()');
  return {
    draw,
    async type(name, value) {
      const control = page.locator(`#fields [name="${name}"]`);
      if (name === 'profile') return control.selectOption(value);
      await control.fill(String(value));
      await control.press('Enter');
    },
    read: (name) => page.locator(`#fields [name="${name}"]`).inputValue(),
    load: (text) =>
      page.setInputFiles('#file', { name: 'mine.json', mimeType: 'application/json', buffer: Buffer.from(text) }),
    /** Where on the screen a mesh or a node is. `find` is code over `editor`. */
    async screenOf(find) {
      await draw();
      return page.evaluate(`(({ editor }) => {
        const point = (${find}).getHierarchyBoundingVectors().max.add((${find}).getHierarchyBoundingVectors().min).scale(0.5);
        const { scene, camera } = editor.view;
        const world = scene.getTransformMatrix().constructor.Identity();
        const { x, y } = point.constructor.Project(point, world, scene.getTransformMatrix(), camera.viewport.toGlobal(canvas.clientWidth, canvas.clientHeight));
        return [x, y];
      })(footfall)`);
    },
  };
}

describe.skipIf(noBrowser())('the edit mode', () => {
  test('a designer builds the yard, drags, undoes, plays, saves and loads', () =>
    usePage(openSampleGame('edit/index.html?manual', { width: 800, height: 400 }), async ({ page }) => {
      const { draw, type, read, load, screenOf } = designer(page);
      await page.waitForFunction('window.footfall');
      await draw();
      await load('{ "format": "footfall-lay');
      await page.getByText('mine.json: This layout is not whole').waitFor();
      await load(EMPTY);
      await page.waitForFunction('footfall.editor.nodes.length === 0');

      for (const { name, kind, position, size, settings } of yard) {
        await page.click(`#add-${kind}`);
        await page.mouse.click(30, 330);
        const place = { x: position.x, y: kind === 'npc' ? 0 : position.y, z: position.z };
        const sizes = kind === 'npc' || !size ? {} : { 'size-x': size[0], 'size-y': size[1], 'size-z': size[2] };
        for (const [field, value] of Object.entries({ name, ...place, ...sizes, ...settings }))
          await type(field, value);
      }
      await type('speed', '90');
      expect(await page.textContent('#notice')).toMatch(/"Bo".*outside.*"12"/);
      await type('speed', ' 0,9');
      await type('target', '<b>Cafe</b>');
      expect(await page.textContent('#problems')).toMatch(/<b>Cafe<\/b>.*Did you mean "Café"/);
      await page.click('#undo');
      expect([await read('target'), await page.textContent('#problems')]).toEqual(['北門', '']);

      await page.mouse.click(...(await screenOf('editor.named("Crate")')));
      expect(await read('name')).toBe('Crate');
      const [x, y] = await screenOf('editor.gizmos.gizmos.positionGizmo.xGizmo._rootMesh');
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 40, y, { steps: 3 });
      await draw();
      await page.mouse.up();
      expect(Number(await read('x'))).toBeGreaterThan(1);
      await page.keyboard.press('Control+z');
      expect(await read('x')).toBe('0');

      await page.click('#play');
      await page.getByRole('button', { name: 'Stop' }).waitFor();
      const ends = await page.evaluate(
        'footfall.step(20), footfall.crowd.getNpcs().map((npc) => footfall.crowd.getPosition(npc).x)',
      );
      expect(ends.map(Math.round)).toEqual([6, -6]);
      await page.click('#play');

      const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
      const scene = makeScene();
      box(scene, 'Ground', yard[0].position, yard[0].size);
      loadLayout(scene, await buffer(await download.createReadStream()));
      await expectTheYardWalk(await addCrowd(scene));
    }));
});
