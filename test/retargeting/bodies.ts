// The bodies and the clips of the retargeting matrix, and the limits that every pair of them must keep.
import { readFileSync } from 'node:fs';
import { CAST } from '../../plugin/babylon/characters/built-in/cast.ts';
import { altered, castFile, withClips } from '../support/rigs.ts';

const outside = process.env.FOOTFALL_OUTSIDE;
const outsideFile = (path) => new File([readFileSync(`${outside}/${path}`)], path.split('/').at(-1));

/** Metres, degrees and leg lengths. A forearm turns over by up to a right angle, and a foot swivels in a sharp turn. */
export const LIMITS = { slide: 0.02, depth: 0.03, legTwist: 90, armTwist: 100, kneeBehind: 0.02 };
/** A walk and a run, m/s. */
export const SPEEDS = [1.4, 3];

export const RIGS = Object.fromEntries([
  ...(outside ? ['UAL_Mannequin', 'Rogue', 'CesiumMan'] : []).map((name) => [name, outsideFile(`rigs/${name}.glb`)]),
  ...CAST.map((name) => [name, new File([castFile(name)], `${name}.glb`)]),
]);

/** What each column gives as `clipsFrom`. */
export const DONORS = {
  'built in': [],
  ...(outside && { BVH: ['16_02_stand', '16_47_walk_a', '16_35_jog'].map((name) => outsideFile(`mocap/${name}.bvh`)) }),
  ...Object.fromEntries(Object.entries(RIGS).map(([name, file]) => [name, [file]])),
};

export const stripped = async (name) => altered(new Uint8Array(await RIGS[name].arrayBuffer()), withClips());
