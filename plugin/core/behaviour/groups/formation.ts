// Walking together, after Moussaïd and others (2010): abreast in the open, a V in a crowd, a file where it is tight.
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import type { Reads } from '../../simulation/state.ts';
import { clamp, length, sin } from '../../support/maths.ts';
import { OrderKind } from '../../world/components.ts';
import { isSuspended } from '../../world/entities.ts';
import type { GroupState, Member } from './state.ts';

/** A group of n walks at (1.26 - 0.04 n) / 1.34 of its members' mean pace, and the slowest hurries by a tenth at most. */
const PACE = 1.26 / 1.34;
const PACE_PER_MEMBER = 0.04 / 1.34;
const SLOWEST_HURRY = 1.1;
/** Densities, people/m², at which the V is deepest, and between which it folds into a file. */
const V_DENSITY = 0.5;
const FILE_DENSITY = [1.1, 1.8];
/** The share of its width that a group gives up in a crowd, and each step of its V as a share of the spacing. */
const NARROWING = 0.17;
const V_DEPTH = [0.15, 0.55];
/** How far a follower drifts from its place, as a share of the spacing, and how fast, rad/s. */
const DRIFT = 0.25;
const DRIFT_RATE = 0.35;
/** The share of the way back to abreast that is made up in a second. */
const UNFOLDING = 0.5;
/** Metres ahead that walls count, and the sines of the bearings at which they are looked for. */
const WALL_LOOK = 2.5;
const WALL_RAYS = [1, 0.7, 0.4];
/** Radians by which the leader bears away from a wall, for each metre of room that its companions lack. */
const ROOM_LEAN = 0.45;
/** The leader starts to slow when someone is this many metres behind their place, and stands at the second figure. */
const LAG = [0.7, 4.5];
/** Seconds after which it stops waiting for a straggler, who goes on following. */
const PATIENCE = 25;
/** Seconds over which a follower regains its place, and the most that it hurries, as a multiple of its pace. */
const CATCH_UP_TIME = 1.1;
const CATCH_UP_PACE = 1.4;
/** The fastest that it moves across the group's way, m/s. */
const SIDLING = 0.55;
/** Metres from its place within which a follower walks straight there, and within which it does not bother. */
const IN_TOUCH = 6;
const NEAR_ENOUGH = 0.3;

const place = new Spot();
const room = { left: 0.5, right: 0.5 };
/** Where each member is, in the frame of the leader. */
const alongs = new Float64Array(8);
const acrosses = new Float64Array(8);

function measureRoom(group: GroupState, decision: Decision): void {
  const { walls } = decision;
  const { axisX, axisZ } = group;
  // The wider the group, the sooner it must start to fold.
  const look = WALL_LOOK + 1.3 * group.spacing * (group.members.length - 2);
  const ahead = Math.min(look, decision.stopsIn);
  room.left = room.right = Infinity;
  walls.margin = 0;
  for (let ray = 0; walls.count > 0 && ray < 2 * WALL_RAYS.length; ray++) {
    const sine = ray & 1 ? WALL_RAYS[ray >> 1] : -WALL_RAYS[ray >> 1];
    const cosine = Math.sqrt(1 - sine * sine);
    walls.probeX = axisX * cosine + axisZ * sine;
    walls.probeZ = axisZ * cosine - axisX * sine;
    walls.cast();
    if (!(walls.distance * cosine < ahead)) continue;
    if (sine > 0) room.right = Math.min(room.right, walls.distance * sine);
    else room.left = Math.min(room.left, -walls.distance * sine);
  }
  if (decision.gapDistance > look || decision.gapWidth === Infinity) return;
  room.left = Math.min(room.left, decision.gapWidth);
  room.right = Math.min(room.right, decision.gapWidth);
}

/** Each keeps the side that they are on, so nobody crosses in front of another. Returns the leader's index abreast. */
function assignColumns(sim: Reads<'current'>, { members, axisX, axisZ }: GroupState): number {
  const { x, z } = sim.current;
  const leader = members[0].entity;
  for (let i = 0; i < members.length; i++) {
    const { entity, column } = members[i];
    alongs[i] = (x[entity] - x[leader]) * axisX + (z[entity] - z[leader]) * axisZ;
    acrosses[i] = (x[entity] - x[leader]) * axisZ - (z[entity] - z[leader]) * axisX + 0.3 * column + 1e-6 * i;
  }
  let own = 0;
  for (let i = 0; i < members.length; i++) {
    let index = 0;
    for (let j = 0; j < members.length; j++) if (acrosses[j] < acrosses[i]) index++;
    if (i === 0) own = index;
    members[i].column = index - own;
  }
  return own;
}

