// A group is walked round, not through: wherever one is met, both parties predict each other as single wide bodies.
import type { Decision } from '../../perception/decision.ts';
import type { Reads } from '../../simulation/state.ts';
import { OrderKind } from '../../world/components.ts';
import { isSuspended } from '../../world/entities.ts';
import type { GroupState } from './state.ts';

/** The weight of a whole party, beside one oncoming person's. */
const PARTY_WEIGHT = 2.5;
/** Metres wanted between the outermost bodies of two parties, and between companions. */
const PARTY_GAP = 0.2;
const COMPANION_GAP = 0.06;
/** A group narrows for those it will meet within this many seconds, counting on this many m/s of swerving until then. */
const NARROWING_TIME = 4;
const NARROWING_SLACK = 0.1;
/** The weight of the gap between two companions, and the metres within which it counts. */
const GAP_WEIGHT = 10;
const GAP_RANGE = 3;
/** A member this many spacings from its place has strayed, and leaves a gap that anyone may take. */
const STRAYED = 2.5;
/** In a crowd as dense as this, in people/m², nobody can spare the room. */
const TOO_DENSE = 1.6;

/** A party's extent across the line of relative motion (normalX, normalZ), and its mean distance along that line. */
const extent = { normalX: 0.5, normalZ: 0.5, least: 0.5, most: 0.5, along: 0.5 };
const met: (GroupState | undefined)[] = Array.from({ length: 16 });

function measure(
  sim: Reads<'current' | 'shape' | 'motion'>,
  decision: Decision,
  entity: number,
  group: GroupState | undefined,
): void {
  const { x, z } = sim.current;
  const { normalX, normalZ } = extent;
  const size = group ? group.members.length : 1;
  const reach = group ? (STRAYED + size / 2) * group.spacing : 0;
  let count = 0;
  extent.least = Infinity;
  extent.most = -Infinity;
  extent.along = 0;
  for (let i = 0; i < size; i++) {
    const member = group ? group.members[i].entity : entity;
    const offX = x[member] - x[entity];
    const offZ = z[member] - z[entity];
    if (offX * offX + offZ * offZ > reach * reach || isSuspended(sim, member)) continue;
    const dx = x[member] - decision.spot.x;
    const dz = z[member] - decision.spot.z;
    const across = dx * normalX + dz * normalZ;
    extent.least = Math.min(extent.least, across - sim.shape.radius[member]);
    extent.most = Math.max(extent.most, across + sim.shape.radius[member]);
    extent.along += dz * normalX - dx * normalZ;
    count++;
  }
  extent.along /= count;
}

/** Companions need little room from each other, and only in file do they keep a time gap. */
function relax(decision: Decision, index: (GroupState | undefined)[], own: GroupState): void {
  const { threats } = decision;
  for (let i = 0; i < threats.count; i++) {
    if (index[threats.entity[i]] !== own) continue;
    threats.room[i] = Math.min(threats.room[i], threats.contact[i] + COMPANION_GAP);
    threats.bias[i] = 0;
    const aside = Math.abs(threats.x[i] * decision.headingZ - threats.z[i] * decision.headingX);
    threats.approach[i] = aside < threats.contact[i] ? 2 * threats.approach[i] : Infinity;
  }
}

/** Close by, the gap between two companions is as good as a third person. */
function blockGapInGroup(
  sim: Reads<'current' | 'motion' | 'choice'>,
  decision: Decision,
  { members, spacing }: GroupState,
): void {
  const { threats, spot } = decision;
  const { x, z } = sim.current;
  let nearest = GAP_RANGE * GAP_RANGE;
  let threat = -1;
  for (let i = 1; i < members.length; i++) {
    for (let j = 0; j < i; j++) {
      const a = members[i].entity;
      const b = members[j].entity;
      if (isSuspended(sim, a) || isSuspended(sim, b)) continue;
      const width = Math.sqrt((x[a] - x[b]) * (x[a] - x[b]) + (z[a] - z[b]) * (z[a] - z[b]));
      const dx = (x[a] + x[b]) / 2 - spot.x;
      const dz = (z[a] + z[b]) / 2 - spot.z;
      if (width > STRAYED * spacing || dx * dx + dz * dz >= nearest) continue;
      nearest = dx * dx + dz * dz;
      if (threat < 0 && (threat = threats.add()) < 0) return;
      threats.x[threat] = dx;
      threats.z[threat] = dz;
      threats.vx[threat] = (sim.choice.vx[a] + sim.choice.vx[b]) / 2;
      threats.vz[threat] = (sim.choice.vz[a] + sim.choice.vz[b]) / 2;
      threats.room[threat] = threats.contact[threat] = Math.min(width / 2 + decision.radius, Math.sqrt(nearest));
      threats.weight[threat] = GAP_WEIGHT * (1 - decision.density / TOO_DENSE) * (1 - decision.impatience);
    }
  }
}

