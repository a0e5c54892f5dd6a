// What `strict` adds: reports of what was left out on purpose, or could not be compared.
import { className } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import type { ClassFacts } from "./classes.js";
import type { Finding } from "./findings.js";
import { namesReadBy } from "./getters.js";
import { show } from "./identity.js";
import { Pair } from "./pair.js";
import { unseenFields } from "./private.js";
import { type Name, read, THROWS } from "./reflect.js";

const isUnset = (value: unknown): boolean => value === undefined || value === null || value === THROWS;

const ownerOf = ({ original }: Pair): string => className(read(original, "constructor"));

/** An ignored property that was set, and is not in the copy. */
export function missingIgnored(owner: Pair, name: Name): Finding | undefined {
  const [original, copy] = [read(owner.original, name), read(owner.copy, name)];
  if (isUnset(original) || !isUnset(copy)) return undefined;
  // `afterLoad` cannot run a field's initialiser, which is what makes an arrow function.
  const how = typeof original === "function" ? "create" : "afterLoad or create";
  return {
    pair: new Pair(original, copy, original, owner, name),
    what: () => `is ${show(original)}, but comes back ${copy === null ? "as null" : "missing"}`,
    reason: `property ${quote(name)} of ${ownerOf(owner)} is ignored, and nothing makes it again; do that in ${how}, or save it`,
  };
}

/** Why a getter gives another result once the copy has only its own ignored properties. */
export function ignoredBehind({ up, key }: Pair, facts: ClassFacts | undefined): string {
  const owner = up as Pair;
  const names = namesReadBy(owner.original as object, key as Name).filter((name) => facts?.ignored.has(name));
  const what =
    names.length > 0 ? `the ignored ${[...new Set(names)].map(quote).join(" and ")}` : "an ignored property";
  return `the getter ${quote(key)} of ${ownerOf(owner)} depends on ${what}; restore that in afterLoad or create, or save it`;
}

/** The #private fields of an object's class that nothing shows. */
export function uncheckedPrivate(pair: Pair, facts: ClassFacts | undefined): Finding | undefined {
  const names = unseenFields(pair.original as object, facts?.ignored);
  if (names.length === 0) return undefined;
  return {
    pair,
    what: () => `has ${names.join(", ")}, which could not be checked`,
    reason: `no getter of ${ownerOf(pair)} shows that state; add one for each #private field, or run the test with tagwire/plugin`,
  };
}

/** A hidden symbol is some library's bookkeeping as a rule, but an entity system may keep its whole world there. */
export function missingHidden(pair: Pair): Finding | undefined {
  const [original, copy] = [pair.original as object, pair.copy as object];
  const key = Object.getOwnPropertySymbols(original).find((each) => {
    const { enumerable, value } = Object.getOwnPropertyDescriptor(original, each) as PropertyDescriptor;
    return !enumerable && isObject(value) && !(each in copy);
  });
  if (!key) return undefined;
  return {
    pair,
    what: () => `has an object under the hidden key ${String(key)}, but comes back without it`,
    reason:
      "a library keeps state there; save it through that library's own calls, with t.convert, or make it again in afterLoad",
  };
}
