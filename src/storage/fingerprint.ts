// Tells saves apart by 64 bits. `crypto.subtle` cannot serve: a closing page cannot wait for it.
import { bytesOf, type Content } from "./content.js";
import { attempt, inPieces, type Task } from "./task.js";
import { eachToken } from "./tokens.js";

/** Stands for a file or slot that does not exist. */
export const NOTHING = "none";

function mixLow(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return product ^ (product >>> 15);
}

function mixHigh(hash: number, word: number): number {
  const product = Math.imul((hash + word) | 0, 0x9e3779b1);
  return product ^ (product >>> 13);
}

const spell = (halves: Int32Array): string =>
  Array.from(halves, (half) => (half >>> 0).toString(36).padStart(7, "0")).join("");

/** The same for a text and for its bytes. Slots store these, so the result must never change. */
export function* fingerprintOf(content: Content): Task<string> {
  const bytes = yield* bytesOf(content);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const halves = Int32Array.of(bytes.length, ~bytes.length);
  yield* inPieces(bytes.length, (from, to) => mixIn(halves, view, from, to));
  return spell(halves);
}

function mixIn(halves: Int32Array, view: DataView, from: number, to: number): void {
  let low = halves[0];
  let high = halves[1];
  for (let at = from; at < to; ) {
    const isWhole = at + 4 <= to;
    const word = isWhole ? view.getInt32(at, true) : view.getUint8(at);
    low = mixLow(low, word);
    high = mixHigh(high, word);
    at += isWhole ? 4 : 1;
  }
  halves[0] = low;
  halves[1] = high;
}

/** The hashes of the path to a container and of its latest key, and its latest index if it is an array. */
interface Level {
  readonly low: number;
  readonly high: number;
  keyLow: number;
  keyHigh: number;
  index: number;
}

/**
 * The same for JSON in any form: spacing, escapes, the spelling of numbers and the order of keys. It sums a hash
 * of each value with its path. Slots store these too.
 */
export function* fingerprintOfMeaning(text: string): Task<string> {
  const sums = new Int32Array(2);
  const outer: Level[] = [];
  let level: Level = { low: 1, high: 2, keyLow: 1, keyHigh: 2, index: 0 };
  let isKey = false;
  yield* eachToken(text, (start, end) => {
    const first = text[start];
    if (first === ":") return;
    if (first === ",") {
      isKey = level.index < 0;
      if (!isKey) level.index++;
      return;
    }
    const closes = first === "]" || first === "}";
    let low = isKey || closes ? level.low : mixLow(level.keyLow, level.index);
    let high = isKey || closes ? level.high : mixHigh(level.keyHigh, level.index);
    const token = end - start > 1 ? usualForm(text.slice(start, end)) : first;
    for (let at = 0; at < token.length; at++) {
      low = mixLow(low, token.charCodeAt(at));
      high = mixHigh(high, token.charCodeAt(at));
    }
    sums[0] += mixLow(low, high);
    sums[1] += mixHigh(high, low);
    if (isKey) {
      level.keyLow = low;
      level.keyHigh = high;
    }
    isKey = first === "{";
    if (closes) level = outer.pop() ?? level;
    else if (isKey || first === "[") {
      outer.push(level);
      level = { low, high, keyLow: low, keyHigh: high, index: isKey ? -1 : 0 };
    }
  });
  return spell(sums);
}

function usualForm(token: string): string {
  if (token[0] === '"') return token.includes("\\") ? unescaped(token) : token;
  // A long integer that comes back rounded is another number.
  return /^-?\d+(?:[.eE]|\d{21})/.test(token) ? String(Number(token)) : token;
}

const unescaped = (token: string): string => attempt(() => `"${JSON.parse(token)}"`) ?? token;
