// The parts of a ragdoll: what each weighs, and how far it turns on the one that it hangs from.

export type PartKind = 'pelvis' | 'chest' | 'head' | 'upperArm' | 'forearm' | 'hand' | 'thigh' | 'shin' | 'foot';

/** The least and the most, in degrees. */
export type Range = readonly [number, number];

export interface PartTraits {
  /** Its share of the body's mass. */
  share: number;
  /** About x, from standing with the arms down. A trunk bows by a positive pitch, and a hanging limb swings back. */
  pitch: Range;
  /** About z, for a part at +x: a hanging limb goes outward. A hinge has none. */
  roll?: Range;
  /** About y, either way. */
  twist?: number;
  /** How fast it is flung outward and ahead as a fall begins, in √(g · leg). Straight legs would stand like posts. */
  flinch?: readonly [number, number];
}

/**
 * The shares are near those of an adult, but for heavier hands and feet: a solver shakes a light link on a heavy one.
 * The ranges are a little short of a person's, since skin that was weighted for walking folds badly at the extremes.
 */
export const PARTS: Readonly<Record<PartKind, PartTraits>> = {
  pelvis: { share: 0.22, pitch: [0, 0] },
  chest: { share: 0.25, pitch: [-20, 45], roll: [-20, 20], twist: 30 },
  head: { share: 0.07, pitch: [-35, 40], roll: [-25, 25], twist: 55 },
  upperArm: { share: 0.03, pitch: [-120, 40], roll: [0, 100], twist: 50, flinch: [0.4, 0.1] },
  forearm: { share: 0.02, pitch: [-135, 0], flinch: [0.7, 0.6] },
  hand: { share: 0.012, pitch: [-35, 35], roll: [-35, 35], twist: 45, flinch: [0.8, 1] },
  thigh: { share: 0.1, pitch: [-95, 15], roll: [-10, 40], twist: 25, flinch: [0.08, 0.45] },
  shin: { share: 0.048, pitch: [0, 130], flinch: [0.08, 0.45] },
  foot: { share: 0.02, pitch: [-20, 45], roll: [-15, 15], twist: 15 },
};
