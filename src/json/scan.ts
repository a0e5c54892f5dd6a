import { limitReason } from "../errors/fault.js";
import { refuseAt } from "./position.js";
import { cutShort, refuseSyntax } from "./syntax-error.js";

export type Token = "open" | "close" | "key" | "scalar" | "comment";

const SPACE = /[ \t\r\n]*/y;
const LINE_COMMENT = /\/\/[^\r\n]*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)(?![\w.])/y;
const SCALAR_START = /(?:-?\d+(?:\.\d*)?(?:[eE][+-]?)?)$/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these in strings
const STRING_RUN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const ESCAPE_START = /\\(?:u[\da-fA-F]{0,3})?$/y;
const WORDS = ["true", "false", "null", "NaN", "Infinity", "-Infinity"];

/** The runtime keeps the subject of the last successful match, which would hold a whole document in memory. */
export function releaseText(): void {
  matchEnd(SPACE, "", 0);
}

/** Where a match that starts at `offset` ends, or -1. */
function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/**
 * The grammar of what people save as JSON: with comments, trailing commas, and bare NaN and Infinity.
 * Reports each token in order, uses no recursion, and throws the same errors on every runtime.
 */
export function scan(
  text: string,
  maxDepth: number,
  visit: (token: Token, start: number, end: number) => void,
): void {
  const closers: string[] = [];
  let at = 0;

  const emit = (token: Token, end: number): void => {
    visit(token, at, end);
    at = end;
  };
  const peek = (): string | undefined => {
    for (;;) {
      if (text[at] <= " ") at = matchEnd(SPACE, text, at);
      if (text[at] !== "/") return text[at];
      if (text[at + 1] === "/") emit("comment", matchEnd(LINE_COMMENT, text, at));
      else if (text[at + 1] === "*") emit("comment", (text.indexOf("*/", at + 2) + 1 || cutShort(text)) + 1);
      else return at + 1 < text.length ? "/" : cutShort(text);
    }
  };

  for (;;) {
    if (closers[closers.length - 1] === "}") {
      if (peek() !== '"') refuseSyntax("a key in double quotes", text, at);
      emit("key", stringEnd(text, at));
      if (peek() !== ":") refuseSyntax('":"', text, at);
      at++;
    }
    const first = peek();
    let mayContinue = first === "{" || first === "[";
    if (mayContinue) {
      if (closers.length >= maxDepth) {
        refuseAt("limit_exceeded", limitReason("nesting", "depth", maxDepth), text, at);
      }
      closers.push(first === "{" ? "}" : "]");
      emit("open", at + 1);
    } else emit("scalar", first === '"' ? stringEnd(text, at) : scalarEnd(text, at, closers.length === 0));

    for (;;) {
      const next = peek();
      const closer = closers[closers.length - 1];
      if (!closer) {
        if (next !== undefined) refuseSyntax("the end of the document", text, at);
        releaseText();
        return;
      }
      if (next === closer) {
        closers.pop();
        emit("close", at + 1);
        mayContinue = false;
      } else if (mayContinue) break;
      else if (next === ",") {
        at++;
        mayContinue = true;
      } else refuseSyntax(`"," or "${closer}"`, text, at);
    }
  }
}

function stringEnd(text: string, start: number): number {
  for (let at = start + 1; ; ) {
    at = matchEnd(STRING_RUN, text, at);
    if (text[at] === '"') return at + 1;
    if (text[at] !== "\\") refuseSyntax("a closing quote or an escape such as \\n", text, at);
    const end = matchEnd(ESCAPE, text, at);
    if (end < 0)
      return matchEnd(ESCAPE_START, text, at) < 0 ? refuseSyntax("an escape", text, at) : cutShort(text);
    at = end;
  }
}

function scalarEnd(text: string, start: number, isFirst: boolean): number {
  const end = matchEnd(SCALAR, text, start);
  if (end >= 0) return end;
  const rest = text.slice(start, start + 10);
  if (rest && (WORDS.some((word) => word.startsWith(rest)) || matchEnd(SCALAR_START, text, start) >= 0)) {
    cutShort(text);
  }
  return refuseSyntax("a value", text, start, isFirst);
}
