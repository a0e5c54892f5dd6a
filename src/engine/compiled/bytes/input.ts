import { decline } from "../decline.js";
import { BACKSLASH, CLOSE_OBJECT, COMMA, OPEN_OBJECT, QUOTE, SPACE } from "./codes.js";

/** A place in strict JSON. Anything else, comments included, is declined. */
export class Input {
  pos = 0;
  /** How far words may be loaded through `view`. */
  readonly readable: number;

  /** Past `end`, `bytes` has either nothing or a zero. */
  constructor(
    readonly bytes: Uint8Array,
    readonly view: DataView,
    readonly end: number,
    readonly maxDepth: number,
  ) {
    this.readable = bytes.length;
  }

  /** The next byte that is not white space. */
  peek(): number {
    const code = this.bytes[this.pos];
    return code > SPACE ? code : this.skipSpace();
  }

  skipSpace(): number {
    const { bytes, end } = this;
    for (let p = this.pos; p < end; p++) {
      const code = bytes[p];
      if (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09) continue;
      this.pos = p;
      return code;
    }
    this.pos = end;
    return 0;
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.pos++;
    return true;
  }

  expect(code: number): void {
    if (!this.take(code)) decline();
  }

  /** Enters a container inside `depth` others, and tells whether it has members. */
  open(opener: number, depth: number): boolean {
    if (depth >= this.maxDepth) decline();
    this.expect(opener);
    return !this.take(opener + 2);
  }

  /** After a member: whether another follows. */
  more(closer: number): boolean {
    const code = this.peek();
    this.pos++;
    return code === COMMA || (code === closer ? false : decline());
  }

  /** Takes four letters, given as a little-endian word. */
  word(letters: number): void {
    if (this.pos + 4 > this.end || this.view.getInt32(this.pos, true) !== letters) decline();
    this.pos += 4;
  }

  /** Moves past one value or member, checking nothing but its depth. */
  skipValue(depth: number): void {
    const { bytes, end } = this;
    let open = 0;
    let p = this.pos;
    for (; p < end; p++) {
      const code = bytes[p];
      if (code === QUOTE) {
        for (p++; p < end && bytes[p] !== QUOTE; p++) if (bytes[p] === BACKSLASH) p++;
      } else if ((code | 0x20) === OPEN_OBJECT) {
        if (depth + ++open > this.maxDepth) decline();
      } else if ((code | 0x20) === CLOSE_OBJECT) {
        if (open === 0) break;
        open--;
      } else if (code === COMMA && open === 0) break;
    }
    this.pos = p > end ? decline() : p;
  }
}
