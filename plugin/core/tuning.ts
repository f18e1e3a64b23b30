// Every constant of the walking model. Those in `fitted` were found by `npm run fit`; the others come from the
// papers named, or from the body itself.

/** Seconds in one tick of the simulation. */
export const TICK = 1 / 20;
/** A tick is worked in this many slices, each for a share of the crowd, so that frames cost the same. */
export const SLICES = 3;
/** The most time, in seconds, that one update simulates. The rest of a longer frame is dropped. */
export const LONGEST_FRAME = 0.25;
/** Neighbours held in mind at once (Sakuma, Mukai and Kuriyama 2005). */
export const MEMORY_SIZE = 7;

export const given = {
  /** Seconds for which someone who left the view is still predicted (Sakuma). */
  memorySpan: 1.27,
  /** The critical and cautionary radii of personal space, m (Sakuma). */
  criticalRadius: 0.75,
  cautionRadius: 3.2,
  /** Bounds of the perception range, m (Bourgois 2012). */
  leastRange: 1.65,
  mostRange: 9,
  /** Seconds of its own walk that an NPC always looks over, however dense the crowd. */
  leastLookAhead: 2.2,
  /** People just behind are sensed within this many metres. */
  rearRange: 1.2,
  /** The density at which Weidmann's (1993) crowd stands still, people/m². */
  jamDensity: 5.4,
  /** How far from the navmesh a spawn or teleport may lie, m. */
  snapReach: 3,
  /** How near a target counts as there, m. */
  arrivalRadius: 0.3,
  /** Seconds over which the last stretch to a goal is eased out. */
  brakingTime: 0.3,
  /** Someone idle this near their spot, in metres, stays put. */
  homeRadius: 0.08,
  /** The pace of a return to one's spot, m/s. */
  homingSpeed: 0.7,
  /** Seconds over which the facing closes on the way of travel. */
  facingTime: 0.18,
  /** Slower than this, in m/s, the feet stay where they are. */
  leastStepSpeed: 0.08,
  /** At full urgency: the share added to the speed, and the share taken from gaps and from slowing in a crowd. */
  urgentSpeed: 0.4,
  urgentCloseness: 0.6,
};

