import { utf8 } from "../../../json/encoding.js";
import type { Settings } from "../../leaves/leaf.js";
import type { Plan } from "../../plan/plan.js";
import { Reader } from "../../reference/reader.js";
import { decline } from "../decline.js";
import { compiledOnce } from "../module.js";
import { type Build, Builders } from "./builders.js";
import { hasRetiredTags } from "./retired.js";
import { type Scan, Scanners } from "./scanners.js";
import { Scanner } from "./tape.js";

/** Small documents are copied here, which is quicker than making a view of each. */
const scratch = new Uint8Array(2 ** 14);
const scratchView = new DataView(scratch.buffer);
/** Takes the bytes of longer text. In Chromium, encoding into fresh memory costs as much as the whole load. */
let spare: WeakRef<Uint8Array> | undefined;

const passesOf = compiledOnce<[Scan, Build]>((module, plan) => {
  const scanners = new Scanners(module);
  return `[${scanners.of(plan)}, ${new Builders(module, scanners).of(plan)}]`;
});

/** Runs the first pass, and gives the second. That gives the root, which the reader's load has yet to link. */
export function scanDocument(
  plan: Plan,
  document: string | Uint8Array,
  settings: Settings,
): () => [Reader, unknown] {
  const [scan, build] = passesOf(plan);
  const input = openInput(document, settings);
  const { bytes } = input;
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) input.pos = 3;
  const note = scan(input, 0, false, false);
  if (input.pos < input.end) input.skipSpace();
  if (input.pos !== input.end || (input.leftJson && hasRetiredTags(plan))) decline();
  return () => {
    const reader = new Reader(settings);
    const root = build(reader, input, note);
    input.release();
    return [reader, root];
  };
}

function openInput(document: string | Uint8Array, settings: Settings): Scanner {
  let end = document.length;
  if (typeof document === "string") {
    // Encoding would replace a lone surrogate.
    if (!((document as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/[\ud800-\udfff]/u.test(document)))
      decline();
    if (3 * end >= scratch.length) return openInput(bytesFor(document), settings);
    end = utf8.encodeInto(document, scratch).written;
  } else if (end < scratch.length) scratch.set(document);
  else {
    // A plain view, so that the scanners meet one class of array, and never a Buffer.
    const { buffer, byteOffset } = document;
    return new Scanner(
      new Uint8Array(buffer, byteOffset, end),
      new DataView(buffer, byteOffset, end),
      end,
      settings,
    );
  }
  scratch[end] = 0;
  return new Scanner(scratch, scratchView, end, settings);
}

/** Valid until the next call. No other load can start during a scan, and nothing reads the bytes after it. */
function bytesFor(text: string): Uint8Array {
  let buffer = spare?.deref();
  for (let size = text.length + (text.length >> 3); ; size = 3 * text.length) {
    if (!buffer || buffer.length < size) buffer = new Uint8Array(size);
    const { read, written } = utf8.encodeInto(text, buffer);
    if (read < text.length) continue;
    if (typeof WeakRef !== "undefined") spare = new WeakRef(buffer);
    return buffer.subarray(0, written);
  }
}
