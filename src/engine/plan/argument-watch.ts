import { quote } from "../../errors/error.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { LoadState } from "../graph/pending.js";
import { heldBy, partsOf, type Saved, sizeOf } from "./alike.js";
import { orNoConstructor } from "./instance.js";
import { fieldsUnder } from "./members.js";

/** Reports a constructor that changes an argument in place, as `team.size++` does, and so again on every load. */
export function constructWatched(def: StructDef, args: Saved[], load: LoadState, construct: () => Bag): Bag {
  const before = args.map(stateOf);
  const instance = construct();
  for (const [at, [{ name, key }]] of args.entries()) {
    const [old, now] = [before[at], stateOf(args[at])];
    if (now.length === old.length && now.every((part, index) => Object.is(part, old[index]))) continue;
    const reason = `the constructor of ${def.label} changes the ${quote(name)} that it is given, and so does it again on every load; use create${orNoConstructor(def)}`;
    load.lose(def.ctor as object, `load ${name}`, reason, instance, key);
  }
  return instance;
}

function stateOf([{ plan }, value]: Saved): unknown[] {
  if (!isObject(value)) return [];
  // A getter may make a new object each time.
  const steady = fieldsUnder(plan, value)?.filter((each) =>
    Object.is(heldBy(value, each), heldBy(value, each)),
  );
  const parts = steady || isPlain(value) || sizeOf(value) !== undefined ? partsOf(value, steady) : [];
  return parts?.flatMap((part) => [part, sizeOf(part)]) ?? [];
}
