import { DECLINED } from "../engine/compiled/decline.js";
import { readCompiled } from "../engine/compiled/engine.js";
import { checkDepth, decode } from "../engine/reference/engine.js";
import { TagwireError } from "../errors/error.js";
import { Fault, toError } from "../errors/fault.js";
import { admit, toText } from "../json/encoding.js";
import { inFile } from "../json/locate.js";
import { parseText } from "../json/parse.js";

import type { ReadOptions } from "./options.js";
import type { Setup } from "./setup.js";

export function readInput(
  setup: Setup,
  schema: unknown,
  input: unknown,
  options: ReadOptions | undefined,
): unknown {
  // Set once the text is known to be JSON, so that a fault's path can be found in it.
  let wellFormed: string | Uint8Array | undefined;
  let json: unknown;
  try {
    const plan = setup.plan(schema);
    const rules = setup.rules(options);
    const admitted = admit(input, rules.limits.bytes);
    if (setup.compiles(options)) {
      wellFormed = admitted;
      const value = readCompiled(plan, admitted, rules);
      if (value !== DECLINED) return value;
      wellFormed = undefined;
    }
    json = parseText(toText(admitted), rules.limits.depth);
    wellFormed = admitted;
    return decode(plan, json, rules);
  } catch (thrown) {
    const error = isTextForValue(thrown, json)
      ? new TagwireError(
          "double_encoded",
          "the JSON was stringified twice, so it is one string; stringify it once",
        )
      : toError(thrown);
    const file = options?.file;
    throw inFile(
      error,
      file,
      file !== undefined && wellFormed !== undefined ? toText(wellFormed) : undefined,
    );
  }
}

export function readJson(
  setup: Setup,
  schema: unknown,
  json: unknown,
  options: ReadOptions | undefined,
): unknown {
  try {
    const rules = setup.rules(options);
    checkDepth(json, rules);
    return decode(setup.plan(schema), json, rules);
  } catch (thrown) {
    if (isTextForValue(thrown, json) || ArrayBuffer.isView(json)) {
      throw new TagwireError(
        "invalid_argument",
        "decode takes parsed JSON, but got text or bytes; use parse",
      );
    }
    throw toError(thrown);
  }
}

/** Whether the schema wanted something other than a string, and got one with a JSON array or object in it. */
function isTextForValue(thrown: unknown, json: unknown): boolean {
  if (typeof json !== "string" || !(thrown instanceof Fault) || thrown.code !== "wrong_type") return false;
  return /^\s*(\[.*\]|\{.*\})\s*$/s.test(json);
}
