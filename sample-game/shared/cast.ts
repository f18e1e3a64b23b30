import type { Character, SceneCrowd } from 'babylon-footfall';

/** The address of each of the cast's files. The bundler copies them, and makes these right under any base path. */
export const castUrls = {
  citizen: new URL('../../assets/cast/citizen.glb', import.meta.url).href,
  worker: new URL('../../assets/cast/worker.glb', import.meta.url).href,
  shopper: new URL('../../assets/cast/shopper.glb', import.meta.url).href,
  student: new URL('../../assets/cast/student.glb', import.meta.url).href,
  tourist: new URL('../../assets/cast/tourist.glb', import.meta.url).href,
  executive: new URL('../../assets/cast/executive.glb', import.meta.url).href,
  child: new URL('../../assets/cast/child.glb', import.meta.url).href,
  elder: new URL('../../assets/cast/elder.glb', import.meta.url).href,
  crutches: new URL('../../assets/cast/crutches.glb', import.meta.url).href,
  wheelchair: new URL('../../assets/cast/wheelchair.glb', import.meta.url).href,
  courier: new URL('../../assets/cast/courier.glb', import.meta.url).href,
};

export type CastName = keyof typeof castUrls;
export type Cast = Record<CastName, Character>;

/** Loads these members of the cast. `onLoaded` is told the share that has arrived. */
export async function loadCast<Name extends CastName>(
  crowd: SceneCrowd,
  names: readonly Name[],
  onLoaded?: (share: number) => void,
): Promise<Record<Name, Character>> {
  let loaded = 0;
  const load = async (name: Name) => {
    const character = await crowd.loadCharacter(castUrls[name]);
    onLoaded?.(++loaded / names.length);
    return [name, character];
  };
  return Object.fromEntries(await Promise.all(names.map(load)));
}
