import { numberFrom } from "./long-number.js";
import { releaseText, scan } from "./scan.js";
import { type Bag, isObject, setOwn } from "./value.js";

/** Nesting cannot outnumber the brackets, and this many cost `JSON.parse` little memory. */
const HARMLESS_BRACKETS = 2 ** 21;

const FINE = 0;
const HAS_LARGE_NUMBER = 1;
const NEEDS_SCANNER = 2;

/** Parsed JSON, and whether there may be a `LongNumber` in it. */
export interface Parsed {
  readonly json: unknown;
  readonly hasLongNumbers: boolean;
}

export function parseText(text: string, maxDepth: number): unknown {
  return parseDocument(text, maxDepth).json;
}

/** Clean text goes to the runtime's parser; only what that refuses or rounds pays for the tolerant one. */
export function parseDocument(text: string, maxDepth: number): Parsed {
  if (!hasManyBrackets(text) || !nestsDeeper(text, maxDepth)) {
    try {
      const json: unknown = JSON.parse(text);
      if (!needsScanner(json, text, maxDepth)) return { json, hasLongNumbers: false };
    } catch {
      // The scanner either reads it or names the fault.
    } finally {
      releaseText();
    }
  }
  return parseTolerantly(text, maxDepth);
}

/** Whether `JSON.parse` may have changed the digits of a number in this text, or passed the depth limit. */
export function needsScanner(json: unknown, text: string, maxDepth: number): boolean {
  const found = inspect([json], maxDepth);
  return found === HAS_LARGE_NUMBER ? /(?:^|[^\d.])\d{16}/.test(text) : found !== FINE;
}

/** A walk over the result takes a quarter of the time of a pass over the text. */
function inspect(container: object, levels: number): number {
  if (levels < 0) return NEEDS_SCANNER;
  let found = FINE;
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index++) {
      const part = container[index];
      if (
        typeof part === "number" ? part > 9e15 || part < -9e15 : typeof part === "object" && part !== null
      ) {
        found |= inspectPart(part, levels);
      }
    }
    return found;
  }
  for (const key in container) {
    const part = (container as Bag)[key];
    if (typeof part === "number" ? part > 9e15 || part < -9e15 : typeof part === "object" && part !== null) {
      found |= inspectPart(part as object, levels);
    }
  }
  return found;
}

function inspectPart(part: number | object, levels: number): number {
  if (typeof part === "object") return inspect(part, levels - 1);
  return Number.isFinite(part) ? HAS_LARGE_NUMBER : NEEDS_SCANNER;
}

function hasManyBrackets(text: string): boolean {
  if (text.length < HARMLESS_BRACKETS) return false;
  let count = 0;
  for (const bracket of "[{") {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) {
      if (++count > HARMLESS_BRACKETS) return true;
    }
  }
  return false;
}

/** `JSON.parse` would fill the memory before a limit could be applied. */
function nestsDeeper(text: string, maxDepth: number): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    SHALLOW.lastIndex = at;
    SHALLOW.test(text);
    at = SHALLOW.lastIndex;
    const code = text.charCodeAt(at);
    if (code === 0x22) at = closingQuote(text, at);
    else if ((code | 0x20) === 0x7d) depth--;
    else if (at < text.length && ++depth > maxDepth) return true;
  }
  return false;
}

/** Text up to the next bracket or string with an escape. The bound keeps the pattern's own stack small. */
const SHALLOW = /[^"[\]{}]*(?:"[^"\\]*"[^"[\]{}]*){0,999}/y;

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

function parseTolerantly(text: string, maxDepth: number): Parsed {
  let hasLongNumbers = false;
  const root: unknown[] = [];
  const open: (unknown[] | Bag)[] = [root];
  let key = "";
  scan(text, maxDepth, (token, start, end) => {
    if (token === "close") open.pop();
    else if (token === "key") key = JSON.parse(text.slice(start, end));
    else if (token !== "comment") {
      const source = text.slice(start, end);
      const value: unknown = token === "open" ? (source === "[" ? [] : {}) : scalarValue(source);
      const parent = open[open.length - 1];
      if (Array.isArray(parent)) parent.push(value);
      else setOwn(parent, key, value);
      if (token === "open") open.push(value as Bag);
      else hasLongNumbers ||= isObject(value);
    }
  });
  return { json: root[0], hasLongNumbers };
}

function scalarValue(source: string): unknown {
  return /^["tfn]/.test(source) ? JSON.parse(source) : numberFrom(source);
}
