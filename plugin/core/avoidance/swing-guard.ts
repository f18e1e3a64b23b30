// The contact guard for the ends of a long body, which a turn swings about. An end that would meet a wall or a
// neighbour stays where it is, and the body turns about that end instead; with no room for that, it does not turn.
import type { Stride } from '../locomotion/stride.ts';
import { copySpot, Spot } from '../navigation/spot.ts';
import { SENSE } from '../perception/tuning.ts';
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import { alert, wake } from '../world/entities.ts';
import { spines } from '../world/spines.ts';
import type { Reads, Writes } from './state.ts';

/** An end closes on a wall or a neighbour no faster than in this many seconds. */
const SWING_TIME = 0.25;
/** The fastest that a body shifts its middle to keep an end clear, m/s. */
const SHIFT_SPEED = 0.6;
/** Fully impatient, a body leans this far into those who keep it from turning, so that they give ground, m. */
const LEAN = 0.04;
/** Held up for this many seconds of the timetable, longer than a turn about takes, a body is wedged. */
const WEDGED_TIME = 14;
/** The points of the spine that are kept out of walls, from -1 at the tail to 1 at the nose. */
const PROBES = [1, -1, 0.5, -0.5];

const [probe, tip] = [new Spot(), new Spot()];

/** Changes the velocity so that the spine stays on the navmesh, which is a radius from the walls already. */
export function keepEndsOffWalls(
  sim: Reads<'next' | 'shape' | 'motion' | 'order' | 'choice' | 'rightOfWay' | 'progress' | 'navigation'>,
  stride: Stride,
): void {
  const { entity, spot } = stride;
  const facingX = sim.next.facingX[entity];
  const facingZ = sim.next.facingZ[entity];
  const turn = sim.motion.turnRate[entity] * SWING_TIME;
  const scale = sim.shape.spine[entity] / Math.sqrt(1 + turn * turn);
  let x = 0;
  let z = 0;
  let deepest = 0;
  for (let i = 0; i < PROBES.length; i++) {
    tip.x = spot.x + stride.vx * SWING_TIME + PROBES[i] * scale * (facingX + turn * facingZ);
    tip.z = spot.z + stride.vz * SWING_TIME + PROBES[i] * scale * (facingZ - turn * facingX);
    copySpot(spot, probe);
    sim.navigation.surface.slide(probe, tip, sim.motion.filter[entity]);
    x += probe.x - tip.x;
    z += probe.z - tip.z;
    deepest = Math.max(deepest, (probe.x - tip.x) * (probe.x - tip.x) + (probe.z - tip.z) * (probe.z - tip.z));
  }
  if (deepest === 0) return;
  // Opposite walls cancel, which centres a body that has no room.
  const share = Math.sqrt(deepest / Math.max(deepest, x * x + z * z)) / SWING_TIME;
  x *= share;
  z *= share;
  // The route has room for the body's width only. Where it is too tight for its length, the route wins in the end.
  const kind = sim.order.kind[entity];
  if (kind === OrderKind.walk || kind === OrderKind.follow) {
    const { headingX, headingZ } = sim.choice;
    const against = sim.rightOfWay.impatience[entity] * Math.min(0, x * headingX[entity] + z * headingZ[entity]);
    const firm = sim.progress.held[entity] > WEDGED_TIME ? 0 : 1;
    x = firm * (x - against * headingX[entity]);
    z = firm * (z - against * headingZ[entity]);
  }
  const along = stride.vx * facingX + stride.vz * facingZ;
  const across = stride.vx * facingZ - stride.vz * facingX;
  const forward = Math.max(
    Math.min(along, -SHIFT_SPEED),
    Math.min(Math.max(along, SHIFT_SPEED), along + x * facingX + z * facingZ),
  );
  const sideways = Math.max(
    Math.min(across, -SHIFT_SPEED),
    Math.min(Math.max(across, SHIFT_SPEED), across + x * facingZ - z * facingX),
  );
  stride.vx = forward * facingX + sideways * facingZ;
  stride.vz = forward * facingZ - sideways * facingX;
}

/** Measures the spines of the NPC, facing as it will after this tick, and of a contact. */
function measureTurned(sim: Reads<'next' | 'shape'>, entity: number): void {
  spines.ownX = sim.shape.spine[entity] * sim.next.facingX[entity];
  spines.ownZ = sim.shape.spine[entity] * sim.next.facingZ[entity];
  spines.measure();
}

/** Changes the velocity to make up for what this tick's turn takes from each gap, and to get out of an overlap. */
export function shiftFromContacts(sim: Reads<'current' | 'next' | 'shape' | 'traits'>, stride: Stride): void {
  const { entity } = stride;
  for (let i = 0; i < stride.contacts; i++) {
    spines.load(sim, sim.current, entity, stride.other[i]);
    spines.measure();
    const before = spines.distance;
    measureTurned(sim, entity);
    const turned = spines.distance < before && spines.distance > 0;
    const normalX = turned ? spines.x / spines.distance : stride.normalX[i];
    const normalZ = turned ? spines.z / spines.distance : stride.normalZ[i];
    const gap = sim.traits.givesWay[entity] ? stride.gap[i] : Math.max(0, stride.gap[i]);
    const receding = Math.max(0, stride.otherX[i] * normalX + stride.otherZ[i] * normalZ);
    const allowed = Math.max(-SHIFT_SPEED, gap / SWING_TIME + receding - Math.max(0, before - spines.distance) / TICK);
    const excess = Math.max(0, stride.vx * normalX + stride.vz * normalZ - allowed);
    stride.vx -= excess * normalX;
    stride.vz -= excess * normalZ;
  }
}

/** The last resort, once the step is made: takes back as much of the turn as would go into someone. */
export function stopSwing(
  sim: Reads<'current' | 'shape' | 'rightOfWay'> & Writes<'next' | 'motion'>,
  stride: Stride,
): void {
  const { entity, spot } = stride;
  const { current, next } = sim;
  const lean = LEAN * sim.rightOfWay.impatience[entity];
  let keep = 1;
  for (let i = 0; i < stride.contacts; i++) {
    spines.load(sim, current, entity, stride.other[i]);
    spines.centreX -= spot.x - current.x[entity];
    spines.centreZ -= spot.z - current.z[entity];
    spines.measure();
    const unturned = spines.distance;
    measureTurned(sim, entity);
    const taken = unturned - spines.distance;
    const gap = unturned - sim.shape.radius[entity] - sim.shape.radius[stride.other[i]];
    // The other may be turning too, so each takes half.
    const allowed = 0.5 * Math.max(0, gap + SENSE.shoulderGive + lean);
    if (taken <= allowed) continue;
    keep = Math.min(keep, allowed / taken);
    wake(sim, stride.other[i]);
    alert(sim, stride.other[i]);
  }
  if (keep === 1) return;
  const x = current.facingX[entity] + keep * (next.facingX[entity] - current.facingX[entity]);
  const z = current.facingZ[entity] + keep * (next.facingZ[entity] - current.facingZ[entity]);
  const inverse = 1 / Math.sqrt(x * x + z * z);
  next.facingX[entity] = x * inverse;
  next.facingZ[entity] = z * inverse;
  sim.motion.turnRate[entity] *= keep;
}
