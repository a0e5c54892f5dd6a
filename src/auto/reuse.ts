import type { LoadState, Reuse } from "../engine/graph/pending.js";
import { containerOf } from "../engine/leaves/containers.js";
import { type Bag, isPlain } from "../json/value.js";
import type { Catalog, Member } from "./catalog.js";
import { BARE, type Content, isBuiltInItself } from "./contents.js";
import { nameOf } from "./keys.js";
import { variableOf } from "./named.js";

/** How a live object takes a saved one that has these keys. `create` makes what an ordinary load starts with. */
export function reuseObject(
  catalog: Catalog,
  member: Member | undefined,
  content: Content | undefined,
  keys: readonly string[],
  live: Bag,
  create: (parts: unknown[], load: LoadState) => Bag,
): Reuse | false | undefined {
  const prototype: object | null = Object.getPrototypeOf(live);
  const isSameKind = member
    ? catalog.memberFor(prototype) === member
    : content && content !== BARE
      ? live instanceof content.base || content.is(live)
      : isPlain(live) && !catalog.memberFor(prototype) && (prototype === null) === (content === BARE);
  if (!isSameKind) return false;
  if (content && content !== BARE) {
    if (!member && !isBuiltInItself(live, content)) return false;
    if (!content.holds) return containerOf(live) ? undefined : false;
  }
  const hidden = member?.source?.facts.privateFields;
  // Only an instance of the present class has the #private fields that the save is for.
  if (hidden?.length && prototype !== member?.ctor.prototype) return false;
  const name = catalog.named.get(live);
  return {
    def: member,
    isState: name !== undefined && catalog.restored.includes(variableOf(name)),
    properties: keys.map((key) => nameOf(key) ?? hidden?.find((field) => field.key === key)),
    // A function with no name of its own could not have been saved, so a constructor made it.
    stays: (name, value) =>
      Boolean(member?.ignored.includes(name) || member?.source?.arrows.includes(name)) ||
      (typeof value === "function" &&
        !catalog.constants.names.has(value) &&
        !catalog.constants.paths.has(value) &&
        catalog.discovery?.nameOf(value) === undefined &&
        !catalog.memberFor(value.prototype)),
    // Only `create` knows whether such a property is a newer release's, and what it starts as.
    replace(stale, parts, load) {
      const fresh = member?.create && create(parts, load);
      for (const name of stale) if (fresh && Object.hasOwn(fresh, name)) live[name] = fresh[name];
    },
  };
}
