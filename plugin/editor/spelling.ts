/** The fewest letters to add, drop, change or swap with a neighbour to turn `a` into `b` (Damerau and Levenshtein). */
export function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

/** Slips show in the first letters, and comparing whole pages of pasted text would take long. */
const LETTERS_COMPARED = 64;

/** The choice most like `typed`, once `fold` has been applied to both. */
export function nearest(typed: string, choices: Iterable<string>, fold: (text: string) => string): string | undefined {
  const wanted = fold(typed).slice(0, LETTERS_COMPARED);
  let best: string | undefined;
  let least = Infinity;
  for (const choice of choices) {
    const folded = fold(choice).slice(0, LETTERS_COMPARED);
    // One word inside the other, as in `max_speed` or `old` for `older`, is a closer miss than its letters suggest.
    const inside = Math.min(folded.length, wanted.length) > 2 && (folded.includes(wanted) || wanted.includes(folded));
    const distance = editDistance(wanted, folded) / (inside ? 3 : 1);
    if (distance < least) [best, least] = [choice, distance];
  }
  return best;
}
