// Each part of the model passes a check that fails when the part is switched off.
import { describe, expect, it } from 'vitest';
import { corridorTrial, runTrial } from '../../plugin/analysis/scene/trials.ts';
import { buildScene, footfall, play } from '../scenes/index.ts';
import { weidmannSpeed } from './weidmann-curve.ts';

const levels = new Map();

describe('memory', () => {
  /** The seconds for which someone just overtaken, and so out of view, is still predicted to walk on. */
  async function recalledFor(features) {
    let seconds = 0;
    await play(buildScene('overtake'), footfall({ features, levels }), ({ simulation: { crowd }, present }) => {
      if (present.length < 2) return;
      const { x } = crowd.getPosition(present[0].agent);
      const [other] = crowd.getMind(present[0].agent).neighbours;
      if (other && other.position.x < x - 0.2 && other.velocity.x > 1) seconds += 1 / 60;
    });
    return seconds;
  }

  it('keeps predicting someone who has left the view, for a moment', async () => {
    const seconds = await recalledFor({});
    expect(seconds).toBeGreaterThan(0.3);
    expect(seconds).toBeLessThan(2);
  });

  it('does not when it is off', async () => expect(await recalledFor({ memory: false })).toBe(0));
});

describe('pace by density', () => {
  async function excessSpeed(features) {
    const { density, speed } = await runTrial(corridorTrial(2), footfall({ features, levels }));
    return speed - weidmannSpeed(density);
  }

  it("keeps a dense crowd on Weidmann's curve", async () => expect(Math.abs(await excessSpeed({}))).toBeLessThan(0.15));

  it('does not when it is off', async () => expect(await excessSpeed({ paceByDensity: false })).toBeGreaterThan(0.15));
});

describe('perception range', () => {
  async function examinedInADecision(features) {
    let counters;
    const scene = { ...corridorTrial(1).scene, limit: 6 };
    await play(scene, footfall({ features, levels }), ({ simulation }) => (counters = simulation.crowd.getCounters()));
    return counters.percepts / counters.decisions;
  }

  it('leaves few neighbours to examine in a crowd', async () => expect(await examinedInADecision({})).toBeLessThan(15));

  it('does not when it is off', async () =>
    expect(await examinedInADecision({ perceptionRange: false })).toBeGreaterThan(15));
});