function arrange(sim: Reads<'current' | 'shape' | 'senses'>, group: GroupState, decision: Decision): void {
  const { members, spacing } = group;
  const own = assignColumns(sim, group);
  const density = sim.senses.density[decision.entity];
  const crowding = Math.min(1, density / V_DENSITY);
  const packed = clamp((density - FILE_DENSITY[0]) / (FILE_DENSITY[1] - FILE_DENSITY[0]), 0, 1);
  let widest = 0;
  let longest = 0;
  for (let i = 0; i < members.length; i++) {
    widest = Math.max(widest, sim.shape.radius[members[i].entity]);
    longest = Math.max(longest, sim.shape.spine[members[i].entity]);
  }
  const step = Math.max(spacing * (1 - NARROWING * crowding), 2 * widest + 0.15);
  const depth = spacing * (V_DEPTH[0] + (V_DEPTH[1] - V_DEPTH[0]) * crowding);
  const middle = (members.length - 1) / 2 - own;
  measureRoom(group, decision);

  for (let i = 1; i < members.length; i++) {
    const member = members[i];
    const wanted = Math.abs(member.column) * step;
    const free = member.column > 0 ? Math.min(room.right, group.roomRight) : Math.min(room.left, group.roomLeft);
    const lacking = clamp((wanted - free - 0.1) / (0.5 * step), 0, 1);
    member.fold = Math.max(packed, lacking, member.fold - UNFOLDING * decision.elapsed);
  }
  for (let i = 1; i < members.length; i++) {
    const member = members[i];
    const { fold, column } = member;
    let inFile = 1;
    for (let j = 1; j < members.length; j++) if (alongs[j] > alongs[i]) inFile += members[j].fold;
    // The V opens forward, so that all can see each other. People drop back before they step in.
    const back = Math.min(1, 1.6 * fold);
    member.along =
      (1 - back) * depth * (Math.abs(column - middle) - Math.abs(middle)) - back * inFile * (step + 2 * longest + 0.1);
    member.across = (1 - fold) * column * step;
    // Friends do not march: each drifts a little ahead and behind, at a rate of their own.
    const phase = sim.clock.time * DRIFT_RATE * (1 + 0.23 * i) + 2.4 * member.entity;
    member.along += (1 - back) * DRIFT * spacing * sin(phase);
  }

  const spareLeft = Math.min(2, room.left - own * step);
  const spareRight = Math.min(2, room.right - (members.length - 1 - own) * step);
  const shift =
    Math.min(Math.max(0, -spareLeft), Math.max(0, spareRight)) -
    Math.min(Math.max(0, -spareRight), Math.max(0, spareLeft));
  if (shift === 0 || decision.gapWidth < step) return;
  const lean = ROOM_LEAN * clamp(shift, -1, 1) * Math.min(1, decision.stopsIn / (2 * WALL_LOOK));
  const { headingX, headingZ } = decision;
  const scale = 1 / Math.sqrt(1 + lean * lean);
  decision.headingX = scale * (headingX + lean * headingZ);
  decision.headingZ = scale * (headingZ - lean * headingX);
}

