// The choice: a fan of orientation sections, a few telling speeds in each, and the cheapest of them.
import type { Decision } from '../perception/decision.ts';
import { CAUTION_RADIUS, CRITICAL_RADIUS } from '../perception/tuning.ts';
import { cos, sin } from '../support/maths.ts';
import { scratch } from '../support/scratch.ts';
import type { Section } from '../world/types.ts';
import { addMobilityCost } from './mobility-cost.ts';
import type { Reads } from './state.ts';
import { priceThreats, Ray, solveCriticalSpeeds } from './threats.ts';
import { AVOID } from './tuning.ts';

/** Degrees to either side, finest straight ahead. */
const FAN = [0, 3, 7, 12, 19, 28, 42, 62, 90, 125, 165];
const FAN_SIN = Float64Array.from(FAN, (degrees) => sin((degrees * Math.PI) / 180));
const FAN_COS = Float64Array.from(FAN, (degrees) => cos((degrees * Math.PI) / 180));
/** The speed offered in a direction in which the NPC has no wish to go, m/s. */
const SIDE_STEP = 0.35;
/** The pace at which departures cost what `AVOID` says, m/s. */
const USUAL_PACE = 1.3;

const ray = new Ray();
/** The wish as a direction and a speed, and the weights of departing from it. */
const want = scratch({ x: 0.5, z: 0.5, speed: 0.5, topSpeed: 0.5, brake: 0.5, hurry: 0.5, turn: 0.5, change: 0.5 });
/** The section in hand: the speed being offered, the most that walls and leaders allow, and its best so far. */
const section = { offer: 0.5, limit: 0.5, wallDistance: 0.5, speed: 0.5 };

function weighWish(sim: Reads<'traits' | 'mobility'>, decision: Decision): void {
  const { wishX, wishZ, entity } = decision;
  const speed = Math.sqrt(wishX * wishX + wishZ * wishZ);
  want.x = speed > 1e-6 ? wishX / speed : decision.headingX;
  want.z = speed > 1e-6 ? wishZ / speed : decision.headingZ;
  want.speed = speed;
  const free = Math.min(sim.traits.speed[entity], 1);
  want.topSpeed = Math.min(
    sim.mobility.forwardSpeed[entity],
    Math.max(speed * (1 + AVOID.hurry), speed < 0.1 ? free : SIDE_STEP),
  );

  // Sakuma's two stages: far off, steer and keep pace; close by, brake first.
  const early = Math.max(
    0,
    Math.min(1, (decision.threatDistance - CRITICAL_RADIUS) / (CAUTION_RADIUS - CRITICAL_RADIUS)),
  );
  const brake = AVOID.lateBrakeCost + early * (AVOID.earlyBrakeCost - AVOID.lateBrakeCost);
  const relative = USUAL_PACE / (USUAL_PACE + AVOID.relativeCost * (Math.max(speed, 0.4) - USUAL_PACE));
  want.turn = relative * relative;
  want.brake = want.turn * brake * (1 + AVOID.impatientDrive * decision.impatience);
  want.hurry = speed < 0.1 ? want.turn : want.turn * AVOID.hurryCost;
  want.change = want.turn * AVOID.changeCost;
}

/** Prices the speed on offer along the ray, and keeps it if it is the best yet. */
function offer(sim: Reads<'current' | 'motion' | 'mobility'>, decision: Decision): void {
  const { option, best } = decision;
  const vx = ray.x * section.offer;
  const vz = ray.z * section.offer;
  const along = vx * want.x + vz * want.z - want.speed;
  const across = vx * want.z - vz * want.x;
  const changeX = vx - decision.lastX;
  const changeZ = vz - decision.lastZ;
  option.vx = vx;
  option.vz = vz;
  option.worst = -1;
  option.cost =
    (along < 0 ? want.brake : want.hurry) * along * along +
    want.turn * across * across +
    want.change * (changeX * changeX + changeZ * changeZ);
  if (option.cost >= best.cost) return;
  priceThreats(decision);
  if (option.cost < best.cost) addMobilityCost(sim, decision);
  if (option.cost >= best.cost) return;
  best.vx = vx;
  best.vz = vz;
  best.cost = option.cost;
  section.speed = section.offer;
}

/** The most speed that the wall, and the time gap to whoever leads, allow along the ray. */
function limitSpeed(decision: Decision): void {
  const { walls, threats } = decision;
  let limit = want.topSpeed;
  section.wallDistance = Infinity;
  if (walls.count > 0) {
    walls.probeX = ray.x;
    walls.probeZ = ray.z;
    walls.margin = AVOID.wallSlack;
    walls.cast();
    section.wallDistance = walls.distance;
    // A long body that turns off its way meets the wall with its nose.
    if (decision.spine > 0) {
      const nose = decision.spine * Math.abs(ray.x * want.z - ray.z * want.x);
      walls.distance = Math.max(0, walls.distance - nose);
    }
    if (walls.distance < decision.stopsIn) limit = Math.min(limit, walls.distance / AVOID.wallTime);
  }
  for (let i = 0; i < threats.count; i++) {
    const approach = threats.approach[i];
    if (approach >= limit) continue;
    const along = threats.x[i] * ray.x + threats.z[i] * ray.z;
    if (along <= 0) continue;
    const across = Math.abs(threats.x[i] * ray.z - threats.z[i] * ray.x);
    const inLine = Math.min(1, 1 - (across / threats.contact[i] - AVOID.gapCore - decision.inFile) / AVOID.gapFade);
    if (inLine <= 0) continue;
    // Going at a slant closes the gap more slowly; but in single file it leads nowhere, and earns nothing.
    const slant = 1 + (1 - decision.inFile) * (Math.sqrt(along * along + across * across) / along - 1);
    const allowed = Math.min(want.topSpeed, approach * slant);
    limit = Math.min(limit, inLine * allowed + (1 - inLine) * want.topSpeed);
  }
  section.limit = limit;
}

