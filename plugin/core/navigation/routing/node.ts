/** A search node's numbers: the string's last bend, the cost to there, the funnel's two sides, and the estimate of the whole. */
export const ROOT_X = 0,
  ROOT_Z = 1;
export const COST = 2,
  LEFT_X = 3,
  LEFT_Z = 4,
  RIGHT_X = 5,
  RIGHT_Z = 6,
  ESTIMATE = 7;
/** Its place in the open list: the estimate, or more where the landmarks know better. */
export const KEY = 8;
export const NODE_SIZE = 9;
