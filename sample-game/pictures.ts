// `npm run pictures`: plays the real game in headless Chromium, and writes its pictures to docs/images/.
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { withPage } from '../test/support/browser.ts';

/** The part of gifenc that is used here. It has no types of its own. */
interface Gifenc {
  quantize(rgba: Uint8Array, colours: number): number[][];
  applyPalette(rgba: Uint8Array, palette: number[][]): Uint8Array;
  GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: object): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}
const { quantize, applyPalette, GIFEncoder } = createRequire(import.meta.url)('gifenc') as Gifenc;

const FOLDER = new URL('../docs/images/', import.meta.url);
const FILM = { width: 640, height: 360, frames: 56, framesPerSecond: 12.5, mostBytes: 3_000_000 };
const COLOURS = 127;
/** Differences of colour, summed over the channels, that are let pass. */
const TOLERANCE = 8;

async function photograph(page: Page, seconds: number, type: 'png' | 'jpeg' = 'png'): Promise<Buffer> {
  await page.evaluate(`footfall.step(${seconds}); footfall.draw()`);
  return page.screenshot({ type });
}

/** One palette serves all frames. Within the tolerance, a pixel is kept from the frame before. */
function encodeGif(frames: Uint8Array[]): Uint8Array {
  const palette = quantize(new Uint8Array(Buffer.concat(frames.filter((_, index) => index % 10 === 0))), COLOURS);
  const gif = GIFEncoder();
  const shown: number[][] = [];
  frames.forEach((frame, index) => {
    const pixels = applyPalette(frame, palette);
    const error = (pixel: number, colour: number[]) =>
      colour.reduce((sum, value, channel) => sum + Math.abs(value - frame[4 * pixel + channel]), 0);
    pixels.forEach((best, pixel) => {
      const allowed = error(pixel, palette[best]) + TOLERANCE;
      if (index > 0 && error(pixel, shown[pixel]) < allowed) pixels[pixel] = COLOURS;
      shown[pixel] = palette[pixels[pixel]] ?? shown[pixel];
    });
    const kept = { transparent: index > 0, transparentIndex: COLOURS, dispose: 1 };
    const first = index === 0 && { palette: [...palette, [0, 0, 0]] };
    gif.writeFrame(pixels, FILM.width, FILM.height, { delay: 1000 / FILM.framesPerSecond, ...kept, ...first });
  });
  gif.finish();
  return gif.bytes();
}

await mkdir(FOLDER, { recursive: true });
await withPage('sample-game/index.html', { query: '?manual', width: 1280, height: 720 }, async ({ page }) => {
  await page.waitForFunction('window.footfall');
  await page.click('#stroll');
  await page.addStyleTag({ content: '.screen, #hud, #tools { display: none }' });
  await page.evaluate('footfall.game.camera.framing = { distance: 23, pitch: 0.42, subject: { x: -10, y: 0, z: 3 } }');
  await writeFile(new URL('town.jpg', FOLDER), await photograph(page, 30, 'jpeg'));

  // The camera stands still, which keeps the film small, while the courier walks through the picture.
  await page.keyboard.down('Shift');
  await page.setViewportSize(FILM);
  await page.evaluate(`{
    const { camera, courier } = footfall.game;
    camera.framing = { distance: 12, pitch: 0.4, subject: { x: -7, y: 0, z: -1.5 } };
    courier.place({ x: -15, y: 0, z: -3.5 });
    courier.goTo({ x: 2, y: 0, z: -3.5 });
    footfall.step(4);
  }`);
  const frames: Uint8Array[] = [];
  while (frames.length < FILM.frames) {
    frames.push(new Uint8Array(PNG.sync.read(await photograph(page, 1 / FILM.framesPerSecond)).data));
  }
  let gif = encodeGif(frames);
  // A busier picture makes a shorter film.
  while (gif.length > FILM.mostBytes) {
    frames.splice(-2);
    gif = encodeGif(frames);
  }
  await writeFile(new URL('town.gif', FOLDER), gif);
});
