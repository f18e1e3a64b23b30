import type { CastMember, Character, SceneCrowd } from 'babylon-footfall';

export type Cast = Record<CastMember, Character>;

/** Loads these members of the package's cast. `onLoaded` is told the share that has arrived. */
export async function loadCast<Name extends CastMember>(
  crowd: SceneCrowd,
  names: readonly Name[],
  onLoaded?: (share: number) => void,
): Promise<Record<Name, Character>> {
  let loaded = 0;
  const load = async (name: Name) => {
    const character = await crowd.loadCharacter(name);
    onLoaded?.(++loaded / names.length);
    return [name, character];
  };
  return Object.fromEntries(await Promise.all(names.map(load)));
}
