import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { deliveries, START } from '../../sample-game/game/round.ts';
import { noBrowser } from '../support/browser.ts';
import { openSampleGame } from '../support/shared-pages.ts';

/** Stands in for a gamepad, and counts the footsteps that are played. It runs in the page, before the game. */
function instrument() {
  window.pad = {
    id: 'pad',
    index: 0,
    connected: true,
    axes: [0, 0],
    buttons: Array.from({ length: 16 }, () => ({ pressed: false })),
  };
  navigator.getGamepads = () => [window.pad];
  window.stepsHeard = 0;
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function () {
    window.stepsHeard++;
    start.call(this);
  };
}

describe.skipIf(noBrowser())('the sample game', () => {
  let open, page;
  beforeAll(async () => {
    const options = { width: 480, height: 360, context: { hasTouch: true }, prepare: instrument };
    open = await openSampleGame('index.html?manual', options);
    page = open.page;
    await page.waitForFunction('window.footfall');
  });
  afterAll(() => open?.close());

  const step = (seconds) => page.evaluate(`footfall.step(${seconds})`);
  const read = (path) => page.evaluate(`footfall.game.${path}`);
  const press = async (button) => {
    for (const pressed of [true, false])
      await page.evaluate(`pad.buttons[${button}].pressed = ${pressed}; footfall.step(0.02)`);
  };
  /** How far east and north the courier goes from the start while `hold` lasts. */
  const travel = async (hold, release) => {
    await page.evaluate((start) => footfall.game.courier.place(start), START);
    await step(1);
    await hold();
    await step(1.5);
    await release?.();
    const { x, z } = await read('courier.position');
    return { east: x - START.x, north: z - START.z };
  };

  it('opens on a town of 300 people who are walking', async () => {
    await step(5);
    await page.evaluate('footfall.draw()');
    expect(await page.isVisible('#title')).toBe(true);
    expect(await page.isHidden('#loading')).toBe(true);
    const speeds = await page.evaluate(() =>
      footfall.game.crowd.getNpcs().map((npc) => footfall.game.crowd.getVelocity(npc).length()),
    );
    expect(speeds.length).toBeGreaterThanOrEqual(290);
    expect(speeds.filter((speed) => speed > 0.5).length).toBeGreaterThan(180);
    expect(await page.textContent('#headline')).toMatch(/^\d+ people, \d+\.\d+ ms$/);
  });

  it('plays one delivery to its end on the keyboard, with footsteps', async () => {
    await page.keyboard.press('Enter');
    expect(await read('screen')).toBe('playing');
    // Round the south of the stalls, and then up the aisle.
    for (const goal of [{ x: 5.8, z: -4 }, deliveries[0].place]) {
      for (let turn = 0; turn < 100 && !(await read('round.delivered')); turn++) {
        const { x, z } = await read('courier.position');
        const wanted = {
          KeyD: goal.x - x > 0.4,
          KeyA: x - goal.x > 0.4,
          KeyW: goal.z - z > 0.4,
          KeyS: z - goal.z > 0.4,
        };
        for (const [key, down] of Object.entries(wanted)) await page.keyboard[down ? 'down' : 'up'](key);
        if (!Object.values(wanted).includes(true)) break;
        await step(0.2);
      }
    }
    for (const key of ['KeyW', 'KeyA', 'KeyS', 'KeyD']) await page.keyboard.up(key);
    expect(await page.textContent('#address')).toBe(deliveries[1].name);
    expect(Number(await page.textContent('#score'))).toBeGreaterThanOrEqual(100);
    expect(await page.evaluate('stepsHeard')).toBeGreaterThan(10);
  });

  it('stops the clock for a pause, and ends when it runs out', async () => {
    await page.keyboard.press('Escape');
    const left = await read('round.secondsLeft');
    await step(2);
    expect(await read('round.secondsLeft')).toBe(left);
    await press(0);
    await step(left + 1);
    expect(await page.textContent('#verdict')).toBe('Out of time');
    expect(await page.textContent('#summary')).toContain('1 of 6');
  });

  it('shows overlays, and changes the size of the crowd', async () => {
    await press(1);
    await page.click('#stroll');
    await page.click('#tools summary');
    for (const id of ['navmesh', 'routes', 'velocities', 'sections']) await page.check(`#${id}`);
    await page.fill('#people', '25');
    await step(1);
    await page.evaluate('footfall.draw()');
    await page.click('#tools summary');
    expect(await read('crowd.count')).toBeLessThan(100);
  });

  it('moves by pointer, touch and gamepad', async () => {
    const touch = await page.context().newCDPSession(page);
    const finger = (type, ...touchPoints) => touch.send('Input.dispatchTouchEvent', { type, touchPoints });
    const drag = async () => {
      await finger('touchStart', { x: 240, y: 200 });
      await finger('touchMove', { x: 180, y: 200 });
      await page.waitForSelector('#stick');
    };
    expect((await travel(() => page.mouse.click(400, 195))).east).toBeGreaterThan(2);
    expect((await travel(() => page.touchscreen.tap(100, 195))).east).toBeLessThan(-2);
    expect((await travel(drag, () => finger('touchEnd'))).east).toBeLessThan(-2);
    expect((await travel(() => page.evaluate('pad.axes = [0, 1]'))).north).toBeLessThan(-2);
  });
});
