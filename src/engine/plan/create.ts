import { describe } from "../../errors/describe.js";
import { call, fail } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";

/** Runs a function of the user's that has to give an instance of exactly this class. */
export function makeWith({ ctor, label }: StructDef, role: string, make: () => unknown): Bag {
  const made = call(`${role} of ${label}`, make);
  if (made && Object.getPrototypeOf(made) === ctor?.prototype) return made as Bag;
  return fail(
    "callback_failed",
    `${role} of ${label} returned ${describe(made)}; it must return exactly that class`,
  );
}

/** Runs the class's own `fromJSON`. */
export function makeByHand(def: StructDef, method: string, json: unknown): Bag {
  return makeWith(def, method, () => Reflect.get(def.ctor as object, method).call(def.ctor, json));
}

/** How `create` read a field: by its name, or only by copying all of them, as `{ ...fields }` does. */
export type Use = "named" | "copied";

/** Runs `create`, and notes in `uses` which fields it read. */
export function runCreate(def: StructDef, fields: Bag, context: unknown, uses: Map<unknown, Use>): Bag {
  /** Listing the keys is followed by one read of each. */
  let listed: Set<unknown> | undefined;
  const watched = new Proxy(fields, {
    ownKeys(target) {
      listed = new Set(Object.keys(target));
      return Reflect.ownKeys(target);
    },
    get(target, name) {
      uses.set(name, listed?.delete(name) ? (uses.get(name) ?? "copied") : "named");
      return target[name as string];
    },
  });
  const create = (given: Bag): unknown => def.create?.(given, context, { tag: def.tag, Class: def.ctor });
  const instance = makeWith(def, "create", () => {
    try {
      return create(watched);
    } catch (cause) {
      // `structuredClone` takes no proxy. It copies all fields, as a spread does.
      if ((cause as Error | undefined)?.name !== "DataCloneError") throw cause;
      for (const name of Object.keys(fields)) uses.set(name, uses.get(name) ?? "copied");
      return create(fields);
    }
  });
  // An instance that keeps the whole object should have an ordinary one.
  for (const name of Object.keys(instance)) {
    if (Object.getOwnPropertyDescriptor(instance, name)?.value === watched)
      Reflect.set(instance, name, fields);
  }
  return instance;
}
