import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { LoadState } from "../graph/pending.js";
import { makeInstance } from "./instance.js";
import { difference, heldBy, holds, type Saved } from "./put-back.js";

/**
 * Runs `create`, and tells the names of the fields that it read. Until it returns, each field is
 * a getter; afterwards the object that it got is plain data, which the instance may keep.
 */
export function createNoting(def: StructDef, values: Bag, load: LoadState): [Bag, Set<string>] {
  const read = new Set<string>();
  const given: Bag = {};
  const isPresent = (name: string): boolean => Object.hasOwn(values, name);
  for (const name of def.args) {
    // Where the code names a missing field, it may ask `"title" in fields`, which a getter would mislead.
    if (!isPresent(name) && namedBy(def).has(name)) read.add(name);
    else
      Object.defineProperty(given, name, {
        enumerable: isPresent(name),
        configurable: true,
        get() {
          read.add(name);
          return values[name];
        },
        set(value) {
          values[name] = value;
          Reflect.defineProperty(given, name, { enumerable: true });
        },
      });
  }
  const instance = makeInstance(def, given, load);
  for (const name of def.args) {
    if (!Object.getOwnPropertyDescriptor(given, name)?.get) continue;
    if (isPresent(name)) Reflect.defineProperty(given, name, { value: values[name], writable: true });
    else Reflect.deleteProperty(given, name);
  }
  return [instance, read];
}

/** To read all fields, as `{ ...fields }` does, does not show whether one was changed on purpose or dropped. */
export function noticeDropped(def: StructDef, instance: Bag, saved: Saved[], load: LoadState): void {
  for (const each of saved) {
    const [field, value] = each;
    if (value === undefined || namedBy(def).has(field.name) || holds(instance, each, load)) continue;
    const change = difference(def, "loads as", heldBy(instance, field), each);
    const fix = "leave it out of args to have it assigned, or set putBack: false if the change is meant";
    load.notice(def.create as object, `${def.label} ${field.name}`, `${change}; ${fix}`, instance, field.key);
  }
}

const named = new WeakMap<StructDef, Set<string>>();

/** The words in the source of `create`, and the quoted ones in that of its class. */
function namedBy(def: StructDef): ReadonlySet<string> {
  if (!named.has(def)) {
    const quoted = Function.prototype.toString.call(def.ctor).match(/["'`][\p{L}\w$]+/gu);
    named.set(def, new Set(`${def.create} ${quoted}`.match(/[\p{L}\w$]+/gu)));
  }
  return named.get(def) as Set<string>;
}
