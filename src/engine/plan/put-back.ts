// Gives an instance the saved values that its constructor, `create` or a setter did not leave in it.
import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { type Bag, isObject } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { findProperty } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { heldBy, holds, type Saved, sizeOf } from "./alike.js";
import { orNoConstructor } from "./instance.js";
import { originals } from "./locked.js";
import type { Field } from "./plan.js";
import { fillInPlace } from "./read-only.js";
import { needsSecondRun } from "./setters.js";

/** Puts back the fields of one class. The copy of a locked instance has had its report, and needs no notice. */
export class PutBack {
  constructor(
    private readonly def: StructDef,
    private readonly fields: readonly Field[],
    private readonly option: boolean | undefined,
  ) {}

  /** Assigns what the instance does not hold. If that does not help, fills it in place, or else reports it. */
  run(instance: Bag, all: readonly Saved[], load: LoadState, inCycle = false): void {
    const saved = all.filter((each) => each[0].isArg || !mayKeepInAnyForm(instance, each, load));
    const changed = saved.filter((each) => !holds(instance, each, load));
    if (changed.length === 0) return;
    const isInOrder = !inCycle && !changed.some(([{ isArg }]) => isArg);
    for (const each of changed) {
      const [field, value] = each;
      if (this.leavesFrozen(instance, each, load)) continue;
      // In a cycle, the setter may have seen an object that was not complete.
      const isDue = field.isArg || (inCycle && isObject(value));
      if (!isDue && !needsSecondRun(instance, field, this.fields, isInOrder)) continue;
      const made = heldBy(instance, field);
      try {
        instance[field.name] = value;
      } catch {
        // The property is read-only, which the next look finds.
      }
      // To assign what `create` did not read is no disagreement.
      const disagrees = field.isArg && !(this.def.create && value !== undefined);
      if (this.option || originals.has(instance) || !disagrees || !holds(instance, each, load)) continue;
      const reason = `${difference(this.def, "is constructed as", made, each)}; set putBack: true to let the save win, as now, or putBack: false to keep what the constructor makes`;
      load.notice(this.def.ctor as object, field.name, reason, instance, field.key);
    }
    for (const each of saved) {
      const [{ name, plan, isArg }, value] = each;
      if (holds(instance, each, load) || this.leavesFrozen(instance, each, load)) continue;
      if (fillInPlace(instance, name, value, plan, load)) continue;
      const fix = isArg
        ? `make it writable, or use create${orNoConstructor(this.def)}`
        : "or list the property behind its setter in its place";
      const rest = `and that cannot be put back; set putBack: false if it is meant, ${fix}`;
      this.#report(instance, each, rest, load);
    }
  }

  /** What `create` gives frozen may be the one instance that the whole game uses, so it stays as it is. */
  leavesFrozen(instance: Bag, saved: Saved, load: LoadState): boolean {
    if (!this.def.create || !Object.isFrozen(instance) || findProperty(instance, saved[0].name)?.get)
      return false;
    const fix = "set putBack: false if that is meant, or have create use the field";
    if (this.option !== false)
      this.#report(instance, saved, `as create gave a frozen instance; ${fix}`, load);
    return true;
  }

  #report(instance: Bag, saved: Saved, rest: string, load: LoadState): void {
    const [field] = saved;
    // A getter may give the saved value only once `afterLoad` has run.
    load.afterHooks.push(() => {
      if (holds(instance, saved, load)) return;
      const reason = `${difference(this.def, "loads as", heldBy(instance, field), saved)}, ${rest}`;
      load.lose(this.def.ctor as object, `load ${field.name}`, reason, instance, field.key);
    });
  }
}

/** A setter may, unless something else refers to the object, or it adds or drops items. */
function mayKeepInAnyForm(instance: Bag, [field, value]: Saved, load: LoadState): boolean {
  if (!isObject(value)) return value === undefined;
  if (!findProperty(instance, field.name)?.get || load.irreplaceable.has(value)) return false;
  const size = sizeOf(value);
  return size === undefined || (sizeOf(heldBy(instance, field)) ?? size) === size;
}

export function difference({ label }: StructDef, verb: string, held: unknown, [field, value]: Saved): string {
  const [now, before] = [describe(held), describe(value)];
  const change =
    now === before
      ? "a copy, where the save has an object of its own"
      : `${now}, where the save has ${before}`;
  return `${quote(field.name)} of ${label} ${verb} ${change}`;
}
