// The parts of a person that differ from one NPC to the next, and the colours that each may take.
import type { Paint } from './body/mesh.ts';
import type { Person } from './person.ts';

/** Each becomes a material. A crowd draws a colour from its palette for every NPC, and still draws all in one call. */
export interface Part {
  name: string;
  /** The first colour is the file's own. */
  palette: string[];
}

const TOPS = [
  '#d1503f',
  '#3f8f63',
  '#eba23a',
  '#4f7fd0',
  '#36a6ad',
  '#39456b',
  '#e5738f',
  '#9170b8',
  '#ece6d8',
  '#8a3547',
  '#8fae4d',
  '#7fb5dd',
];
const SUITS = ['#39456b', '#4a4d55', '#7b8494', '#5b4a3f', '#2b2f3a'];
const BOTTOMS = ['#39527d', '#2d3140', '#b59d6e', '#5d82b0', '#57584a', '#74453c'];
const FAIR = { skin: ['#f3c6a5', '#e8b592', '#dda273'], hair: ['#4a2f20', '#c99a4a', '#8f3a22', '#2b2320'] };
const DARK = { skin: ['#c98d5f', '#a86f45', '#8a5636', '#6e442c'], hair: ['#201a18', '#3a261c'] };

export function partsOf(person: Person, castIndex: number): Part[] {
  const { top, bottom, skin, hair } = person;
  const looks = parseInt(skin.slice(1, 3), 16) > 0xd0 ? FAIR : DARK;
  const tops = top.tie ? SUITS : TOPS;
  // Someone whose top is fixed, such as the courier, is one of a kind.
  const part = (name: string, own: string, others: string[]): Part => ({
    name,
    palette: top.colour ? [own] : [...new Set([own, ...others])],
  });
  return [
    part('top', top.colour ?? tops[castIndex % tops.length], tops),
    part('bottom', bottom.colour, top.tie ? [] : BOTTOMS),
    part('skin', skin, looks.skin),
    part('hair', hair.colour, person.aid === 'stick' ? ['#a9a6a3'] : looks.hair),
  ];
}

/** The part that a paint belongs to. Paints that belong to none never change. */
export function partOf(paint: Paint, parts: Part[]): Part | undefined {
  return typeof paint === 'number' ? parts[0] : parts.find(({ palette }) => palette[0] === paint);
}
