import type { PathKey } from "../../errors/error.js";
import { isObject, isPlain } from "../../json/value.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { type ClassFacts, isIgnored } from "./classes.js";
import type { Finding } from "./findings.js";
import { Loans, Readings, readGetter } from "./getters.js";
import { type Identities, show } from "./identity.js";
import { Pair, type Route } from "./pair.js";
import {
  filledIndexes,
  follow,
  hasOnlyItems,
  haveSameClass,
  holdsOwnArrow,
  inheritedGetters,
  isComputed,
  isContainer,
  isDate,
  isMap,
  isSame,
  itemsOf,
  type Name,
  ownNames,
  read,
  stepsToValue,
  THROWS,
} from "./reflect.js";
import { ignoredBehind, missingHidden, missingIgnored, uncheckedPrivate } from "./strict.js";

/**
 * Walks the original and the copy side by side, without recursion. What is saved goes first, then what is
 * not, then getters, so that each object is found by the path that the save took to it.
 */
export class Comparison {
  #findings: Finding[] = [];
  /** What `strict` says of ignored properties and #private fields. */
  readonly #notes: Finding[] = [];
  readonly #saved: Pair[] = [];
  readonly #unsaved: Pair[] = [];
  readonly #withGetters: [owner: Pair, names: readonly Name[]][] = [];
  readonly #inherited = new Map<unknown, string[]>();
  /** The properties that are known to differ, and those that are ignored. */
  readonly #lost = new Loans();
  readonly #ignored = new Loans();
  readonly #readings = new Readings();
  /** The results of getters that are no objects. */
  readonly #fromGetters = new Set<Pair>();

  constructor(
    private readonly classes: ReadonlyMap<unknown, ClassFacts>,
    private readonly identities: Identities,
    private readonly isStrict: boolean,
  ) {}

  /** Getters can make objects without end, so no more than `maxHidden` objects behind them have theirs read. */
  run(original: unknown, copy: unknown, maxHidden: number): Finding[] {
    this.#saved.push(new Pair(original, copy));
    this.#drain();
    const count = this.#withGetters.length + maxHidden;
    try {
      this.#readGetters(count, [this.#lost, this.#ignored]);
      if (this.isStrict && this.#ignored.isUsed) this.#readGettersWithoutIgnored(count);
    } finally {
      this.#ignored.takeBack();
      this.#lost.takeBack();
    }
    // A loan can itself change an answer, as when a getter looks for `this` in an ignored index.
    const isFromLoan = (pair: Pair): boolean =>
      this.#fromGetters.has(pair) && isSame(pair.original, read(pair.up?.copy, pair.key));
    return [
      ...this.#findings.filter(({ pair }) => !isFromLoan(pair) && this.#readings.isRepeatable(pair)),
      ...this.#notes,
    ];
  }

  #readGetters(count: number, loans: readonly Loans[]): void {
    for (let at = 0; at < this.#withGetters.length && at < count; at++) {
      for (const each of loans) each.make((value) => this.identities.copyOf(value));
      const [owner, names] = this.#withGetters[at];
      for (const name of names) {
        if (loans.some((each) => each.isMissedBy(owner.copy as object, name))) continue;
        const pair = readGetter(owner, name);
        if (!pair) continue;
        if (!isObject(pair.original)) this.#fromGetters.add(pair);
        this.#saved.push(pair);
      }
      this.#drain();
    }
  }

  /** What differs only now does so because of an ignored property. One report for each getter is enough. */
  #readGettersWithoutIgnored(count: number): void {
    const reported = new Map<unknown, Set<unknown>>();
    const isFirst = ({ up, key }: Pair): boolean => {
      const names = reported.get(up) ?? new Set();
      reported.set(up, names);
      return names.size < names.add(key).size;
    };
    const known = this.#findings.splice(0);
    for (const { pair } of known) isFirst(pair.getter ?? pair);
    this.#ignored.takeBack();
    this.#readGetters(count, [this.#lost]);
    const more = this.#findings.flatMap((finding) => {
      const { getter } = finding.pair;
      if (!getter || !this.#readings.isRepeatable(finding.pair) || !isFirst(getter)) return [];
      return { ...finding, reason: ignoredBehind(getter, this.#factsOf(getter.up?.original)) };
    });
    this.#findings = [...known, ...more];
  }

