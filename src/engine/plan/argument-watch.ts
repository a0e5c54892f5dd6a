import { quote } from "../../errors/error.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { LoadState } from "../graph/pending.js";
import { contentOf, sizeOf } from "./alike.js";
import { fieldsUnder } from "./members.js";
import { heldBy, type Saved } from "./put-back.js";
import { orNoConstructor } from "./read-only.js";

/** Reports a constructor that changes an argument in place, as `team.size++` does, and so again on every load. */
export function constructWatched(def: StructDef, args: Saved[], load: LoadState, construct: () => Bag): Bag {
  const before = args.map(stateOf);
  const instance = construct();
  args.map(stateOf).forEach((after, at) => {
    if (
      after.length === before[at].length &&
      after.every((part, index) => Object.is(part, before[at][index]))
    )
      return;
    const [{ name, key }] = args[at];
    const reason = `the constructor of ${def.label} changes the ${quote(name)} that it is given, and so does it again on every load`;
    load.lose(
      def.ctor as object,
      `load ${name}`,
      `${reason}; use create${orNoConstructor(def)}`,
      instance,
      key,
    );
  });
  return instance;
}

function stateOf([{ plan }, value]: Saved): unknown[] {
  if (!isObject(value)) return [];
  // A getter may make a new object each time.
  const steady = fieldsUnder(plan, value)?.filter((field) =>
    Object.is(heldBy(value, field), heldBy(value, field)),
  );
  const items = sizeOf(value) === undefined ? undefined : contentOf(value);
  const parts =
    items ?? steady?.map((field) => heldBy(value, field)) ?? (isPlain(value) ? Object.values(value) : []);
  return parts.flatMap((part) => [part, sizeOf(part)]);
}
