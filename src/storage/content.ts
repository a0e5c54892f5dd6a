// Text and bytes of any length, handled in slices.
import { toText, utf8 } from "../json/encoding.js";
import { utf8Length } from "../json/unicode.js";
import { attempt, inPieces, PAUSE, PIECE, type Task } from "./task.js";

/** Text, or bytes. */
export type Content = string | Uint8Array;

/** Takes every piece of a document from `captureDocument`. */
export function* gather(pieces: Iterable<Content>): Task<Content> {
  const taken: Content[] = [];
  let length = 0;
  for (const piece of pieces) {
    taken.push(piece);
    length += piece.length;
    // An empty piece stands for other long work.
    if (length > PIECE || piece.length === 0) yield PAUSE;
  }
  return typeof taken[0] === "string" ? taken.join("") : yield* joinBytes(taken as Uint8Array[]);
}

export function* joinBytes(pieces: Uint8Array[]): Task<Uint8Array> {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    if (at > PIECE) yield PAUSE;
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Never parts the two halves of a surrogate pair. */
function pieceOf(text: string, from: number, to: number): string {
  const edge = (at: number): number => (text.charCodeAt(at - 1) >> 10 === 0x36 ? at + 1 : at);
  return text.slice(edge(from), edge(to));
}

/** The content in UTF-8. */
export function* bytesOf(content: Content): Task<Uint8Array> {
  if (typeof content !== "string") return content;
  const pieces: Uint8Array[] = [];
  yield* inPieces(content.length, (from, to) => pieces.push(utf8.encode(pieceOf(content, from, to))));
  return yield* joinBytes(pieces);
}

/** What `toText` gives, or nothing for gzip data and damaged text. */
export function* textOf(content: Content): Task<string | undefined> {
  // Two leading ASCII characters mean UTF-8, which is all that a save writes.
  const isAscii = (byte: number): boolean => byte > 0 && byte < 0x80;
  const isLongUtf8 =
    typeof content !== "string" && content.length > PIECE && content.subarray(0, 2).every(isAscii);
  const decoder = isLongUtf8 && attempt(() => new TextDecoder("utf-8", { fatal: true }));
  if (!decoder) return attempt(() => toText(content));
  const pieces: string[] = [];
  try {
    yield* inPieces(content.length, (from, to) =>
      pieces.push(decoder.decode(content.subarray(from, to), { stream: to < content.length })),
    );
    return pieces.join("");
  } catch {
    // Some polyfills cannot decode in pieces.
    return attempt(() => toText(content));
  }
}

export function* isLarger(content: Content, maxBytes: number): Task<boolean> {
  if (typeof content !== "string" || content.length > maxBytes) return content.length > maxBytes;
  if (content.length * 3 <= maxBytes) return false;
  let size = 0;
  yield* inPieces(content.length, (from, to) => {
    size += utf8Length(pieceOf(content, from, to));
  });
  return size > maxBytes;
}
