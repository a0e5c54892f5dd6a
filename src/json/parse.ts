import { scan } from "./scan.js";
import { type Bag, setOwn } from "./value.js";

/** Clean text goes to the runtime's parser; only what that refuses pays for the tolerant one. */
export function parseText(text: string, maxDepth: number): unknown {
  if (!nestsDeeper(text, maxDepth)) {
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
    const code = text.charCodeAt(at);
    if (code === 0x22) {
      for (at++; at < text.length; at++) {
        const inner = text.charCodeAt(at);
        if (inner === 0x22) break;
        if (inner === 0x5c) at++;
      }
    } else if ((code | 0x20) === 0x7b) {
      if (++depth > maxDepth) return true;
    } else if ((code | 0x20) === 0x7d) depth--;
  }
  return false;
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
