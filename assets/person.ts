// What describes one member of the cast. Lengths are those of a figure 1.75 m tall, and are scaled on export.

/** Widths as multiples of an average adult's. */
export interface Build {
  shoulders: number;
  waist: number;
  hips: number;
  limbs: number;
  head: number;
}

export type Hair = 'short' | 'bob' | 'ponytail' | 'bun' | 'curls' | 'fringe';
export type Hat = 'cap' | 'sunhat';
export type Aid = 'stick' | 'crutches' | 'wheelchair';

/** Colours are sRGB, as `#rrggbb`. */
export interface Person {
  name: string;
  /** Standing height, m. */
  height: number;
  build: Build;
  skin: string;
  hair: { style: Hair; colour: string; beard?: boolean };
  hat?: { style: Hat; colour: string };
  glasses?: boolean;
  /** Without a colour, each NPC draws its own. `shirt` shows at its front. */
  top: { sleeves: 'short' | 'long'; colour?: string; shirt?: string; tie?: string; stripes?: boolean };
  bottom: { style: 'trousers' | 'shorts' | 'skirt'; colour: string };
  shoes: string;
  bag?: { style: 'backpack' | 'parcel' | 'briefcase' | 'satchel'; colour: string };
  aid?: Aid;
  /** Forward lean of the back, radians. */
  stoop?: number;
  /** Multiples of the average swing of the arms and of the hips. */
  armSwing?: number;
  hipSway?: number;
}

export const CHIN_HEIGHT = 1.46;
export const HEAD_HEIGHT = 0.29;

/** Metres to one unit of the figure as it is modelled. */
export const scaleOf = (person: Person) => person.height / (CHIN_HEIGHT + HEAD_HEIGHT * person.build.head);
