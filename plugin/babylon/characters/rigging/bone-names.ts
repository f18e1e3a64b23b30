// What a bone's name suggests. Structure says which bones could be a part, and a name only chooses among those.

const PATTERNS = {
  foot: /\b(foot|ankle)\b|足首/,
  thigh: /\b(thigh|up(per)? ?leg|leg upper)\b/,
  knee: /\b(knee|calf|shin|low(er)? ?leg|leg lower)\b|ひざ/,
  head: /\bhead\b|頭/,
  upperArm: /(?<!fore |lower |low )\b(up(per)?)?arm\b(?! lower)|腕/,
  elbow: /\b(elbow|fore ?arm|low(er)? ?arm|arm lower)\b|ひじ/,
  wrist: /\b(hand|wrist)\b|手首/,
  hand: /\bhand\b|手首/,
  left: /\b(l|left)\b|左/,
  right: /\b(r|right)\b|右/,
};
/** Bones that are named after a part, and are not it. */
const HELPERS =
  /\b(ik|twist|roll|pole|target|ctrl|control|mch|end|nub|top|tip|slot|thumb|index|middle|ring|pinky)\b|先|捩/;

export type BoneHint = keyof typeof PATTERNS;

/** `mixamorig:LeftForeArm`, `DEF-forearm.L` and `Bip01 L Forearm` all become lower-case words. */
const wordsOf = (name: string) =>
  name
    .normalize('NFKC')
    .replace(/^.*[:|]|^mixamorig/i, '')
    .replace(/([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, '$1$2 ')
    .replace(/[\d_.\-\s]+/g, ' ')
    .toLowerCase();

export function isNamed(name: string, hint: BoneHint): boolean {
  const words = wordsOf(name);
  return PATTERNS[hint].test(words) && !HELPERS.test(words);
}

/** Those of `joints` that are named as the part, or all of them if none is. */
export function preferNamed(names: readonly string[], joints: readonly number[], hint: BoneHint): readonly number[] {
  const named = joints.filter((joint) => isNamed(names[joint], hint));
  return named.length > 0 ? named : joints;
}