export const fitted = {
  // Following the route
  /** Metres kept from a corner beyond the body's radius. */
  cornerClearance: 0.5,
  /** Seconds before a corner at which the turn starts. */
  cornerLead: 0.7,
  /** The share of its pace that an NPC drops at a blind right-angled corner. */
  cornerCare: 0.12,
  /** A wall nearer than this, in metres, bends the wish away by up to `wallShyness` radians. */
  wallComfort: 0.25,
  wallShyness: 0.15,
  /** A wall is approached no faster than (its distance + `wallSlack` metres) / `wallTime` seconds. */
  wallTime: 0.45,
  wallSlack: 0.2,

  // Pace
  /** Density is sensed over this many metres ahead. */
  densityRange: 2.6,
  /** Metres beyond the navmesh's edge that still count as room. */
  densityMargin: 0.1,
  /** Corrects for the empty space that one's own body leaves in the count. */
  densityGain: 0.92,
  /** What someone oncoming, and someone standing idle, adds to the density beside someone going the same way. */
  oncomingDensity: 0.4,
  idleDensity: 0.5,
  /** The share of a new density reading that is believed at each step, when it is higher and when lower. */
  densityUptake: 0.5,
  densityRelease: 0.9,
  /** A wall counts as lost room by this many times its squared cosine with the course, and at most wholly. */
  wallAlongside: 1.2,
  /** Weidmann's gamma, people/m². */
  slowingDensity: 1.913,
  /** The least share of its pace that density leaves an NPC. */
  leastPace: 0.2,
  /** The time gap applies in full to someone within `gapCore` body widths of one's line, and fades over `gapFade`. */
  gapCore: 0.3,
  gapFade: 0.4,
  /** Metres kept behind someone who stands in a queue. */
  queueGap: 0.1,
  /** The share of a leader's speed that a follower counts on. */
  leaderTrust: 0.9,
  /** Two people go the same way when the cosine between their courses, over `courseLength` metres, is above this. */
  sameWay: 0.1,
  courseLength: 3,
  /** The share of the profile's time gap that is kept with free room ahead, and the density at which all of it is. */
  gapShare: 0.25,
  gapDensity: 4,

  // Prediction
  /** Seconds looked ahead in the open, and the density that halves it. */
  horizon: 5,
  horizonDensity: 1,
  /** Seconds by which positions are led, to allow for the lag of a body behind its choice. */
  anticipation: 0.15,
  /** The share of the profile's personal space that is kept in the open, and the density that halves it. */
  comfortShare: 1,
  comfortDensity: 0.5,
  /** The share of personal space and horizon that full impatience gives up. */
  impatientCloseness: 0.6,
  /** Metres of near miss that one second of delay is worth, when neighbours are ranked for memory. */
  rankDelay: 0.25,

  // Costs, in units of a sideways departure of 1 m/s from the wish
  threatCost: 0.5,
  /** Added to the depth of a near miss before it is squared, so that a shallow one still has a price. */
  threatEdge: 0.3,
  /** Seconds added to the time to collision before dividing by it. */
  threatDelay: 0.5,
  /** The weight of someone behind, and of someone idle who will make way. */
  rearThreat: 0.3,
  idleThreat: 0.5,
  /** The weight of someone going the same way, in front and behind. */
  leaderThreat: 0.5,
  followerThreat: 0.05,
  /** Slowing down, with the threat in the cautionary and in the critical region. */
  earlyBrakeCost: 1.5,
  lateBrakeCost: 0.7,
  hurryCost: 2.5,
  /** The most that an NPC speeds up to pass ahead, as a share of its pace. */
  hurry: 0.2,
  /** Departing from the last choice. */
  changeCost: 0.5,
  /** The share of that cost which is waived for taking up speed again in a crowd. */
  resume: 0.9,
  /** What full impatience adds to the cost of slowing, as a share. */
  impatientDrive: 1.5,
  /** How far the cost of a departure is relative to the pace: 0 not at all, 1 wholly. */
  relativeCost: 0.5,

  // Manners
  /** Metres of extra room wanted to pass someone oncoming on the wrong side. */
  sideBias: 0.15,
  /** An oncoming stream bends the wish to the preferred side by up to `veer` radians. */
  veer: 0.7,
  /** The oncoming share of people in view at which veering starts, and the count that gives half of it. */
  veerOnset: 0.2,
  veerHalf: 1,
  /** The share of a new reading of the oncoming stream that is believed at each step. */
  veerUptake: 0.35,
  /** Metres to the proper side beyond which someone oncoming is no reason to veer. */
  veerWidth: 1,
  /** The share of the stream felt by those in front that is taken on trust. */
  veerRumour: 0.5,
  /** At a gap narrower than `veerGap` metres, veering falls to the share `gapVeer`. */
  veerGap: 1.5,
  gapVeer: 0.4,
  /** A crowd all to one side bends the wish to the other by this many radians. */
  spread: 0.5,
  /** Someone converging on a spot within `convergenceRange` metres counts as up to this many oncoming. */
  convergenceGain: 0.4,
  convergenceRange: 18,
  /** Progress under this share of the free pace counts as being held up. */
  stallPace: 0.2,
  /** Seconds of being held up that make an NPC fully impatient. */
  patience: 2,
  /** Seconds of being held up after which an NPC claims right of way. */
  claimAfter: 2.5,
  /** A gap is one lane wide when centres have less than this many body widths of play in it. */
  laneWidth: 1.15,
  /** Metres short of a one-lane gap at which an NPC waits for those coming out. */
  waitDistance: 1.5,
  /** Metres left beside whoever has right of way, and the gap within which one makes way for them. */
  yieldMargin: 0.1,
  yieldRange: 0.8,
  /** The speed of a step aside, m/s. */
  yieldSpeed: 0.55,

  // The contact guard
  /** Seconds over which the velocity closes on the choice. */
  easeTime: 0.27,
  /** A gap is closed no faster than in this many seconds, when the miss would be under `guardMargin` metres. */
  guardTime: 0.3,
  guardMargin: 0.03,
  /** The share of a correction that each of two people makes. */
  guardShare: 0.8,
  /** The same time for walls. */
  wallGuardTime: 0.35,
  /** Overlapping bodies part at this many times their overlap a second. */
  pushRate: 4,
  /** Nearer than this many metres to someone in front, an NPC edges back at up to `makeRoomSpeed` m/s. */
  makeRoomGap: 0.08,
  makeRoomSpeed: 0.3,
  /** Metres by which shoulders give: bodies may come this much closer than their radii say. */
  shoulderGive: 0.02,
};
