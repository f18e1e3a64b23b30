// Reads the cast from assets/cast/, for source that is run in a checkout. Not every bundler follows a URL out of a
// package, so the build puts modules that hold the files in this one's place: see scripts/pack-cast.ts.

export async function readCastFile(name: string): Promise<BlobPart> {
  const url = new URL(`../../../../assets/cast/${name}.glb`, import.meta.url);
  if (url.protocol === 'file:') return new Uint8Array(process.getBuiltinModule('node:fs').readFileSync(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered with ${response.status}.`);
  return response.blob();
}
