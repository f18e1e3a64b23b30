/** How far from the navmesh a spawn or teleport may lie, m. */
export const SNAP_REACH = 3;

/** Searched by `npm run fit`. */
export const ROUTE = {
  /** Metres kept from a corner beyond the body's radius. */
  cornerClearance: 0.485,
  /** Seconds before a corner at which the turn starts. */
  cornerLead: 0.796,
  /** The share of its pace that an NPC drops at a blind right-angled corner. */
  cornerCare: 0.135,
  /** In a narrow gap: the share of its play that is used, and the metres beyond it that are aimed at. */
  gapPlay: 0.746,
  gapLead: 0.271,
  /** Metres by which that aim is drawn back for each metre that the NPC is out of line. */
  gapSquaring: 1.03,
  /** Metres of the route ahead over which the course is taken. */
  courseLength: 3.33,
};
