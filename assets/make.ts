// `npm run assets`: writes the cast to assets/cast/.
import { writeFile } from 'node:fs/promises';
import { makeGlb } from './glb.ts';
import { people } from './people.ts';

for (const person of people) {
  const bytes = await makeGlb(person);
  await writeFile(new URL(`cast/${person.name}.glb`, import.meta.url), bytes);
  console.log(`${person.name}.glb: ${Math.round(bytes.length / 1024)} KB`);
}
