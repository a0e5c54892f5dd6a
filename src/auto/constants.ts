import { isNative } from "../engine/leaves/built-in.js";
import { describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { type Bag, isObject } from "../json/value.js";
import { entriesOf, isTable } from "./tables.js";

/** The values that are saved as their names, and the functions inside them, which are saved as their paths. */
export class Constants {
  readonly values = new Map<string, unknown>();
  readonly names = new Map<unknown, string>();
  readonly paths = new Map<unknown, string>();
  readonly #byPath = new Map<string, unknown>();

  /** A value keeps its first name, and loads under all of them. */
  add(constants: object): void {
    const entries = Object.entries(constants);
    for (const [name, value] of entries) {
      if (this.values.has(name) && !Object.is(this.values.get(name), value))
        invalidDefinition(
          `the constant ${quote(name)} is ${describe(this.values.get(name))} already; choose another name`,
        );
    }
    for (const [name, value] of entries) {
      this.values.set(name, value);
      if (!this.names.has(value)) this.names.set(value, name);
    }
    this.#search(entries, false, (fn, path) => {
      if (this.#byPath.has(path)) this.paths.delete(this.#byPath.get(path));
      this.#byPath.set(path, fn);
      if (!this.paths.has(fn)) this.paths.set(fn, path);
    });
  }

  /**
   * The functions that the tables hold by now. One behind a getter, as a bundler makes of a module's exports,
   * is found only here, since a getter is not called without need.
   */
  presentPaths(): Map<unknown, [path: string, isBehindGetter: boolean]> {
    const found = new Map<unknown, [string, boolean]>();
    this.#search([...this.values], true, (fn, path, isBehindGetter) => {
      if (!found.has(fn) && this.functionAt(path) === fn) found.set(fn, [path, isBehindGetter]);
    });
    return found;
  }

  /** Any path to a function loads, so a table may gain a second place in a later release. */
  functionAt(path: string): unknown {
    if (this.#byPath.has(path)) return this.#byPath.get(path);
    const [first, ...keys] = path.split(".").map((key) => key.replace(/%(2E|25)/g, decodeURIComponent));
    let at = this.values.get(first);
    let instances = 0;
    for (const [index, key] of keys.entries()) {
      if (!isTable(at) && (instances++ > 0 || !isHolder(at, index === 0))) return undefined;
      at = at instanceof Map ? (at.get(key) ?? at.get(Number(key))) : ownValue(at as Bag, key);
    }
    return typeof at === "function" ? at : undefined;
  }

  /** Nearest first, so that a function goes by its shortest path. */
  #search(
    roots: [string, unknown][],
    callsGetters: boolean,
    visit: (fn: unknown, path: string, isBehindGetter: boolean) => void,
  ): void {
    const queue = roots.map(([name, value]) => ({
      value,
      path: step(name),
      isRoot: true,
      isInside: false,
      isLazy: false,
    }));
    const seen = new Set<unknown>();
    for (const { value, path, isRoot, isInside, isLazy } of queue) {
      if (seen.has(value) || (!isTable(value) && (isInside || !isHolder(value, isRoot)))) continue;
      seen.add(value);
      for (const [key, data] of entriesOf(value as object)) {
        if (typeof key !== "string" && typeof key !== "number") continue;
        const entry = data ?? (callsGetters ? ownValue(value as Bag, String(key)) : data);
        if (typeof entry !== "function" && !isObject(entry)) continue;
        const next = {
          value: entry,
          path: `${path}.${step(String(key))}`,
          isRoot: false,
          isInside: isInside || !isTable(value),
          isLazy: isLazy || entry !== data,
        };
        if (isObject(entry)) queue.push(next);
        else if (!this.values.has(next.path)) visit(entry, next.path, next.isLazy);
      }
    }
  }
}

function step(key: string): string {
  return key.replace(/[.%]/g, (sign) => (sign === "." ? "%2E" : "%25"));
}

/**
 * A path may lead through one of these, such as an item or a repository. Past that lies the rest of the
 * program, whose functions a stranger's save must not be able to name.
 */
function isHolder(value: unknown, isConstant: boolean): boolean {
  if (typeof value === "function") return isConstant && !isNative(value);
  return isObject(value) && value !== (globalThis as object) && !(Symbol.toStringTag in value);
}

function ownValue(object: Bag, key: string): unknown {
  try {
    return Object.prototype.propertyIsEnumerable.call(object, key) ? object[key] : undefined;
  } catch {
    return undefined;
  }
}
