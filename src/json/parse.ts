import { releaseText, scan } from "./scan.js";
import { type Bag, setOwn } from "./value.js";

/** Clean text goes to the runtime's parser; only what that refuses pays for the tolerant one. */
export function parseText(text: string, maxDepth: number): unknown {
  if (!nestsDeeper(text, maxDepth)) {
    releaseText();
    try {
      return JSON.parse(text);
    } catch {
      // The scanner either reads it or names the fault.
    }
  }
  return parseTolerantly(text, maxDepth);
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

function parseTolerantly(text: string, maxDepth: number): unknown {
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
    }
  });
  return root[0];
}

function scalarValue(source: string): unknown {
  return /^["tfn]/.test(source) ? JSON.parse(source) : Number(source);
}
