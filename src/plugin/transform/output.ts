import type MagicString from "magic-string";
import type { Node } from "oxc-parser";
import { RECORD_KEY } from "../../discovered/record.js";
import { peer } from "../peers.js";

/** A file with its changes, in a form that every bundler takes. */
export interface Transformed {
  readonly code: string;
  readonly map: { version: number; sources: string[]; names: string[]; mappings: string };
}

/**
 * The functions that added code calls, as TypeScript. They are declarations, so they can stand at the
 * end of the file and work even before it has run, as in a circle of imports. A game may have a `Symbol`
 * or `Object` of its own, hence `globalThis`.
 */
const HELPERS = {
  record: `var __tagwire_held«: any»; function __tagwire_record()«: any» { if (__tagwire_held) return __tagwire_held; var g«: any» = globalThis, key = g.Symbol.for("${RECORD_KEY}"); return __tagwire_held = g[key] || (g[key] = { blank: false, classes: new g.WeakMap(), names: [] }); }`,
  // Once for each site. A function that is called at once may run again, as a game loop does, and that is no hot reload.
  // The key has the place too, since plain scripts share the variable.
  name: "var __tagwire_named«: any»; function __tagwire_name(site«: number», ...name«: any[]») { var named = __tagwire_named || (__tagwire_named = {}), key = site + ' ' + name[3]; if (!named[key]) named[key] = __tagwire_record().names.push(name); }",
  class:
    "function __tagwire_class(ctor«: any», fields«: any», blank«?: any») { __tagwire_record().classes.set(ctor.prototype, { ctor: ctor, fields: fields, blank: blank }); }",
  // Marks the function with #private fields, which nothing else sees. A WeakMap costs ten times as much.
  arrow:
    "function __tagwire_arrow«<T,>»(instance«: any», field«: string», fn«: T»)«: T» { var record = __tagwire_record(); return new (record.Arrow || (record.Arrow = class extends (function (fn«: any») { return fn; }« as any») { #instance«: any»; #field«: any»; constructor(fn«: any», instance«: any», field«: any») { super(fn); this.#instance = instance; this.#field = field; } static isOf(fn«: any», instance«: any», field«: any») { try { return fn.#instance === instance && fn.#field === field; } catch (_) { return false; } } }))(fn, instance, field); }",
  uncovered:
    "function __tagwire_uncovered(instance«: any», method«: string») { return instance[method] === (globalThis« as any»).Reflect.getPrototypeOf(instance)[method] && instance; }",
  // For a type checker that sees this code, the path through it assigns every field.
  never: "function __tagwire_never()«: never» {}",
  default:
    'function __tagwire_default(value«: any») { if (typeof value === "function" && value.name === "__tagwire_export") (globalThis« as any»).Reflect.defineProperty(value, "name", { value: "default" }); }',
};

/** Changes to one file. They only insert, and add no line before its end, so its lines keep their numbers. */
export class Output {
  readonly #edited: MagicString;
  readonly #helpers = new Set<keyof typeof HELPERS>();

  constructor(
    readonly text: string,
    readonly isTypeScript: boolean,
  ) {
    const loaded = peer("magic-string");
    this.#edited = new (loaded.default ?? loaded)(text);
  }

  /** What stands between « and » is for TypeScript alone. Added code has types, as ts-loader checks it. */
  typed(code: string): string {
    return code.replace(/«(.*?)»/g, this.isTypeScript ? "$1" : "");
  }

  helper(name: keyof typeof HELPERS): string {
    this.#helpers.add("record").add(name);
    return `__tagwire_${name}`;
  }

  call(name: keyof typeof HELPERS, ...args: string[]): string {
    return `${this.helper(name)}(${args.join(", ")})`;
  }

  textOf({ start, end }: Node): string {
    return this.text.slice(start, end);
  }

  insert(at: number, code: string): void {
    this.#edited.appendLeft(at, code);
  }

  /** An outer node must be wrapped before those inside it. */
  wrap({ start, end }: Node, before: string, after: string): void {
    this.#edited.appendRight(start, before).prependLeft(end, after);
  }

  replace(start: number, end: number, code: string): void {
    const lineBreaks = this.text.slice(start, end).replace(/[^\n]/g, "");
    this.#edited.update(start, end, code + lineBreaks);
  }

  finish(file: string): Transformed | undefined {
    if (this.#helpers.size === 0) return undefined;
    for (const helper of this.#helpers)
      this.#edited.append(`\n${this.typed("«// @ts-ignore»")}\n${this.typed(HELPERS[helper])}`);
    const map = this.#edited.generateMap({ source: file, includeContent: true, hires: "boundary" });
    return { code: `${this.#edited}\n`, map };
  }
}
