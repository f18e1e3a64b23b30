// The short way through a tick. Most of a crowd is in plain stride with no one close, and a decision can tell that
// it will stay so until the next one. Such an NPC cruises: it eases toward its choice, and needs no guard or limits.
import { Spot } from '../navigation/spot.ts';
import { TICK } from '../world/clock.ts';
import { Guard, Kind, Mode, OrderKind, type ReadonlyFrame } from '../world/components.ts';
import { PROBE_PERIOD } from '../world/detail.ts';
import { cadenceAt, landFoot, type SteppingState, updateSqueeze } from './gait.ts';
import { readSpot, writeSpot } from './spots.ts';
import type { Reads, Writes } from './state.ts';
import { FACING_TIME, MOVE, TURN_UPTAKE } from './tuning.ts';

type CruisingState = Reads<
  'previous' | 'current' | 'traits' | 'order' | 'choice' | 'detail' | 'mobility' | 'boundary' | 'curves' | 'navigation'
> &
  Writes<'next' | 'motion' | 'gait' | 'stride'>;

/** Seconds by which the next decision is sure to have come, for each footstep until it. */
const STEP_TIME = 0.75;
/** Cruising takes at least this speed, m/s, and a choice within this tangent of the facing. */
const LEAST_SPEED = 0.6;
const MOST_SLANT = 0.3;
/** Cruising eases as a person does, so a prompt body must first be within this many m/s of its choice. */
const SETTLED = 0.1;
/** Stairs and steep ramps, climbed at over this many m/s, change the steps. */
const MOST_CLIMB = 0.15;
/** A character that steps this many times faster than its speed asks is still on stairs, or in a turn. */
const QUICKENED = 1.15;
/** The last stretch to a goal, which is walked the long way, starts up to this many metres out, plus a second's walk or the room to brake. */
const LAST_STRETCH = 1;

/** Lets the NPC cruise until its next decision, if its choice is a plain stride through open space. `frame` has its newest place. */
export function planCruise(sim: CruisingState, entity: number, frame: ReadonlyFrame): void {
  const { motion, order, mobility, choice, stride } = sim;
  motion.cruiseTicks[entity] = motion.freeTicks[entity] = 0;
  if (sim.boundary.wallCount[entity] > 0 || order.kind[entity] === OrderKind.idle) return;
  const vx = choice.vx[entity];
  const vz = choice.vz[entity];
  const along = vx * frame.facingX[entity] + vz * frame.facingZ[entity];
  const across = vx * frame.facingZ[entity] - vz * frame.facingX[entity];
  const change = Math.abs(vx - motion.vx[entity]) + Math.abs(vz - motion.vz[entity]);
  if (along < LEAST_SPEED || Math.abs(across) > MOST_SLANT * along) return;
  if (change > mobility.start[entity] * MOVE.easeTime || mobility.turnRadius[entity] > 0) return;
  if (mobility.sideSpeed[entity] < Math.abs(across)) return;
  if (Math.abs(across) > mobility.turnRate[entity] * FACING_TIME * along) return;
  if (mobility.promptness[entity] > 0 && change > SETTLED) return;
  if (Math.abs(sim.current.y[entity] - sim.previous.y[entity]) > MOST_CLIMB * TICK) return;
  const seconds = STEP_TIME * (1 + sim.detail.skip[entity]);
  if (order.closing[entity]) {
    const x = order.endX[entity] - frame.x[entity];
    const z = order.endZ[entity] - frame.z[entity];
    const braking = Math.max(1, along / sim.traits.acceleration[entity]);
    const reach = along * (seconds + braking) + order.within[entity] + LAST_STRETCH;
    if (x * x + z * z < reach * reach) return;
  }

  stride.entity = entity;
  stride.speed = Math.sqrt(along * along + across * across);
  cadenceAt(sim, stride);
  if (sim.gait.curve[entity] !== 0 && sim.gait.cadence[entity] > QUICKENED * stride.cadence) return;
  sim.gait.chosenCadence[entity] = stride.cadence;
  motion.cruiseTicks[entity] = Math.round(seconds / TICK);
}

/** The step of the present velocity, and that of the chosen one. Easing keeps every later step between the two. */
const [present, chosen] = [new Spot(), new Spot()];

