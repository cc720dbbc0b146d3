/** Edits from a to b, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + 1);
    }
    [before, previous] = [previous, row];
  }
  return previous[b.length];
}

/** `; did you mean "…"?` with the first of the nearest candidates, or nothing if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > 64) return '';
  const typed = word.toLowerCase();
  const allowed = typed.length === 1 ? 0 : Math.max(1, Math.floor(typed.length / 3));
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const edits = Math.abs(known.length - typed.length) > allowed ? Infinity : distance(typed, known);
    const abbreviates =
      Math.min(known.length, typed.length) >= 3 && (known.startsWith(typed) || typed.startsWith(known));
    const score = edits <= allowed ? edits : abbreviates ? allowed + 1 : Infinity;
    const rank = score + (candidate[0] === word[0] ? 0 : 0.5);
    if (rank < least && candidate !== word) [best, least] = [candidate, rank];
  }
  return best === undefined ? '' : `; did you mean "${best}"?`;
}
