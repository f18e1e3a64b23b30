import { calibrate, createRecorder, readProfile } from 'babylon-footfall/analysis';
import { bakeNavigation, createCrowd } from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';

async function recordWalkers(profile) {
  const navigation = await bakeNavigation({
    positions: [-2, 0, -2, -2, 0, 20, 16, 0, 20, 16, 0, -2],
    indices: [0, 1, 2, 0, 2, 3],
  });
  const crowd = createCrowd({ navigation, seed: 5 });
  for (let z = 0; z < 18; z += 1.5)
    crowd.goTo(crowd.spawn({ position: { x: 0, y: 0, z }, profile }), { x: 14, y: 0, z });
  const recorder = createRecorder(crowd);
  while (crowd.time < 12) {
    crowd.update(0.05);
    recorder.sample();
  }
  crowd.dispose();
  navigation.dispose();
  return recorder.trajectories;
}

describe('calibrate', () => {
  it('finds the pace of the people who were recorded', async () => {
    const trajectories = await recordWalkers({ speed: 0.8, speedSpread: 0.05 });
    const { profile, error } = await calibrate({ recordings: [{ trajectories }], evaluations: 60 });
    expect(Math.abs(profile.speed - 0.8)).toBeLessThan(0.1);
    expect(error.after).toBeLessThan(error.before / 3);
    expect(readProfile(JSON.stringify(profile))).toEqual(profile);
  });

  it('reaches a target figure, and keeps what is given', async () => {
    const targets = { speed: 1.3, speedSpread: 0, singleFile: [{ people: 22, speed: 0.95 }] };
    const { profile, figures } = await calibrate({ targets, start: { name: 'wary', height: 1.6 }, evaluations: 24 });
    expect(Math.abs(figures[0].before - 0.95)).toBeGreaterThan(0.2);
    expect(Math.abs(figures[0].after - 0.95)).toBeLessThan(0.06);
    expect(profile).toMatchObject({ version: 1, name: 'wary', height: 1.6, speed: 1.3, speedSpread: 0 });
  });

  it.each([
    [{}, /nothing to fit/],
    [{ targets: { doors: [] } }, /no "doors"/],
    [{ targets: { door: [{ width: 100, flow: 2 }] } }, /door\[0\].width must be a finite number from 0.6 to 5/],
    [{ targets: { version: 2, speed: 1 } }, /version 2/],
    [{ recordings: [{ trajectories: { interval: 1, tracks: [{ id: 'a', start: 0, xz: [0, 0, 0, 0] }] } }] }, /Nobody/],
  ])('names the fault in %j', (options, message) => expect(calibrate(options)).rejects.toThrow(message));
});

describe('readProfile', () => {
  it('reads a file saved with a byte-order mark', () => {
    expect(readProfile(Buffer.from('\uFEFF{ "version": 1, "speed": 1.1 }', 'utf16le'))).toEqual({
      version: 1,
      speed: 1.1,
    });
  });

  it.each([
    ['{ "speed": 1, }', /must be JSON/],
    ['[]', /must be an object/],
    ['{ "sped": 1 }', /sped/],
    ['{ "speed": "1.2" }', /speed/],
    ['{ "timeGap": -1 }', /timeGap/],
    ['{ "version": 2 }', /version/],
  ])('names the fault in %s', (text, message) => expect(() => readProfile(text)).toThrow(message));
});
