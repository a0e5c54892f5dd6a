import { className } from "../../errors/describe.js";
import type { PathKey } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import { containerOf, propertyNames } from "../leaves/containers.js";
import type { Load } from "./load.js";

/**
 * An object that was filled in place takes over from the loaded one. References to the loaded one may have
 * been handed out before that was known, so this points them to its successor, and reports those it cannot.
 */
export function redirect(
  root: unknown,
  load: Load,
  pathOf: (instance: unknown) => PathKey[] | undefined,
): void {
  const { filled, irreplaceable } = load;
  const replaced = [...filled.keys()].filter((loaded) => irreplaceable.has(loaded));
  if (replaced.length === 0) return;
  const found = new Set([root]);
  const successor = (value: unknown): unknown => {
    const current = filled.get(value) ?? value;
    if (isObject(current)) found.add(current);
    return current;
  };
  for (const object of found) {
    if (!isObject(object)) continue;
    const container = containerOf(object);
    if (container && container.holds !== "numbers") {
      const content = container.contentOf(object as never);
      const isPairs = container.holds === "pairs";
      const current = content.map((item) => (isPairs ? (item as unknown[]).map(successor) : successor(item)));
      const isStale = (isPairs ? content.flat() : content).some((item) => filled.has(item));
      if (isStale && !(Array.isArray(object) && !Object.isExtensible(object)))
        container.refill(object as never, current as never);
    }
    for (const name of container ? propertyNames(object) : Object.getOwnPropertyNames(object)) {
      const value = Object.getOwnPropertyDescriptor(object, name)?.value;
      if (successor(value) !== value && filled.has(value)) Reflect.set(object, name, filled.get(value));
    }
  }
  for (const loaded of replaced.filter(pathOf)) {
    const { constructor: ctor = Object } = loaded as object;
    const reason = `this ${className(ctor)} comes back as a copy of the one in a read-only property, and not as that very object`;
    load.lose(ctor, "filled", `${reason}; keep it in a public, writable property here`, loaded);
  }
}
