import { ID, REF } from "../../../schema/wire.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { Pattern } from "../bytes/pattern.js";
import { readKey } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import type { Scanner } from "./tape.js";

const KEYS_REMEMBERED = 64;

/** Looks ahead through an object's keys. For each place it first tries the bytes that stood there last time. */
export class KeyFinder {
  readonly #lastTime: { readonly text: Pattern; key: string }[] = [];

  /** Stops at the value under `wanted` or, without one, under the first key that is not `$id`. Gives that key, or `$ref`. */
  find(input: Scanner, depth: number, wanted: string | undefined): string {
    const start = input.pos;
    if (depth >= input.maxDepth) decline();
    for (let place = 0; ; place++) {
      const guess = place < this.#lastTime.length ? this.#lastTime[place] : undefined;
      const key = guess?.text.take(input) ? guess.key : this.#learn(input, depth, place);
      if (key === wanted || (key === REF && place === 0) || (wanted === undefined && key !== ID)) {
        input.lookahead -= input.pos - start;
        return input.lookahead < 0 ? decline() : key;
      }
      input.skipValue(depth + 1);
    }
  }

  #learn(input: Scanner, depth: number, place: number): string {
    const start = input.pos;
    if (!(place === 0 ? input.open(OPEN_OBJECT, depth) : input.more(CLOSE_OBJECT))) decline();
    const key = readKey(input);
    input.peek();
    if (place < KEYS_REMEMBERED) {
      this.#lastTime[place] ??= { text: new Pattern(), key };
      this.#lastTime[place].text.learn(input.bytes, start, input.pos);
      this.#lastTime[place].key = key;
    }
    return key;
  }
}
