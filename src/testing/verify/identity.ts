import { className, describe } from "../../errors/describe.js";
import { formatPath, quote } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import type { Finding } from "./findings.js";
import type { Pair } from "./pair.js";
import { follow, isInstance, read } from "./reflect.js";

const BY_NAME = "save it by name with t.constant, or with the constants of auto";

function fixForSplit(here: unknown, earlier: unknown): string {
  if (here instanceof ArrayBuffer) return "save one view of it, and make the others again in afterLoad";
  if (here !== earlier)
    return "one of the two is Vue's proxy of it, so save the reactive state and not toRaw(state)";
  const copied = "a converter, toJSON, constructor or setter copies it";
  if (isInstance(here)) return `${copied}; keep it as it is given, or put t.shared around the converter`;
  const share = 'give its schema identity with t.shared, or use a mapper with shared: "all"';
  return `${share}. If it has that, ${copied}, as MobX does unless a converter makes it observable first`;
}

function placeOf(pair: Pair): string {
  return pair.up ? formatPath(pair.path) : "the root";
}

/** To Vue, a reactive proxy and the object behind it are one. */
function behind(object: unknown): unknown {
  const raw = read(object, "__v_raw");
  return isObject(raw) ? raw : object;
}

/** Which object of the copy stands for which of the original. */
export class Identities {
  readonly #byOriginal = new Map<unknown, Pair>();
  readonly #byCopy = new Map<unknown, Pair>();
  /** The objects in static properties, with their names. */
  readonly #statics = new Map<unknown, string>();
  readonly #scanned = new Set<unknown>();
  /** By source text, whether each load makes such a function anew. */
  readonly #isRemade = new Map<string, boolean>();
  #secondCopy: { value: unknown } | undefined;

  constructor(
    prototypes: Iterable<unknown>,
    private readonly loadAgain: () => unknown,
  ) {
    for (const prototype of prototypes) this.#scan(prototype);
  }

  copyOf(original: unknown): unknown {
    return this.#byOriginal.get(behind(original))?.copy ?? original;
  }

  /** Gives true for two objects that meet for the first time, false for two that have met, or what is wrong. */
  meet(pair: Pair): boolean | Finding {
    const [original, copy] = [behind(pair.original), behind(pair.copy)];
    const earlier = this.#byOriginal.get(original);
    if (earlier && behind(earlier.copy) === copy) return false;
    this.#scan(Object.getPrototypeOf(original));
    // The root is often a game's singleton, which the caller replaces with what it loads.
    const name = original !== copy && earlier?.depth !== 0 && pair.up && this.#statics.get(original);
    if (name) {
      return {
        pair,
        what: () => `is ${name}, but comes back as another object`,
        fix: `${BY_NAME}; if it is a singleton, assign it in afterLoad`,
      };
    }
    if (earlier) {
      return {
        pair,
        what: () => `is the same object as ${placeOf(earlier)}, but comes back as a separate one`,
        fix: fixForSplit(pair.original, earlier.original),
      };
    }
    const other = this.#byCopy.get(copy);
    if (other) {
      return {
        pair,
        what: () => `is separate from ${placeOf(other)}, but the two come back as one object`,
        fix: "make the converter, create or hook that gives it make a new one each time",
      };
    }
    this.#byOriginal.set(original, pair);
    this.#byCopy.set(copy, pair);
    return true;
  }

  /** A function that each load makes anew, from the same source, is no difference. */
  compareFunctions(pair: Pair): Finding | undefined {
    const [ours, theirs] = [pair.original, pair.copy].map(
      (each) => `${read(each, "name")} ${Function.prototype.toString.call(each)}`,
    );
    if (ours === theirs && (pair.route === "getter" || this.#isMadeByLoad(pair, ours))) return undefined;
    const named = (each: unknown): string => (read(each, "name") ? ` ${quote(read(each, "name"))}` : "");
    return {
      pair,
      what: () => `holds the function${named(pair.original)}, but comes back as another${named(pair.copy)}`,
      fix: BY_NAME,
    };
  }

  /** Two closures of one factory look alike. Only a second load shows whether the copy's is a new one. */
  #isMadeByLoad(pair: Pair, source: string): boolean {
    const topic = `${String(pair.field.key)} ${source}`;
    if (!this.#isRemade.has(topic)) {
      this.#secondCopy ??= { value: this.loadAgain() };
      this.#isRemade.set(topic, follow(this.#secondCopy.value, pair.path) !== pair.copy);
    }
    return this.#isRemade.get(topic) as boolean;
  }

  #scan(prototype: unknown): void {
    if (!isObject(prototype) || this.#scanned.has(prototype)) return;
    this.#scanned.add(prototype);
    const ctor: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(ctor ?? {}))) {
      if (isObject(value) && name !== "prototype") this.#statics.set(value, `${className(ctor)}.${name}`);
    }
    this.#scan(Object.getPrototypeOf(prototype));
  }
}

/** A value as a difference shows it. */
export function show(value: unknown): string {
  return typeof value === "bigint" ? `${value}n` : describe(value);
}
