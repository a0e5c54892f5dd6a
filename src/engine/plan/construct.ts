import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { call, callbackFault, fail, within } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import type { Ctor, StructDef } from "../../schema/def.js";
import { Pending, type Recipe, type Site } from "../graph/pending.js";
import type { Field } from "./plan.js";

export const FROZEN_MEND = "; a class that freezes itself needs every field in args";

export function constructorFault(def: StructDef, cause: unknown): unknown {
  return callbackFault(`the constructor of ${def.label}`, cause);
}

export function assignmentFault(
  instance: unknown,
  { name, key }: Pick<Field, "name" | "key">,
  cause: unknown,
): unknown {
  return within(
    callbackFault(`setting ${quote(name)}`, cause, Object.isFrozen(instance) ? FROZEN_MEND : ""),
    key,
  );
}

/** For each argument, the index of its field; -1 stands for the tag. */
export function argumentIndexes(def: StructDef): number[] {
  return def.args.map((arg) => def.fields.findIndex((field) => field.name === arg));
}

export function plainRecipe({ tag, tagKey }: StructDef, fields: readonly Field[]): Recipe {
  return {
    keyOf: (index) => fields[index].key,
    make(parts, _, pending) {
      const object: Bag = {};
      if (tagKey !== undefined) object[tagKey] = tag;
      // Inside a cycle the parts arrive in any order, but the keys keep the declared one.
      if (pending?.missing) {
        fields.forEach(({ name }, index) => {
          if (parts[index] !== undefined)
            object[name] = parts[index] instanceof Pending ? undefined : parts[index];
        });
      }
      return object;
    },
    put(object, index, part) {
      if (part !== undefined) (object as Bag)[fields[index].name] = part;
    },
  };
}

/** `sharesClass` tells whether other tags load as the same class, so that only the instance can hold the tag. */
export function classRecipe(def: StructDef, fields: readonly Field[], sharesClass: () => boolean): Recipe {
  const { create, methods, tag, tagKey, label } = def;
  const ctor = def.ctor as Ctor;
  const indexes = argumentIndexes(def);

  const checked = (role: string, build: () => unknown): unknown => {
    const made = call(`${role} of ${label}`, build);
    if (made && Object.getPrototypeOf(made) === ctor.prototype) return made;
    return fail(
      "callback_failed",
      `${role} of ${label} returned ${describe(made)}; it must return exactly that class`,
    );
  };

  const make = (parts: unknown[], { rules }: Site): unknown => {
    if (methods) {
      const statics = ctor as unknown as Record<string, (json: unknown) => unknown>;
      return checked(methods[1], () => statics[methods[1]](parts[0]));
    }
    const args = new Array<unknown>(indexes.length);
    for (let at = 0; at < indexes.length; at++) args[at] = indexes[at] < 0 ? tag : parts[indexes[at]];
    if (create) {
      const named: Bag = {};
      args.forEach((arg, at) => {
        if (arg !== undefined) named[def.args[at]] = arg;
      });
      return checked("create", () => create(named, rules.context, { tag, Class: ctor }));
    }
    try {
      return new ctor(...args);
    } catch (cause) {
      throw constructorFault(def, cause);
    }
  };

  const assign = (instance: Bag, field: Pick<Field, "name" | "key">, value: unknown): void => {
    try {
      // A missing optional field clears what an initialiser set, and otherwise stays missing.
      if (value !== undefined || instance[field.name] !== undefined) instance[field.name] = value;
    } catch (cause) {
      throw assignmentFault(instance, field, cause);
    }
  };

  return {
    runsUserCode: true,
    late: fields.map((field) => !field.isArg),
    keyOf: (index) => fields[index].key,
    make,
    put: (instance, index, part) => assign(instance as Bag, fields[index], part),
    finish(value, _, site) {
      const instance = value as Bag;
      if (tagKey !== undefined && instance[tagKey] !== tag && (tagKey in instance || sharesClass())) {
        assign(instance, { name: tagKey, key: tagKey }, tag);
      }
      for (const hook of def.afterLoad) site.hooks.push([instance, hook]);
    },
  };
}
