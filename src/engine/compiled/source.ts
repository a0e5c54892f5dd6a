import { utf8 } from "../../json/encoding.js";
import { instantiate } from "./instantiate.js";

/** The only way for a key, tag or other text of the user's to enter generated code, other than as bytes. */
export function literal(value: string | number | boolean | null | undefined): string {
  // JSON leaves two characters as they are that would end a comment's line.
  return (JSON.stringify(value) ?? "undefined").replace(
    /[\u2028\u2029]/g,
    (end) => `\\u${end.charCodeAt(0).toString(16)}`,
  );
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
    // The parentheses make V8 compile the function at once, rather than parse it twice.
    const code = `const [${bindings}] = values;\nreturn (function ${signature} {\n${lines.filter(Boolean).join("\n")}\n});`;
    return instantiate(code, [...this.#names.keys()]) as F;
  }
}

let encoded = new Uint8Array(256);
let encodedView = new DataView(encoded.buffer);

/**
 * Constant text in pieces of eight bytes where it is long enough, else four or one; the last piece
 * overlaps. Eight bytes of JSON text are never a NaN or a zero, so doubles store and compare them exactly.
 */
function piecesOf(text: string): [pieces: [type: string, at: number, value: number][], length: number] {
  if (3 * text.length > encoded.length) {
    encoded = new Uint8Array(3 * text.length);
    encodedView = new DataView(encoded.buffer);
  }
  const length = utf8.encodeInto(text, encoded).written;
  const [type, size] =
    length >= 8 ? (["Float64", 8] as const) : length >= 4 ? (["Int32", 4] as const) : (["Uint8", 1] as const);
  const pieces: [string, number, number][] = [];
  for (let start = 0; start < length; start += size) {
    const at = Math.min(start, length - size);
    pieces.push([type, at, encodedView[`get${type}`](at, true)]);
  }
  return [pieces, length];
}

/** A line that appends constant text at `p`. */
export function storeText(text: string): string {
  const [pieces, length] = piecesOf(text);
  const stores = pieces.map(([type, at, value]) => `view.set${type}(p + ${at}, ${value}, true);`);
  return `if (p + ${length} > out.capacity) out.grow(p + ${length}); view = out.view; ${stores.join(" ")} p += ${length}; // ${literal(text)}`;
}

/** A line that moves the input past constant text, or else runs `otherwise`, which must jump. */
export function expectText(text: string, otherwise: string): string {
  const [pieces, length] = piecesOf(text);
  const misses = pieces.map(([type, at, value]) => `view.get${type}(p + ${at}, true) !== ${value}`);
  return `p = input.pos; if (p + ${length} > input.end || ${misses.join(" || ")}) { ${otherwise} } input.pos = p + ${length}; // ${literal(text)}`;
}
