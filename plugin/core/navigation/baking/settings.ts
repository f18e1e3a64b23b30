/** What a bake needs to know, with every default filled in. Metres. */
export interface BakeSettings {
  agentRadius: number;
  agentHeight: number;
  stepHeight: number;
  /** The least y of a walkable triangle's unit normal. */
  leastNormalY: number;
  cellSize: number;
}

/** The level: x, y, z of each vertex, three indices a triangle, and each triangle's area number or `UNWALKABLE`. */
export interface Level {
  positions: Float32Array | Float64Array;
  indices: Uint32Array;
  areas: Uint8Array;
}

export const UNWALKABLE = 255;
