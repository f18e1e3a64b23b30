// Levels of detail, counted as Babylon counts what it draws.
import { readFileSync } from 'node:fs';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { FADE_FRAMES } from '../../../plugin/babylon/rendering/level-fades.ts';
import { at, FRAME, openStage } from '../../support/figures.ts';
import { altered, castFile } from '../../support/rigs.ts';
import { subdivided, withAuthoredLevel, withMorph, withStrands } from '../../support/skins.ts';

const OUTSIDE = process.env.FOOTFALL_OUTSIDE;
const CITIZEN = castFile('citizen');
const IMPOSTOR = 168;
let scene;
afterEach(() => scene.getEngine().dispose());

/** The camera is at eye height over the origin, and looks along +z. */
async function open(file, { options = {}, side = 30, unitsPerMetre = 1 } = {}) {
  const boxes = [
    [
      [0, -0.5, side / 2 - 2],
      [side, 1, side],
    ],
  ];
  const stage = await openStage({ boxes, unitsPerMetre, bake: { cellSize: side > 100 ? 1 : 0.3 } });
  const { crowd } = stage;
  scene = stage.scene;
  // Only characters are drawn. Babylon would count the floor too, once any test had imported its default material.
  for (const floor of scene.meshes) floor.layerMask = 0;
  // As a real device has. With NullEngine's 16, Babylon warns of every skeleton.
  scene.getEngine().getCaps().maxVertexUniformVectors = 1024;
  const screen = { width: 1920, height: 1080 };
  Object.assign(scene.getEngine(), { getRenderWidth: () => screen.width, getRenderHeight: () => screen.height });
  const camera = new FreeCamera('camera', new Vector3(0, 1.7 * unitsPerMetre, 0), scene);
  camera.maxZ = 1e6;
  const character = await crowd.loadCharacter(file, { builtInClips: false, ...options });
  // Unless told otherwise, it draws until any fade between levels is over.
  const draw = (frames = FADE_FRAMES) => {
    camera.getProjectionMatrix(true);
    for (let frame = 0; frame < frames; frame++) scene.render();
    const meshes = scene.meshes.filter((mesh) => mesh.metadata?.footfall && mesh.isVisible);
    const total = (count) => meshes.reduce((sum, mesh) => sum + count(mesh), 0);
    const triangles = total((mesh) => (mesh.thinInstanceCount * mesh.getTotalIndices()) / 3);
    return { meshes, triangles, npcs: total((mesh) => mesh.thinInstanceCount) };
  };
  const from = (metres, frames) => {
    camera.position.z = -metres * unitsPerMetre;
    return draw(frames);
  };
  const spawn = (x = 0, z = 0, look = {}) => crowd.spawn({ character, position: at(x, 0, z), ...look });
  return { crowd, camera, screen, character, draw, from, spawn };
}

it('chooses by size on screen, whatever the lens, the screen and the units', async () => {
  const { crowd, camera, screen, from, spawn } = await open(CITIZEN, { unitsPerMetre: 100 });
  const npc = spawn(0, 0, { height: 1.75 });
  const counts = [5, 30, 100, 400].map((metres) => from(metres).triangles);
  expect(counts).toEqual([...new Set(counts)].toSorted((a, b) => b - a));
  expect([counts[0], counts[3]]).toEqual([940, IMPOSTOR]);
  camera.fov = 0.01;
  expect(from(400).triangles).toBe(940);
  camera.fov = 0.8;
  screen.height = 108;
  expect(from(30).triangles).toBe(IMPOSTOR);
  crowd.setLook(npc, { height: 4.4 });
  expect(from(30).triangles).toBeGreaterThan(IMPOSTOR);
  Object.assign(camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, orthoLeft: -100, orthoRight: 100 });
  Object.assign(camera, { orthoTop: 100, orthoBottom: -100 });
  expect(from(400).triangles).toBe(940);
  Object.assign(camera, { orthoTop: 5000, orthoBottom: -5000 });
  expect(from(5).triangles).toBe(IMPOSTOR);
  crowd.setDrawingDetail({ pixelError: 0 });
  expect(from(5).triangles).toBe(940);
});

it('does not flicker where two levels meet', async () => {
  const { from, spawn } = await open(CITIZEN);
  spawn();
  let metres = 5;
  while (from(metres).triangles === 940) metres += 0.5;
  expect(from(metres - 1).triangles).toBeLessThan(940);
  expect(from(0.8 * metres).triangles).toBe(940);
});

it('leaves the mesh whole when it is told to', async () => {
  const { from, spawn } = await open(CITIZEN, { options: { simplify: false } });
  spawn();
  expect(from(1000).triangles).toBe(940);
});

