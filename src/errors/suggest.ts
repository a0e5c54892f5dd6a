import { quote } from "./error.js";

const CHOICES_SHOWN = 8;

function fold(text: unknown): string {
  return String(text).trim().toLowerCase();
}

/** The one choice that differs from `given` only in case, surrounding spaces or quotes. */
export function lenientMatch<T>(given: unknown, choices: Iterable<T>): T | undefined {
  if (typeof given !== "string") return undefined;
  const folded = fold(given);
  const matches = [...choices].filter((choice) => fold(choice) === folded);
  return matches.length === 1 ? matches[0] : undefined;
}

/** The choice that `given` most likely meant, if any is near. */
export function nearest<T>(given: unknown, choices: Iterable<T>): T | undefined {
  if (typeof given === "object") return undefined;
  const letters = (text: unknown): string =>
    fold(text)
      .normalize("NFKC")
      .replace(/[\s_-]/g, "");
  const typed = letters(given);
  let best: T | undefined;
  let bound = typeof given === "string" ? Math.min(3, Math.floor(typed.length / 3)) : 0;
  for (const choice of choices) {
    const known = letters(choice);
    if (Math.abs(known.length - typed.length) > bound) continue;
    const distance = editDistance(typed, known);
    if (distance <= bound) [best, bound] = [choice, distance - 1];
  }
  return best;
}

/** The end of a message about a wrong choice: the near miss, or else what is allowed. */
export function suggest(given: unknown, choices: Iterable<unknown>, otherFix = ""): string {
  const all = [...choices];
  const near = nearest(given, all);
  if (near !== undefined) return `; did you mean ${quote(near)}?`;
  const shown = all.slice(0, CHOICES_SHOWN).map(quote).join(", ") || "none";
  return `; known: ${shown}${all.length > CHOICES_SHOWN ? ", …" : ""}${otherFix}`;
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i && j && a[i] === b[j - 1] && a[i - 1] === b[j] ? older[j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1), swap));
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}
