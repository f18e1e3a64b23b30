/** Neighbours held in mind at once (Sakuma, Mukai and Kuriyama 2005). */
export const MEMORY_SIZE = 7;
/** The critical and cautionary radii of personal space, m (Sakuma). */
export const CRITICAL_RADIUS = 0.75;
export const CAUTION_RADIUS = 3.2;

/** Searched by `npm run fit`. */
export const SENSE = {
  /** Density is sensed over this many metres ahead. */
  densityRange: 2.51,
  /** Metres beyond the navmesh's edge that still count as room. */
  densityMargin: 0.0541,
  /** Corrects for the empty space that one's own body leaves in the count. */
  densityGain: 0.879,
  /** What someone oncoming, and someone standing idle, adds to the density beside someone going the same way. */
  oncomingDensity: 0.125,
  idleDensity: 0.576,
  /** The share of a new density reading that is believed at each step, when it is higher and when lower. */
  densityUptake: 0.63,
  densityRelease: 0.951,
  /** A wall counts as lost room by this many times its squared cosine with the course, and at most wholly. */
  wallAlongside: 1.25,
  /** Walls that leave under this share of the room make a single file. */
  fileRoom: 0.415,
  /** Seconds by which positions are led, to allow for the lag of a body behind its choice. */
  anticipation: 0.194,
  /** Metres of near miss that one second of delay is worth, when neighbours are ranked for memory. */
  rankDelay: 0.223,
  /** The share of a new reading of the oncoming stream that is believed at each step. */
  veerUptake: 0.481,
  /** Metres to the proper side beyond which someone oncoming is no reason to veer. */
  veerWidth: 0.874,
  /** The share of the stream felt by those in front that is taken on trust. */
  veerRelay: 0.65,
  /** Someone converging on a spot within `convergenceRange` metres counts as up to this many oncoming. */
  convergenceGain: 1.19,
  convergenceRange: 19.9,
  /** Converging takes more people than this. */
  convergenceOnset: 1.51,
  /** Metres by which shoulders give: bodies may come this much closer than their radii say. */
  shoulderGive: 0.0239,
};
