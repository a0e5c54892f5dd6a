// What every instance goes through, whether a schema or `auto` describes it: make, assign, hooks.
import { describe } from "../../errors/describe.js";
import { call, fail } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import type { Ctor, StructDef } from "../../schema/def.js";
import type { LoadState, Pending } from "../graph/pending.js";
import { fillOrFail, orNoConstructor, type Property } from "./read-only.js";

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
    const refusal = def
      ? ({ code: "callback_failed", owner: def.label, fix: `put it in args${orNoConstructor(def)}` } as const)
      : ({ code: "invalid_value", fix: "ignore it, or drop it in a migration" } as const);
    fillOrFail(instance, property, value, cause, refusal, load, inCycle);
  }
}

export function queueHooks({ afterLoad }: StructDef, instance: unknown, load: LoadState): void {
  for (let at = 0; at < afterLoad.length; at++) load.hooks.push([instance, afterLoad[at]]);
}
