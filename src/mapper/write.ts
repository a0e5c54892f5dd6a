import { DECLINED } from "../engine/compiled/decline.js";
import type { Settings } from "../engine/leaves/leaf.js";
import type { Plan } from "../engine/plan/plan.js";
import { encode, encodeText } from "../engine/reference/encode.js";
import { copyOf } from "../engine/reference/engine.js";
import { parentsIn, pathIn } from "../engine/reference/paths.js";
import { piecesOf, takeSnapshot } from "../engine/reference/pieces.js";
import { TOO_LARGE } from "../engine/reference/writer.js";
import { quote, TagwireError } from "../errors/error.js";
import { limitReason, toError } from "../errors/fault.js";
import { Losses } from "../errors/losses.js";
import { checkSize, utf8 } from "../json/encoding.js";
import { asksForFormat, formatText, formatterFor } from "../json/format.js";
import { mapLongNumbers } from "../json/long-number.js";
import { utf8Length } from "../json/unicode.js";
import type { Json } from "../json/value.js";
import { compiledEngine, Workload } from "./choice.js";
import type { WriteOptions } from "./options.js";
import type { Setup } from "./setup.js";

const saves = new Workload();

export function writeDocument(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
  asBytes: boolean,
): string | Uint8Array {
  try {
    const plan = setup.plan(schema);
    const settings = setup.settings(options);
    const formats = options !== undefined && asksForFormat(options);
    let output = writeWithEither(plan, value, settings, setup.compiles(options), asBytes && !formats);
    if (formats) output = formatText(output as string, options, Infinity);
    if (asBytes && typeof output === "string") output = utf8.encode(output);
    checkSize(output, settings.limits.bytes);
    return output;
  } catch (thrown) {
    throw toError(thrown);
  }
}

/**
 * Reads the value now, and refuses or reports all that `stringify` would. Each step of the result then makes
 * the next piece of that document, and no longer looks at the value. Only the size limit can fail a step.
 */
export function captureDocument(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
  asBytes: boolean,
): IterableIterator<string | Uint8Array> {
  try {
    const plan = setup.plan(schema);
    const settings = setup.settings(options);
    const snapshot = takeSnapshot(plan, value, settings);
    const formatter = options && asksForFormat(options) ? formatterFor(options) : undefined;
    return withinSize(piecesOf(snapshot, formatter), settings.limits.bytes, asBytes);
  } catch (thrown) {
    throw toError(thrown);
  }
}

function* withinSize(
  pieces: Iterable<string>,
  maxBytes: number,
  asBytes: boolean,
): Generator<string | Uint8Array> {
  let size = 0;
  for (const text of pieces) {
    const piece = asBytes ? utf8.encode(text) : text;
    size += asBytes || maxBytes === Infinity ? piece.length : utf8Length(text);
    if (size > maxBytes) throw new TagwireError("limit_exceeded", limitReason("the size", "bytes", maxBytes));
    yield piece;
  }
}

function writeWithEither(
  plan: Plan,
  value: unknown,
  settings: Settings,
  compile: boolean | undefined,
  asBytes: boolean,
): string | Uint8Array {
  if (!saves.compiles(plan, compile, 0)) {
    try {
      const text = encodeText(plan, value, settings, saves.itemLimit(plan, compile));
      saves.add(plan, text.length);
      return text;
    } catch (thrown) {
      if (thrown !== TOO_LARGE) throw thrown;
    }
  }
  const output = compiledEngine.code.write(plan, value, settings, asBytes);
  saves.addAttempt(plan, output === DECLINED);
  return output === DECLINED ? encodeText(plan, value, settings) : output;
}

export function writeJson(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
): Json {
  try {
    const plan = setup.plan(schema);
    const settings = { ...setup.settings(options), isText: false };
    const { json, hasLongNumbers } = encode(plan, value, settings);
    return (hasLongNumbers ? withoutLongNumbers(json, plan, settings) : json) as Json;
  } catch (thrown) {
    throw toError(thrown);
  }
}

/** Plain values have no number for a long one. */
function withoutLongNumbers(json: unknown, plan: Plan, { onLoss }: Settings): unknown {
  const losses = new Losses(onLoss);
  const plain = mapLongNumbers(json, (long) => {
    if (long.losesDigits) {
      const reason = `encode rounds the kept number ${quote(long)}; use stringify, which writes its digits`;
      losses.add({ about: plan, topic: "encode", reason, path: () => pathIn(parentsIn(json), long) });
    }
    return long.rounded;
  });
  losses.report();
  return plain;
}

export function cloneValue(
  setup: Setup,
  schema: unknown,
  value: unknown,
  options: WriteOptions | undefined,
): unknown {
  try {
    return copyOf(setup.plan(schema), value, setup.settings(options));
  } catch (thrown) {
    throw toError(thrown);
  }
}
