// Parses the text of a BVH file, however it is spaced.
import { mapInSlices } from '../breathe.ts';

export interface CaptureJoint {
  name: string;
  parent: number;
  offset: number[];
  /** `column` is the channel's place in a frame. */
  channels: { kind: string; axis: number; column: number }[];
}

const KEYWORD = /(?<=^|[\s{}])(ROOT|JOINT|End\s+Site|OFFSET|CHANNELS)(?=[\s{])|([{}])/i;

function parseJoints(text: string, name: string): CaptureJoint[] {
  const [joints, open]: [CaptureJoint[], number[]] = [[], []];
  const fail = (fault: string) => new Error(`The HIERARCHY of "${name}" ${fault}. Export it again.`);
  // A joint may itself be called "Root", so its name is taken out before the keywords are looked for.
  const names: string[] = [];
  const bare = text
    .replace(/^\s*(#|\/\/|;).*/gm, '')
    .replace(/(?<=^|[\s{}])(ROOT|JOINT)[ \t]+([^{\r\n]*)/gi, (_, word, title) => {
      names.push(title.trim().replace(/^"(.*)"$/, '$1'));
      return `${word} `;
    });
  const parts = bare.split(KEYWORD);
  let columns = 0;
  for (let at = 1; at < parts.length; at += 3) {
    const [word, words] = [(parts[at] ?? parts[at + 1]).toUpperCase(), parts[at + 2].trim().split(/\s+/)];
    // A word too many is a keyword that was misspelt, and the columns after it would be read as another joint's.
    const stray = words[word === 'OFFSET' ? 3 : word === 'CHANNELS' ? Number(words[0]) + 1 : 0];
    if (stray && !word.startsWith('END')) throw fail(`has the stray word ${JSON.stringify(stray.slice(0, 20))}`);
    const [joint, parent] = [joints.at(-1), open.at(-1) ?? -1];
    if (word === 'ROOT' || word === 'JOINT' || word.startsWith('END')) {
      const title = word.startsWith('END') ? `${joints[parent]?.name}_End` : names.shift();
      joints.push({ name: title || `joint${joints.length}`, parent, offset: [0, 0, 0], channels: [] });
    } else if (!joint) throw fail('has no ROOT');
    else if (word === '{') open.push(joints.length - 1);
    else if (word === '}') open.pop();
    else if (word === 'OFFSET') {
      joint.offset = words.slice(0, 3).map(Number);
      if (words.length < 3 || !joint.offset.every(Number.isFinite)) {
        throw fail(`gives ${joint.name} an OFFSET that is not 3 numbers with decimal points`);
      }
    } else {
      joint.channels = Array.from({ length: Number(words[0]) }, (_, index) => {
        const [, axis, kind] = /^([xyz])(position|rotation|scale)$/.exec(words[index + 1]?.toLowerCase()) ?? [];
        if (!axis) throw fail(`gives ${joint.name} CHANNELS that are not positions and rotations`);
        return { kind, axis: 'xyz'.indexOf(axis), column: columns++ };
      });
    }
  }
  if (columns === 0 || open.length > 0) throw fail(columns === 0 ? 'has no CHANNELS' : 'leaves a brace open');
  return joints;
}

export async function parseCapture(text: string, name: string) {
  const header = /(?<=[\s}])MOTION\s+Frames\s*:?\s*(\d+)\s+Frame\s*Time\s*:?\s*(\S+)/i.exec(text);
  const cutOff = new Error(`"${name}" does not hold the frames that its MOTION section declares. Export it again.`);
  if (!header) throw cutOff;
  const hierarchy = text.slice(0, header.index);
  const columns = [...hierarchy.matchAll(/CHANNELS\s+(\d+)/gi)].reduce((total, [, count]) => total + Number(count), 0);
  const lines = text
    .slice(header.index + header[0].length)
    .split(/[\r\n]+/)
    .filter((line) => /[^\s\p{Cc}]/u.test(line));
  // Many programs count the frames one too high.
  if (lines.length < Math.max(2, Number(header[1]) - 1)) throw cutOff;
  const frames = await mapInSlices(lines, (line, index) => {
    const values = new Float32Array(line.trim().split(/\s+/).map(Number));
    if (values.length === columns && values.every(Number.isFinite)) return values;
    throw new Error(`Frame ${index + 1} of "${name}" is not ${columns} numbers with decimal points. Export it again.`);
  });
  const frameTime = Number(header[2]);
  if (!(frameTime > 0 && frameTime < Infinity)) {
    throw new Error(`The Frame Time of "${name}" is ${header[2]}. It must be in seconds, such as 0.0333.`);
  }
  return { joints: parseJoints(hierarchy, name), frames, frameTime };
}
