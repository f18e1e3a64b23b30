// A view into one NPC's mind. It thinks the last wish through again on scratch space, and changes nothing.
import { listSections } from '../avoidance/sections.ts';
import { Lane } from '../avoidance/state.ts';
import { weighThreats } from '../avoidance/threat-weights.ts';
import { setMargins } from '../avoidance/wish.ts';
import { FOOT_LEAD, FOOT_SPREAD } from '../locomotion/gait.ts';
import { LEAST_STEP_SPEED } from '../locomotion/tuning.ts';
import { selectThreats } from '../perception/memory.ts';
import { positionOf } from '../perception/nearby.ts';
import { findVisible } from '../perception/view.ts';
import { beginDecision } from '../simulation/decide.ts';
import type { Reads, Simulation } from '../simulation/state.ts';
import { length } from '../support/maths.ts';
import { handleOf } from '../world/entities.ts';
import type { Mind } from './types.ts';

const FOOTFALLS = 4;

function predictFootfalls(sim: Reads<'current' | 'shape' | 'choice' | 'gait'>, entity: number): Mind['footfalls'] {
  const { current, choice } = sim;
  const [vx, vz] = [choice.vx[entity], choice.vz[entity]];
  if (length(vx, vz) < LEAST_STEP_SPEED) return [];
  const steps = 2 * current.phase[entity];
  const cadence = sim.gait.cadence[entity];
  return Array.from({ length: FOOTFALLS }, (_, i) => {
    const step = Math.floor(steps) + 1 + i;
    const right = step % 2 === 1;
    const time = (step - steps) / cadence;
    const lead = time + FOOT_LEAD / cadence;
    const side = (right === sim.rightHanded ? -1 : 1) * FOOT_SPREAD * sim.shape.height[entity];
    const x = current.x[entity] + vx * lead + side * current.facingZ[entity];
    const z = current.z[entity] + vz * lead - side * current.facingX[entity];
    return { foot: right ? 'right' : 'left', position: { x, y: current.y[entity], z }, time };
  });
}

export function readMind(sim: Simulation, entity: number): Mind {
  const { decision, choice } = sim;
  const { threats } = decision;
  beginDecision(sim, decision, entity);
  decision.extensions = 0;
  decision.wishX = choice.wishX[entity];
  decision.wishZ = choice.wishZ[entity];
  decision.lastX = choice.vx[entity];
  decision.lastZ = choice.vz[entity];
  decision.pace = length(decision.wishX, decision.wishZ);
  decision.stopsIn = Infinity;
  decision.inFile = sim.rightOfWay.lane[entity] === Lane.single ? 1 : 0;
  findVisible(sim, decision);
  setMargins(sim, decision);
  selectThreats(sim, decision);
  weighThreats(sim, decision);
  return {
    wish: { x: decision.wishX, y: 0, z: decision.wishZ },
    choice: { x: decision.lastX, y: 0, z: decision.lastZ },
    sections: listSections(sim, decision),
    neighbours: Array.from(threats.entity.subarray(0, threats.count), (other, i) => ({
      id: handleOf(sim, other),
      position: positionOf(sim, other),
      velocity: { x: threats.vx[i], y: 0, z: threats.vz[i] },
      radius: sim.shape.radius[other],
    })),
    density: decision.density,
    range: decision.range,
    horizon: decision.horizon,
    footfalls: predictFootfalls(sim, entity),
  };
}
