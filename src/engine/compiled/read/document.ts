import { utf8 } from "../../../json/encoding.js";
import type { Rules } from "../../leaves/leaf.js";
import type { Plan } from "../../plan/plan.js";
import { keepSpecimen } from "../../plan/specimen.js";
import { decline } from "../decline.js";
import { Builder, Scanner } from "./scan.js";
import { scannerOf } from "./scanners.js";

/** Small documents are copied here, which is quicker than making a view of each. */
const scratch = new Uint8Array(2 ** 14);
const scratchView = new DataView(scratch.buffer);
let scanning = false;

keepSpecimen((rules) => {
  const scanner = new Scanner(scratch, scratchView, 0, rules);
  return [scanner, new Builder(scanner)];
});

/** The first pass: gives the root's draft, and the scanner with its tape. */
export function scanDocument(
  plan: Plan,
  document: string | Uint8Array,
  rules: Rules,
): [draft: unknown, input: Scanner] {
  // A `t.lazy` or naming function can run in this pass, and could load something itself.
  if (scanning) decline();
  scanning = true;
  try {
    const input = openInput(document, rules);
    const { bytes } = input;
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) input.pos = 3;
    const draft = scannerOf(plan).run(input, 0, false);
    if (input.pos < input.end) input.skipSpace();
    return input.pos === input.end ? [draft, input] : decline();
  } finally {
    scanning = false;
  }
}

function openInput(document: string | Uint8Array, rules: Rules): Scanner {
  let end = document.length;
  if (typeof document === "string") {
    // Encoding would replace a lone surrogate.
    if (!((document as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/\p{Cs}/u.test(document)))
      decline();
    if (3 * end >= scratch.length) return openInput(utf8.encode(document), rules);
    end = utf8.encodeInto(document, scratch).written;
  } else if (end < scratch.length) scratch.set(document);
  else {
    // A plain view, so that the scanners meet one class of array, and never a Buffer.
    const { buffer, byteOffset } = document;
    return new Scanner(
      new Uint8Array(buffer, byteOffset, end),
      new DataView(buffer, byteOffset, end),
      end,
      rules,
    );
  }
  scratch[end] = 0;
  return new Scanner(scratch, scratchView, end, rules);
}
