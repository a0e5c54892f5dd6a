// What every instance goes through, whether a schema or `auto` describes it: make, assign, hooks.
import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { call, callbackFault, fail, within } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import type { Ctor, StructDef } from "../../schema/def.js";
import { type LoadState, type Pending, whenComplete } from "../graph/pending.js";
import type { Plan } from "./plan.js";
import { fillInPlace, isReadOnly } from "./read-only.js";

/** An instance whose constructor is not ours to call: from `fromJSON`, from `create`, or from the prototype. */
export function makeInstance(def: StructDef, saved: unknown, load: LoadState): Bag {
  const { methods, label } = def;
  const Class = def.ctor as Ctor;
  if (!methods && !def.create) return Object.create(Class.prototype);
  const role = `${methods?.[1] ?? "create"} of ${label}`;
  const made = call(role, runMaker, [def, saved, load.settings.context] as const);
  if (made && Object.getPrototypeOf(made) === Class.prototype) return made as Bag;
  return fail("callback_failed", `${role} returned ${describe(made)}; it must return exactly that class`);
}

function runMaker([def, saved, context]: readonly [StructDef, unknown, unknown]): unknown {
  const { ctor, methods, tag } = def;
  return methods
    ? Reflect.get(ctor as Ctor, methods[1]).call(ctor, saved)
    : def.create?.(saved as Bag, context, { tag, Class: ctor });
}

/** A property, the key that the save has it under, and its schema if it has one. */
type Property = { readonly name: string; readonly key: string; readonly plan?: Plan };

/** A read-only property is filled in place. `def` is given for an instance that a schema describes. */
export function assign(
  def: StructDef | undefined,
  instance: Bag,
  property: Property,
  value: unknown,
  load: LoadState,
  inCycle?: Pending,
): void {
  try {
    instance[property.name] = value;
  } catch (cause) {
    if (!isReadOnly(instance, property.name))
      throw within(callbackFault(`setting ${quote(property.name)}`, cause), property.key);
    whenComplete(load, inCycle, fillOrFail.bind(undefined, def, instance, property, value, load));
  }
}

function fillOrFail(
  def: StructDef | undefined,
  instance: Bag,
  at: Property,
  value: unknown,
  load: LoadState,
): void {
  const { name, key, plan } = at;
  // With no schema to name the property, what a prototype holds is not this object's to change.
  if ((plan || Object.hasOwn(instance, name)) && fillInPlace(instance, name, value, plan, load)) return;
  const reason = `is read-only, and cannot be made to hold ${describe(value)}`;
  if (!def) fail("invalid_value", `${quote(name)} ${reason}; ignore it, or drop it in a migration`, key);
  fail(
    "callback_failed",
    `${quote(name)} of ${def.label} ${reason}; put it in args${orNoConstructor(def)}`,
    key,
  );
}

/** For the end of a list of fixes. A class with #private members cannot do without its constructor. */
export function orNoConstructor({ ctor }: StructDef): string {
  return hasPrivateMembers(ctor?.prototype) ? "" : ", or set construct: false";
}

export function queueHooks({ afterLoad }: StructDef, instance: unknown, load: LoadState): void {
  for (let at = 0; at < afterLoad.length; at++) load.hooks.push([instance, afterLoad[at]]);
}
