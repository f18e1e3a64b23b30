// The NPC who is deciding, as a road sees them. One object is reused for all.

/** Metres from a kerb or a lane's edge within which people judge the traffic. */
export const JUDGING = 1.2;
/** Metres between a waiting body and the kerb. */
export const KERB_GAP = 0.2;

/** The NPC in the road's frame; `entry` is the `s` at which its route steps off the kerb. */
export const own = { npc: 0, leader: 0, s: 0.5, t: 0.5, entry: 0.5, endsOnRoad: false };

/** Seeded with a handle, it gives that NPC's lasting habits. */
export const habit = { state: 0 };