/** The leader sets the shape and the pace, and waits for stragglers. */
export function lead(
  sim: Reads<'current' | 'shape' | 'motion' | 'traits' | 'order' | 'choice' | 'mobility' | 'senses'>,
  group: GroupState,
  decision: Decision,
): void {
  const { members } = group;
  const { entity, spot } = decision;
  if (sim.order.kind[entity] === OrderKind.idle) return;
  const turn = Math.min(1, 1.5 * decision.elapsed + (sim.choice.wishX[entity] === 0 ? 1 : 0));
  const axisX = group.axisX + turn * (decision.headingX - group.axisX);
  const axisZ = group.axisZ + turn * (decision.headingZ - group.axisZ);
  const size = length(axisX, axisZ);
  group.axisX = size > 0.1 ? axisX / size : decision.headingX;
  group.axisZ = size > 0.1 ? axisZ / size : decision.headingZ;
  arrange(sim, group, decision);

  let sum = 0;
  let slowest = Infinity;
  let lag = 0;
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    const other = member.entity;
    sum += sim.traits.speed[other];
    slowest = Math.min(slowest, SLOWEST_HURRY * sim.traits.speed[other], 0.9 * sim.mobility.forwardSpeed[other]);
    const distance = length(sim.current.x[other] - spot.x, sim.current.z[other] - spot.z);
    // Whoever is in front will be caught up with.
    if (i > 0 && !isSuspended(sim, other) && (alongs[i] < member.along || distance > IN_TOUCH))
      lag = Math.max(lag, member.along - alongs[i], distance - length(member.along, member.across));
  }
  const pace = Math.min(slowest, ((PACE - PACE_PER_MEMBER * members.length) * sum) / members.length);
  const waiting = clamp((lag - LAG[0]) / (LAG[1] - LAG[0]), 0, 1);
  if (waiting > 0.8) group.waitedFor += decision.elapsed;
  else if (waiting < 0.3) group.waitedFor = 0;
  const share = group.waitedFor > PATIENCE ? 1 : waiting > 0.9 ? 0 : 1 - waiting;
  const steered = sim.order.kind[entity] === OrderKind.steer;
  decision.pace = share * (steered ? decision.pace : (decision.pace * pace) / (sim.traits.speed[entity] || 1));
}

/** A follower matches the leader's step and closes on its own place; with that out of sight, it takes the route. */
export function followLeader(
  sim: Reads<'current' | 'motion' | 'traits' | 'order' | 'choice' | 'mobility' | 'navigation'>,
  group: GroupState,
  member: Member,
  decision: Decision,
): void {
  const { entity, spot } = decision;
  if (sim.order.kind[entity] !== OrderKind.follow) return;
  const { axisX, axisZ } = group;
  const leader = group.members[0].entity;
  const vx = sim.choice.vx[leader];
  const vz = sim.choice.vz[leader];
  const speed = length(vx, vz);
  const most = Math.min(
    sim.mobility.forwardSpeed[entity],
    Math.max(CATCH_UP_PACE * sim.traits.speed[entity], 1.2 * speed),
  );
  place.x = sim.current.x[leader] + member.along * axisX + member.across * axisZ;
  place.z = sim.current.z[leader] + member.along * axisZ - member.across * axisX;
  const x = place.x - spot.x;
  const z = place.z - spot.z;
  const distance = length(x, z);
  const direct =
    distance < IN_TOUCH &&
    !(decision.guided && (decision.guide.link !== 0 || (decision.guide.turn !== 0 && member.fold > 0.5))) &&
    sim.navigation.surface.sees(spot, place, sim.motion.filter[entity]) &&
    Math.abs(place.y - sim.current.y[leader]) < sim.navigation.agentHeight;
  if (!direct) {
    if (!decision.guided) return;
    const spare = decision.guide.distanceLeft - Math.max(group.spacing, -member.along);
    decision.pace = clamp(speed + spare / CATCH_UP_TIME, 0, most);
    return;
  }
  let wishX = vx + x / CATCH_UP_TIME;
  let wishZ = vz + z / CATCH_UP_TIME;
  // Nobody walks back to a place that is coming their way.
  const short = 0.55 * speed - (wishX * axisX + wishZ * axisZ);
  if (short > 0 && speed > 0.1 && x * axisX + z * axisZ > -IN_TOUCH / 1.5) {
    wishX += short * axisX;
    wishZ += short * axisZ;
  }
  // Changing sides or falling in behind is done at a slant, not by turning off.
  const aside = (x * axisZ - z * axisX) / CATCH_UP_TIME;
  const excess = distance < IN_TOUCH / 1.5 ? aside - clamp(aside, -SIDLING, SIDLING) : 0;
  wishX -= excess * axisZ;
  wishZ += excess * axisX;
  const pace = length(wishX, wishZ);
  const stands = pace < 0.1 || (speed < 0.1 && distance < NEAR_ENOUGH);
  decision.headingX = stands ? axisX : wishX / pace;
  decision.headingZ = stands ? axisZ : wishZ / pace;
  decision.pace = stands ? 0 : Math.min(most, pace);
  decision.bendX = decision.bendZ = 0;
  decision.stopsIn = decision.gapWidth = decision.gapDistance = Infinity;
}