  #factsOf(object: unknown): ClassFacts | undefined {
    return this.classes.get(Object.getPrototypeOf(object));
  }

  #drain(): void {
    for (const queue of [this.#saved, this.#unsaved]) {
      // The loop sees the pairs that are added meanwhile.
      for (const pair of queue) this.#compare(pair);
      queue.length = 0;
    }
  }

  #add(
    up: Pair,
    key: PathKey | Name,
    original: unknown,
    copy: unknown,
    again: unknown,
    route = up.route,
  ): void {
    if (!isObject(original)) {
      // What differs between two readings of the original, such as the id of a new object, is no state.
      const isSteady = typeof original === "function" || isSame(original, again);
      if (original === THROWS || isSame(original, copy) || !isSteady) return;
    }
    (route === "unsaved" ? this.#unsaved : this.#saved).push(new Pair(original, copy, again, up, key, route));
  }

  #found(finding: Finding | undefined): void {
    if (!finding) return;
    this.#findings.push(finding);
    const { up, key } = finding.pair.field;
    if (up && typeof key !== "number" && !Array.isArray(up.copy)) this.#lost.want(up, key);
  }

  #note(finding: Finding | undefined): void {
    if (finding) this.#notes.push(finding);
  }

  #differs(pair: Pair, original: string, copy: string, fix?: string): void {
    this.#found({ pair, what: () => `is ${original}, but comes back as ${copy}`, fix });
  }

  #compare(pair: Pair): void {
    const { original, copy } = pair;
    if (isSame(original, copy) && (!isObject(original) || pair.route !== "schema")) return;
    if (copy === THROWS) this.#found({ pair, what: () => `is ${show(original)}, but throws in the copy` });
    else if (typeof original === "function" && typeof copy === "function")
      this.#found(this.identities.compareFunctions(pair));
    else if (!isObject(original) || !isObject(copy))
      this.#differs(pair, show(original), show(copy), fixForExtra(pair));
    else if (!haveSameClass(original, copy)) {
      if (Object.getPrototypeOf(original)) this.#differs(pair, show(original), show(copy), fixForExtra(pair));
      else this.#differs(pair, "an object with no prototype", "one that has one", "use a Map, or t.convert");
    } else {
      const met = this.identities.meet(pair);
      if (typeof met === "object") this.#found(pair.again === original ? met : undefined);
      // A placeholder's data is written back whole, but the ids inside it are numbered anew.
      else if (met && original !== copy && !(original instanceof UnknownVariant))
        this.#compareInside(pair, original, copy);
    }
  }

  #compareInside(pair: Pair, original: object, copy: object): void {
    const facts = this.#factsOf(original);
    const route = pair.route === "schema" && facts?.methods ? "methods" : pair.route;
    if (isDate(original) && !isSame(original.getTime(), (copy as Date).getTime())) {
      const isSteady = isDate(pair.again) && isSame(original.getTime(), pair.again.getTime());
      // A getter that makes a date afresh may be telling the time.
      const isClock =
        pair.again !== original && (!isSteady || Math.abs(Date.now() - original.getTime()) < 1000);
      if (!isClock) this.#differs(pair, `the date ${original.toJSON()}`, String((copy as Date).toJSON()));
    }
    // Pooled buffers hold many views that have nothing to do with each other, so only a whole one counts.
    if (ArrayBuffer.isView(original) && original.byteLength === original.buffer.byteLength) {
      const met = this.identities.meet(
        new Pair(original.buffer, read(copy, "buffer"), undefined, pair, "buffer"),
      );
      if (typeof met === "object") this.#found(met);
    }
    const items = itemsOf(original);
    if (items) this.#compareItems(pair, items, itemsOf(copy) as ArrayLike<unknown>);
    if (!items || !hasOnlyItems(original)) this.#compareProperties(pair, facts, route);
  }

  #compareItems(pair: Pair, items: ArrayLike<unknown>, copies: ArrayLike<unknown>): void {
    const agains = pair.again === pair.original ? items : itemsOf(pair.again);
    if (agains?.length !== items.length) return;
    if (items.length !== copies.length) {
      this.#found({ pair, what: () => `has ${items.length} items, but comes back with ${copies.length}` });
      return;
    }
    const hasEntries = isMap(pair.original);
    const filled = filledIndexes(items, copies);
    for (let at = 0; at < (filled ?? items).length; at++) {
      const index = filled ? filled[at] : at;
      const [item, copy, again] = [items[index], copies[index], agains[index]] as unknown[][];
      if (!hasEntries) {
        this.#add(pair, index, item, copy, again);
        continue;
      }
      const [step, side] = stepsToValue(item[0], index);
      if (side !== undefined) this.#add(pair, index, item, copy, again);
      else if (isSame(item[0], copy[0])) this.#add(pair, step, item[1], copy[1], again[1]);
      else {
        this.#found({ pair, what: () => `has the key ${show(item[0])} where the copy has ${show(copy[0])}` });
        return;
      }
    }
  }

  #compareProperties(pair: Pair, facts: ClassFacts | undefined, route: Route): void {
    const [original, copy] = [pair.original as object, pair.copy as object];
    const prototype: unknown = Object.getPrototypeOf(original);
    if (!this.#inherited.has(prototype)) {
      this.#inherited.set(prototype, inheritedGetters(original));
      if (this.isStrict) this.#note(uncheckedPrivate(pair, facts));
    }
    if (this.isStrict) this.#note(missingHidden(pair));
    const names = [...new Set([...ownNames(original), ...ownNames(copy)])];
    const ownCount = names.length;
    for (const name of this.#inherited.get(prototype) as string[])
      if (!names.includes(name)) names.push(name);

    const getters: Name[] = [];
    for (const name of facts?.kept ?? []) {
      if (names.includes(name)) continue;
      const [value, loaded] = [original, copy].map((each) => follow(each, name.split(".")));
      this.#add(pair, name, value, loaded, value, route);
    }
    for (const [at, name] of names.entries()) {
      const isListed = facts?.kept.has(name as string) || facts?.listed?.has(name);
      if (facts && isIgnored(facts, original, name)) {
        this.#ignored.want(pair, name);
        if (this.isStrict) this.#note(missingIgnored(pair, name));
      } else if (!isListed && (at >= ownCount || isComputed(original, name))) getters.push(name);
      else {
        const [value, loaded] = [read(original, name), read(copy, name)];
        if (holdsOwnArrow(original, name, value) && holdsOwnArrow(copy, name, loaded)) continue;
        const again = pair.again === original ? value : read(pair.again, name);
        const isUnsaved = isListed === false && route === "schema";
        this.#add(pair, name, value, loaded, again, isUnsaved ? "unsaved" : route);
      }
    }
    if (getters.length > 0 && route !== "unsaved") this.#withGetters.push([pair, getters]);
  }
}

/** For a property that the schema of a plain object, an array, a `Map` or a `Date` does not look at. */
function fixForExtra({ up, key, copy }: Pair): string | undefined {
  const owner = up?.original;
  if (typeof key === "number" || !isObject(owner) || !Object.hasOwn(owner, key)) return undefined;
  if (isPlain(owner) && copy === undefined)
    return "list it in the schema, or make the converter or hook keep it";
  return isContainer(owner)
    ? `a property of ${show(owner)} is not saved, so move it to an object beside it`
    : undefined;
}
