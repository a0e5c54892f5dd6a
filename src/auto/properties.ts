import { className } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { type Bag, isObject } from "../json/value.js";
import { findProperty } from "../schema/struct.js";
import { keyOf } from "./keys.js";
import { mayOverride } from "./member.js";
import type { Refusals } from "./refusals.js";
import { OMITTED, type Property, type Shape } from "./shapes.js";

/** What is written of an object that has these own keys: they, its #private fields, and what `keep` adds. */
export function listProperties(
  { member, prototype, label }: Shape,
  names: readonly string[],
  refusals: Refusals,
): Property[] {
  const { ignored = [], keep = [] } = member ?? {};
  const properties: Property[] = [];
  const refuseCover = (name: string, key?: string): typeof OMITTED => {
    const fix = mayOverride(member, name)
      ? "only a function may do that"
      : `list it in overrides if it holds a function from constants, or else rename it, ignore it, or give the class a schema`;
    const reason = `property ${quote(name)} hides a method or getter of ${label}, which loading never replaces; ${fix}`;
    refusals.add("invalid_value", `${label}.${name}`, reason, key);
    return OMITTED;
  };

  for (const name of names) {
    if (ignored.includes(name)) continue;
    const key = keyOf(name);
    const inherited = prototype && name in prototype ? findProperty(prototype, name) : undefined;
    const isMethod = typeof inherited?.value === "function";
    let get: Property["get"];
    if (isMethod && mayOverride(member, name))
      get = (object) => (refusals.catalog.isFunction(object[name]) ? object[name] : refuseCover(name));
    else if (isMethod || (inherited && !("value" in inherited) && !keep.includes(name))) {
      refuseCover(name, key);
      continue;
    }
    properties.push({ name, key, get });
  }
  for (const name of keep) {
    if (!names.includes(name) && name[0] !== "#")
      properties.push({ name, key: keyOf(name), get: (object) => keptValue(object, name, refusals) });
  }
  // By prototype, since an instance from before a hot reload has the #private fields of its own class.
  return (
    (member && refusals.catalog.sourceOf(prototype)?.complete(properties, member, refusals.site)) ??
    properties
  );
}

/** The object that has the last property of a path such as `pos.x`, and the name of that property. */
export function endOfPath(object: Bag, path: string): [holder: Bag | undefined, name: string] {
  const names = path in object ? [path] : path.split(".");
  const last = names.pop() as string;
  return [names.reduce((at: Bag | undefined, name) => at?.[name] as Bag | undefined, object), last];
}

function keptValue(object: Bag, path: string, refusals: Refusals): unknown {
  const [holder, name] = endOfPath(object, path);
  if (!holder || !(name in Object(holder))) {
    refusals.noteAbsent(object, path);
    return OMITTED;
  }
  const value = holder[name];
  if (!isObject(value) || refusals.catalog.knows(value)) return value;
  // Excalibur's `pos` gives a vector of a private subclass, which tells its actor of each change.
  const isView = findProperty(holder, name)?.set && typeof value.clone === "function";
  const copy = isView && (value.clone as () => unknown)();
  if (isObject(copy) && refusals.catalog.knows(copy) && value instanceof copy.constructor) return copy;
  const label = className(value.constructor);
  const reason = `class ${label} is not registered; keep the values in it instead, as in keep: [${quote(`${path}.x`)}], or register it`;
  refusals.add("unregistered_class", label, reason);
  return OMITTED;
}
