// The text of an export: a mark, a header and the content. docs/format.md describes it.
import { type ErrorCode, TagwireError } from "../../errors/error.js";
import { inPieces, runSync, type Task } from "../task.js";
import { checksumOf } from "./checksum.js";
import { digitCount, fromDigits, NOT_A_DIGIT, toDigits } from "./digits.js";

export const MARK = "tagwire1";
/** The content's checksum and length, and a check of those, so that a typo here is not taken for a cut. */
const HEADER_BYTES = 10;
const HEADER_DIGITS = 14;
const START = MARK.length + HEADER_DIGITS;

/** All that is not a letter or a digit, and how a URL or HTML spells a line break or a space. */
const ADDED_ON_THE_WAY = /%[\dA-F]{2}|&#?\w{2,6};|<w?br ?\/?>|[^\dA-Z%&<]+|[%&<]/gi;
/** A phone may give the first word a capital. */
const ANY_MARK = /tagwire(?=\d)/gi;

const AGAIN = "copy the whole text again";

export function* toLine(content: Uint8Array): Task<string> {
  const header = new Uint8Array(HEADER_BYTES);
  const fields = new DataView(header.buffer);
  fields.setUint32(0, yield* checksumOf(content));
  fields.setUint32(4, content.length);
  fields.setUint16(8, checkOf(header));
  return MARK + (yield* toDigits(header)) + (yield* toDigits(content));
}

function checkOf(header: Uint8Array): number {
  return runSync(checksumOf(header.subarray(0, 8))) & 0xffff;
}

/** The content of the export in a text, whatever surrounds or wraps it. Nothing if the text has none. */
export function* fromLine(text: string): Task<Uint8Array | undefined> {
  const line = findLine(yield* lettersIn(text));
  if (line === undefined) return undefined;
  if (line.length < START) refuse("truncated", `the exported save is cut short; ${AGAIN}`);
  const mistyped = (where = ""): never =>
    refuse("bad_gzip", `the exported save was mistyped or changed${where}; ${AGAIN}`);
  const header = headerOf(line);
  if (!header && line[MARK.length - 1] > "1") {
    const cause = `the exported save starts with ${line.slice(0, MARK.length)}, which this version does not know`;
    refuse("newer_version", `${cause}; update the program, or check the text`);
  }
  if (!header) return mistyped(` in its first ${START} characters`);

  const length = START + digitCount(header.getUint32(4));
  if (line.length < length) {
    const cause = `the exported save is cut short: ${line.length} of its ${length} characters are here`;
    refuse("truncated", `${cause}; ${AGAIN}, or send it as a file`);
  }
  const digits = line.slice(START, length);
  const stray = digits.search(NOT_A_DIGIT);
  if (stray >= 0) mistyped(`: no export has the "${digits[stray]}" at character ${START + stray + 1}`);
  const content = fromDigits(digits);
  return (yield* checksumOf(content)) === header.getUint32(0) ? content : mistyped();
}

/** In pieces, since one replacement with millions of matches takes many times the text's memory. */
function* lettersIn(text: string): Task<string> {
  const edge = (at: number): number => {
    const before = at < text.length ? text.slice(Math.max(0, at - 8), at) : "";
    return at - (/[%&<][^%&<]*$/.exec(before)?.[0].length ?? 0);
  };
  const pieces: string[] = [];
  yield* inPieces(text.length, (from, to) =>
    pieces.push(text.slice(edge(from), edge(to)).split(ADDED_ON_THE_WAY).join("")),
  );
  return pieces.join("");
}

/** From the mark with a sound header, or else the last mark, to the end of the text. */
function findLine(letters: string): string | undefined {
  let sound: string | undefined;
  let last: string | undefined;
  let tried = 0;
  for (const { index } of letters.matchAll(ANY_MARK)) {
    last = letters.slice(index);
    // Words about tagwire1 are few, and checking each of millions would take long.
    if (++tried > 1000) break;
    if (!headerOf(last)) continue;
    sound ??= last;
    if (sound.slice(MARK.length, START) !== last.slice(MARK.length, START))
      refuse("invalid_argument", "the text holds more than one exported save; paste only the one you want");
  }
  return sound ?? last;
}

function headerOf(line: string): DataView | undefined {
  const digits = line.slice(MARK.length, START);
  if (line[MARK.length - 1] !== "1" || digits.length < HEADER_DIGITS || NOT_A_DIGIT.test(digits))
    return undefined;
  const header = fromDigits(digits);
  const fields = new DataView(header.buffer);
  return fields.getUint16(8) === checkOf(header) ? fields : undefined;
}

function refuse(code: ErrorCode, reason: string): never {
  throw new TagwireError(code, reason);
}
