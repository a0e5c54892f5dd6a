import { writeCompiled } from "../engine/compiled/engine.js";
import { encode } from "../engine/reference/engine.js";
import { toError } from "../errors/fault.js";
import { checkSize, utf8 } from "../json/encoding.js";
import { asksForFormat, formatText } from "../json/format.js";
import type { Json } from "../json/value.js";
import type { WriteOptions } from "./options.js";
import type { Setup } from "./setup.js";

export function writeDocument(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
  asBytes: boolean,
): string | Uint8Array {
  try {
    const plan = setup.plan(schema);
    const rules = setup.rules(options);
    const formats = options !== undefined && asksForFormat(options);
    let output = setup.compiles(options) ? writeCompiled(plan, value, rules, asBytes && !formats) : undefined;
    output ??= JSON.stringify(encode(plan, value, rules));
    if (formats) output = formatText(output as string, options, Infinity);
    if (asBytes && typeof output === "string") output = utf8.encode(output);
    checkSize(output, rules.limits.bytes);
    return output;
  } catch (thrown) {
    throw toError(thrown);
  }
}

export function writeJson(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
): Json {
  try {
    return encode(setup.plan(schema), value, setup.rules(options));
  } catch (thrown) {
    throw toError(thrown);
  }
}
