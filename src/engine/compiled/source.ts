import { utf8 } from "../../json/encoding.js";
import { instantiate } from "./instantiate.js";

/** The only way for a key, tag or other text of the user's to enter generated code, other than as bytes. */
export function literal(value: string | number | boolean | null | undefined): string {
  return JSON.stringify(value) ?? "undefined";
}

/** One generated function, and the values that it closes over. */
export class Source {
  readonly #names = new Map<unknown, string>();

  /** The name under which the code sees a value. `hint` is ours, never the user's. */
  use(value: unknown, hint: string): string {
    if (!this.#names.has(value)) this.#names.set(value, `${hint}_${this.#names.size}`);
    return this.#names.get(value) as string;
  }

  compile<F>(signature: string, lines: readonly (string | false | undefined)[]): F {
    const bindings = [...this.#names.values()].join(", ");
    const code = `const [${bindings}] = values;\nreturn function ${signature} {\n${lines.filter(Boolean).join("\n")}\n};`;
    return instantiate(code, [...this.#names.keys()]) as F;
  }
}

/** Constant text as little-endian words. The last one is padded, and `mask` covers its real bytes. */
function wordsOf(text: string): { words: number[]; length: number; mask: number } {
  const bytes = /[^ -~]/.test(text) ? utf8.encode(text) : undefined;
  const { length } = bytes ?? text;
  const words: number[] = [];
  for (let at = 0; at < length; at++)
    words[at >> 2] |= (bytes ? bytes[at] : text.charCodeAt(at)) << (8 * (at & 3));
  return { words, length, mask: -1 >>> (8 * (-length & 3)) };
}

/** Statements that append constant text at `p`. */
export function storeText(text: string): string {
  const { words, length } = wordsOf(text);
  const stores = words.map((word, index) => `view.setInt32(p + ${4 * index}, ${word}, true);`);
  return `view = out.room(p + ${4 * words.length}); ${stores.join(" ")} p += ${length};`;
}

/** An expression that tells whether constant text stands at `p`, and the length of that text. */
export function matchText(text: string): [test: string, length: number] {
  const { words, length, mask } = wordsOf(text);
  const tests = words.map((word, index) => {
    const load = `view.getInt32(p + ${4 * index}, true)`;
    return `${index === words.length - 1 && length & 3 ? `(${load} & ${mask})` : load} === ${word}`;
  });
  return [`p + ${4 * words.length} <= input.readable && ${tests.join(" && ")}`, length];
}
