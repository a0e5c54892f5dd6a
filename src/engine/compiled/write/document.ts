import { OBJECTS, ROOT } from "../../../schema/wire.js";
import { NOBODY } from "../../graph/cycles.js";
import type { Settings } from "../../leaves/leaf.js";
import type { Plan } from "../../plan/plan.js";
import { COMMA } from "../bytes/codes.js";
import { decodeUtf8 } from "../bytes/read-string.js";
import { Save, type Splice } from "./save.js";
import { writerOf } from "./writers.js";

/** A larger buffer is dropped after its save. */
const POOLED_BYTES = 2 ** 20;

/** Taken while in use, so that a converter which saves something else gets a buffer of its own. */
let pooled: Save | undefined;

export function writeDocument(
  plan: Plan,
  value: unknown,
  settings: Settings,
  asBytes: boolean,
): string | Uint8Array {
  const [write, plans] = writerOf(plan);
  const out = pooled ?? new Save(0);
  let end = 0;
  pooled = undefined;
  try {
    out.begin(settings);
    end = write(out, value, 0, 0, NOBODY);
    if (out.moved.length > 0) end = writeTable(out, end);
    if (out.ids.size === 0) return asBytes ? out.bytes.slice(0, end) : decodeUtf8(out.bytes.subarray(0, end));
    const splices = out.finish(plans);
    if (out.moved.length > 0) splices.unshift([0, `{"${ROOT}":`]);
    const bytes = copyOut(out.bytes, end, splices);
    return asBytes ? bytes : decodeUtf8(bytes);
  } finally {
    // A game saves much the same world again and again. The idle `Save` also does the job of `keepAlive`.
    if (out.capacity > POOLED_BYTES) pooled = new Save(end > POOLED_BYTES ? Math.ceil(1.1 * end) : 0);
    else {
      out.reset();
      pooled = out;
    }
  }
}

function writeTable(out: Save, rootEnd: number): number {
  let p = out.ascii(rootEnd, `,"${OBJECTS}":[`);
  for (const [write, value, number] of out.moved) {
    out.startsAt(number, p);
    p = out.byte(write(out, value, p, 2, number), COMMA);
  }
  return out.ascii(p - 1, "]}");
}

function copyOut(buffer: Uint8Array, end: number, splices: readonly Splice[]): Uint8Array {
  const bytes = new Uint8Array(splices.reduce((length, [, text]) => length + text.length, end));
  let from = 0;
  let to = 0;
  for (const [at, text] of splices) {
    // Making a view costs more than copying a few bytes one by one.
    if (at - from < 64) while (from < at) bytes[to++] = buffer[from++];
    else bytes.set(buffer.subarray(from, at), to);
    to += at - from;
    from = at;
    for (let index = 0; index < text.length; index++) bytes[to++] = text.charCodeAt(index);
  }
  bytes.set(buffer.subarray(from, end), to);
  return bytes;
}
