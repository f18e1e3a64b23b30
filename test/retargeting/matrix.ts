// npm run matrix [-- BODY…]: every rig, with its clips stripped, in the clips of every other. It prints the worst
// figures for each body, draws a contact sheet, and fails if a limit is passed.
import { mkdirSync, writeFileSync } from 'node:fs';
import { openStage } from '../support/figures.ts';
import { DONORS, LIMITS, RIGS, SPEEDS, stripped } from './bodies.ts';
import { ContactSheet } from './contact-sheet.ts';
import { walkSkinned } from './skinned-walk.ts';

const SHEET = '.cache/matrix.png';
const bodies = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RIGS);
const sheet = new ContactSheet(2 * Object.keys(DONORS).length, bodies.length);
const table = {};

for (const [row, body] of bodies.entries()) {
  const stage = await openStage();
  const file = await stripped(body);
  const worst = (table[body] = Object.fromEntries(Object.keys(LIMITS).map((key) => [key, 0])));
  for (const [column, [donor, clipsFrom]] of Object.entries(DONORS).entries()) {
    if (donor === body) continue;
    const character = await stage.crowd.loadCharacter(file, { clipsFrom, simplify: false });
    const roles = ['walk', 'run'].filter((role) => character.clips.some((clip) => clip.used && clip.role === role));
    roles.forEach((role, index) => sheet.draw(2 * column + index, row, character, role));
    for (const speed of SPEEDS) {
      const walk = walkSkinned(stage, character, speed);
      for (const [key, limit] of Object.entries(LIMITS)) {
        worst[key] = Math.max(worst[key], +walk[key].toPrecision(2));
        if (walk[key] <= limit) continue;
        console.error(
          `${body} in the clips of ${donor}, at ${speed} m/s: ${key} is ${walk[key].toPrecision(3)}, over ${limit}`,
        );
        process.exitCode = 1;
      }
    }
  }
  stage.scene.getEngine().dispose();
}
console.table(table);
mkdirSync('.cache', { recursive: true });
writeFileSync(SHEET, sheet.toBytes());
console.log(
  `${SHEET} has a row for each body, and a walk and a run in the clips of: ${Object.keys(DONORS).join(', ')}.`,
);
