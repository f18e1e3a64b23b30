// The characters that come with the package. A member's file is fetched when that member is first loaded.

export const CAST = [
  'citizen',
  'worker',
  'shopper',
  'student',
  'tourist',
  'executive',
  'courier',
  'child',
  'elder',
  'crutches',
  'wheelchair',
] as const;

/** A character that comes with the package, which `loadCharacter` takes by name. */
export type CastMember = (typeof CAST)[number];

export const isCastMember = (source: unknown): source is CastMember => CAST.includes(source as CastMember);

export async function castFile(name: CastMember = 'citizen'): Promise<File> {
  const { readCastFile } = await import('./cast-files.ts');
  return new File([await readCastFile(name)], `${name}.glb`);
}