it('keeps to a budget from the first frame, holds steady under it, and recovers', async () => {
  const { crowd, from, spawn } = await open(CITIZEN);
  for (let i = 0; i < 100; i++) spawn((i % 10) - 5, Math.floor(i / 10));
  const whole = from(8).triangles;
  crowd.setDrawingDetail({ triangles: whole / 2 });
  const counts = Array.from({ length: 24 }, () => from(8, 1).triangles);
  expect(Math.max(...counts)).toBeLessThanOrEqual(whole / 2);
  expect(new Set(counts.slice(FADE_FRAMES)).size).toBe(1);
  crowd.setDrawingDetail({ triangles: 0 });
  expect(from(8).triangles).toBe(100 * IMPOSTOR);
  crowd.setDrawingDetail({ triangles: Infinity });
  expect(from(8).triangles).toBeGreaterThan(0.95 * whole);
  expect(() => crowd.setDrawingDetail({ pixelError: -1 })).toThrow('pixelError must be 0 or more');
});

it('reduces a large mesh that shares no vertex', async () => {
  const { from, spawn } = await open(await altered(CITIZEN, subdivided(2)));
  spawn();
  expect(from(1).triangles).toBe(16 * 940);
  expect(from(20).triangles).toBeLessThan(2000);
});

it('thins strands of hair without losing the hair', async () => {
  const { from, spawn } = await open(await altered(CITIZEN, withStrands(3000)));
  spawn();
  const hair = (metres) => {
    const { meshes, triangles } = from(metres);
    const [positions, indices] = [meshes[0].getVerticesData('position'), meshes[0].getIndices()];
    let area = 0;
    for (let first = 0; first < indices.length; first += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => Vector3.FromArray(positions, 3 * indices[first + corner]));
      if (a.y + b.y + c.y > 3 * 1.85) area += b.subtract(a).cross(c.subtract(a)).length() / 2;
    }
    return { area, triangles };
  };
  const [near, far] = [hair(1), hair(50)];
  expect(far.triangles).toBeLessThan(near.triangles / 5);
  expect(far.area / near.area).toBeCloseTo(1, 0.3);
});

it("draws the file's own level, and only one level at a time", async () => {
  const { from, spawn } = await open(await altered(CITIZEN, withAuthoredLevel(subdivided(1))));
  spawn();
  expect([1, 5, 400].map((metres) => from(metres).triangles)).toEqual([4 * 940, 940, IMPOSTOR]);
});

it('draws what is see-through from back to front', async () => {
  const blended = (_, root) => root.listMaterials().forEach((material) => material.setAlphaMode('BLEND'));
  const { draw, spawn } = await open(await altered(CITIZEN, blended));
  for (const z of [5, 8, 4, 7]) spawn(0, z, { height: 1.75 });
  const { meshes } = draw();
  expect(meshes[0].thinInstanceGetWorldMatrices().map(({ m }) => Math.round(m[14]))).toEqual([8, 7, 5, 4]);
});

it('checks morph weights', async () => {
  const { crowd, spawn } = await open(await altered(CITIZEN, withMorph('wide', 'Wave')));
  const npc = spawn(0, 0, { morphs: { wide: 0.5 } });
  expect(() => spawn(0, 0, { morphs: { thin: 1 } })).toThrow(/"thin", but must be one of: wide/);
  expect(() => crowd.setLook(npc, { morphs: { wide: NaN } })).toThrow('The weight of "wide" must be a number');
  expect(crowd.getNpcs()).toEqual([npc]);
});

describe.skipIf(!OUTSIDE)('mannequins from eye height', () => {
  it.each([1, 2.5])('stay within their triangles and draw calls, %f m apart', async (apart) => {
    const file = new Uint8Array(readFileSync(`${OUTSIDE}/rigs/UAL_Mannequin.glb`));
    const { crowd, screen, draw, spawn } = await open(file, { side: 180 * apart });
    let [spawned, row, column] = [0, 2, -1];
    for (const [count, most] of [
      [1000, 1.5e6],
      [10_000, 4e6],
    ]) {
      for (; spawned < count; spawned++) {
        if (column > 0.7 * row) column = -Math.floor(0.7 * ++row);
        spawn(apart * column++, apart * row);
      }
      crowd.update(FRAME);
      // Older versions of Babylon draw nothing until they have fetched their shaders.
      await vi.waitUntil(() => draw(1) && scene.getActiveIndices() > 1000, 20_000);
      for (const [width, height] of [
        [1920, 1080],
        [1280, 720],
      ]) {
        Object.assign(screen, { width, height });
        expect(draw(1).triangles).toBeLessThan(most);
        const { meshes, triangles, npcs } = draw();
        expect(scene.getActiveIndices() / 3).toBe(triangles);
        expect(npcs).toBe(count);
        expect(triangles).toBeLessThan(most);
        // Each 2,048 also take a pass that poses them.
        expect(meshes.length + Math.ceil(count / 2048)).toBeLessThan(40);
      }
    }
  });
});
