/** Searched by `npm run fit`. */
export const AVOID = {
  // Following the route
  /** A wall nearer than this, in metres, bends the wish away by up to `wallShyness` radians. */
  wallComfort: 0.269,
  wallShyness: 0.055,
  /** A wall is approached no faster than (its distance + `wallSlack` metres) / `wallTime` seconds. */
  wallTime: 0.442,
  wallSlack: 0.182,

  // Pace
  /** Weidmann's gamma, people/m². */
  slowingDensity: 1.9,
  /** The least share of its pace that density leaves an NPC. */
  leastPace: 0.144,
  /** The time gap applies in full to someone within `gapCore` body widths of one's line, and fades over `gapFade`. */
  gapCore: 0.207,
  gapFade: 0.436,
  /** Metres kept behind someone who stands in a queue. */
  queueGap: 0.1,
  /** The share of a leader's speed that a follower counts on. */
  leaderTrust: 0.735,
  /** Two people go the same way when the cosine between their courses, over `courseLength` metres, is above this. */
  sameWay: 0.1,
  /** The share of the profile's time gap that is kept with free room ahead, and the density at which all of it is. */
  gapShare: 0.191,
  gapDensity: 4.25,
  /** The share of the profile's time gap that is kept in single file. */
  fileGapShare: 0.674,
  /** People take turns from `mergeRange` metres before a gap with under `mergeWidth` metres of play. */
  mergeRange: 1.87,
  mergeWidth: 0.978,
  /** The headway at a gap with no play, as a share of the time gap; and seconds for each metre that the first has left. */
  mergeHeadway: 1.13,
  mergeLead: 0.839,
  /** The share of the slowing by density that is shaken off to keep one's turn. */
  mergeDrive: 0.455,
  /** How much the headway shortens for each body width of play. */
  mergeOverlap: 0.436,

  // Prediction
  /** Seconds looked ahead in the open, and the density that halves it. */
  horizon: 4.68,
  horizonDensity: 1.33,
  /** The share of the profile's personal space that is kept in the open, and the density that halves it. */
  comfortShare: 1.1,
  comfortDensity: 0.396,
  /** The share of personal space and horizon that full impatience gives up. */
  impatientCloseness: 0.549,

  // Costs, in units of a sideways departure of 1 m/s from the wish
  threatCost: 0.426,
  /** Added to the depth of a near miss before it is squared, so that a shallow one still has a price. */
  threatEdge: 0.315,
  /** Seconds added to the time to collision before dividing by it. */
  threatDelay: 0.498,
  /** The weight of someone behind, and of someone idle who will make way. */
  rearThreat: 0.286,
  idleThreat: 0.439,
  /** The weight of someone going the same way, in front and behind. */
  leaderThreat: 0.41,
  followerThreat: 0.102,
  /** Slowing down, with the threat in the cautionary and in the critical region. */
  earlyBrakeCost: 1.64,
  lateBrakeCost: 0.578,
  hurryCost: 2.3,
  /** The most that an NPC speeds up to pass ahead, as a share of its pace. */
  hurry: 0.193,
  /** Departing from the last choice. */
  changeCost: 0.471,
  /** The share of that cost which is waived for taking up speed again in a crowd. */
  resume: 0.825,
  /** What full impatience adds to the cost of slowing, as a share. */
  impatientDrive: 1.08,
  /** How far the cost of a departure is relative to the pace: 0 not at all, 1 wholly. */
  relativeCost: 0.614,

  // Passing and right of way
  /** Metres of extra room wanted to pass someone oncoming on the wrong side. */
  sideBias: 0.106,
  /** An oncoming stream bends the wish to the preferred side by up to `veer` radians. */
  veer: 0.809,
  /** The oncoming share of people in view at which veering starts, and the count that gives half of it. */
  veerOnset: 1.1,
  veerHalf: 1.13,
  /** At a gap narrower than `veerGap` metres, veering falls to the share `gapVeer`. */
  veerGap: 1.42,
  gapVeer: 0.351,
  /** No lean is made toward an obstacle within this many metres. */
  leanLook: 2.17,
  /** A crowd all to one side bends the wish to the other by this many radians. */
  spread: 0.869,
  /** Progress under this share of the free pace counts as being held up. */
  stallPace: 0.217,
  /** Seconds of being held up that make an NPC fully impatient. */
  patience: 1.34,
  /** Seconds of being held up after which an NPC claims right of way. */
  claimAfter: 3.15,
  /** A gap is one lane wide when centres have less than this many body widths of play in it. */
  laneWidth: 1.15,
  /** With less than this, two can just pass, but a crowd at its mouth would plug it. */
  tightWidth: 1.9,
  /** Metres short of a one-lane gap at which an NPC waits for those coming out. */
  waitDistance: 2.86,
  /** Seconds that it goes on waiting, in case another follows. */
  waitLinger: 0.889,
  /** Metres left beside the way of those coming out. */
  waitMargin: 0.426,
  /** Metres left beside whoever has right of way, and the gap within which one makes way for them. */
  yieldMargin: 0.112,
  yieldRange: 0.812,
  /** The speed of a step aside, m/s. */
  yieldSpeed: 0.551,

  // The contact guard
  /** A gap is closed no faster than in this many seconds, when the miss would be under `guardMargin` metres. */
  guardTime: 0.366,
  guardMargin: 0.0287,
  /** The share of a correction that each of two people makes. */
  guardShare: 0.846,
  /** The same time for walls. */
  wallGuardTime: 0.435,
  /** Overlapping bodies part at this many times their overlap a second. */
  pushRate: 3.49,
  /** Nearer than this many metres to someone in front, an NPC edges back at up to `makeRoomSpeed` m/s. */
  makeRoomGap: 0.109,
  makeRoomSpeed: 0.275,
};
