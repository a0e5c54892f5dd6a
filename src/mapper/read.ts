import { DECLINED } from "../engine/compiled/decline.js";
import { checkDepth, decode } from "../engine/reference/engine.js";
import type { Purpose } from "../engine/reference/load.js";
import { TagwireError } from "../errors/error.js";
import { Fault, toError } from "../errors/fault.js";
import { admit, toText } from "../json/encoding.js";
import { inFile } from "../json/locate.js";
import { type Parsed, parseDocument } from "../json/parse.js";
import { compiledEngine, Workload } from "./choice.js";
import { withInto } from "./into.js";
import type { IntoOptions, ReadOptions } from "./options.js";
import type { Setup } from "./setup.js";

type Options = ReadOptions & IntoOptions<unknown>;

const loads = new Workload();

export function readInput(
  setup: Setup,
  schema: unknown,
  input: unknown,
  options: Options | undefined,
  purpose: Purpose = "load",
): unknown {
  // Set once the text is known to be JSON, so that a fault's path can be found in it.
  let wellFormed: string | Uint8Array | undefined;
  let parsed: Parsed | undefined;
  try {
    const plan = setup.plan(schema);
    const settings = setup.settings(options);
    const admitted = admit(input, settings.limits.bytes);
    const isInto = purpose === "load" && (options?.into !== undefined || options?.merge);
    if (purpose === "load" && !isInto && loads.compiles(plan, setup.compiles(options), admitted.length)) {
      wellFormed = admitted;
      const value = compiledEngine.code.read(plan, admitted, settings);
      if (value !== DECLINED) return value;
      wellFormed = undefined;
    }
    loads.add(plan, admitted.length);
    parsed = parseDocument(toText(admitted), settings.limits.depth);
    wellFormed = admitted;
    if (!isInto) return decode(plan, parsed, settings, purpose);
    return withInto(plan, options, decode.bind(undefined, plan, parsed, settings, purpose));
  } catch (thrown) {
    const error = isTextForValue(thrown, parsed?.json)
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

/** Why the input would not load, as far as that shows without running a constructor, converter or hook. */
export function checkInput(
  setup: Setup,
  schema: unknown,
  input: unknown,
  options?: ReadOptions,
): TagwireError | undefined {
  try {
    readInput(setup, schema, input, options, "check");
    return undefined;
  } catch (error) {
    return error as TagwireError;
  }
}

export function readJson(
  setup: Setup,
  schema: unknown,
  json: unknown,
  options: Options | undefined,
): unknown {
  try {
    const settings = { ...setup.settings(options), isText: false };
    checkDepth(json, settings);
    const plan = setup.plan(schema);
    return withInto(plan, options, (into) =>
      decode(plan, { json, hasLongNumbers: false }, settings, "load", into),
    );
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
