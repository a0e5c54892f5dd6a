import { OBJECTS, ROOT } from "../../../schema/wire.js";
import { NOBODY } from "../../graph/cycles.js";
import type { Settings } from "../../leaves/leaf.js";
import type { Plan } from "../../plan/plan.js";
import { COMMA } from "../bytes/codes.js";
import { decodeUtf8 } from "../bytes/read-string.js";
import { Save, type Splice } from "./save.js";
import { writerOf } from "./writers.js";

/**
 * Fresh memory costs more than writing to it. A buffer up to this size is held for good, as a weak
 * reference costs more than a small save.
 */
const SMALL_BYTES = 2 ** 16;

/** Taken while in use, so that a converter which saves something else gets a buffer of its own. */
let pooled: Save | undefined;
/** A larger one, which the next full collection frees. */
let pooledWeakly: WeakRef<Save> | undefined;
/** A game saves much the same world again and again. */
let lastSize = 0;

export function writeDocument(
  plan: Plan,
  value: unknown,
  settings: Settings,
  asBytes: boolean,
): string | Uint8Array {
  const [write, plans] = writerOf(plan);
  const out = pooled ?? pooledWeakly?.deref() ?? new Save(Math.ceil(1.1 * lastSize));
  let end = 0;
  pooled = pooledWeakly = undefined;
  try {
    out.begin(settings);
    end = write(out, value, 0, 0, NOBODY);
    if (out.moved.length > 0) end = writeTable(out, end);
    if (out.ids.size > 0) {
      const splices = out.finish(plans);
      if (out.moved.length > 0) splices.unshift([0, `{"${ROOT}":`]);
      end = insertAll(out, end, splices);
    }
    return asBytes ? out.bytes.slice(0, end) : decodeUtf8(out.bytes.subarray(0, end));
  } finally {
    out.reset();
    lastSize = end;
    if (out.capacity <= SMALL_BYTES) pooled = out;
    else if (typeof WeakRef !== "undefined") pooledWeakly = new WeakRef(out);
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

/** Works from the back, so that each byte moves once. Gives the new end. */
function insertAll(out: Save, end: number, splices: Splice[]): number {
  const newEnd = splices.reduce((length, [, text]) => length + text.length, end);
  out.room(newEnd);
  let [from, to] = [end, newEnd];
  for (const [at, text] of splices.reverse()) {
    to -= from - at;
    out.bytes.copyWithin(to, at, from);
    from = at;
    to -= text.length;
    out.ascii(to, text);
  }
  return newEnd;
}
