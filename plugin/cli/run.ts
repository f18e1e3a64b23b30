import { readFileSync } from 'node:fs';

const HELP = `Usage: footfall COMMAND [options]

  measure FILE        Speed, density, flow, travel time, contacts and lane order. --json for scripts
  plot FILE           Draws the tracks as SVG, or a heat map with --heat density|speed [--cell METRES] [--title TEXT]
  convert FILE        Writes the trajectories as CSV, in metres and seconds
  calibrate [FILE…]   Fits a profile to trajectories, to --targets FIGURES.json, or to both
                      [--start PROFILE.json] [--name NAME] [--evaluations 150] [--seed 1]
  inspect MODEL.glb   Reports on a character's rig and clips
  prepare MODEL.glb   Bakes a character ahead, into a file that loads at once

FILE has columns of id, frame, x and y. Results go to standard output, or to --out PATH.

  --frame-rate N      Frames a second, if the file does not say
  --unit m|cm|mm      The unit of x and y, if it should not be worked out
  --columns A,B,…     The columns in order, such as frame,id,x,z,y
  --layout PATH       JSON with any of walls, area and line, each [x1, y1, x2, y2] in metres.
                      For calibrate, give one for all files, or one for each
  --area X1,Y1,X2,Y2  Where speed and density are measured
  --line X1,Y1,X2,Y2  Where flow is counted
  --from S, --to S    The period to measure
  --radius METRES     Body radius for contacts (0.2)`;

type Command = (args: string[]) => void | Promise<void>;

// Loaded on demand, so that each command needs only its own dependencies.
const COMMANDS: Record<string, () => Promise<Command>> = {
  measure: async () => (await import('./describe.ts')).measureFile,
  plot: async () => (await import('./describe.ts')).plotFile,
  convert: async () => (await import('./describe.ts')).convertFile,
  calibrate: async () => (await import('./calibrate.ts')).calibrateFiles,
  inspect: async () => (await import('./inspect.ts')).inspect,
  prepare: async () => (await import('./prepare.ts')).prepare,
};

export async function run([name = 'help', ...args]: string[]): Promise<void> {
  const wantsHelp = (word: string) => word === '--help' || word === '-h';
  if (name === 'help' || wantsHelp(name) || (!['inspect', 'prepare'].includes(name) && args.some(wantsHelp)))
    return console.log(HELP);
  if (name === '--version') {
    return console.log(JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version);
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new Error(`There is no command "${name}". Use ${Object.keys(COMMANDS).join(', ')} or --help.`);
  }
  const command = await COMMANDS[name]();
  await command(args);
}
