// The NPC who is deciding, as a road sees them. One object is reused for all.

/** Metres from the kerb within which people react to a road. */
export const ROAD_RANGE = 5;
/** A route goes onto the road when it gets this many metres past the kerb. */
export const ONTO_ROAD = 0.4;
/** Metres from a kerb or a lane's edge within which people judge the traffic. */
export const LOOKING_RANGE = 1.2;
/** Metres between a waiting body and the kerb. */
export const KERB_GAP = 0.2;

/** The NPC, and its route, in the road's frame. */
export const own = {
  npc: 0,
  leader: 0,
  s: 0.5,
  t: 0.5,
  /** The `s` at which the route steps off the kerb, and that of its corner at the far kerb, or NaN with none. */
  entry: 0.5,
  exit: 0.5,
  endsOnRoad: false,
  /** To get round something, the route goes into a lane and back, or no further than the gutter. */
  skirts: false,
  inGutter: false,
};

/** Seeded with a handle, it gives that NPC's lasting habits. */
export const habit = { state: 0 };
