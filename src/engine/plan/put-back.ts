import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { type Bag, isObject } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { LoadState } from "../graph/pending.js";
import { isAlike } from "./alike.js";
import { fieldsUnder } from "./members.js";
import type { Field } from "./plan.js";
import { fillInPlace, isConstant, orNoConstructor } from "./read-only.js";

/** A field and the value that the save has for it. */
export type Saved = readonly [field: Field, value: unknown];

/** Stands for the value of a getter that cannot answer yet, such as one that needs `afterLoad`. */
const UNKNOWN = Symbol();

export function heldBy(instance: Bag, { name }: Field): unknown {
  try {
    return instance[name];
  } catch {
    return UNKNOWN;
  }
}

/** An equal copy will do: the constructor may have handed that copy on. */
export function holds(instance: Bag, [field, value]: Saved, load: LoadState, levels = 4): boolean {
  const held = heldBy(instance, field);
  if (held === UNKNOWN || held === value) return true;
  if (!isObject(held) || !isObject(value) || isConstant(field.plan)) return Object.is(held, value);
  if (isAlike(held, value, load.irreplaceable) || isViewOf(held, value)) return true;
  // A copy may differ in what is not saved, such as a new id.
  const isCopy =
    Object.getPrototypeOf(held) === Object.getPrototypeOf(value) && !load.irreplaceable.has(value);
  const fields = isCopy && levels > 0 ? fieldsUnder(field.plan, value) : undefined;
  return fields?.every((each) => holds(held, [each, heldBy(value, each)], load, levels - 1)) ?? false;
}

const PROBE = Symbol();

/** Whether `held` is a proxy of `value`, as Vue's `reactive` makes one. Only a mark that shows through can tell. */
function isViewOf(held: object, value: object): boolean {
  if (!Reflect.defineProperty(value, PROBE, { configurable: true })) return false;
  const showsThrough = Object.hasOwn(held, PROBE);
  Reflect.deleteProperty(value, PROBE);
  return showsThrough;
}

/** Gives the instance the saved values that a constructor or a setter changed, and reports those it will not take. */
export function putBack(def: StructDef, instance: Bag, saved: readonly Saved[], load: LoadState): void {
  const changed = saved.filter((each) => !holds(instance, each, load));
  if (changed.length === 0) return;
  for (const [{ name }, value] of changed) {
    try {
      instance[name] = value;
    } catch {
      // The property is read-only, which the next look finds.
    }
  }
  for (const each of saved) {
    const [field, value] = each;
    if (holds(instance, each, load)) continue;
    if (fillInPlace(instance, field.name, value, field.plan, load)) continue;
    const fix = field.isArg
      ? `make it writable, or use create${orNoConstructor(def)}`
      : "list the property behind its setter in its place";
    reportChanged(def, instance, each, `and that cannot be put back; ${fix}`, load);
  }
}

export function reportChanged(
  def: StructDef,
  instance: Bag,
  [field, value]: Saved,
  rest: string,
  load: LoadState,
): void {
  const [now, before] = [describe(heldBy(instance, field)), describe(value)];
  const change =
    now === before
      ? "a copy, where the save has an object of its own"
      : `${now}, where the save has ${before}`;
  const reason = `${quote(field.name)} of ${def.label} loads as ${change}, ${rest}`;
  // A getter may give the saved value only once `afterLoad` has run.
  load.afterHooks.push(() => {
    if (!holds(instance, [field, value], load))
      load.lose(def.ctor as object, `load ${field.name}`, reason, instance, field.key);
  });
}