/** Tries the ray's speeds. Returns false when even an empty way there could not beat the best. */
function trySection(sim: Reads<'current' | 'motion' | 'mobility'>, decision: Decision): boolean {
  const { lastX, lastZ, best, option } = decision;
  const along = ray.x * want.x + ray.z * want.z;
  const stiffness = want.brake * along * along + want.turn * (1 - along * along) + want.change;
  const pull = Math.max(0, want.brake * along * want.speed + want.change * (ray.x * lastX + ray.z * lastZ));
  const standing = want.brake * want.speed * want.speed + want.change * (lastX * lastX + lastZ * lastZ);
  if (standing - (pull * pull) / stiffness > best.cost) return false;

  limitSpeed(decision);
  const easiest = Math.min(section.limit, pull / stiffness);
  ray.passBehindSpeed = ray.passAheadSpeed = Infinity;
  section.offer = easiest;
  offer(sim, decision);
  const { worst } = option;
  if (worst < 0) return true;
  solveCriticalSpeeds(decision, worst, ray);
  section.offer = Math.max(Math.min(ray.passBehindSpeed, easiest), 0.35 * easiest);
  offer(sim, decision);
  section.offer = 0.5 * (section.offer + easiest);
  offer(sim, decision);
  if (ray.passAheadSpeed < 1.5 * section.limit || easiest < SIDE_STEP) {
    section.offer = Math.min(section.limit, ray.passAheadSpeed === Infinity ? SIDE_STEP : ray.passAheadSpeed);
    offer(sim, decision);
  }
  return true;
}

/** Metres to the nearest neighbour whom the wish would bring too close. */
function findNearestThreat(decision: Decision): void {
  const { threats, option, best } = decision;
  option.vx = decision.wishX;
  option.vz = decision.wishZ;
  option.cost = 0;
  best.cost = Infinity;
  priceThreats(decision);
  const { worst } = option;
  best.worst = worst;
  decision.threatDistance =
    worst < 0 ? Infinity : Math.sqrt(threats.x[worst] * threats.x[worst] + threats.z[worst] * threats.z[worst]);
}

/** The fan is centred on what the NPC would choose if it were alone, so that the price rises steadily to each side. */
const centre = scratch({ x: 0.5, z: 0.5 });

function openFan(sim: Reads<'traits' | 'mobility'>, decision: Decision): void {
  findNearestThreat(decision);
  weighWish(sim, decision);
  const { lastX, lastZ } = decision;
  const along =
    (want.brake * want.speed + want.change * (lastX * want.x + lastZ * want.z)) / (want.brake + want.change);
  const across = (want.change * (lastX * want.z - lastZ * want.x)) / (want.turn + want.change);
  const speed = Math.sqrt(along * along + across * across);
  centre.x = speed > 1e-6 ? (along * want.x + across * want.z) / speed : want.x;
  centre.z = speed > 1e-6 ? (along * want.z - across * want.x) / speed : want.z;
}

function aimRay(index: number, side: number): void {
  const sine = side * FAN_SIN[index];
  ray.x = centre.x * FAN_COS[index] + centre.z * sine;
  ray.z = centre.z * FAN_COS[index] - centre.x * sine;
}

/** Fills `decision.best`. Its `worst` is the threat being avoided. */
export function searchSections(sim: Reads<'current' | 'motion' | 'traits' | 'mobility'>, decision: Decision): void {
  openFan(sim, decision);
  aimRay(0, 1);
  trySection(sim, decision);
  section.offer = 0;
  offer(sim, decision);
  let right = true;
  let left = true;
  for (let index = 1; index < FAN.length && (right || left); index++) {
    if (right) {
      aimRay(index, 1);
      right = trySection(sim, decision);
    }
    if (left) {
      aimRay(index, -1);
      left = trySection(sim, decision);
    }
  }
}

/** Every section priced in full, with none passed over, for a view into the NPC's mind. */
export function listSections(sim: Reads<'current' | 'motion' | 'traits' | 'mobility'>, decision: Decision): Section[] {
  openFan(sim, decision);
  const sections: Section[] = [];
  for (let i = 1 - FAN.length; i < FAN.length; i++) {
    aimRay(Math.abs(i), i < 0 ? -1 : 1);
    decision.best.cost = Infinity;
    trySection(sim, decision);
    const { passBehindSpeed, passAheadSpeed } = ray;
    const { wallDistance, speed } = section;
    sections.push({
      direction: Math.atan2(ray.x, ray.z),
      passBehindSpeed,
      passAheadSpeed,
      wallDistance,
      speed,
      cost: decision.best.cost,
    });
  }
  return sections;
}
