import type { Input } from "./input.js";

const LONGEST = 128;

/** A short run of bytes, compared a word at a time. */
export class Pattern {
  /** 0 while it holds nothing, and then it matches nothing. */
  length = 0;
  readonly #words: number[] = [];
  #mask = 0;

  learn(bytes: Uint8Array, start: number, end: number): this {
    const length = end - start > LONGEST ? 0 : end - start;
    for (let at = 0; at < length; at++) {
      this.#words[at >> 2] = (at & 3 ? this.#words[at >> 2] : 0) | (bytes[start + at] << (8 * (at & 3)));
    }
    this.length = length;
    this.#mask = (-1 >>> (8 * (-length & 3))) | 0;
    return this;
  }

  /** Moves past the pattern if it stands at the input's position. */
  take(input: Input): boolean {
    const { view, pos } = input;
    const words = this.#words;
    const last = (this.length - 1) >> 2;
    if (last < 0 || pos + 4 * last + 4 > input.readable) return false;
    for (let index = 0; index < last; index++) {
      if (view.getInt32(pos + 4 * index, true) !== words[index]) return false;
    }
    if ((view.getInt32(pos + 4 * last, true) & this.#mask) !== words[last]) return false;
    input.pos = pos + this.length;
    return true;
  }
}