/** Takes a tick's step along the navmesh, and works out how many more can do without it. */
function stepOnMesh(sim: CruisingState, entity: number): void {
  const { current, next, motion, choice } = sim;
  const { spot, to } = sim.stride;
  const { surface } = sim.navigation;
  present.x = motion.vx[entity] * TICK;
  present.z = motion.vz[entity] * TICK;
  chosen.x = choice.vx[entity] * TICK;
  chosen.z = choice.vz[entity] * TICK;
  readSpot(sim, current, entity, spot);
  to.x = spot.x + present.x;
  to.z = spot.z + present.z;
  surface.slide(spot, to, motion.filter[entity]);
  writeSpot(sim, next, entity, spot);
  const hindered = spot.x !== to.x || spot.z !== to.z;
  if (hindered || Math.abs(spot.y - current.y[entity]) > MOST_CLIMB * TICK) motion.cruiseTicks[entity] = 0;
  motion.freeTicks[entity] = surface.countSafeSteps(spot, present, chosen, motion.cruiseTicks[entity]);
}

export function cruiseAll(sim: CruisingState & SteppingState & Reads<'active'>, from: number, to: number): void {
  const { stride, current, next, motion } = sim;
  const { spot } = stride;
  const { npcs } = sim.active;
  const { kind } = sim.identity;
  const { guard } = sim.detail;
  const { cruiseTicks, freeTicks, guardFrom, guardUntil, mode, vx, vz, turnRate, movedAt } = motion;
  const { vx: chosenX, vz: chosenZ } = sim.choice;
  const { cadence, chosenCadence, squeeze } = sim.gait;
  const { x, y, z, facingX, facingZ, phase } = current;
  const { x: nextX, y: nextY, z: nextZ, facingX: nextFacingX, facingZ: nextFacingZ, phase: nextPhase } = next;
  const { tick } = sim.clock;
  const easing = TICK / MOVE.easeTime;
  const turning = TURN_UPTAKE / FACING_TIME;
  stride.contacts = 0;
  const steadiness = 1 - TURN_UPTAKE;

  for (let i = from; i < to; i++) {
    const entity = npcs[i];
    if (cruiseTicks[entity] === 0 || mode[entity] !== Mode.awake || kind[entity] !== Kind.npc) continue;
    cruiseTicks[entity]--;
    if (guard[entity] !== Guard.off && tick < guardUntil[entity] && tick >= guardFrom[entity]) continue;
    if (guard[entity] === Guard.probing && (tick + entity) % PROBE_PERIOD === 0) continue;
    movedAt[entity] = tick + 1;

    const targetX = chosenX[entity];
    const targetZ = chosenZ[entity];
    const velocityX = vx[entity] + easing * (targetX - vx[entity]);
    const velocityZ = vz[entity] + easing * (targetZ - vz[entity]);
    vx[entity] = velocityX;
    vz[entity] = velocityZ;
    if (freeTicks[entity] === 0) stepOnMesh(sim, entity);
    else {
      freeTicks[entity]--;
      nextX[entity] = x[entity] + velocityX * TICK;
      nextY[entity] = y[entity];
      nextZ[entity] = z[entity] + velocityZ * TICK;
    }

    const forwardX = facingX[entity];
    const forwardZ = facingZ[entity];
    const error = (targetX * forwardZ - targetZ * forwardX) / (targetX * forwardX + targetZ * forwardZ);
    const rate = steadiness * turnRate[entity] + turning * error;
    const turnedX = forwardX + rate * TICK * forwardZ;
    const turnedZ = forwardZ - rate * TICK * forwardX;
    // One Newton step for the inverse of a length that is already close to 1.
    const inverse = 1.5 - 0.5 * (turnedX * turnedX + turnedZ * turnedZ);
    turnRate[entity] = rate;
    nextFacingX[entity] = turnedX * inverse;
    nextFacingZ[entity] = turnedZ * inverse;

    stride.entity = entity;
    if (squeeze[entity] !== 0) updateSqueeze(sim, stride);
    cadence[entity] += easing * (chosenCadence[entity] - cadence[entity]);
    const advanced = Math.fround(phase[entity] + 0.5 * TICK * cadence[entity]);
    nextPhase[entity] = advanced >= 1 ? advanced - 1 : advanced;
    if (advanced < 0.5 || (advanced < 1 && phase[entity] >= 0.5)) continue;
    readSpot(sim, next, entity, spot);
    stride.vx = velocityX;
    stride.vz = velocityZ;
    stride.speed = Math.sqrt(velocityX * velocityX + velocityZ * velocityZ);
    landFoot(sim, stride);
  }
}
