import { PAUSE, PIECE, type Task } from "./task.js";

const QUOTE = 34;
const BACKSLASH = 92;

/** For each ASCII character: 1 for white space, 2 for punctuation, 3 for a quote. */
const ENDS_WORD = Uint8Array.from(
  { length: 128 },
  (_, code) => [" \t\r\n", "[]{},:", '"'].findIndex((kind) => kind.includes(String.fromCharCode(code))) + 1,
);

type Visit = (start: number, end: number) => void;

/** Goes through the strings, words and punctuation of JSON text in slices. It checks nothing. */
export function* eachToken(text: string, visit: Visit): Task {
  for (let at = 0; at < text.length; ) {
    if (at) yield PAUSE;
    at = visitUpTo(text, at, Math.min(at + PIECE, text.length), visit);
  }
}

function visitUpTo(text: string, from: number, to: number, visit: Visit): number {
  let at = from;
  while (at < to) {
    const start = at++;
    const kind = kindAt(text, start);
    if (kind === 1) continue;
    if (kind === 3) {
      for (let code = 0; code !== QUOTE && at < text.length; ) {
        code = text.charCodeAt(at++);
        if (code === BACKSLASH) at++;
      }
    } else if (!kind) while (at < text.length && !kindAt(text, at)) at++;
    visit(start, at);
  }
  return at;
}

function kindAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 128 ? ENDS_WORD[code] : 0;
}