function predictParty(
  sim: Reads<'current' | 'shape' | 'motion' | 'choice' | 'grid'>,
  decision: Decision,
  seenAs: number,
  own?: GroupState,
  theirs?: GroupState,
): void {
  const { entity, seen, threats } = decision;
  const other = sim.grid.entities[seen.entry[seenAs]];
  const guide = theirs ? theirs.members[0].entity : other;
  const ux = decision.wishX - sim.choice.vx[guide];
  const uz = decision.wishZ - sim.choice.vz[guide];
  const speed = Math.sqrt(ux * ux + uz * uz);
  if (speed < 0.05) return;
  const normalX = (extent.normalX = uz / speed);
  const normalZ = (extent.normalZ = -ux / speed);
  measure(sim, decision, entity, own);
  const { least, most, along: ownAlong } = extent;
  measure(sim, decision, other, theirs);
  const contact = (most - least + extent.most - extent.least) / 2;
  const across = (extent.least + extent.most - least - most) / 2;
  const along = extent.along - ownAlong;
  if (along <= 0 || Math.abs(across) > contact + 0.8 || along - contact > speed * decision.horizon) return;
  if (own?.members[0].entity === entity && along < NARROWING_TIME * speed) {
    // Whoever would not get past them abreast falls in behind. The normal may point to either side of the group.
    const right = across * (normalX * own.axisZ - normalZ * own.axisX) > 0;
    const free = (across > 0 ? extent.least : -extent.most) - decision.radius + NARROWING_SLACK * (along / speed);
    if (right) own.roomRight = Math.min(own.roomRight, free);
    else own.roomLeft = Math.min(own.roomLeft, free);
  }
  if (theirs) blockGapInGroup(sim, decision, theirs);
  const threat = threats.add();
  if (threat < 0) return;
  threats.x[threat] = across * normalX - along * normalZ;
  threats.z[threat] = across * normalZ + along * normalX;
  threats.vx[threat] = sim.choice.vx[guide];
  threats.vz[threat] = sim.choice.vz[guide];
  threats.room[threat] = Math.min(contact + PARTY_GAP, Math.sqrt(across * across + along * along));
  threats.contact[threat] = Math.min(contact, threats.room[threat]);
  // Keeping clear of a group is the first thing that crowding and impatience wear away.
  threats.weight[threat] = (PARTY_WEIGHT * (1 - decision.density / TOO_DENSE) * (1 - decision.impatience)) / contact;
}

export function avoidGroups(
  sim: Reads<'current' | 'shape' | 'motion' | 'order' | 'choice' | 'grid'>,
  index: (GroupState | undefined)[],
  decision: Decision,
): void {
  const { entity, seen } = decision;
  const own = index[entity];
  if (own) relax(decision, index, own);
  if (own?.members[0].entity === entity) own.roomLeft = own.roomRight = Infinity;
  if (decision.density >= TOO_DENSE || decision.pace === 0 || sim.order.kind[entity] === OrderKind.idle) return;
  let count = 0;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const theirs = other < index.length ? index[other] : undefined;
    if (theirs === own || seen.ahead[i] <= 0) continue;
    if (theirs) {
      let known = 0;
      while (known < count && met[known] !== theirs) known++;
      if (known < count || count === met.length) continue;
      met[count++] = theirs;
    }
    predictParty(sim, decision, i, own, theirs);
  }
  met.fill(undefined, 0, count);
}
