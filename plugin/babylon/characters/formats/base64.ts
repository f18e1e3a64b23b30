// Decodes a data address, which may hold a whole model.
import { breathe } from '../breathe.ts';

/** Letters that are decoded between two chances to pause. A multiple of four. */
const RUN = 1 << 18;

export const isBase64 = (uri: string) => /^data:([^,{]*;)?base64,/.test(uri);

export async function decodeBase64(uri: string): Promise<Uint8Array> {
  const start = uri.indexOf(',') + 1;
  const bytes = new Uint8Array(Math.ceil((uri.length - start) * 0.75));
  let length = 0;
  for (let from = start; from < uri.length; from += RUN) {
    await breathe();
    const run = atob(uri.slice(from, from + RUN));
    for (let at = 0; at < run.length; at++) bytes[length++] = run.charCodeAt(at);
  }
  return bytes.subarray(0, length);
}
