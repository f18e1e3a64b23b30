import { driveByMobilityMap } from 'babylon-footfall';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openCapture, playScene, SCENES } from '../../support/casburn.ts';
import { at, openStage } from '../../support/figures.ts';
import { castFile } from '../../support/rigs.ts';

describe("a character's clips limit its NPC", () => {
  let scene, crowd, run, citizen, elder, wheelchair;
  beforeAll(async () => {
    ({ scene, crowd, run } = await openStage());
    [citizen, elder, wheelchair] = await Promise.all(
      ['citizen', 'elder', 'wheelchair'].map((name) => crowd.loadCharacter(castFile(name))),
    );
  });
  afterAll(() => scene.getEngine().dispose());

  it('so a wheelchair turns in arcs, never side-steps, and arrives', () => {
    const npc = crowd.spawn({ character: wheelchair, position: at(0, 0, 0), facing: 0, speed: 1.2 });
    crowd.goThrough(npc, [at(0, 0, 4), at(4, 0, 4), at(0, 0, -2)]);
    run(30, () => {
      const { vx, vz, facing, turnRate } = crowd.getPose(npc);
      expect(Math.abs(vx * Math.cos(facing) - vz * Math.sin(facing))).toBeLessThan(0.12);
      if (Math.hypot(vx, vz) > 0.7) expect(Math.hypot(vx, vz) / Math.abs(turnRate)).toBeGreaterThan(0.5);
    });
    expect(crowd.getState(npc)).toBe('idle');
    expect(crowd.getPosition(npc).z).toBeCloseTo(-2, 0);
  });

  it('so an old person starts slowly', () => {
    const [quick, slow] = [citizen, elder].map((character, lane) => {
      const npc = crowd.spawn({ character, position: at(-5 - 5 * lane, 0, -10), facing: 0, speed: 1 });
      crowd.goTo(npc, at(-5 - 5 * lane, 0, 10));
      return npc;
    });
    run(0.6);
    expect(crowd.getVelocity(slow).z).toBeLessThan(0.75 * crowd.getVelocity(quick).z);
    run(5);
    expect(crowd.getVelocity(slow).z).toBeCloseTo(1, 1);
  });

  it('and clips on the spot make no map to drive by', () => {
    const npc = crowd.spawn({ character: citizen, position: at(9, 0, 9) });
    expect(() => driveByMobilityMap(crowd, npc)).toThrow(/0 steps with root motion/);
    expect(() => driveByMobilityMap(crowd, crowd.spawn({ position: at(9, 0, 5) }))).toThrow(/has no character/);
  });
});

describe.skipIf(!process.env.FOOTFALL_OUTSIDE)('motion capture', () => {
  let stage;
  beforeAll(async () => (stage = await openCapture(process.env.FOOTFALL_OUTSIDE)));
  afterAll(() => stage.scene.getEngine().dispose());

  it('is sorted by its motion', () => {
    const roles = Object.fromEntries(
      stage.character.clips.map(({ name, role, speed }) => [name.slice(6), [role, +speed.toFixed(1)]]),
    );
    expect(roles).toMatchObject({
      stand: ['idle', 0],
      walk_slow: ['walk', 1.1],
      walk_brisk: ['walk', 1.7],
      jog: ['run', 2.8],
      walk_backward: ['backward', 1],
      walk_turn_left: ['turn', 0.9],
      walk_start: ['start', 1],
      walk_stop: ['stop', 0.7],
    });
  });

  it.each(Object.keys(SCENES))("walks Casburn's %s by its own steps", (name) => {
    const { left, recordedShare, clips, deepestOverlap, footSlide } = playScene(stage, SCENES[name]);
    expect(left).toBe(SCENES[name].starts.length);
    expect(recordedShare).toBeGreaterThan(0.6);
    expect(clips).toBeGreaterThan(5);
    expect(deepestOverlap).toBeLessThan(0.08);
    expect(footSlide).toBeLessThanOrEqual(0.02);
  });

  it('arrives, and can be stopped', () => {
    const { crowd, character, run } = stage;
    const npc = crowd.spawn({ character, position: at(-3, 0, -18), speed: 1.3 });
    const drive = driveByMobilityMap(crowd, npc);
    crowd.goTo(npc, at(3, 0, -10));
    run(4);
    expect(drive.clip).toMatch(/walk/);
    run(8);
    expect(Math.hypot(crowd.getPosition(npc).x - 3, crowd.getPosition(npc).z + 10)).toBeLessThan(0.3);
    crowd.goTo(npc, at(-3, 0, -18));
    drive.stop();
    run(4, () => void expect(drive.clip).toBeUndefined());
  });
});
