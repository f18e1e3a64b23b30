// Footfall's own two ways up from the floor, in terms that suit any proportions. Both end standing on the origin,
// facing +z. Lengths are in legs, from the hip to the ankle, and angles in degrees from the standing pose.

/** Each list has a value for each of `times`. */
export interface RiseKeys {
  /** Seconds, for a person of usual size. */
  times: number[];
  /** How far the hips are from the floor, 0, to standing, 1; and how far ahead. */
  height: number[];
  ahead: number[];
  /** How far each is bowed forward, and how far the chest is turned toward the side that leads. */
  pelvis: number[];
  chest: number[];
  head: number[];
  twist: number[];
  /** The side that leads, then the other. */
  sides: {
    /** How far ahead the foot is, how high off the floor, and how far its toes point down. */
    foot: number[];
    lift: number[];
    toes: number[];
    /** From 0 to 1: how far the hand is from hanging to being on the floor, or on the knee. */
    onFloor: number[];
    onKnee: number[];
  }[];
  /** How far ahead the hands are planted: so many legs, and so many trunks. */
  hands: [number, number];
}

/** Pushes up to all fours, brings a foot under the chest, and stands up from one knee. */
export const FROM_THE_FRONT: RiseKeys = {
  times: [0, 0.3, 0.85, 1.35, 1.7, 2.1, 2.55],
  height: [0, 0.05, 0.5, 0.52, 0.54, 0.82, 1],
  ahead: [-0.12, -0.15, -0.55, -0.52, -0.42, -0.16, 0],
  pelvis: [90, 78, 78, 58, 28, 24, 0],
  chest: [84, 62, 84, 72, 38, 32, 0],
  head: [70, 50, 70, 50, 22, 16, 0],
  twist: [0, 0, 0, 8, 0, 0, 0],
  sides: [
    {
      foot: [-1.08, -1.08, -1.05, 0, 0, 0, 0],
      lift: [0, 0, 0, 0, 0, 0, 0],
      toes: [135, 135, 115, 0, 0, 0, 0],
      onFloor: [1, 1, 1, 0.5, 0, 0, 0],
      onKnee: [1, 1, 1, 1, 1, 0.8, 0],
    },
    {
      foot: [-1.08, -1.08, -1.05, -1.02, -0.98, -0.75, 0],
      lift: [0, 0, 0, 0, 0, 0.02, 0],
      toes: [135, 135, 125, 90, 75, 55, 0],
      onFloor: [1, 1, 1, 1, 0, 0, 0],
      onKnee: [0, 0, 0, 0, 0.5, 0.2, 0],
    },
  ],
  hands: [-0.5, 1.1],
};

/** Sits up, draws the feet in, pushes off one hand into a squat, and stands. */
export const FROM_THE_BACK: RiseKeys = {
  times: [0, 0.35, 0.85, 1.3, 1.65, 2.05, 2.45],
  height: [0, 0, 0, 0.18, 0.4, 0.78, 1],
  ahead: [-0.55, -0.55, -0.55, -0.42, -0.27, -0.16, 0],
  pelvis: [-88, -68, -30, 0, 32, 28, 0],
  chest: [-84, -45, 0, 26, 54, 36, 0],
  head: [-70, -15, 10, 18, 30, 18, 0],
  twist: [0, 0, -12, -28, -8, 0, 0],
  sides: [
    {
      foot: [0.4, 0.3, 0, 0, 0, 0, 0],
      lift: [0, 0, 0, 0, 0, 0, 0],
      toes: [-55, -35, 0, 0, 0, 0, 0],
      onFloor: [1, 1, 0.2, 0, 0, 0, 0],
      onKnee: [1, 1, 1, 1, 1, 0.7, 0],
    },
    {
      foot: [0.42, 0.4, 0.12, -0.14, -0.14, -0.14, 0],
      lift: [0, 0, 0, 0, 0, 0.02, 0],
      toes: [-55, -50, -15, 5, 15, 5, 0],
      onFloor: [1, 1, 1, 1, 0.25, 0, 0],
      onKnee: [1, 1, 1, 1, 1, 0.7, 0],
    },
  ],
  hands: [-0.55, -0.1],
};
