import { quote, TagwireError } from "../errors/error.js";
import { refuseAt } from "./position.js";

const RESTORE = "get it again from its source or a backup";

/** The first letters of `{`, `[` or gzip in base64, or else a run that is too long for a word. */
const BASE64_START = /^(?:(?:ey|ew|W[1-3wyz]|H4sI)[\w+/-]{4,}=*\s*$|[\w+/-]{60})/;

const HINTS: readonly [RegExp, string][] = [
  [/^['‘’“”]/, 'use straight double quotes (")'],
  [/^(True|False|None|TRUE|FALSE|NULL|undefined)/, "write true, false or null"],
  [/^[\u00a0\u2000-\u200b\ufeff]/, "replace this invisible character with a space"],
  [/^(<{7}|={7}|>{7})/, "resolve the merge conflict"],
  [/^\\/, "write a backslash as \\\\"],
];

export function cutShort(text: string): never {
  return refuseAt("truncated", `the JSON is cut short; ${RESTORE}`, text, text.length);
}

/** Names the most likely cause of text that stops being JSON at `offset`. */
export function refuseSyntax(expected: string, text: string, offset: number, isFirst = false): never {
  const rest = text.slice(offset, offset + 24);
  if (isFirst && !rest) throw new TagwireError("empty_input", `the input is empty; ${RESTORE}`);
  if (rest[0] === "\0") {
    const reason = `NUL bytes stand in place of JSON, as after a crash while writing; ${RESTORE}`;
    refuseAt(isFirst ? "not_json" : "truncated", reason, text, offset);
  }
  if (!rest) cutShort(text);
  if (rest.startsWith("```")) {
    refuseAt("not_json", "this is a Markdown code fence; keep only the JSON inside it", text, offset);
  }
  if (isFirst && /^<[!?a-z]/i.test(rest)) {
    refuseAt("not_json", "this is HTML or XML, not JSON; check where it came from", text, offset);
  }
  if (isFirst && BASE64_START.test(text.slice(offset, offset + 400))) {
    const inside = rest.startsWith("H4sI")
      ? "gzip"
      : /^(?:ey|ew|W[1-3wyz])/.test(rest)
        ? "JSON"
        : "other data";
    refuseAt("syntax", `this looks like base64 around ${inside}, not JSON; decode it first`, text, offset);
  }
  const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
  const excerpt = quote(rest.replace(/(?!^)[\r\n].*/s, ""));
  return refuseAt("syntax", `expected ${expected} at ${excerpt}${hint ? `; ${hint}` : ""}`, text, offset);
}
