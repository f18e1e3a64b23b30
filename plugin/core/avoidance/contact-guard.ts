// The contact guard: between decisions, a cheap limit on how fast an NPC closes on people and walls.
import { MOST_CONTACTS, type Stride } from '../locomotion/stride.ts';
import { GUARDED_WALLS } from '../locomotion/tuning.ts';
import { SENSE } from '../perception/tuning.ts';
import { STOREY } from '../perception/view.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Kind, OrderKind } from '../world/components.ts';
import { alert, wake } from '../world/entities.ts';
import { spines } from '../world/spines.ts';
import type { Reads, Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** People are watched within this gap, in metres, plus this many seconds of the NPC's own travel. */
const WATCHED_GAP = 0.25;
const WATCHED_TIME = 0.42;
/** The last resort: bodies may overlap this far, in metres, and close on that in no less than this many seconds. */
const SQUASH = 0.012;
const SQUASH_TIME = 0.1;
/** Someone with a wall at their back turns their shoulders, and may squeeze by this far in, m. */
const WALL_SQUASH = 0.04;
/** A correction of over this many m/s brings the next decision forward, if the last is this many seconds old. */
const ALARM = 0.6;
const ALARM_REST = 0.2;

/** Someone held up and slower than this, in m/s, is wedged. */
const WEDGED_SPEED = 0.15;

/** For the contact whose `spines` were just measured: its nearest point swings as it turns, and a flank is hard to miss. */
function addFlanks(sim: Reads<'motion'>, stride: Stride, i: number): void {
  const swing = spines.other * sim.motion.turnRate[stride.other[i]];
  // A swing away may be cut short, and is not counted on.
  if (swing * (spines.otherZ * stride.normalX[i] - spines.otherX * stride.normalZ[i]) < 0) {
    stride.otherX[i] += swing * spines.otherZ;
    stride.otherZ[i] -= swing * spines.otherX;
  }
  stride.contact[i] +=
    (1 - Math.abs(spines.own)) * Math.abs(spines.ownX * stride.normalZ[i] - spines.ownZ * stride.normalX[i]) +
    (1 - Math.abs(spines.other)) * Math.abs(spines.otherX * stride.normalZ[i] - spines.otherZ * stride.normalX[i]);
}

export function findContacts(sim: Reads<'current' | 'shape' | 'motion' | 'grid' | 'navigation'>, stride: Stride): void {
  const { grid } = sim;
  const { entity, spot } = stride;
  const { x: ownX, y: ownY, z: ownZ } = spot;
  const radius = sim.shape.radius[entity];
  const watched = radius + WATCHED_GAP + WATCHED_TIME * stride.speed;
  const reach = watched + sim.shape.spine[entity] + grid.largestRadius;
  const anyLong = grid.longestSpine > 0;
  grid.minX = ownX - reach;
  grid.maxX = ownX + reach;
  grid.minZ = ownZ - reach;
  grid.maxZ = ownZ + reach;
  const filled = grid.select();
  const { entries, entities, spans } = grid;
  let count = 0;
  for (let span = 0; span < filled; span += 2) {
    for (let entry = spans[span], end = spans[span + 1]; entry < end; entry++) {
      const at = 8 * entry;
      let x = entries[at] - ownX;
      let z = entries[at + 1] - ownZ;
      if (anyLong) {
        if (x * x + z * z > reach * reach) continue;
        spines.load(sim, sim.current, entity, entities[entry]);
        spines.centreX = x;
        spines.centreZ = z;
        spines.measure();
        x = spines.x;
        z = spines.z;
      }
      const squared = x * x + z * z;
      const limit = watched + entries[at + 3];
      if (squared > limit * limit || entities[entry] === entity || count === MOST_CONTACTS) continue;
      if (Math.abs(entries[at + 2] - ownY) > STOREY * Math.max(sim.shape.height[entity], sim.navigation.agentHeight))
        continue;
      const distance = Math.sqrt(squared);
      // Two on the very same spot part along a line that their ids agree on.
      const same = distance < 1e-3;
      const sign = entities[entry] > entity ? 1 : -1;
      const slant = (entities[entry] + entity) & 1 ? 0.6 : -0.6;
      stride.normalX[count] = same ? sign * 0.8 : x / distance;
      stride.normalZ[count] = same ? sign * slant : z / distance;
      stride.contact[count] = radius + entries[at + 3] - SENSE.shoulderGive;
      stride.gap[count] = distance - stride.contact[count];
      stride.otherX[count] = entries[at + 4];
      stride.otherZ[count] = entries[at + 5];
      stride.other[count] = entities[entry];
      if (anyLong) addFlanks(sim, stride, count);
      count++;
    }
  }
  stride.contacts = count;
}

/**
 * Discs that converge on a door wedge into an arch. Of two who go the same way, the one behind therefore edges off
 * the one in front, who is never held by it; so the very front of a crowd can always move.
 */
function makeRoom(sim: Reads<'order' | 'choice' | 'rightOfWay'>, stride: Stride): void {
  const { courseX, courseZ } = sim.choice;
  const { entity } = stride;
  if (sim.order.kind[entity] === OrderKind.idle) return;
  for (let i = 0; i < stride.contacts; i++) {
    const other = stride.other[i];
    if (stride.gap[i] >= AVOID.makeRoomGap || sim.order.kind[other] === OrderKind.idle) continue;
    if (courseX[entity] * courseX[other] + courseZ[entity] * courseZ[other] <= AVOID.sameWay) continue;
    const normalX = stride.normalX[i];
    const normalZ = stride.normalZ[i];
    if (normalX * (courseX[entity] + courseX[other]) + normalZ * (courseZ[entity] + courseZ[other]) <= 0) continue;
    const nearness = Math.min(1, 1 - stride.gap[i] / AVOID.makeRoomGap);
    const receding = Math.max(0, stride.otherX[i] * normalX + stride.otherZ[i] * normalZ);
    const excess = stride.targetX * normalX + stride.targetZ * normalZ - receding + AVOID.makeRoomSpeed;
    if (excess <= 0) continue;
    stride.targetX -= nearness * excess * normalX;
    stride.targetZ -= nearness * excess * normalZ;
    // Two abreast in a door cannot part sideways. Once both have stopped, the one behind drops back.
    const wedged =
      nearness *
      Math.min(1, sim.rightOfWay.heldFor[other]) *
      Math.max(0, 1 - (Math.abs(stride.otherX[i]) + Math.abs(stride.otherZ[i])) / WEDGED_SPEED);
    const forward = stride.targetX * courseX[entity] + stride.targetZ * courseZ[entity] + AVOID.makeRoomSpeed;
    if (forward <= 0) continue;
    stride.targetX -= wedged * forward * courseX[entity];
    stride.targetZ -= wedged * forward * courseZ[entity];
  }
}

/** Trims the target velocity where it would close too fast on someone whom it is not going to miss. */
export function guardPeople(
  sim: Reads<'identity' | 'traits' | 'order' | 'rightOfWay'> & Writes<'motion' | 'choice' | 'contact'>,
  stride: Stride,
): void {
  const { entity } = stride;
  const movable = sim.traits.givesWay[entity] === 1;
  let { targetX, targetZ } = stride;
  let pushX = 0;
  let pushZ = 0;
  let tight = false;
  for (let i = 0; i < stride.contacts; i++) {
    const normalX = stride.normalX[i];
    const normalZ = stride.normalZ[i];
    const gap = stride.gap[i];
    if (gap < AVOID.makeRoomGap) {
      tight = true;
      sim.contact.touching[entity] = 1;
      alert(sim, entity);
      alert(sim, stride.other[i]);
    }
    if (gap < 0) {
      wake(sim, stride.other[i]);
      pushX += normalX * gap;
      pushZ += normalZ * gap;
    }
    const ux = targetX - stride.otherX[i];
    const uz = targetZ - stride.otherZ[i];
    const closing = ux * normalX + uz * normalZ;
    const excess = closing - Math.max(0, gap) / AVOID.guardTime;
    if (excess <= 0) continue;
    const contact = stride.contact[i];
    const miss = ((gap + contact) * Math.abs(ux * normalZ - uz * normalX)) / Math.sqrt(ux * ux + uz * uz);
    const threat = Math.min(1, (contact + AVOID.guardMargin - miss) / (2 * AVOID.guardMargin));
    if (threat <= 0) continue;
    alert(sim, entity);
    alert(sim, stride.other[i]);
    // Another NPC brakes too, so this one need only stop coming. A body will not, so it gets out of the way.
    const own = Math.max(0, targetX * normalX + targetZ * normalZ);
    const isBody = sim.identity.kind[stride.other[i]] === Kind.body;
    const cut = threat * (isBody && movable ? excess : Math.min(own, AVOID.guardShare * excess));
    targetX -= cut * normalX;
    targetZ -= cut * normalZ;
    if (
      cut > ALARM &&
      sim.choice.cause[entity] === Cause.none &&
      sim.clock.time - sim.choice.decidedAt[entity] > ALARM_REST
    ) {
      sim.choice.cause[entity] = Cause.threat;
    }
  }
  const rate = movable ? AVOID.pushRate : 0;
  stride.targetX = targetX + rate * pushX;
  stride.targetZ = targetZ + rate * pushZ;
  if (tight && movable) makeRoom(sim, stride);
}

/** Trims the target velocity where it would run into one of the walls noted at the last decision. */
export function guardWalls(sim: Reads<'boundary'>, stride: Stride): void {
  const { walls, wallCount } = sim.boundary;
  const { entity, spot } = stride;
  for (let at = 4 * GUARDED_WALLS * entity, end = at + 4 * wallCount[entity]; at < end; at += 4) {
    const x = walls[at] - spot.x;
    const z = walls[at + 1] - spot.z;
    const dx = walls[at + 2] - walls[at];
    const dz = walls[at + 3] - walls[at + 1];
    // All three are scaled by the wall's length.
    const closing = stride.targetX * dz - stride.targetZ * dx;
    const height = x * dz - z * dx;
    const excess = closing - Math.max(0, height) / AVOID.wallGuardTime;
    if (excess <= 0 || height < -1e-3) continue;
    const squared = dx * dx + dz * dz;
    const time = Math.max(0, height) / closing;
    const along = (stride.targetX * time - x) * dx + (stride.targetZ * time - z) * dz;
    if (along < 0 || along > squared) continue;
    stride.targetX -= (excess * dz) / squared;
    stride.targetZ += (excess * dx) / squared;
  }
}

/**
 * The last resort, on the velocity itself: whatever easing allows, bodies do not sink into each other. The first
 * pass slides along each contact; what that turns into another contact, the second takes off the speed.
 */
export function stopShort(stride: Stride): void {
  let { vx, vz } = stride;
  let slid = false;
  for (let pass = 0; pass === 0 || (pass === 1 && slid); pass++) {
    for (let i = 0; i < stride.contacts; i++) {
      const normalX = stride.normalX[i];
      const normalZ = stride.normalZ[i];
      const own = vx * normalX + vz * normalZ;
      const receding = Math.max(0, stride.otherX[i] * normalX + stride.otherZ[i] * normalZ);
      const allowed = Math.max(0, (stride.gap[i] + SQUASH) / SQUASH_TIME + receding);
      if (own <= allowed) continue;
      slid = true;
      const keep = pass === 0 ? 1 : allowed / own;
      const cut = pass === 0 ? own - allowed : 0;
      vx = keep * vx - cut * normalX;
      vz = keep * vz - cut * normalZ;
    }
  }
  stride.vx = vx;
  stride.vz = vz;
}

/** A wall can turn a step that slid past someone back into them. Shortens such a step, and says whether it did. */
export function stopAtPinch(stride: Stride): boolean {
  let keep = 1;
  for (let i = 0; i < stride.contacts; i++) {
    const own = stride.vx * stride.normalX[i] + stride.vz * stride.normalZ[i];
    const receding = Math.max(0, stride.otherX[i] * stride.normalX[i] + stride.otherZ[i] * stride.normalZ[i]);
    const allowed = Math.max(0, (stride.gap[i] + WALL_SQUASH) / TICK + receding);
    if (keep * own > allowed) keep = allowed / own;
  }
  stride.vx *= keep;
  stride.vz *= keep;
  return keep < 1;
}
