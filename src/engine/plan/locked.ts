// A constructor that freezes or seals its instance may lock a saved value out. Then a copy takes its place.
import { quote } from "../../errors/error.js";
import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { isGetterOnly } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { holds, type Saved } from "./put-back.js";
import { canCopy, isReadOnly, writableCopy } from "./read-only.js";

/** Gives nothing if the instance can take what is `wanted` of it, or cannot be copied. */
export function unlockedCopy(
  def: StructDef,
  instance: Bag,
  wanted: Saved[],
  lacksTag: boolean,
  load: LoadState,
): Bag | undefined {
  // Filling is the last resort: what the constructor put there may be a default that other instances share.
  const stuck = wanted.filter((each) => {
    const [{ name, isArg }, value] = each;
    const isLocked = isReadOnly(instance, name) && !isGetterOnly(instance, name);
    return isLocked && (isArg ? !holds(instance, each, load) : instance[name] !== value);
  });
  if (!(stuck.length > 0 || lacksTag) || !canCopy(instance, def)) return undefined;
  const copy = writableCopy(instance);
  for (const [{ name, key }] of stuck.filter(([{ isArg }]) => isArg)) {
    const reason = `${def.label} locks another ${quote(name)} in than was saved, so it loads as a copy that its constructor has not seen`;
    load.lose(
      def.ctor as object,
      `load ${name}`,
      `${reason}; store it as it is given, or set putBack: false`,
      copy,
      key,
    );
  }
  return copy;
}
