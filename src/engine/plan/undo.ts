// Takes back what a load has done to live objects, when the save is refused after all.
import { type Bag, isObject, setOwn } from "../../json/value.js";
import { type PrivateField, sourceFactsOf } from "../../schema/source-facts.js";
import { findProperty } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { containerOf, propertyNames } from "../leaves/containers.js";

/** Gives `otherwise` where a getter throws. */
export function heldIn(object: Bag, property: string | PrivateField, otherwise?: unknown): unknown {
  try {
    return typeof property === "string" ? object[property] : property.get(object);
  } catch {
    return otherwise;
  }
}

/** Puts those of `names` that the object has in that order. */
export function orderKeys(object: Bag, names: readonly string[]): void {
  const wanted = new Set(names);
  const present = propertyNames(object).filter((name) => wanted.has(name));
  const ordered = names.filter((name) => Object.prototype.propertyIsEnumerable.call(object, name));
  const first = present.findIndex((name, at) => name !== ordered[at]);
  for (const name of first < 0 || !Object.isExtensible(object) ? [] : ordered.slice(first)) {
    const value = object[name];
    if (Object.getOwnPropertyDescriptor(object, name)?.writable && Reflect.deleteProperty(object, name))
      setOwn(object, name, value);
  }
}

/** Notes how to restore the object. `names` are the properties that will be assigned, some perhaps by setters. */
export function remember(object: Bag, names: readonly string[], load: LoadState): void {
  const { into } = load;
  if (!into) return;
  const container = containerOf(object);
  const shown = container?.contentOf(object as never);
  // `concat` keeps an array's holes, and runs no constructor of a subclass.
  const content = Array.isArray(shown) ? ([] as unknown[]).concat(shown) : shown?.slice();
  const own = new Map(propertyNames(object).map((name) => [name, findProperty(object, name)]));
  const hidden = sourceFactsOf(Object.getPrototypeOf(object))?.privateFields ?? [];
  const indirect = [
    ...[...new Set([...names, ...own.keys()])].filter((name) => findProperty(object, name)?.set),
    ...hidden,
  ];
  const values = indirect.map((property) => heldIn(object, property));

  const restoreOwn = (): void => {
    container?.refill(object as never, content as never);
    for (const name of propertyNames(object)) if (!own.has(name)) Reflect.deleteProperty(object, name);
    for (const [name, property = {}] of own) {
      // Assigning, where that will do, lets a reactive proxy hear of it.
      if (property.writable) setOwn(object, name, property.value);
      // MobX takes a property that is defined again for a plain one, and cannot take back one that it deleted.
      else if (!Object.hasOwn(object, name)) {
        Reflect.defineProperty(object, name, property);
        if (heldIn(object, name, own) === own && delete object[name])
          object[name] = values[indirect.indexOf(name)];
      }
    }
    orderKeys(object, [...own.keys()]);
  };
  const runSetters = (): void => {
    // A setter that clamps may have to wait for the property that holds its limit.
    [...indirect, ...indirect].forEach((property, at) => {
      const value = values[at % values.length];
      // A setter may empty its container before it reads the new one.
      if (
        Object.is(heldIn(object, property), value) &&
        (!isObject(value) || containerOf(value) || at >= values.length)
      )
        return;
      if (typeof property === "string") object[property] = value;
      else property.set(object, value);
    });
  };
  // A setter sees the earlier data, and what it does on the side is undone too.
  into.undo.push(restoreOwn, ...(indirect.length > 0 ? [runSetters, restoreOwn] : []));
  // A setter may also copy into the object that it holds.
  for (const value of values) if (isObject(value) && names.length > 0) remember(value, [], load);
}

export function undoAll(steps: (() => void)[]): void {
  for (const step of steps.reverse()) {
    try {
      step();
    } catch {
      // One setter that refuses must not keep the rest of the game from being restored.
    }
  }
}
