// What a game downloads, measured by bundling small programs as it would.
import type { Rolldown } from 'vite';
import { bundle, gzippedKilobytes } from './bundle.ts';
import { entries } from './entries.ts';

const DEPENDENCIES = [/^@babylonjs\//, /^recast-navigation/, 'bitecs'];

export interface Download {
  kilobytes: number;
  /** Our source files that are in it. */
  modules: string[];
}

/** Our share of a program: its first chunks, those of the lazy modules whose paths end as in `loads`, and their workers. */
export async function download(source: string, loads: string[] = []): Promise<Download> {
  const worker = { format: 'es', rolldownOptions: { external: DEPENDENCIES } } as const;
  const output = await bundle(source, { external: DEPENDENCIES }, { resolve: { alias: entries }, worker });
  const chunks = output.filter((file): file is Rolldown.OutputChunk => file.type === 'chunk');
  const lazy = loads.map((ending) => {
    const chunk = chunks.find(({ moduleIds }) => moduleIds.some((id) => id.endsWith(ending)));
    if (!chunk) throw new Error(`No chunk holds ${ending}. Has it moved?`);
    return chunk;
  });
  const needed = new Set([chunks.find(({ isEntry }) => isEntry)!, ...lazy]);
  for (const { imports } of needed)
    chunks.filter(({ fileName }) => imports.includes(fileName)).forEach((chunk) => needed.add(chunk));
  const code = [...needed].map((chunk) => chunk.code);
  const workers = output.flatMap((file) =>
    file.type === 'asset' && file.fileName.includes('worker') && code.join().includes(file.fileName)
      ? [file.source]
      : [],
  );
  return {
    kilobytes: [...code, ...workers].reduce((sum: number, file) => sum + gzippedKilobytes(file), 0),
    modules: [...needed].flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0)),
  };
}

export const coreCrowd = () => download("export { bakeNavigation, createCrowd } from 'babylon-footfall/core';");

const ADD_CROWD = "export { addCrowd } from 'babylon-footfall';";
export const nodeCrowd = () => download(ADD_CROWD);
/** With a glTF character that has clips of its own, and these lazy modules besides. */
export const characterCrowd = (...loads: string[]) =>
  download(ADD_CROWD, ['babylon/crowd-characters.ts', 'formats/gltf.ts', ...loads]);
