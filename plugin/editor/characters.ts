// The characters that tags name. Each address is loaded once for each set of options that it is given.
import type { Character, CharacterOptions } from '../babylon/characters/character.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import type { ValueOf } from './fields.ts';
import { characterFields } from './schema.ts';
import { splitAddresses } from './values.ts';

/** The part of a tag that says how its characters are loaded. */
export type Loading = { [F in keyof typeof characterFields]?: ValueOf<(typeof characterFields)[F]> };

/** The names of the loading settings that a tag has changed from their defaults. */
export function loadingSettingsIn(settings: Loading): (keyof Loading)[] {
  return (Object.keys(characterFields) as (keyof Loading)[]).filter(
    (name) => settings[name] !== undefined && settings[name] !== Reflect.get(characterFields[name], 'default'),
  );
}

function optionsOf(settings: Loading): CharacterOptions {
  const given = Object.fromEntries(loadingSettingsIn(settings).map((name) => [name, settings[name]])) as Loading;
  const { clipsFrom, characterHeight, palettes, ...same } = given;
  const colours = Object.entries(palettes ?? {}).map(([part, list]) => [part, list.split(' ')]);
  return {
    ...(same as CharacterOptions),
    ...(clipsFrom && { clipsFrom: splitAddresses(clipsFrom) }),
    ...(characterHeight && { height: characterHeight }),
    ...(palettes && { palettes: Object.fromEntries(colours) }),
  };
}

/** The same for the same options, in whatever order their names were typed. */
function keyFor(address: string, options: CharacterOptions): string {
  return JSON.stringify([address, { ...options, hide: options.hide?.toSorted() }], (_, value: unknown) =>
    value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value,
  );
}

/** Returns a function that loads a character, or gives the one that is loading already. */
export function characterLoader(crowd: SceneCrowd): (address: string, settings: Loading) => Promise<Character> {
  const loads = new Map<string, Promise<Character>>();
  return (address, settings) => {
    const options = optionsOf(settings);
    const key = keyFor(address, options);
    if (!loads.has(key)) loads.set(key, crowd.loadCharacter(address, options));
    return loads.get(key)!;
  };
}
