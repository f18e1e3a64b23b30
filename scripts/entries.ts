import { fileURLToPath } from 'node:url';

/** Vite aliases that send the package's public entries to their source, so nothing needs a build first. */
export const entries = ['', '/core', '/editor', '/analysis'].map((entry) => ({
  find: new RegExp(`^babylon-footfall${entry}$`),
  replacement: fileURLToPath(new URL(`../plugin${entry}/index.ts`, import.meta.url)),
}));
