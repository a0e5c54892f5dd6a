import { quote, TagwireError } from "../errors/error.js";
import { refuseAt } from "./position.js";

const RESTORE = "get it again from its source or a backup";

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
  const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
  const excerpt = quote(rest.replace(/(?!^)[\r\n].*/s, ""));
  return refuseAt("syntax", `expected ${expected} at ${excerpt}${hint ? `; ${hint}` : ""}`, text, offset);
}
